// SPDX-License-Identifier: MIT
#include "wms/token.h"

#include <errno.h>
#include <inttypes.h>

#include "wms/user.h"

/* Ids rise, so a newer removal takes the place of one that is about this many tokens older. */
#define REMOVAL_SLOTS 1024

int token_register(struct wms *wms, struct entry *model, uint64_t handle)
{
	struct tessera_entry_args args = {
		.flags = model->flags | TESSERA_ENTRY_PERSIST | TESSERA_ENTRY_NOTIFY,
		.type = model->type,
		.table = wms->daemon->table,
		.handle = handle,
		.data = (uintptr_t)&model->data,
		.data_size = sizeof(model->data),
		.display = model->display->data.id,
	};
	int error;

	model->data.internal = true;
	error = tessera_entry_add(wms->conn, &args);
	if (error)
		return error;
	model->id = args.entry;
	model->flags = args.flags;
	entry_new(wms, model);
	return 0;
}

struct entry *token_next_entry(struct wms *wms, uint64_t handle, const struct entry *previous)
{
	struct tessera_lookup_args object = {
		.flags = TESSERA_GET_NEXT,
		.type = TESSERA_OBJECT_ENTRY,
		.table = wms->daemon->table,
		.id = previous ? previous->id : 0,
		.handle = handle,
	};

	while (handle && tessera_table_next(wms->conn, &object, NULL, 0) > 0) {
		if (!(object.object_flags & TESSERA_ENTRY_UNMAPPED))
			return entry_find(wms, object.id);
	}
	return NULL;
}

static struct entry *entry_on_display(struct wms *wms, uint64_t handle, uint32_t display)
{
	struct entry *entry = token_next_entry(wms, handle, NULL);

	while (entry && entry->display->data.id != display)
		entry = token_next_entry(wms, handle, entry);
	return entry;
}

int window_token_add(struct wms *wms, const struct caller *caller, const struct tessera_ref *token,
		     int32_t type, uint32_t display)
{
	const struct entry *existing = entry_on_display(wms, token->handle, display);
	struct entry model = {
		.token = token->id,
		.type = type,
		.data = { .serial = caller->serial, .uid = caller->uid },
		.display = display_find(wms, display),
	};
	int error;

	if (!model.display) {
		log_warning("addWindowToken: there is no display %u for token %" PRIu64, display,
			    token->id);
		return 0;
	}
	if (existing) {
		if (existing->data.serial != caller->serial)
			log_warning("addWindowToken: token %" PRIu64 " is already on display %u",
				    token->id, display);
		return 0;
	}
	if (!token->handle)
		return -EINVAL;
	if (user_get(wms, caller->uid)->n_tokens >= WMS_MAX_USER_TOKENS)
		return -EDQUOT;

	/* A dead token would leave the table at once. */
	error = token_register(wms, &model, token->handle);
	return error == -EOWNERDEAD ? 0 : error;
}

static void remember(struct wms *wms, const struct removal *removal)
{
	store_put(wms->daemon->store, STORED_REMOVAL, removal->token % REMOVAL_SLOTS, removal,
		  sizeof(*removal));
}

const struct removal *token_removal(const struct wms *wms, uint64_t token)
{
	const struct removal *removal = store_get(wms->daemon->store, STORED_REMOVAL,
						  token % REMOVAL_SLOTS, NULL);

	return removal && removal->token == token ? removal : NULL;
}

void window_token_remove(struct wms *wms, const struct caller *caller,
			 const struct tessera_ref *token, uint32_t display)
{
	struct entry *entry = entry_on_display(wms, token->handle, display);
	const struct removal removal = {
		.token = token->id,
		.time = tessera_now(),
		.display = display,
		.uid = caller->uid,
		.pid = caller->pid,
	};

	if (!entry) {
		log_warning("removeWindowToken: token %" PRIu64 " is not on display %u", token->id,
			    display);
		return;
	}
	/* A repeat of this request would not find the entry, so the history goes first. */
	remember(wms, &removal);
	store_commit(wms->daemon->store);
	entry_unmap(wms, entry, false);
}

int display_add(struct wms *wms, const struct wms_display *data)
{
	const struct display *display = display_find(wms, data->id);
	int error;

	if (display && display->data.is_private == data->is_private &&
	    display->data.owner == data->owner)
		return 0;
	if (display)
		return -EEXIST;
	if (wms->n_displays >= WMS_MAX_DISPLAYS)
		return -EDQUOT;

	error = tessera_display_add(wms->conn, wms->daemon->table, data->id, data, sizeof(*data));
	if (!error)
		display_new(wms, data);
	return error;
}

void display_remove(struct wms *wms, uint32_t id)
{
	struct removal removal = { .time = tessera_now(), .display = id, .with_display = true };
	struct display *display = display_find(wms, id);
	const struct entry *entry;

	if (!display)
		return;
	LIST_FOREACH(entry, &display->entries, in_display) {
		removal.token = entry->token;
		if (entry_is_mapped(entry))
			remember(wms, &removal);
	}
	store_commit(wms->daemon->store);
	check_edit(
		tessera_table_remove(wms->conn, wms->daemon->table, TESSERA_OBJECT_DISPLAY, id, 0));
	display_free(wms, display);
}
