// SPDX-License-Identifier: MIT
#include "runner/agreement.h"

#include <inttypes.h>

bool views_take(struct views *views, struct stage *stage)
{
	return stage_check(stage, am_dump_activities(&stage->am, &views->activities), "ask AMS") &&
	       stage_check(stage, wms_get_snapshot(&stage->wms, &views->windows), "ask WMS");
}

void views_deinit(struct views *views)
{
	activity_dump_deinit(&views->activities);
	wms_snapshot_deinit(&views->windows);
}

static bool look_up(struct stage *stage, enum tessera_object_type type, uint64_t id,
		    struct tessera_lookup_args *object)
{
	*object = (struct tessera_lookup_args){ .type = type, .table = stage->table, .id = id };
	return !tessera_table_get(stage->conn, object, NULL, 0);
}

static bool table_has_exactly(struct stage *stage, enum tessera_object_type type, size_t n,
			      const char *what)
{
	struct tessera_lookup_args object = { .type = type, .table = stage->table };
	size_t n_found = 0;

	while (tessera_table_next(stage->conn, &object, NULL, 0) > 0)
		n_found++;
	return n_found == n ||
	       stage_fail(stage, "the table has %zu %s, and WMS %zu", n_found, what, n);
}

static bool table_has_display(struct stage *stage, const struct wms_display_info *display)
{
	struct tessera_lookup_args object;

	if (!look_up(stage, TESSERA_OBJECT_DISPLAY, display->id, &object))
		return stage_fail(stage, "the table lacks WMS's display %u", display->id);
	for (size_t i = 0; i < display->n_tokens; i++) {
		const struct wms_token_info *token = &display->tokens[i];

		if (!look_up(stage, TESSERA_OBJECT_ENTRY, token->entry, &object) ||
		    object.display != display->id || object.token != token->token ||
		    !(object.object_flags & TESSERA_ENTRY_UNMAPPED) != token->mapped ||
		    !(object.object_flags & TESSERA_ENTRY_ACTIVITY) !=
			    (token->kind != WMS_TOKEN_ACTIVITY))
			return stage_fail(stage,
					  "the table and WMS differ on token %" PRIu64 " (%s)",
					  token->token, token->name);
	}
	for (size_t i = 0; i < display->n_windows; i++) {
		const struct wms_window_info *window = &display->windows[i];

		if (!look_up(stage, TESSERA_OBJECT_WINDOW, window->id, &object) ||
		    object.display != display->id || object.token != window->client ||
		    object.entry != window->entry || object.parent != window->parent ||
		    (int32_t)object.window_type != window->type)
			return stage_fail(stage, "the table and WMS differ on window %s",
					  window->title);
	}
	return true;
}

static const struct wms_token_info *next_activity_token(const struct wms_display_info *display,
							size_t *index)
{
	while (*index < display->n_tokens && display->tokens[*index].kind != WMS_TOKEN_ACTIVITY)
		++*index;
	return *index < display->n_tokens ? &display->tokens[(*index)++] : NULL;
}

static bool stacks_agree(struct stage *stage, const struct display_entry *tasks,
			 const struct wms_display_info *display)
{
	size_t index = 0, n_resumed = 0;

	if (tasks->id != display->id)
		return stage_fail(stage, "AMS has display %u where WMS has %u", tasks->id,
				  display->id);
	for (const struct task_entry *task = tasks->tasks; task < tasks->tasks + tasks->n_tasks;
	     task++) {
		if (!task->n_activities)
			return stage_fail(stage, "AMS keeps the empty task %" PRIu64, task->id);
		for (size_t i = 0; i < task->n_activities; i++) {
			const struct activity_entry *activity = &task->activities[i];
			const struct wms_token_info *token = next_activity_token(display, &index);

			if (!token || token->token != activity->token || token->task != task->id ||
			    !token->mapped || token->visible != activity->visible)
				return stage_fail(stage,
						  "AMS and WMS differ on token %" PRIu64 " (%s)",
						  activity->token, activity->component);
			n_resumed += activity->state == ACTIVITY_RESUMED;
		}
	}
	if (next_activity_token(display, &index))
		return stage_fail(stage, "WMS has an activity on display %u that AMS lacks",
				  display->id);
	return n_resumed <= 1 ||
	       stage_fail(stage, "display %u has %zu resumed activities", display->id, n_resumed);
}

bool views_agree(const struct views *views, struct stage *stage)
{
	const struct wms_snapshot *windows = &views->windows;
	size_t n_tokens = 0, n_windows = 0;

	if (views->activities.n_displays != windows->n_displays)
		return stage_fail(stage, "AMS has %zu displays, and WMS %zu",
				  views->activities.n_displays, windows->n_displays);
	for (size_t i = 0; i < windows->n_displays; i++) {
		const struct wms_display_info *display = &windows->displays[i];

		if (!stacks_agree(stage, &views->activities.displays[i], display) ||
		    !table_has_display(stage, display))
			return false;
		n_tokens += display->n_tokens;
		n_windows += display->n_windows;
	}
	return table_has_exactly(stage, TESSERA_OBJECT_DISPLAY, windows->n_displays, "displays") &&
	       table_has_exactly(stage, TESSERA_OBJECT_ENTRY, n_tokens, "tokens") &&
	       table_has_exactly(stage, TESSERA_OBJECT_WINDOW, n_windows, "windows");
}
