// SPDX-License-Identifier: MIT
#include "ams/lifecycle.h"

#include "ams/activities.h"
#include "ams/outbox.h"
#include "ams/tasks.h"
#include "util/log.h"

static void send(struct ams *ams, const struct activity *activity, struct transaction *transaction)
{
	transaction->activity = activity->id;
	transaction->display = activity->task->display->id;
	transaction->finishing = activity->saved.finishing;
	outbox_send(ams, activity->process, transaction);
}

static void send_plain(struct ams *ams, const struct activity *activity, enum transaction_kind kind)
{
	send(ams, activity, &(struct transaction){ .kind = kind });
}

/* Sends a transaction that ends in onResume, with all that waited for that. */
static void send_resuming(struct ams *ams, struct activity *activity,
			  struct transaction *transaction)
{
	uint64_t id = activity->id;

	transaction->results = (struct activity_result *)store_get(ams->store, KIND_RESULTS, id,
								   NULL);
	transaction->n_results = activity_count_results(ams, activity);
	transaction->intents = (struct intent *)store_get(ams->store, KIND_INTENTS, id, NULL);
	transaction->n_intents = activity_count_intents(ams, activity);
	send(ams, activity, transaction);
	store_delete(ams->store, KIND_RESULTS, id);
	store_delete(ams->store, KIND_INTENTS, id);

	activity_edit(ams, activity)->idle = false;
	activity_start_timer(ams, activity, AM_TIMEOUT_IDLE);
}

static void bring_up(struct ams *ams, struct activity *activity, struct transaction *transaction,
		     bool on_top)
{
	struct activity_image *image = activity_edit(ams, activity);

	timers_cancel(ams->timers, AM_TIMEOUT_STOP, activity->id);
	image->rotation = activity->task->display->saved.rotation;
	image->waiting = false;
	activity_set_state(ams, activity, on_top ? ACTIVITY_RESUMED : ACTIVITY_PAUSED);
	if (on_top) {
		send_resuming(ams, activity, transaction);
		return;
	}
	/* Nothing waits for one that lies behind another, so it is not asked to report. */
	image->drawn = true;
	transaction->paused = true;
	send(ams, activity, transaction);
}

bool lifecycle_needs_relaunch(const struct activity *activity)
{
	return activity->process && !activity->origin.class.handles_orientation &&
	       activity->saved.rotation != activity->task->display->saved.rotation;
}

void lifecycle_launch(struct ams *ams, struct activity *activity, struct process *process,
		      bool on_top)
{
	struct activity_image *image = activity_edit(ams, activity);
	struct transaction launch = { .kind = TRANSACTION_LAUNCH };
	size_t size;

	launch.saved_state = store_get(ams->store, KIND_SAVED_STATE, activity->id, &size);
	launch.saved_state_size = launch.saved_state ? size : 0;
	launch.restored = launch.saved_state;
	image->launch_count++;
	image->last_launch = timers_now(ams->timers);
	image->attach_timed_out = false;
	activity_set_process(ams, activity, process);
	bring_up(ams, activity, &launch, on_top);
}

void lifecycle_relaunch(struct ams *ams, struct activity *activity, bool on_top)
{
	bring_up(ams, activity, &(struct transaction){ .kind = TRANSACTION_RELAUNCH }, on_top);
}

void lifecycle_wake(struct ams *ams, struct activity *activity, bool on_top)
{
	struct transaction wake = { .kind = on_top ? TRANSACTION_RESUME : TRANSACTION_SHOW };

	bring_up(ams, activity, &wake, on_top);
}

void lifecycle_pause(struct ams *ams, struct activity *activity)
{
	activity_set_state(ams, activity, ACTIVITY_PAUSING);
	send_plain(ams, activity, TRANSACTION_PAUSE);
	timers_cancel(ams->timers, AM_TIMEOUT_IDLE, activity->id);
	activity_start_timer(ams, activity, AM_TIMEOUT_PAUSE);
}

static void destroy(struct ams *ams, struct activity *activity)
{
	struct activity_image *image = activity_edit(ams, activity);

	if (!activity->process) {
		activity_remove(ams, activity, ENDING_FINISHED);
		return;
	}
	image->waiting = false;
	image->visible = false;
	image->drawn = false;
	activity_set_state(ams, activity, ACTIVITY_DESTROYING);
	send_plain(ams, activity, TRANSACTION_DESTROY);
	activity_cancel_timers(ams, activity);
	activity_start_timer(ams, activity, AM_TIMEOUT_DESTROY);
}

void lifecycle_retire(struct ams *ams, struct activity *activity)
{
	struct activity_image *image = activity_edit(ams, activity);

	image->waiting = false;
	image->drawn = false;
	activity_update_roles(activity);
	if (image->finishing) {
		destroy(ams, activity);
	} else if (activity->origin.class.no_history ||
		   activity->origin.intent.flags & INTENT_NO_HISTORY) {
		lifecycle_finish_now(ams, activity);
	} else if (activity->process) {
		activity_set_state(ams, activity, ACTIVITY_STOPPING);
		send_plain(ams, activity, TRANSACTION_STOP);
		activity_start_timer(ams, activity, AM_TIMEOUT_STOP);
	}
}

/* For a finishing activity that is past its pause. One that is seen waits for the next to be. */
static void continue_finish(struct ams *ams, struct activity *activity)
{
	const struct activity *next = display_top_running(activity->task->display);
	bool seen = activity->process && (activity->saved.visible || activity->saved.drawn);

	if (!seen || !next || (next->saved.drawn && next->task != activity->task)) {
		destroy(ams, activity);
		return;
	}
	activity_edit(ams, activity)->waiting = true;
	activity_set_state(ams, activity,
			   next->saved.drawn ? ACTIVITY_FINISHING : ACTIVITY_STOPPING);
}

static void mark_finishing(struct ams *ams, struct activity *activity, int32_t code,
			   const char *data)
{
	activity_return_result(ams, activity, code, data);
	activity_edit(ams, activity)->finishing = true;
	activity_update_roles(activity);
	display_unsettle(ams, activity->task->display);
}

void lifecycle_finish(struct ams *ams, struct activity *activity, int32_t code, const char *data)
{
	if (activity->saved.finishing)
		return;
	mark_finishing(ams, activity, code, data);
	if (activity->saved.state == ACTIVITY_RESUMED)
		lifecycle_pause(ams, activity);
	else if (activity->saved.state != ACTIVITY_PAUSING)
		continue_finish(ams, activity);
}

void lifecycle_finish_now(struct ams *ams, struct activity *activity)
{
	if (activity->saved.state == ACTIVITY_DESTROYING)
		return;
	mark_finishing(ams, activity, ACTIVITY_RESULT_CANCELED, "");
	destroy(ams, activity);
}

void lifecycle_finish_from(struct ams *ams, struct activity *lowest)
{
	struct activity *above;

	for (struct activity *activity = lowest; activity; activity = above) {
		above = TAILQ_NEXT(activity, in_task);
		lifecycle_finish(ams, activity, ACTIVITY_RESULT_CANCELED, "");
	}
}

void lifecycle_deliver_intent(struct ams *ams, struct activity *activity,
			      const struct intent *intent)
{
	enum activity_state state = activity->saved.state;
	struct intent copy = *intent;

	if (state == ACTIVITY_RESUMED || state == ACTIVITY_PAUSED)
		send(ams, activity,
		     &(struct transaction){ .kind = TRANSACTION_DELIVER,
					    .intents = &copy,
					    .n_intents = 1 });
	else
		activity_queue_intent(ams, activity, intent);
}

void lifecycle_cancel_request(struct ams *ams, struct activity *activity, int32_t request)
{
	struct activity_result result = { .request = request, .code = ACTIVITY_RESULT_CANCELED };

	if (activity->saved.state == ACTIVITY_RESUMED)
		send(ams, activity,
		     &(struct transaction){ .kind = TRANSACTION_DELIVER,
					    .results = &result,
					    .n_results = 1 });
	else
		activity_queue_result(ams, activity, &result);
}

void lifecycle_tell_moved(struct ams *ams, struct activity *activity)
{
	if (activity->process && activity->saved.state != ACTIVITY_DESTROYING)
		send_plain(ams, activity, TRANSACTION_MOVED);
}

void lifecycle_resumed(struct ams *ams, struct activity *activity)
{
	struct activity_image *image = activity_edit(ams, activity);

	image->have_state = false;
	image->n_failures = 0;
	store_delete(ams->store, KIND_SAVED_STATE, activity->id);
}

void lifecycle_paused(struct ams *ams, struct activity *activity)
{
	if (activity->saved.state != ACTIVITY_PAUSING)
		return;
	timers_cancel(ams->timers, AM_TIMEOUT_PAUSE, activity->id);
	activity_set_state(ams, activity, ACTIVITY_PAUSED);
	display_unsettle(ams, activity->task->display);
	if (activity->saved.finishing)
		continue_finish(ams, activity);
	else if (lifecycle_needs_relaunch(activity))
		lifecycle_relaunch(ams, activity, false);
}

static void become_idle(struct ams *ams, struct activity *activity)
{
	timers_cancel(ams->timers, AM_TIMEOUT_IDLE, activity->id);
	activity_edit(ams, activity)->idle = true;
	display_unsettle(ams, activity->task->display);
}

void lifecycle_idle(struct ams *ams, struct activity *activity)
{
	if (activity->saved.state != ACTIVITY_RESUMED)
		return;
	activity_edit(ams, activity)->drawn = true;
	become_idle(ams, activity);
}

/* A finishing activity that waits as STOPPING has not been asked to stop. */
static bool awaits_stop(const struct activity *activity)
{
	return activity->saved.state == ACTIVITY_STOPPING && !activity->saved.finishing;
}

void lifecycle_stopped(struct ams *ams, struct activity *activity, const void *state, size_t size)
{
	if (!awaits_stop(activity))
		return;
	timers_cancel(ams->timers, AM_TIMEOUT_STOP, activity->id);
	store_put(ams->store, KIND_SAVED_STATE, activity->id, state, size);
	activity_edit(ams, activity)->have_state = true;
	activity_edit(ams, activity)->launch_count = 0;
	activity_set_state(ams, activity, ACTIVITY_STOPPED);
}

void lifecycle_destroyed(struct ams *ams, struct activity *activity)
{
	if (activity->saved.state == ACTIVITY_DESTROYING)
		activity_remove(ams, activity, ENDING_FINISHED);
}

void lifecycle_timed_out(struct ams *ams, struct activity *activity, enum am_timeout timeout)
{
	const char *component = activity->origin.class.component;

	switch (timeout) {
	case AM_TIMEOUT_PAUSE:
		log_warning("Activity pause timeout for %s", component);
		lifecycle_paused(ams, activity);
		break;
	case AM_TIMEOUT_IDLE:
		become_idle(ams, activity);
		break;
	case AM_TIMEOUT_STOP:
		log_warning("Activity stop timeout for %s", component);
		activity_set_state(ams, activity, ACTIVITY_STOPPED);
		break;
	case AM_TIMEOUT_DESTROY:
		log_warning("Activity destroy timeout for %s", component);
		activity_remove(ams, activity, ENDING_DESTROY_TIMEOUT);
		break;
	case AM_TIMEOUT_ATTACH:
		break;
	}
}
