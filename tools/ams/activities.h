/* SPDX-License-Identifier: MIT */
/* The records of activities: their making, their place in the lists, and their end. */
#ifndef TESSERA_AMS_ACTIVITIES_H
#define TESSERA_AMS_ACTIVITIES_H

#include "ams/model.h"

/* NULL if it is gone, or for zero. */
struct activity *activity_find(const struct ams *ams, uint64_t id);

/* The running instance of a singleInstance class that lies highest, or NULL. */
struct activity *activity_find_single(const struct ams *ams, const char *component);

/* A new activity on top of @task, under a token that has just been made. */
struct activity *activity_create(struct ams *ams, struct task *task, uint64_t id,
				 const struct activity_origin *origin);

/* Ends the record and its token. Whoever still waits for its result gets RESULT_CANCELED. */
void activity_remove(struct ams *ams, struct activity *activity, enum ending reason);

/*
 * Has the activity stored, and the window manager told, when the event ends. A change that bears
 * on its roles is followed by activity_set_state() or activity_update_roles().
 */
struct activity_image *activity_edit(struct ams *ams, struct activity *activity);
void activity_set_state(struct ams *ams, struct activity *activity, enum activity_state state);
void activity_update_roles(struct activity *activity);
void activities_save(struct ams *ams);

/* @process may be NULL. */
void activity_set_process(struct ams *ams, struct activity *activity, struct process *process);
void activity_put_on_top(struct ams *ams, struct activity *activity);

void activity_start_timer(struct ams *ams, const struct activity *activity,
			  enum am_timeout timeout);
void activity_cancel_timers(struct ams *ams, const struct activity *activity);

/* Results and new intents wait in the store for the activity's next resume. */
void activity_queue_result(struct ams *ams, const struct activity *activity,
			   const struct activity_result *result);
void activity_queue_intent(struct ams *ams, const struct activity *activity,
			   const struct intent *intent);
size_t activity_count_results(const struct ams *ams, const struct activity *activity);
size_t activity_count_intents(const struct ams *ams, const struct activity *activity);

/* Queues its result on whoever asked for one, and drops what waited for the activity itself. */
void activity_return_result(struct ams *ams, struct activity *activity, int32_t code,
			    const char *data);

/* Puts it on top of its task, so activities are loaded by rising position. */
struct activity *activity_load(struct ams *ams, uint64_t id, const struct activity_origin *origin,
			       const struct activity_image *image);
void activity_unload(struct ams *ams, struct activity *activity);

#endif
