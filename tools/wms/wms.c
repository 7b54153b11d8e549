// SPDX-License-Identifier: MIT
/* WMS's start, which is always a recovery, and what reaches it apart from requests. */
#include "wms/wms.h"

#include <stdlib.h>

#include "wms/focus.h"
#include "wms/inspect.h"
#include "wms/refusals.h"
#include "wms/session.h"
#include "wms/starting.h"
#include "wms/task.h"
#include "wms/toast.h"
#include "wms/token.h"
#include "wms/user.h"

/* WMS's own edits are in the mirror already, so their notices find nothing. */
static void on_notice(const struct tessera_notice *notice)
{
	struct wms *wms = notice->context;

	if (notice->kind == TESSERA_MSG_WINDOW_GONE) {
		struct window *window = window_find(wms, notice->id);

		if (window)
			window_free(wms, window);
	} else if (notice->kind == TESSERA_MSG_ENTRY_UNMAPPED) {
		struct entry *entry = entry_find(wms, notice->id);

		if (entry)
			entry_mark_unmapped(wms, entry);
	} else if (notice->kind == TESSERA_MSG_UNHELD) {
		toast_end(wms, notice->token);
	}
}

static void timer_expired(void *context, uint16_t kind, uint64_t id)
{
	toast_timer_expired(context, kind, id);
}

static void before_commit(void *context)
{
	struct wms *wms = context;

	if (!wms->restacked)
		return;
	wms->restacked = false;
	toasts_follow_focus(wms);
	inspect_note_windows(wms);
}

const struct daemon_ops wms_ops = {
	.timer_expired = timer_expired,
	.before_commit = before_commit,
};

static bool next_object(struct wms *wms, struct tessera_lookup_args *object, void *data,
			uint32_t room)
{
	int result = tessera_table_next(wms->conn, object, data, room);

	if (result < 0)
		log_fatal("cannot read the table: %s", tessera_strerror(result));
	return result > 0;
}

static void recover_displays(struct wms *wms)
{
	struct tessera_lookup_args object = { .type = TESSERA_OBJECT_DISPLAY,
					      .table = wms->daemon->table };
	const struct wms_display first = { .id = WMS_DEFAULT_DISPLAY };
	struct wms_display data;
	int error;

	while (next_object(wms, &object, &data, sizeof(data)))
		display_new(wms, &data);
	error = display_add(wms, &first);
	if (error)
		log_fatal("cannot add the default display: %s", tessera_strerror(error));
}

static void recover_entries(struct wms *wms)
{
	struct tessera_lookup_args object = { .type = TESSERA_OBJECT_ENTRY,
					      .table = wms->daemon->table };
	struct entry model = { 0 };

	while (next_object(wms, &object, &model.data, sizeof(model.data))) {
		model.id = object.id;
		model.token = object.token;
		model.type = (int32_t)object.window_type;
		model.flags = object.object_flags;
		model.display = display_find(wms, object.display);
		if (!object.data_size)
			model.data = (struct entry_data){ .uid = NO_UID };
		entry_new(wms, &model);
	}
}

/* Ids rise, so a parent comes before its sub-windows, and an implicit entry's maker first. */
static void recover_windows(struct wms *wms)
{
	struct tessera_lookup_args object = { .type = TESSERA_OBJECT_WINDOW,
					      .table = wms->daemon->table };
	struct window model = { 0 };

	for (; next_object(wms, &object, &model.data, sizeof(model.data));
	     model = (struct window){ 0 }) {
		model.id = object.id;
		model.client = object.token;
		model.type = (int32_t)object.window_type;
		model.entry = entry_find(wms, object.entry);
		model.parent = window_find(wms, object.parent);

		/* The predecessor died between making this entry and giving it its data. */
		if (model.entry->data.uid == NO_UID) {
			model.entry->data.uid = model.data.uid;
			model.entry->data.internal = model.data.internal;
			entry_save(wms, model.entry);
		}
		window_new(wms, &model);
	}
}

/* Frees the entries and tasks that ended unnoticed, or while the table was being read. */
static void drop_leftovers(struct wms *wms)
{
	struct entry *entry, *next;
	struct display *display;

	LIST_FOREACH(display, &wms->displays, in_wms) {
		for (entry = LIST_FIRST(&display->entries); entry; entry = next) {
			next = LIST_NEXT(entry, in_display);
			if (entry_is_spent(entry))
				entry_mark_unmapped(wms, entry);
		}
	}
	tasks_drop_removed(wms);
}

static void recover_records(struct wms *wms)
{
	struct tessera_describe_args handle = { 0 };
	struct tessera_record record;

	while (tessera_handle_next(wms->conn, 0, &handle) > 0) {
		if (!(handle.state & TESSERA_STATE_ROOT) ||
		    tessera_token_resolve(wms->conn, handle.handle, &record, NULL, 0))
			continue;
		if (record.cookie == RECORD_SESSION)
			session_recover(wms, &handle);
		else if (record.cookie == RECORD_TOAST)
			toast_recover(wms, &handle);
		else if (record.cookie == RECORD_STARTING_WINDOW)
			starting_window_recover(wms, &handle);
	}
}

void wms_init(struct wms *wms, struct daemon *daemon)
{
	*wms = (struct wms){ .daemon = daemon, .conn = daemon->conn };
	TAILQ_INIT(&wms->refusals);
	tessera_on_notice(wms->conn, on_notice, wms);

	packages_recover(wms);
	refusals_recover(wms);
	tasks_recover(wms);
	recover_displays(wms);
	recover_entries(wms);
	recover_windows(wms);
	drop_leftovers(wms);
	recover_records(wms);
}

static void free_indexed(enum index_kind kind, void *object)
{
	if (kind == INDEX_DISPLAY) {
		focus_deinit(object);
	} else if (kind == INDEX_ENTRY) {
		free(((struct entry *)object)->name);
	} else if (kind == INDEX_WINDOW) {
		free(((struct window *)object)->title);
	} else if (kind == INDEX_USER) {
		struct session *session = LIST_FIRST(&((struct user *)object)->sessions), *next;

		for (; session; session = next) {
			next = LIST_NEXT(session, in_user);
			free(session);
		}
	} else if (kind != INDEX_TASK && kind != INDEX_TOAST) {
		return; /* a second key to one of the others */
	}
	free(object);
}

void wms_deinit(struct wms *wms)
{
	struct refusal *refusal, *next;
	struct presence *presence;
	size_t cursor = 0;

	for (refusal = TAILQ_FIRST(&wms->refusals); refusal; refusal = next) {
		next = TAILQ_NEXT(refusal, in_wms);
		free(refusal);
	}
	for (size_t i = 0; i < wms->index.n_slots; i++) {
		if (wms->index.slots[i].value)
			free_indexed(wms->index.slots[i].kind, wms->index.slots[i].value);
	}
	while ((presence = map_next(&wms->presences, &cursor)))
		free(presence);
	packages_free(wms);
	map_deinit(&wms->index);
	map_deinit(&wms->presences);
}
