// SPDX-License-Identifier: MIT
#include "ams/stack.h"

#include <stdlib.h>

#include "ams/activities.h"
#include "ams/lifecycle.h"
#include "ams/processes.h"
#include "ams/tasks.h"

/* More do not wait for the top to be idle, which that of a busy app may never be. */
#define MAX_WAITING 3

/* Returns whether any activity of the display has yet to report its pause. */
static bool pause_others(struct ams *ams, struct display *display, const struct activity *top)
{
	struct activity *activity;
	bool pausing = false;

	TAILQ_FOREACH(activity, &display->roles[ROLE_ACTIVE], in_role[ROLE_ACTIVE]) {
		if (activity->saved.state == ACTIVITY_RESUMED && activity != top)
			lifecycle_pause(ams, activity);
		pausing |= activity->saved.state == ACTIVITY_PAUSING;
	}
	return pausing;
}

static void launch(struct ams *ams, struct activity *activity, bool on_top, bool was_visible)
{
	const char *name = activity->origin.class.process;
	struct process *process = process_find_attached(activity->package, name);

	/* One that died in sight behind another is left dead, lest it die over and over. */
	if (process)
		lifecycle_launch(ams, activity, process, on_top);
	else if (on_top || !was_visible)
		process_ensure(ams, activity->package, name);
}

static void show(struct ams *ams, struct activity *activity, bool on_top)
{
	enum activity_state state = activity->saved.state;
	bool was_visible = activity->saved.visible;

	activity->visibility_pass = ams->visibility_pass;
	if (!was_visible) {
		activity_edit(ams, activity)->visible = true;
		activity_edit(ams, activity)->waiting = false;
		activity_update_roles(activity);
	}
	if (!activity->process)
		launch(ams, activity, on_top, was_visible);
	else if (lifecycle_needs_relaunch(activity))
		lifecycle_relaunch(ams, activity, on_top);
	else if (state != (on_top ? ACTIVITY_RESUMED : ACTIVITY_PAUSED))
		lifecycle_wake(ams, activity, on_top);
}

static void hide(struct ams *ams, struct activity *activity)
{
	struct activity_image *image = activity_edit(ams, activity);

	image->waiting = image->state == ACTIVITY_PAUSED || image->state == ACTIVITY_INITIALIZING;
	image->drawn &= image->waiting;
	image->visible = false;
	image->previewed = false;
	activity_update_roles(activity);
}

static void update_visibility(struct ams *ams, struct display *display, struct activity *top)
{
	/* As on Android, those behind come up first, except for a change of orientation. */
	bool top_first = top && lifecycle_needs_relaunch(top);
	struct activity *activity = top;
	size_t n_shown = !!top;
	struct activity *next;

	ams->visibility_pass++;
	if (top_first)
		show(ams, top, true);
	while (activity && activity->origin.class.translucent) {
		activity = running_below(activity);
		if (!activity)
			break;
		show(ams, activity, false);
		n_shown++;
	}
	if (top && !top_first)
		show(ams, top, true);

	for (activity = TAILQ_FIRST(&display->roles[ROLE_SHOWN]);
	     activity && display->n_in_role[ROLE_SHOWN] > n_shown; activity = next) {
		next = TAILQ_NEXT(activity, in_role[ROLE_SHOWN]);
		if (activity->visibility_pass != ams->visibility_pass)
			hide(ams, activity);
	}
}

static int compare(uint64_t left, uint64_t right)
{
	return (left > right) - (left < right);
}

/* From the bottom, but those that need not have waited for visibility last. */
static int compare_waiting(const void *left_item, const void *right_item)
{
	const struct activity *left = *(struct activity *const *)left_item;
	const struct activity *right = *(struct activity *const *)right_item;

	return compare(left->saved.state == ACTIVITY_FINISHING, right->saved.state == ACTIVITY_FINISHING) ?:
		       compare(left->task->saved.order, right->task->saved.order) ?:
		       compare(left->saved.position, right->saved.position);
}

static void retire_waiting(struct ams *ams, struct display *display, bool idle)
{
	struct activity **waiting;
	struct activity *activity;
	size_t count = display->n_in_role[ROLE_WAITING];

	if (count <= (idle ? 0 : MAX_WAITING))
		return;
	waiting = must_alloc(count, sizeof(struct activity *));
	count = 0;
	TAILQ_FOREACH(activity, &display->roles[ROLE_WAITING], in_role[ROLE_WAITING])
		waiting[count++] = activity;
	qsort(waiting, count, sizeof(struct activity *), compare_waiting);
	for (size_t i = 0; i < count; i++)
		lifecycle_retire(ams, waiting[i]);
	free(waiting);
}

static void settle(struct ams *ams, struct display *display)
{
	struct activity *top = display_top_running(display);

	if (pause_others(ams, display, top))
		return;
	update_visibility(ams, display, top);
	retire_waiting(ams, display,
		       !top || (top->saved.state == ACTIVITY_RESUMED && top->saved.idle));
}

void stacks_settle(struct ams *ams)
{
	while (!TAILQ_EMPTY(&ams->unsettled)) {
		struct display *display = TAILQ_FIRST(&ams->unsettled);

		TAILQ_REMOVE(&ams->unsettled, display, in_unsettled);
		display->unsettled = false;
		settle(ams, display);
	}
}

void stack_raise_task(struct ams *ams, struct task *task, struct display *display)
{
	struct display *from = task->display;
	struct activity *activity;

	display_unsettle(ams, display);
	if (task == TAILQ_LAST(&display->tasks, task_list))
		return;
	task_put_on_top(ams, task, display);
	if (from == display)
		return;
	display_unsettle(ams, from);
	TAILQ_FOREACH(activity, &task->activities, in_task) {
		activity_update_roles(activity);
		lifecycle_tell_moved(ams, activity);
	}
}
