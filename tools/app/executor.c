// SPDX-License-Identifier: MIT
#include "app/executor.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "android/transaction.h"
#include "app/activity.h"
#include "util/text.h"

static void complain(const struct tessera_activity *activity, const char *action, int error)
{
	if (error)
		text_print(stderr, TEXT_PLAIN, "%s: cannot %s: %s\n", activity->record->component,
			   action, tessera_strerror(error));
}

static void set_idling(struct tessera_activity *activity, bool idling)
{
	struct activity_queue *queue = &activity->context.app->idling;

	if (idling && !activity->idling)
		TAILQ_INSERT_TAIL(queue, activity, in_idling);
	if (!idling && activity->idling)
		TAILQ_REMOVE(queue, activity, in_idling);
	activity->idling = idling;
}

bool executor_report_next_idle(struct tessera_app *app)
{
	struct tessera_activity *activity = TAILQ_FIRST(&app->idling);

	if (!activity)
		return false;
	set_idling(activity, false);
	if (!activity->finished)
		complain(activity, "report that it is idle",
			 am_activity_idle(&app->am, tessera_activity_token(activity)));
	return true;
}

static void deliver_results(struct tessera_activity *root, const struct transaction *transaction)
{
	for (size_t i = 0; i < transaction->n_results; i++) {
		const struct activity_result *result = &transaction->results[i];
		struct tessera_activity *activity = activity_requester(root, result->request);

		if (activity->callbacks.on_activity_result)
			activity->callbacks.on_activity_result(activity, result->request,
							       result->code);
	}
}

static void deliver_intents(struct tessera_activity *activity,
			    const struct transaction *transaction)
{
	for (size_t i = 0; i < transaction->n_intents; i++) {
		memcpy(activity->extra, transaction->intents[i].extra, sizeof(activity->extra));
		if (activity->callbacks.on_new_intent)
			activity->callbacks.on_new_intent(activity);
	}
}

/* Android lets the app crash if this is refused. Here the activity goes on without a window. */
static void add_main_window(struct tessera_activity *activity)
{
	const struct placement placement = { .display = activity->record->display };
	const struct tessera_layout layout = {
		.token = tessera_activity_app_token(activity),
		.type = TESSERA_TYPE_BASE_APPLICATION,
	};
	enum tessera_exception thrown;

	activity->had_window = true;
	thrown = view_add(&activity->decor, &layout, &placement);
	if (!thrown)
		return;
	text_print(stderr, TEXT_PLAIN, "%s: %s\n", exception_name(thrown),
		   tessera_app_message(activity->context.app));
	fputs(tessera_view_explanation(&activity->decor), stderr);
}

/* ActivityThread.handleResumeActivity */
static void resume(struct tessera_activity *activity, bool stay_resumed)
{
	activity_resume(activity);
	if (!activity->had_window && !activity->finished)
		add_main_window(activity);
	set_idling(activity, true);

	if (stay_resumed)
		complain(activity, "report that it resumed",
			 am_activity_resumed(&activity->context.app->am,
					     tessera_activity_token(activity)));
	else
		activity_pause(activity);
}

static int launch_instance(struct tessera_app *app, struct client_record *record,
			   const struct transaction *transaction)
{
	struct tessera_activity *activity = activity_new(app, record);

	if (!activity || map_put(&app->running, 0, record->token.id, activity)) {
		tessera_activity_unref(activity);
		return -ENOMEM;
	}
	if (!app_find_class(app, record->component))
		text_print(stderr, TEXT_PLAIN, "%s: no callbacks are registered for it\n",
			   record->component);
	record->display = transaction->display;
	activity_create(activity);
	activity_start(activity);
	if (!activity->finished) {
		deliver_intents(activity, transaction);
		deliver_results(activity, transaction);
	}
	resume(activity, !transaction->paused);
	return 0;
}

static int launch(struct tessera_app *app, const struct transaction *transaction,
		  struct tessera_parcel *request)
{
	struct client_record *record;
	int error;

	record = record_new(&transaction->token, transaction->component, transaction->intent.extra);
	if (!record)
		return -ENOMEM;
	error = tessera_keep_token(request, transaction->token.handle);
	if (!error)
		error = record_save_state(record, transaction->saved_state,
					  transaction->saved_state_size);
	if (!error)
		error = launch_instance(app, record, transaction);
	record_unref(app, record);
	return error;
}

/* The caller is left with the lifecycle's reference. */
static void end_instance(struct tessera_activity *activity)
{
	set_idling(activity, false);
	activity_destroy(activity);
	map_remove(&activity->context.app->running, 0, activity->record->token.id);
}

static int relaunch(struct tessera_activity *old, const struct transaction *transaction)
{
	int error;

	end_instance(old);
	error = launch_instance(old->context.app, old->record, transaction);
	tessera_activity_unref(old);
	return error;
}

static void destroy(struct tessera_activity *activity)
{
	end_instance(activity);
	complain(activity, "report that it is destroyed",
		 am_activity_destroyed(&activity->context.app->am,
				       tessera_activity_token(activity)));
	tessera_activity_unref(activity);
}

static void deliver(struct tessera_activity *activity, const struct transaction *transaction)
{
	bool was_resumed = activity->stage == STAGE_RESUMED;

	activity_pause(activity);
	deliver_results(activity, transaction);
	deliver_intents(activity, transaction);
	if (was_resumed)
		activity_resume(activity);
}

static int execute(struct tessera_activity *activity, const struct transaction *transaction)
{
	const struct activity_manager *am = &activity->context.app->am;
	struct client_record *record = activity->record;

	record->display = transaction->display;
	activity->doomed |= transaction->finishing;
	switch (transaction->kind) {
	case TRANSACTION_LAUNCH:
	case TRANSACTION_RELAUNCH:
		return relaunch(activity, transaction);
	case TRANSACTION_RESUME:
		deliver_results(activity, transaction);
		activity_start(activity);
		deliver_intents(activity, transaction);
		resume(activity, true);
		break;
	case TRANSACTION_PAUSE:
		activity_pause(activity);
		complain(activity, "report that it paused",
			 am_activity_paused(am, record->token.handle));
		break;
	case TRANSACTION_STOP:
		activity_stop(activity);
		complain(activity, "report that it stopped",
			 am_activity_stopped(am, record->token.handle, record->saved_state,
					     record->saved_state_size));
		break;
	case TRANSACTION_SHOW:
		activity_start(activity);
		break;
	case TRANSACTION_DESTROY:
		destroy(activity);
		break;
	case TRANSACTION_DELIVER:
		deliver(activity, transaction);
		break;
	case TRANSACTION_MOVED:
		break;
	}
	return 0;
}

static int handle(struct tessera_message *message)
{
	struct tessera_app *app = message->context;
	struct transaction transaction;
	int error = transaction_read(message->request, message->method, &transaction);

	if (!error && transaction.sequence > app->last_sequence) {
		struct tessera_activity *activity = map_get(&app->running, 0, transaction.activity);

		app->last_sequence = transaction.sequence;
		if (activity)
			error = execute(activity, &transaction);
		else if (transaction.kind == TRANSACTION_LAUNCH)
			error = launch(app, &transaction, message->request);
	}
	if (error)
		text_print(stderr, TEXT_PLAIN, "%s: cannot carry out a transaction: %s\n",
			   app->binding.process, tessera_strerror(error));
	transaction_deinit(&transaction);
	return error;
}

const struct tessera_service executor_service = {
	.interface = &application_thread_interface,
	.handler = handle,
};
