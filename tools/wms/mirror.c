// SPDX-License-Identifier: MIT
#include "wms/mirror.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "android/ending.h"
#include "wms/focus.h"
#include "wms/task.h"
#include "wms/toast.h"
#include "wms/user.h"

void check_edit(int result)
{
	if (result < 0 && result != -ESRCH)
		log_fatal("cannot edit the table: %s", tessera_strerror(result));
}

bool entry_is_visible(const struct entry *entry)
{
	return entry_is_activity(entry) ? entry->data.state.visible : entry_is_mapped(entry);
}

static bool is_hidden(const struct window *window)
{
	return window->data.suppressed || window->data.timed_out;
}

bool window_is_visible(const struct window *window)
{
	if (is_hidden(window) || (window->parent && is_hidden(window->parent)))
		return false;
	return entry_is_visible(window->entry);
}

void window_withdraw(struct wms *wms, struct window *window)
{
	focus_withdraw(window);
	toast_withdraw(wms, window);
	window->entry->display->n_windows--;
	window->entry->display->n_input_methods -= window->type == TESSERA_TYPE_INPUT_METHOD;
	wms->restacked = true;
}

void window_restore(struct wms *wms, struct window *window)
{
	focus_offer(window);
	toast_restore(wms, window);
	window->entry->display->n_windows++;
	window->entry->display->n_input_methods += window->type == TESSERA_TYPE_INPUT_METHOD;
	wms->restacked = true;
}

static void entry_unlink(struct wms *wms, struct entry *entry)
{
	LIST_REMOVE(entry, in_display);
	entry->display->n_entries--;
	if (!entry_is_activity(entry))
		return;

	presence_change(wms, entry->display->data.id, entry->data.uid, -1, 0);
	if (entry->data.state.visible)
		LIST_REMOVE(entry, in_visible);
	if (entry->data.state.resumed)
		LIST_REMOVE(entry, in_resumed);
}

void entry_withdraw(struct wms *wms, struct entry *entry)
{
	struct window *window;

	LIST_FOREACH(window, &entry->windows, in_entry)
		window_withdraw(wms, window);
	entry_unlink(wms, entry);
}

void entry_restore(struct wms *wms, struct entry *entry)
{
	struct window *window;

	LIST_FOREACH(window, &entry->windows, in_entry)
		window_restore(wms, window);
	LIST_INSERT_HEAD(&entry->display->entries, entry, in_display);
	entry->display->n_entries++;
	if (!entry_is_activity(entry))
		return;

	presence_change(wms, entry->display->data.id, entry->data.uid, 1, 0);
	if (entry->data.state.visible)
		LIST_INSERT_HEAD(&entry->task->visible_entries, entry, in_visible);
	if (entry->data.state.resumed) {
		struct user *user = user_get(wms, entry->data.uid);

		LIST_INSERT_HEAD(&user->resumed, entry, in_resumed);
	}
}

static bool counts_as_registered(const struct entry *entry)
{
	return !entry_is_activity(entry) && (entry->flags & TESSERA_ENTRY_PERSIST) &&
	       !entry->data.for_toast;
}

struct entry *entry_new(struct wms *wms, const struct entry *model)
{
	struct entry *entry = must_allocate(1, sizeof(*entry));

	*entry = *model;
	must_index(wms, INDEX_ENTRY, entry->id, entry);
	if (entry_is_activity(entry)) {
		must_index(wms, INDEX_ACTIVITY, entry->token, entry);
		task_join(wms, entry);
	}
	if (entry->data.for_toast)
		must_index(wms, INDEX_TOAST_ENTRY, entry->token, entry);
	if (counts_as_registered(entry))
		user_get(wms, entry->data.uid)->n_tokens++;
	entry_restore(wms, entry);
	return entry;
}

static void entry_free(struct wms *wms, struct entry *entry)
{
	entry_unlink(wms, entry);
	unindex(wms, INDEX_ENTRY, entry->id, entry);
	if (entry_is_activity(entry)) {
		unindex(wms, INDEX_ACTIVITY, entry->token, entry);
		task_leave(wms, entry);
	}
	if (entry->data.for_toast) {
		unindex(wms, INDEX_TOAST_ENTRY, entry->token, entry);
		timers_cancel(wms->daemon->timers, TIMER_KILL_TOAST, entry->token);
	}
	if (counts_as_registered(entry))
		user_get(wms, entry->data.uid)->n_tokens--;
	free(entry->name);
	free(entry);
}

struct window *window_new(struct wms *wms, const struct window *model)
{
	struct window *window = must_allocate(1, sizeof(*window));

	*window = *model;
	must_index(wms, INDEX_WINDOW, window->id, window);
	must_index(wms, INDEX_CLIENT, window->client, window);
	LIST_INSERT_HEAD(&window->entry->windows, window, in_entry);
	window->entry->n_windows++;
	if (window->parent)
		LIST_INSERT_HEAD(&window->parent->children, window, in_parent);
	if (window->data.own_client)
		window->entry->system_starting = window;
	else
		user_get(wms, window->data.uid)->n_windows++;
	window_restore(wms, window);
	return window;
}

static void free_one_window(struct wms *wms, struct window *window)
{
	window_withdraw(wms, window);
	unindex(wms, INDEX_WINDOW, window->id, window);
	unindex(wms, INDEX_CLIENT, window->client, window);
	LIST_REMOVE(window, in_entry);
	window->entry->n_windows--;
	if (window->parent)
		LIST_REMOVE(window, in_parent);
	if (window->type == TESSERA_TYPE_TOAST)
		timers_cancel(wms->daemon->timers, TIMER_HIDE_TOAST, window->id);
	if (window->data.own_client) {
		window->entry->system_starting = NULL;
		tessera_token_destroy(wms->conn, window->data.own_client, ENDING_VIEW_RELEASED);
	} else {
		user_get(wms, window->data.uid)->n_windows--;
	}
	free(window->title);
	free(window);
}

/* The list has the newest first, so each sub-window goes before its parent. */
static void free_with_windows(struct wms *wms, struct entry *entry)
{
	struct window *window, *next;

	for (window = LIST_FIRST(&entry->windows); window; window = next) {
		next = LIST_NEXT(window, in_entry);
		free_one_window(wms, window);
	}
	entry_free(wms, entry);
}

void window_free(struct wms *wms, struct window *window)
{
	struct entry *entry = window->entry;
	struct window *child, *next;

	for (child = LIST_FIRST(&window->children); child; child = next) {
		next = LIST_NEXT(child, in_parent);
		free_one_window(wms, child);
	}
	free_one_window(wms, window);
	if (entry_is_spent(entry))
		entry_free(wms, entry);
}

void window_remove(struct wms *wms, struct window *window)
{
	check_edit(tessera_table_remove(wms->conn, wms->daemon->table, TESSERA_OBJECT_WINDOW,
					window->id, 0));
	window_free(wms, window);
}

void entry_mark_unmapped(struct wms *wms, struct entry *entry)
{
	if (!entry->n_windows) {
		entry_free(wms, entry);
		return;
	}
	entry_withdraw(wms, entry);
	entry->flags |= TESSERA_ENTRY_UNMAPPED;
	entry_restore(wms, entry);
}

void entry_unmap(struct wms *wms, struct entry *entry, bool with_windows)
{
	check_edit(tessera_table_remove(wms->conn, wms->daemon->table, TESSERA_OBJECT_ENTRY,
					entry->id, with_windows ? TESSERA_REMOVE_WINDOWS : 0));
	if (with_windows)
		free_with_windows(wms, entry);
	else
		entry_mark_unmapped(wms, entry);
}

struct display *display_new(struct wms *wms, const struct wms_display *data)
{
	struct display *display = must_allocate(1, sizeof(*display));

	display->data = *data;
	must_index(wms, INDEX_DISPLAY, data->id, display);
	LIST_INSERT_HEAD(&wms->displays, display, in_wms);
	wms->n_displays++;
	wms->restacked = true;
	return display;
}

void display_free(struct wms *wms, struct display *display)
{
	struct entry *entry, *next;

	for (entry = LIST_FIRST(&display->entries); entry; entry = next) {
		next = LIST_NEXT(entry, in_display);
		free_with_windows(wms, entry);
	}
	unindex(wms, INDEX_DISPLAY, display->data.id, display);
	LIST_REMOVE(display, in_wms);
	wms->n_displays--;
	wms->restacked = true;
	focus_deinit(display);
	free(display);
}

void entry_save(struct wms *wms, const struct entry *entry)
{
	check_edit(tessera_table_set_data(wms->conn, wms->daemon->table, TESSERA_OBJECT_ENTRY,
					  entry->id, &entry->data, sizeof(entry->data)));
}

size_t window_data_size(const struct window_data *data)
{
	return offsetof(struct window_data, package) + strlen(data->package);
}

void window_save(struct wms *wms, const struct window *window)
{
	check_edit(tessera_table_set_data(wms->conn, wms->daemon->table, TESSERA_OBJECT_WINDOW,
					  window->id, &window->data,
					  window_data_size(&window->data)));
}

static char *fetch_name(struct wms *wms, enum tessera_object_type type, uint64_t id)
{
	struct tessera_lookup_args object = { .table = wms->daemon->table, .type = type, .id = id };

	return must_have(strdup(tessera_table_get(wms->conn, &object, NULL, 0) ? "" : object.name));
}

const char *entry_name(struct wms *wms, struct entry *entry)
{
	if (!entry->name)
		entry->name = fetch_name(wms, TESSERA_OBJECT_ENTRY, entry->id);
	return entry->name;
}

const char *window_title(struct wms *wms, struct window *window)
{
	if (!window->title)
		window->title = fetch_name(wms, TESSERA_OBJECT_WINDOW, window->id);
	return window->title;
}
