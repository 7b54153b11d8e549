// SPDX-License-Identifier: MIT
#include "wms/starting.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "android/ending.h"

#define TITLE_PREFIX "Splash Screen "

void starting_window_add(struct wms *wms, struct entry *entry, uint64_t token)
{
	const char *component = entry_name(wms, entry);
	int package_size = (int)strcspn(component, "/");
	char title[TESSERA_MAX_NAME + 1];
	struct tessera_token_spec spec = { .name = title, .cookie = RECORD_STARTING_WINDOW };
	struct window model = {
		.type = TESSERA_TYPE_APPLICATION_STARTING,
		.entry = entry,
		.data.uid = geteuid(),
		.data.pid = getpid(),
		.data.flags = TESSERA_FLAG_NOT_FOCUSABLE | TESSERA_FLAG_NOT_TOUCHABLE,
	};
	struct tessera_window_args args = {
		.flags = TESSERA_WINDOW_ENTRY_SLOT | TESSERA_WINDOW_NOTIFY,
		.type = model.type,
		.table = wms->daemon->table,
		.token = token,
		.rule = TESSERA_RULE_ACTIVITY,
		.data = (uintptr_t)&model.data,
		.display = entry->display->data.id,
	};
	struct tessera_ref client;

	snprintf(title, sizeof(title), TITLE_PREFIX "%.*s", package_size, component);
	snprintf(model.data.package, sizeof(model.data.package), "%.*s", package_size, component);
	if (entry->system_starting || tessera_token_create(wms->conn, &spec, &client))
		return;

	model.data.own_client = client.handle;
	args.client = client.handle;
	args.data_size = window_data_size(&model.data);
	if (tessera_window_add(wms->conn, &args)) {
		tessera_token_destroy(wms->conn, client.handle, ENDING_VIEW_RELEASED);
		return;
	}
	model.id = args.window;
	model.client = client.id;
	window_new(wms, &model);
}

/* The mirror ends the client, and the driver takes the window along. */
void starting_window_remove(struct wms *wms, struct entry *entry)
{
	if (entry->system_starting)
		window_free(wms, entry->system_starting);
}

void starting_window_recover(struct wms *wms, const struct tessera_describe_args *client)
{
	struct window *starting = window_of_client(wms, client->token), *window;

	if (!starting) {
		tessera_token_destroy(wms->conn, client->handle, ENDING_VIEW_RELEASED);
		return;
	}
	LIST_FOREACH(window, &starting->entry->windows, in_entry) {
		if (window->type == TESSERA_TYPE_BASE_APPLICATION) {
			starting_window_remove(wms, starting->entry);
			return;
		}
	}
}
