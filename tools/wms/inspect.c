// SPDX-License-Identifier: MIT
#include "wms/inspect.h"

#include <stdlib.h>

#include "android/note.h"
#include "android/window.h"
#include "android/wms_wire.h"
#include "wms/focus.h"
#include "wms/stack.h"

static int order_displays(const void *left, const void *right)
{
	uint32_t a = (*(struct display *const *)left)->data.id;
	uint32_t b = (*(struct display *const *)right)->data.id;

	return (a > b) - (a < b);
}

static struct display **sorted_displays(const struct wms *wms)
{
	struct display **displays = must_allocate(wms->n_displays, sizeof(struct display *));
	struct display *display;
	size_t count = 0;

	LIST_FOREACH(display, &wms->displays, in_wms)
		displays[count++] = display;
	qsort(displays, count, sizeof(struct display *), order_displays);
	return displays;
}

static enum wms_token_kind kind_of(const struct entry *entry)
{
	if (entry_is_activity(entry))
		return WMS_TOKEN_ACTIVITY;
	return entry->flags & TESSERA_ENTRY_IMPLICIT ? WMS_TOKEN_IMPLICIT : WMS_TOKEN_REGISTERED;
}

static void write_token(struct wms *wms, struct entry *entry, struct tessera_parcel *reply)
{
	const struct wms_token_info info = {
		.entry = entry->id,
		.token = entry->token,
		.name = entry_name(wms, entry),
		.kind = kind_of(entry),
		.type = entry->type,
		.uid = entry->data.uid,
		.task = entry->data.state.task,
		.n_windows = entry->n_windows,
		.mapped = entry_is_mapped(entry),
		.visible = entry_is_visible(entry),
	};

	wms_token_info_write(reply, &info);
}

static void write_window(struct wms *wms, struct window *window, struct tessera_parcel *reply)
{
	const struct wms_window_info info = {
		.id = window->id,
		.client = window->client,
		.entry = window->entry->id,
		.token = window->entry->token,
		.parent = window->parent ? window->parent->id : 0,
		.title = window_title(wms, window),
		.package = window->data.package,
		.uid = window->data.uid,
		.pid = window->data.pid,
		.type = window->type,
		.flags = window->data.flags,
		.private_flags = window->data.private_flags,
		.base_layer = window_base_layer(window),
		.sub_layer = window_sub_layer(window),
		.visible = window_is_visible(window),
		.focused = window == focus_get(window->entry->display),
		.system_starting = window->data.own_client != 0,
	};

	wms_window_info_write(reply, &info);
}

static void write_display(struct wms *wms, const struct display *display, uid_t viewer,
			  struct tessera_parcel *reply)
{
	struct window **windows = stack_windows(display);
	struct entry **entries = stack_entries(display);
	bool sees_all = daemon_is_admin(viewer);
	size_t n_entries = 0, n_windows = 0;

	for (size_t i = 0; i < display->n_entries; i++) {
		if (sees_all || entries[i]->data.uid == viewer)
			entries[n_entries++] = entries[i];
	}
	for (size_t i = 0; i < display->n_windows; i++) {
		if (sees_all || windows[i]->data.uid == viewer)
			windows[n_windows++] = windows[i];
	}

	wms_display_write(reply, &display->data);
	tessera_write_count(reply, n_entries);
	for (size_t i = 0; i < n_entries; i++)
		write_token(wms, entries[i], reply);
	tessera_write_count(reply, n_windows);
	for (size_t i = 0; i < n_windows; i++)
		write_window(wms, windows[i], reply);
	free(entries);
	free(windows);
}

void inspect_write_snapshot(struct wms *wms, uid_t viewer, struct tessera_parcel *reply)
{
	struct display **displays = sorted_displays(wms);

	tessera_write_u32(reply, wms->n_sessions);
	tessera_write_u32(reply, wms->n_tasks);
	tessera_write_count(reply, wms->n_displays);
	for (size_t i = 0; i < wms->n_displays; i++)
		write_display(wms, displays[i], viewer, reply);
	free(displays);
}

static void note_stack(struct wms *wms, const struct display *display, struct note *note)
{
	struct window **windows = stack_windows(display);

	note_display(note, display->data.id);
	for (size_t i = 0; i < display->n_windows; i++) {
		const struct window_type_label type = window_type_label(windows[i]->type);
		const struct note_window window = {
			.client = windows[i]->client,
			.token = windows[i]->entry->token,
			.title = window_title(wms, windows[i]),
			.type = type.text,
			.package = windows[i]->data.package,
			.visible = window_is_visible(windows[i]),
			.focused = windows[i] == focus_get(display),
		};

		note_window(note, &window);
	}
	free(windows);
}

void inspect_note_windows(struct wms *wms)
{
	struct display **displays;
	struct note note;

	if (!note_begin(&note, tessera_fd(wms->conn), NOTE_WINDOWS, 0))
		return;
	displays = sorted_displays(wms);
	for (size_t i = 0; i < wms->n_displays; i++)
		note_stack(wms, displays[i], &note);
	note_end(&note);
	free(displays);
}
