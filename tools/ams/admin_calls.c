// SPDX-License-Identifier: MIT
/* The calls that stand in for a phone's user and its package installer. */
#include <string.h>

#include "ams/activities.h"
#include "ams/ams.h"
#include "ams/call.h"
#include "ams/death.h"
#include "ams/displays.h"
#include "ams/dump.h"
#include "ams/lifecycle.h"
#include "ams/packages.h"
#include "ams/processes.h"
#include "ams/stack.h"
#include "ams/tasks.h"
#include "android/am_wire.h"

#define MAX_TIMEOUT (UINT64_C(100) * 365 * 24 * 3600 * NS_PER_S)

int call_install_package(struct call *call)
{
	struct package_info info;
	int error;

	package_info_read(call->request, &info);
	error = tessera_read_end(call->request) ?: package_check(call->ams, &info);
	if (!error) {
		struct package *old = package_find(call->ams, info.name);

		if (old)
			force_stop(call->ams, old);
		call_answer(call, package_install(call->ams, &info)->saved.uid);
	}
	package_info_deinit(&info);
	return error;
}

/* Ends the reading, and finds the package that the call named. */
static int end_with_package(struct call *call, const char *name, struct package **package)
{
	int error = tessera_read_end(call->request);

	*package = error ? NULL : package_require(call->ams, name);
	return error ?: *package ? 0 : -ESRCH;
}

int call_uninstall_package(struct call *call)
{
	struct package *package;
	int error = end_with_package(call, tessera_read_string(call->request), &package);

	if (error)
		return error;
	if (!strcmp(package->saved.name, PACKAGE_SYSTEM))
		return refuse(call->ams, -EINVAL, "the package %s cannot be uninstalled",
			      PACKAGE_SYSTEM);
	force_stop(call->ams, package);
	package_uninstall(call->ams, package);
	return 0;
}

int call_add_component(struct call *call)
{
	const char *name = tessera_read_string(call->request);
	struct component_info info;
	struct package *package;

	component_info_read(call->request, &info);
	return end_with_package(call, name, &package) ?:
		       package_add_component(call->ams, package, &info);
}

int call_force_stop(struct call *call)
{
	struct package *package;
	int error = end_with_package(call, tessera_read_string(call->request), &package);

	if (!error)
		force_stop(call->ams, package);
	return error;
}

int call_start_process(struct call *call)
{
	const char *package_name = tessera_read_string(call->request);
	const char *suffix = tessera_read_optional_string(call->request);
	const struct process *process;
	struct ams *ams = call->ams;
	struct package *package;
	char name[NAME_SIZE];
	int error = end_with_package(call, package_name, &package);

	if (error)
		return error;
	if (!package_process_name(package_name, suffix, name))
		return refuse(ams, -EINVAL, "a process's name has at most %d bytes",
			      ANDROID_MAX_NAME);
	error = process_check_room(ams, package, name);
	if (error)
		return error;
	process_ensure(ams, package, name);
	ams_commit(ams);
	process = process_find(package, name);
	if (!process)
		return refuse(ams, -ECHILD, "init did not start %s; the system's log says why",
			      name);
	tessera_write_i32(call->message->reply, process->saved.pid);
	return 0;
}

int call_add_display(struct call *call)
{
	uint32_t id = tessera_read_u32(call->request);
	const char *name = tessera_read_optional_string(call->request);
	struct package *owner = NULL;
	int error = name ? end_with_package(call, name, &owner) : tessera_read_end(call->request);

	return error ?: display_add(call->ams, id, owner);
}

int call_on_display(struct call *call)
{
	uint32_t id = tessera_read_u32(call->request);
	int error = tessera_read_end(call->request);
	struct display *display;
	struct activity *top;

	if (error)
		return error;
	display = display_require(call->ams, id);
	if (!display)
		return -ENODEV;
	if (call->message->method == AM_REMOVE_DISPLAY)
		return display_remove(call->ams, display);
	top = display_top_running(display);
	if (call->message->method == AM_ROTATE)
		display_rotate(call->ams, display);
	else if (top)
		lifecycle_finish(call->ams, top, ACTIVITY_RESULT_CANCELED, "");
	return 0;
}

static int end_with_activity(struct call *call, uint64_t id, struct activity **activity)
{
	int error = tessera_read_end(call->request);

	*activity = activity_find(call->ams, id);
	if (error || *activity)
		return error;
	return refuse(call->ams, -ESRCH, "token %llu is no living activity's",
		      (unsigned long long)id);
}

int call_move_task(struct call *call)
{
	uint64_t id = tessera_read_u64(call->request);
	uint32_t number = tessera_read_u32(call->request);
	struct activity *activity;
	struct display *display;
	int error = end_with_activity(call, id, &activity);

	if (error)
		return error;
	if (number == activity->task->display->id)
		return 0;
	display = number == AM_ANY_DISPLAY ? activity->task->display :
					     display_require(call->ams, number);
	if (!display)
		return -ENODEV;
	stack_raise_task(call->ams, activity->task, display);
	return 0;
}

int call_set_timeout(struct call *call)
{
	enum am_timeout timeout = wire_read_enum(call->request, AM_N_TIMEOUTS - 1);
	uint64_t delay = tessera_read_u64(call->request);
	int error = tessera_read_end(call->request);

	if (error)
		return error;
	globals_edit(call->ams)->timeouts[timeout] = delay < MAX_TIMEOUT ? delay : MAX_TIMEOUT;
	return 0;
}

int call_get_token(struct call *call)
{
	struct activity *activity;
	int error = end_with_activity(call, tessera_read_u64(call->request), &activity);

	if (!error)
		tessera_give_token(call->message->reply, activity->origin.token,
				   TESSERA_RIGHTS_SAME);
	return error;
}

int call_dump_task(struct call *call)
{
	uint64_t id = tessera_read_u64(call->request);
	bool whole = tessera_read_bool(call->request);
	int error = tessera_read_end(call->request);

	if (!error)
		dump_task(call->ams, activity_find(call->ams, id), whole, call->message->reply);
	return error;
}
