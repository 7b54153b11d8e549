// SPDX-License-Identifier: MIT
#include "wms/task.h"

#include <errno.h>
#include <stdlib.h>

#include "wms/focus.h"
#include "wms/starting.h"
#include "wms/token.h"

static struct task *task_find(const struct wms *wms, uint64_t id)
{
	return map_get(&wms->index, INDEX_TASK, id);
}

static struct task *task_new(struct wms *wms, const struct wms_task *data)
{
	struct task *task = must_allocate(1, sizeof(*task));

	task->data = *data;
	must_index(wms, INDEX_TASK, data->id, task);
	wms->n_tasks++;
	return task;
}

static void task_save(struct wms *wms, const struct task *task)
{
	store_put(wms->daemon->store, STORED_TASK, task->data.id, task,
		  offsetof(struct task, entries));
}

static void task_free_if_done(struct wms *wms, struct task *task)
{
	if (!task->removed || !LIST_EMPTY(&task->entries))
		return;
	store_delete(wms->daemon->store, STORED_TASK, task->data.id);
	unindex(wms, INDEX_TASK, task->data.id, task);
	wms->n_tasks--;
	free(task);
}

void task_join(struct wms *wms, struct entry *entry)
{
	entry->task = task_find(wms, entry->data.state.task);
	if (!entry->task)
		log_fatal("the table names a task that the store has lost");
	LIST_INSERT_HEAD(&entry->task->entries, entry, in_task);
}

void task_leave(struct wms *wms, struct entry *entry)
{
	LIST_REMOVE(entry, in_task);
	task_free_if_done(wms, entry->task);
	entry->task = NULL;
}

/* As in Android, an activity displaces what its token is a key to on the display that it enters. */
static void unmap_rivals(struct wms *wms, struct display *display, uint64_t token)
{
	struct entry *entry, *next;

	for (entry = LIST_FIRST(&display->entries); entry; entry = next) {
		next = LIST_NEXT(entry, in_display);
		if (entry->token == token && entry_is_mapped(entry))
			entry_unmap(wms, entry, false);
	}
}

static void entry_move(struct wms *wms, struct entry *entry, struct display *display)
{
	uint64_t table = wms->daemon->table;
	int error;

	if (entry->display == display)
		return;
	error = tessera_entry_move(wms->conn, table, entry->id, display->data.id);
	if (error == -EEXIST) {
		unmap_rivals(wms, display, entry->token);
		error = tessera_entry_move(wms->conn, table, entry->id, display->data.id);
	}
	check_edit(error);

	entry_withdraw(wms, entry);
	entry->display = display;
	entry_restore(wms, entry);
}

static void for_visible_windows(const struct task *task, void (*action)(struct window *window))
{
	struct window *window;
	struct entry *entry;

	LIST_FOREACH(entry, &task->visible_entries, in_visible) {
		LIST_FOREACH(window, &entry->windows, in_entry)
			action(window);
	}
}

void task_set(struct wms *wms, const struct wms_task *data)
{
	struct display *display = display_find(wms, data->display);
	struct task *task = task_find(wms, data->id) ?: task_new(wms, data);
	struct entry *entry;

	if (task->data.order != data->order) {
		for_visible_windows(task, focus_withdraw);
		task->data.order = data->order;
		for_visible_windows(task, focus_offer);
		wms->restacked = true;
	}
	if (display && task->data.display != data->display) {
		LIST_FOREACH(entry, &task->entries, in_task)
			entry_move(wms, entry, display);
		task->data.display = data->display;
	}
	task->removed = false;
	task_save(wms, task);
}

void task_remove(struct wms *wms, uint64_t id)
{
	struct task *task = task_find(wms, id);

	if (!task)
		return;
	task->removed = true;
	task_save(wms, task);
	task_free_if_done(wms, task);
}

void tasks_recover(struct wms *wms)
{
	size_t n_values;
	struct store_value *values = store_list(wms->daemon->store, STORED_TASK, STORED_TASK,
						&n_values);

	for (size_t i = 0; i < n_values; i++) {
		const struct task *stored = values[i].data;

		task_new(wms, &stored->data)->removed = stored->removed;
	}
	free(values);
}

void tasks_drop_removed(struct wms *wms)
{
	size_t n_values;
	struct store_value *values = store_list(wms->daemon->store, STORED_TASK, STORED_TASK,
						&n_values);

	for (size_t i = 0; i < n_values; i++)
		task_free_if_done(wms, task_find(wms, values[i].id));
	free(values);
}

static int register_activity(struct wms *wms, const struct caller *caller,
			     const struct wms_app_token *token, uint64_t token_id)
{
	const struct task *task = task_find(wms, token->state.task);
	struct entry model = {
		.token = token_id,
		.type = TESSERA_TYPE_APPLICATION,
		.flags = TESSERA_ENTRY_ACTIVITY,
		.data = { .serial = caller->serial, .state = token->state, .uid = token->uid },
	};

	if (!task)
		return -ESRCH;
	model.display = display_find(wms, task->data.display);
	return model.display ? token_register(wms, &model, token->handle) : -ENODEV;
}

int app_token_add(struct wms *wms, const struct caller *caller, const struct wms_app_token *token,
		  uint64_t token_id)
{
	struct entry *entry = entry_of_activity(wms, token_id);

	if (entry && entry->data.serial != caller->serial)
		return -EEXIST;
	if (!entry) {
		int error = register_activity(wms, caller, token, token_id);

		if (error)
			return error == -EOWNERDEAD ? 0 : error;
		entry = entry_of_activity(wms, token_id);
	}
	if (token->starting_window)
		starting_window_add(wms, entry, token->handle);
	return 0;
}

void app_token_update(struct wms *wms, uint64_t token_id, const struct wms_app_state *state)
{
	struct task *task = task_find(wms, state->task);
	struct entry *entry = entry_of_activity(wms, token_id);
	struct display *display;

	if (entry && entry->data.state.visible && !state->visible) {
		starting_window_remove(wms, entry);
		/* An unmapped entry has gone with that window, if it was its last. */
		entry = entry_of_activity(wms, token_id);
	}
	if (!entry || !task)
		return;

	display = display_find(wms, task->data.display);
	if (display)
		entry_move(wms, entry, display);
	entry_withdraw(wms, entry);
	entry->data.state = *state;
	if (entry->task != task) {
		task_leave(wms, entry);
		task_join(wms, entry);
	}
	entry_restore(wms, entry);
	entry_save(wms, entry);
}
