/* SPDX-License-Identifier: MIT */
/* The records of displays and tasks, their order, and the ways to search them. */
#ifndef TESSERA_AMS_TASKS_H
#define TESSERA_AMS_TASKS_H

#include "ams/model.h"

struct display *display_find(const struct ams *ams, uint32_t id);
struct display *display_load(struct ams *ams, uint32_t id, const struct display_image *image);
void display_save(struct ams *ams, const struct display *display);
void display_unload(struct ams *ams, struct display *display);

/* Has the display's activities brought to the states that their order calls for. */
void display_unsettle(struct ams *ams, struct display *display);

/* Walk a display's activities from the top, across tasks. NULL at the end. */
struct activity *display_top(const struct display *display);
struct activity *activity_below(const struct activity *activity);

/* An activity that is not finishing is running. These give the topmost such, or NULL. */
struct activity *display_top_running(const struct display *display);
struct activity *task_top_running(const struct task *task);
struct activity *running_below(const struct activity *activity);
struct activity *task_find_instance(const struct task *task, const char *component);

/* All activities, each display's from the top. */
struct activity *activities_first(const struct ams *ams);
struct activity *activities_next(const struct activity *activity);

/*
 * The task that was made for @class, on @display or else on any other; failing that, the topmost
 * of its affinity on @display.
 */
struct task *task_find_for(const struct ams *ams, const struct activity_class *class,
			   const struct display *display);

/* A new task on top of @display. */
struct task *task_create(struct ams *ams, struct display *display, const char *root,
			 const char *affinity);
void task_set_root(struct ams *ams, struct task *task, const char *root);

/* Only the task's own record; stack_raise_task() also sees to its activities. */
void task_put_on_top(struct ams *ams, struct task *task, struct display *display);

/* Has the task stored when the event ends, or removed if it is empty by then. */
struct task_image *task_edit(struct ams *ams, struct task *task);
void tasks_save(struct ams *ams);

/* Puts it on top, so tasks are loaded by rising order. */
struct task *task_load(struct ams *ams, uint64_t id, const struct task_image *image);
void task_unload(struct ams *ams, struct task *task);

#endif
