/* SPDX-License-Identifier: MIT */
/*
 * The steps in one activity's life: each changes its state, sends the app a transaction, and starts
 * the timer that stands in for the app's report. Which step is due is decided in stack.c.
 */
#ifndef TESSERA_AMS_LIFECYCLE_H
#define TESSERA_AMS_LIFECYCLE_H

#include "ams/model.h"

/* Whether it has to be re-created for its display's orientation. */
bool lifecycle_needs_relaunch(const struct activity *activity);

/* These three create, re-create or wake it. It ends resumed if @on_top, and else paused. */
void lifecycle_launch(struct ams *ams, struct activity *activity, struct process *process,
		      bool on_top);
void lifecycle_relaunch(struct ams *ams, struct activity *activity, bool on_top);
void lifecycle_wake(struct ams *ams, struct activity *activity, bool on_top);

void lifecycle_pause(struct ams *ams, struct activity *activity);

/* Ends the wait of one that is no longer seen: stops it, or destroys it if it is finishing. */
void lifecycle_retire(struct ams *ams, struct activity *activity);

/* A second finish does nothing. */
void lifecycle_finish(struct ams *ams, struct activity *activity, int32_t code, const char *data);

/* Finishes it without waiting for a pause or for any other activity. */
void lifecycle_finish_now(struct ams *ams, struct activity *activity);

/* Finishes @lowest and all above it in its task. It may be NULL. */
void lifecycle_finish_from(struct ams *ams, struct activity *lowest);

void lifecycle_deliver_intent(struct ams *ams, struct activity *activity,
			      const struct intent *intent);
void lifecycle_cancel_request(struct ams *ams, struct activity *activity, int32_t request);
void lifecycle_tell_moved(struct ams *ams, struct activity *activity);

/* The app's reports. One that does not fit the state came too late, and is ignored. */
void lifecycle_resumed(struct ams *ams, struct activity *activity);
void lifecycle_paused(struct ams *ams, struct activity *activity);
void lifecycle_idle(struct ams *ams, struct activity *activity);
void lifecycle_stopped(struct ams *ams, struct activity *activity, const void *state, size_t size);
void lifecycle_destroyed(struct ams *ams, struct activity *activity);

void lifecycle_timed_out(struct ams *ams, struct activity *activity, enum am_timeout timeout);

#endif
