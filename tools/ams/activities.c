// SPDX-License-Identifier: MIT
#include "ams/activities.h"

#include <stdlib.h>
#include <string.h>

#include "ams/outbox.h"
#include "ams/tasks.h"

struct activity *activity_find(const struct ams *ams, uint64_t id)
{
	return map_get(&ams->map, KIND_ACTIVITY, id);
}

struct activity *activity_find_single(const struct ams *ams, const char *component)
{
	struct activity *best = NULL;

	index_for_each(link, &ams->map, KIND_SINGLE_INSTANCE, component) {
		struct activity *activity = link->object;

		if (!activity->saved.finishing &&
		    !strcmp(activity->origin.class.component, component) &&
		    (!best || activity->task->saved.order > best->task->saved.order))
			best = activity;
	}
	return best ? task_find_instance(best->task, component) : NULL;
}

struct activity_image *activity_edit(struct ams *ams, struct activity *activity)
{
	if (!activity->edited)
		TAILQ_INSERT_TAIL(&ams->edited_activities, activity, in_edited);
	activity->edited = true;
	return &activity->saved;
}

static bool has_role(const struct activity_image *image, enum role role)
{
	switch (role) {
	case ROLE_ACTIVE:
		return image->state == ACTIVITY_RESUMED || image->state == ACTIVITY_PAUSING;
	case ROLE_SHOWN:
		return (image->visible || image->previewed) && !image->finishing;
	default:
		return image->waiting;
	}
}

void activity_update_roles(struct activity *activity)
{
	for (enum role role = 0; role < N_ROLES; role++) {
		struct display *listed = activity->role_display[role];
		struct display *display = NULL;

		if (activity->task && has_role(&activity->saved, role))
			display = activity->task->display;
		if (display == listed)
			continue;
		if (listed) {
			TAILQ_REMOVE(&listed->roles[role], activity, in_role[role]);
			listed->n_in_role[role]--;
		}
		if (display) {
			TAILQ_INSERT_TAIL(&display->roles[role], activity, in_role[role]);
			display->n_in_role[role]++;
		}
		activity->role_display[role] = display;
	}
}

void activity_set_state(struct ams *ams, struct activity *activity, enum activity_state state)
{
	activity_edit(ams, activity)->state = state;
	activity_update_roles(activity);
}

static void link_process(struct activity *activity, struct process *process)
{
	if (activity->process)
		activity->process->n_activities--;
	activity->process = process;
	if (process)
		process->n_activities++;
}

void activity_set_process(struct ams *ams, struct activity *activity, struct process *process)
{
	activity_edit(ams, activity)->process = process ? process->id : 0;
	link_process(activity, process);
}

void activity_put_on_top(struct ams *ams, struct activity *activity)
{
	activity_edit(ams, activity)->position = ++globals_edit(ams)->last_order;
	TAILQ_REMOVE(&activity->task->activities, activity, in_task);
	TAILQ_INSERT_TAIL(&activity->task->activities, activity, in_task);
	display_unsettle(ams, activity->task->display);
}

struct activity *activity_load(struct ams *ams, uint64_t id, const struct activity_origin *origin,
			       const struct activity_image *image)
{
	struct activity *activity = must_alloc(1, sizeof(*activity));

	activity->id = id;
	activity->origin = *origin;
	activity->saved = *image;
	activity->package = map_get(&ams->map, KIND_PACKAGE, origin->package);
	activity->task = map_get(&ams->map, KIND_TASK, image->task);
	link_process(activity, map_get(&ams->map, KIND_PROCESS, image->process));
	TAILQ_INSERT_TAIL(&activity->task->activities, activity, in_task);
	must_put(&ams->map, KIND_ACTIVITY, id, activity);
	if (origin->class.launch_mode == LAUNCH_SINGLE_INSTANCE)
		index_add(&ams->map, KIND_SINGLE_INSTANCE, origin->class.component,
			  &activity->by_component, activity);
	user_get(ams, origin->launched_from)->n_activities++;
	activity_update_roles(activity);
	return activity;
}

static void unlink_activity(struct ams *ams, struct activity *activity)
{
	TAILQ_REMOVE(&activity->task->activities, activity, in_task);
	activity->task = NULL;
	activity_update_roles(activity);
	link_process(activity, NULL);
	index_remove(&ams->map, &activity->by_component);
	map_remove(&ams->map, KIND_ACTIVITY, activity->id);
	user_get(ams, activity->origin.launched_from)->n_activities--;
	user_put(ams, activity->origin.launched_from);
}

void activity_unload(struct ams *ams, struct activity *activity)
{
	unlink_activity(ams, activity);
	free(activity);
}

struct activity *activity_create(struct ams *ams, struct task *task, uint64_t id,
				 const struct activity_origin *origin)
{
	const struct activity_image image = {
		.task = task->id,
		.position = ++globals_edit(ams)->last_order,
		.request = ACTIVITY_NO_REQUEST,
		.state = ACTIVITY_INITIALIZING,
		.have_state = true,
	};
	struct activity *activity = activity_load(ams, id, origin, &image);

	store_put(ams->store, KIND_ORIGIN, id, origin, sizeof(*origin));
	activity_edit(ams, activity);
	display_unsettle(ams, task->display);
	return activity;
}

void activity_remove(struct ams *ams, struct activity *activity, enum ending reason)
{
	activity_return_result(ams, activity, ACTIVITY_RESULT_CANCELED, "");
	activity_cancel_timers(ams, activity);
	store_delete(ams->store, KIND_ORIGIN, activity->id);
	store_delete(ams->store, KIND_ACTIVITY, activity->id);
	outbox_end_token(ams, activity->origin.token, reason);
	display_unsettle(ams, activity->task->display);
	task_edit(ams, activity->task);
	activity_edit(ams, activity);
	unlink_activity(ams, activity);
}

static void publish(struct ams *ams, struct activity *activity)
{
	struct activity_image *image = &activity->saved;
	struct wms_app_state *published = &image->published;
	bool visible = has_role(image, ROLE_SHOWN);
	bool resumed = image->state == ACTIVITY_RESUMED;

	if (!image->registered)
		outbox_add(ams, EFFECT_ADD_TOKEN, activity->id);
	else if (published->position != (int64_t)image->position || published->visible != visible ||
		 published->resumed != resumed)
		outbox_add(ams, EFFECT_UPDATE_TOKEN, activity->id);
	image->registered = true;
	published->task = image->task;
	published->position = (int64_t)image->position;
	published->visible = visible;
	published->resumed = resumed;
}

void activities_save(struct ams *ams)
{
	struct activity *next;

	for (struct activity *each = TAILQ_FIRST(&ams->edited_activities); each; each = next) {
		next = TAILQ_NEXT(each, in_edited);
		each->edited = false;
		if (!each->task) {
			free(each);
			continue;
		}
		publish(ams, each);
		store_put(ams->store, KIND_ACTIVITY, each->id, &each->saved, sizeof(each->saved));
	}
	TAILQ_INIT(&ams->edited_activities);
}

void activity_start_timer(struct ams *ams, const struct activity *activity, enum am_timeout timeout)
{
	timers_start(ams->timers, timeout, activity->id, ams->saved.timeouts[timeout]);
}

void activity_cancel_timers(struct ams *ams, const struct activity *activity)
{
	for (enum am_timeout timeout = AM_TIMEOUT_PAUSE; timeout <= AM_TIMEOUT_DESTROY; timeout++)
		timers_cancel(ams->timers, timeout, activity->id);
}

static size_t stored_size(const struct ams *ams, enum kind kind, uint64_t id)
{
	size_t size;

	return store_get(ams->store, kind, id, &size) ? size : 0;
}

static void append_stored(struct ams *ams, enum kind kind, uint64_t id, const void *item,
			  size_t item_size)
{
	size_t size = stored_size(ams, kind, id);
	char *items = must_alloc(1, size + item_size);

	if (size)
		memcpy(items, store_get(ams->store, kind, id, NULL), size);
	memcpy(items + size, item, item_size);
	store_put(ams->store, kind, id, items, size + item_size);
	free(items);
}

void activity_queue_result(struct ams *ams, const struct activity *activity,
			   const struct activity_result *result)
{
	if (!activity->saved.finishing)
		append_stored(ams, KIND_RESULTS, activity->id, result, sizeof(*result));
}

void activity_queue_intent(struct ams *ams, const struct activity *activity,
			   const struct intent *intent)
{
	append_stored(ams, KIND_INTENTS, activity->id, intent, sizeof(*intent));
}

size_t activity_count_results(const struct ams *ams, const struct activity *activity)
{
	return stored_size(ams, KIND_RESULTS, activity->id) / sizeof(struct activity_result);
}

size_t activity_count_intents(const struct ams *ams, const struct activity *activity)
{
	return stored_size(ams, KIND_INTENTS, activity->id) / sizeof(struct intent);
}

void activity_return_result(struct ams *ams, struct activity *activity, int32_t code,
			    const char *data)
{
	const struct activity *receiver = activity_find(ams, activity->saved.result_to);

	if (receiver) {
		struct activity_result result = { .request = activity->saved.request,
						  .code = code };

		name_copy(result.data, data);
		activity_queue_result(ams, receiver, &result);
	}
	activity_edit(ams, activity)->result_to = 0;
	store_delete(ams->store, KIND_RESULTS, activity->id);
	store_delete(ams->store, KIND_INTENTS, activity->id);
	store_delete(ams->store, KIND_SAVED_STATE, activity->id);
}
