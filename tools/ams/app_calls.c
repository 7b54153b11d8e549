// SPDX-License-Identifier: MIT
/* The calls that anyone may make, and the checks that a caller names only what is its own. */
#include "ams/activities.h"
#include "ams/call.h"
#include "ams/dump.h"
#include "ams/lifecycle.h"
#include "ams/packages.h"
#include "ams/port.h"
#include "ams/processes.h"
#include "ams/starter.h"
#include "ams/tasks.h"
#include "ams/waits.h"
#include "android/am_wire.h"

/*
 * Holding a token is enough to add windows with it, but not to act as its activity. A dead token
 * gives no activity and no error: its holder may not have heard yet.
 */
static int find_own(struct call *call, struct tessera_ref token, struct activity **found)
{
	struct activity *activity = activity_find(call->ams, token.id);

	*found = NULL;
	if (token.state & TESSERA_STATE_DEAD)
		return 0;
	if (!activity)
		return refuse(call->ams, -EPERM, "token %llu is not an activity's",
			      (unsigned long long)token.id);
	if (!call->caller.admin && call->caller.uid != activity->package->saved.uid)
		return refuse(call->ams, -EPERM, "%s belongs to uid %u, not to uid %u",
			      activity->origin.class.component, activity->package->saved.uid,
			      call->caller.uid);
	*found = activity;
	return 0;
}

int call_start_activity(struct call *call)
{
	struct intent intent;
	struct start start = { .caller = &call->caller, .intent = &intent };
	struct start_result result;
	struct tessera_ref source;
	int error;

	intent_read(call->request, &intent);
	source = tessera_read_token(call->request);
	start.request = tessera_read_i32(call->request);
	start.display = tessera_read_u32(call->request);
	error = tessera_read_end(call->request);
	if (!error && source.id)
		error = find_own(call, source, &start.source);
	if (!error)
		error = start_activity(call->ams, &start, &result);
	if (error)
		return error;
	call_answer(call, result.outcome);
	call_answer(call, result.launch_state);
	call_answer(call, result.activity);
	call_answer(call, result.top);
	return 0;
}

int call_wait_launched(struct call *call)
{
	uint64_t top = tessera_read_u64(call->request);

	return tessera_read_end(call->request) ?: wait_for_launch(call->ams, call->message, top);
}

static int attach(struct call *call, struct process *process, struct tessera_ref thread)
{
	struct ams *ams = call->ams;
	struct display *display;
	int error;

	if (process->saved.thread)
		return refuse(ams, -EEXIST, "%s has attached already", process->saved.name);
	if (!thread.id || thread.state & (TESSERA_STATE_DEAD | TESSERA_STATE_PROOF) ||
	    !(thread.rights & TESSERA_RIGHT_CALL))
		return refuse(
			ams, -EINVAL,
			"an application thread is a living token, given with the right to call");
	if (!port_token_is_from(ams->port, thread.handle, call->caller.pid))
		return refuse(ams, -EPERM, "the application thread is another process's token");
	error = tessera_keep_token(call->request, thread.handle);
	if (error)
		return error;
	process_set_thread(ams, process, thread);

	TAILQ_FOREACH(display, &ams->displays, in_ams) {
		const struct activity *activity;

		TAILQ_FOREACH(activity, &display->roles[ROLE_SHOWN], in_role[ROLE_SHOWN])
			if (!activity->process && activity->package == process->package)
				display_unsettle(ams, display);
	}
	return 0;
}

int call_attach_application(struct call *call)
{
	struct process *process = process_of_caller(call->ams, &call->caller);
	struct tessera_ref thread = tessera_read_token(call->request);
	int error = tessera_read_end(call->request);

	if (error)
		return error;
	if (!process)
		return refuse(
			call->ams, -EPERM,
			"the activity manager did not start pid %d: install the program as a package and start one of its activities",
			call->caller.pid);
	if (!thread.id || thread.id != process->saved.thread_token)
		error = attach(call, process, thread);
	if (error)
		return error;
	tessera_write_string(call->message->reply, process->package->saved.name);
	tessera_write_string(call->message->reply, process->saved.name);
	tessera_write_u32(call->message->reply, process->package->saved.target_sdk);
	return 0;
}

int call_report(struct call *call)
{
	enum am_method method = call->message->method;
	struct tessera_ref token = tessera_read_token(call->request);
	struct ams *ams = call->ams;
	struct activity *activity = NULL;
	const void *state = NULL;
	size_t size = 0;
	int error;

	if (method == AM_ACTIVITY_STOPPED)
		state = tessera_read_bytes(call->request, &size);
	error = tessera_read_end(call->request) ?: find_own(call, token, &activity);
	if (!activity)
		return error;
	if (!activity->process || activity->process != process_of_caller(ams, &call->caller))
		return refuse(ams, -EPERM, "pid %d does not run %s", call->caller.pid,
			      activity->origin.class.component);
	if (size > ACTIVITY_MAX_SAVED_STATE)
		return refuse(ams, -EMSGSIZE, "the saved state has %zu bytes, and the limit is %d",
			      size, ACTIVITY_MAX_SAVED_STATE);

	if (method == AM_ACTIVITY_RESUMED)
		lifecycle_resumed(ams, activity);
	else if (method == AM_ACTIVITY_PAUSED)
		lifecycle_paused(ams, activity);
	else if (method == AM_ACTIVITY_STOPPED)
		lifecycle_stopped(ams, activity, state, size);
	else if (method == AM_ACTIVITY_DESTROYED)
		lifecycle_destroyed(ams, activity);
	else
		lifecycle_idle(ams, activity);
	return 0;
}

int call_finish_activity(struct call *call)
{
	struct tessera_ref token = tessera_read_token(call->request);
	int32_t code = tessera_read_i32(call->request);
	char data[INTENT_MAX_EXTRA + 1];
	struct activity *activity = NULL;
	bool whole_task;
	int error;

	wire_read_text(call->request, data, sizeof(data));
	whole_task = tessera_read_bool(call->request);
	error = tessera_read_end(call->request) ?: find_own(call, token, &activity);
	if (!activity || activity->saved.finishing)
		return error;
	/* As on Android, a task that is removed returns no result of its own. */
	if (whole_task)
		lifecycle_finish_from(call->ams, TAILQ_FIRST(&activity->task->activities));
	else
		lifecycle_finish(call->ams, activity, code, data);
	return 0;
}

int call_dump_activities(struct call *call)
{
	int error = tessera_read_end(call->request);

	if (!error)
		dump_activities(call->ams, &call->caller, call->message->reply);
	return error;
}

int call_dump_packages(struct call *call)
{
	const char *name = tessera_read_optional_string(call->request);
	const struct package *package = NULL;
	int error = tessera_read_end(call->request);

	if (error)
		return error;
	if (name) {
		package = package_require(call->ams, name);
		if (!package)
			return -ESRCH;
	}
	dump_packages(call->ams, package, call->message->reply);
	return 0;
}
