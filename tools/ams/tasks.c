// SPDX-License-Identifier: MIT
#include "ams/tasks.h"

#include <stdlib.h>
#include <string.h>

#include "ams/outbox.h"

struct display *display_find(const struct ams *ams, uint32_t id)
{
	return map_get(&ams->map, KIND_DISPLAY, id);
}

struct display *display_load(struct ams *ams, uint32_t id, const struct display_image *image)
{
	struct display *display = must_alloc(1, sizeof(*display));
	struct display *higher;

	display->id = id;
	display->saved = *image;
	TAILQ_INIT(&display->tasks);
	for (enum role role = 0; role < N_ROLES; role++)
		TAILQ_INIT(&display->roles[role]);
	TAILQ_FOREACH(higher, &ams->displays, in_ams)
		if (higher->id > id)
			break;
	if (higher)
		TAILQ_INSERT_BEFORE(higher, display, in_ams);
	else
		TAILQ_INSERT_TAIL(&ams->displays, display, in_ams);
	ams->n_displays++;
	must_put(&ams->map, KIND_DISPLAY, id, display);
	return display;
}

void display_save(struct ams *ams, const struct display *display)
{
	store_put(ams->store, KIND_DISPLAY, display->id, &display->saved, sizeof(display->saved));
}

void display_unload(struct ams *ams, struct display *display)
{
	if (display->unsettled)
		TAILQ_REMOVE(&ams->unsettled, display, in_unsettled);
	TAILQ_REMOVE(&ams->displays, display, in_ams);
	ams->n_displays--;
	free(map_remove(&ams->map, KIND_DISPLAY, display->id));
}

void display_unsettle(struct ams *ams, struct display *display)
{
	if (!display->unsettled)
		TAILQ_INSERT_TAIL(&ams->unsettled, display, in_unsettled);
	display->unsettled = true;
}

static struct activity *top_from(const struct task *task)
{
	while (task && TAILQ_EMPTY(&task->activities))
		task = TAILQ_PREV(task, task_list, in_display);
	return task ? TAILQ_LAST(&task->activities, activity_list) : NULL;
}

struct activity *display_top(const struct display *display)
{
	return top_from(TAILQ_LAST(&display->tasks, task_list));
}

struct activity *activity_below(const struct activity *activity)
{
	return TAILQ_PREV(activity, activity_list, in_task) ?:
		       top_from(TAILQ_PREV(activity->task, task_list, in_display));
}

static struct activity *running_from(struct activity *activity)
{
	while (activity && activity->saved.finishing)
		activity = activity_below(activity);
	return activity;
}

struct activity *display_top_running(const struct display *display)
{
	return running_from(display_top(display));
}

struct activity *running_below(const struct activity *activity)
{
	return running_from(activity_below(activity));
}

struct activity *task_top_running(const struct task *task)
{
	struct activity *activity;

	TAILQ_FOREACH_REVERSE(activity, &task->activities, activity_list, in_task)
		if (!activity->saved.finishing)
			return activity;
	return NULL;
}

struct activity *task_find_instance(const struct task *task, const char *component)
{
	struct activity *activity;

	TAILQ_FOREACH_REVERSE(activity, &task->activities, activity_list, in_task)
		if (!activity->saved.finishing &&
		    !strcmp(activity->origin.class.component, component))
			return activity;
	return NULL;
}

static struct activity *first_from(const struct display *display)
{
	for (; display; display = TAILQ_NEXT(display, in_ams)) {
		struct activity *top = display_top(display);

		if (top)
			return top;
	}
	return NULL;
}

struct activity *activities_first(const struct ams *ams)
{
	return first_from(TAILQ_FIRST(&ams->displays));
}

struct activity *activities_next(const struct activity *activity)
{
	return activity_below(activity) ?: first_from(TAILQ_NEXT(activity->task->display, in_ams));
}

static bool can_be_joined(const struct task *task)
{
	const struct activity *top = task_top_running(task);

	return top && top->origin.class.launch_mode != LAUNCH_SINGLE_INSTANCE;
}

struct task *task_find_for(const struct ams *ams, const struct activity_class *class,
			   const struct display *display)
{
	struct task *elsewhere = NULL;

	index_for_each(link, &ams->map, KIND_TASK_ROOT, class->component) {
		struct task *task = link->object;

		if (strcmp(task->saved.root, class->component) != 0 || !can_be_joined(task))
			continue;
		if (task->display == display)
			return task;
		if (!elsewhere)
			elsewhere = task;
	}
	if (elsewhere || !class->affinity[0])
		return elsewhere;

	index_for_each(link, &ams->map, KIND_TASK_AFFINITY, class->affinity) {
		struct task *task = link->object;

		if (task->display == display && !strcmp(task->saved.affinity, class->affinity) &&
		    can_be_joined(task))
			return task;
	}
	return NULL;
}

struct task_image *task_edit(struct ams *ams, struct task *task)
{
	if (!task->edited)
		TAILQ_INSERT_TAIL(&ams->edited_tasks, task, in_edited);
	task->edited = true;
	return &task->saved;
}

static void link_on_top(struct ams *ams, struct task *task)
{
	task->display = display_find(ams, task->saved.display);
	TAILQ_INSERT_TAIL(&task->display->tasks, task, in_display);
	index_add(&ams->map, KIND_TASK_ROOT, task->saved.root, &task->by_root, task);
	index_add(&ams->map, KIND_TASK_AFFINITY, task->saved.affinity, &task->by_affinity, task);
}

struct task *task_load(struct ams *ams, uint64_t id, const struct task_image *image)
{
	struct task *task = must_alloc(1, sizeof(*task));

	task->id = id;
	task->saved = *image;
	TAILQ_INIT(&task->activities);
	must_put(&ams->map, KIND_TASK, id, task);
	link_on_top(ams, task);
	return task;
}

void task_unload(struct ams *ams, struct task *task)
{
	TAILQ_REMOVE(&task->display->tasks, task, in_display);
	index_remove(&ams->map, &task->by_root);
	index_remove(&ams->map, &task->by_affinity);
	free(map_remove(&ams->map, KIND_TASK, task->id));
}

struct task *task_create(struct ams *ams, struct display *display, const char *root,
			 const char *affinity)
{
	struct task_image image = {
		.order = ++globals_edit(ams)->last_order,
		.display = display->id,
	};
	struct task *task;

	name_copy(image.root, root);
	name_copy(image.affinity, affinity);
	task = task_load(ams, ++globals_edit(ams)->last_task, &image);
	task_edit(ams, task);
	outbox_add(ams, EFFECT_SET_TASK, task->id);
	return task;
}

void task_put_on_top(struct ams *ams, struct task *task, struct display *display)
{
	TAILQ_REMOVE(&task->display->tasks, task, in_display);
	task_edit(ams, task)->display = display->id;
	task_edit(ams, task)->order = ++globals_edit(ams)->last_order;
	link_on_top(ams, task);
	outbox_add(ams, EFFECT_SET_TASK, task->id);
}

void task_set_root(struct ams *ams, struct task *task, const char *root)
{
	name_copy(task_edit(ams, task)->root, root);
	/* That files it under the new name, in its right place. */
	task_put_on_top(ams, task, task->display);
}

void tasks_save(struct ams *ams)
{
	struct task *next;

	for (struct task *task = TAILQ_FIRST(&ams->edited_tasks); task; task = next) {
		next = TAILQ_NEXT(task, in_edited);
		task->edited = false;
		if (!TAILQ_EMPTY(&task->activities)) {
			store_put(ams->store, KIND_TASK, task->id, &task->saved,
				  sizeof(task->saved));
			continue;
		}
		store_delete(ams->store, KIND_TASK, task->id);
		outbox_add(ams, EFFECT_REMOVE_TASK, task->id);
		task_unload(ams, task);
	}
	TAILQ_INIT(&ams->edited_tasks);
}
