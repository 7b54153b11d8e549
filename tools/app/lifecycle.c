// SPDX-License-Identifier: MIT
/* Runs an activity's callbacks in Android's order. */
#include "app/activity.h"

typedef void (*activity_fn)(struct tessera_activity *activity);

static void call(struct tessera_activity *activity, activity_fn callback)
{
	if (callback)
		callback(activity);
}

static void for_embedded(struct tessera_activity *container, activity_fn step)
{
	struct tessera_activity *activity;

	TAILQ_FOREACH(activity, &container->embedded, in_container)
		step(activity);
}

void activity_create(struct tessera_activity *activity)
{
	call(activity, activity->callbacks.on_create);
	activity->stage = STAGE_CREATED;
}

/* An ActivityGroup restarts those in it only when it is resumed. */
void activity_start(struct tessera_activity *activity)
{
	if (activity->stage == STAGE_STOPPED) {
		call(activity, activity->callbacks.on_restart);
		activity->stage = STAGE_CREATED;
	}
	if (activity->stage != STAGE_CREATED || activity->finished)
		return;
	call(activity, activity->callbacks.on_start);
	activity->stage = STAGE_VISIBLE;
}

void activity_resume(struct tessera_activity *activity)
{
	activity_start(activity);
	if (activity->stage != STAGE_VISIBLE || activity->finished)
		return;
	call(activity, activity->callbacks.on_resume);
	activity->stage = STAGE_RESUMED;
	for_embedded(activity, activity_resume);
}

void activity_pause(struct tessera_activity *activity)
{
	if (activity->stage != STAGE_RESUMED)
		return;
	call(activity, activity->callbacks.on_pause);
	activity->stage = STAGE_VISIBLE;
	for_embedded(activity, activity_pause);
}

void activity_stop(struct tessera_activity *activity)
{
	activity_pause(activity);
	if (activity->stage == STAGE_VISIBLE) {
		call(activity, activity->callbacks.on_stop);
		activity->stage = STAGE_STOPPED;
	}
	for_embedded(activity, activity_stop);
}

/* ActivityThread.handleDestroyActivity, after onDestroy */
static void close_windows(struct tessera_activity *activity)
{
	bool was_attached = activity->decor.attached;

	view_remove(&activity->decor);
	if (was_attached)
		views_close_leaked(activity, activity->decor.client.id);
	views_close_leaked(activity, activity->record->token.id);
}

void activity_destroy(struct tessera_activity *activity)
{
	struct tessera_activity *embedded;

	activity_stop(activity);
	activity->stage = STAGE_DESTROYED;
	call(activity, activity->callbacks.on_destroy);
	while ((embedded = TAILQ_FIRST(&activity->embedded))) {
		TAILQ_REMOVE(&activity->embedded, embedded, in_container);
		activity_destroy(embedded);
		tessera_activity_unref(embedded);
	}
	if (!activity->container)
		close_windows(activity);
}

void activity_attached(struct tessera_activity *activity)
{
	if (activity->attached)
		return;
	activity->attached = true;
	call(activity, activity->callbacks.on_attached_to_window);
	for_embedded(activity, activity_attached);
}
