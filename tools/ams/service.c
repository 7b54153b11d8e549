// SPDX-License-Identifier: MIT
/* From a message to its method: who may call it, and that it is applied once. */
#include <string.h>

#include "ams/ams.h"
#include "ams/call.h"
#include "android/am_wire.h"
#include "daemon/requests.h"
#include "util/privilege.h"

static const struct method {
	int (*run)(struct call *call);
	bool admin;
	bool repeatable; /* running it again does no harm, and it writes its own reply */
} methods[AM_N_METHODS] = {
	[AM_START_ACTIVITY] = { call_start_activity },
	[AM_WAIT_LAUNCHED] = { call_wait_launched, .repeatable = true },
	[AM_ATTACH_APPLICATION] = { call_attach_application, .repeatable = true },
	[AM_ACTIVITY_RESUMED] = { call_report },
	[AM_ACTIVITY_PAUSED] = { call_report },
	[AM_ACTIVITY_STOPPED] = { call_report },
	[AM_ACTIVITY_DESTROYED] = { call_report },
	[AM_ACTIVITY_IDLE] = { call_report },
	[AM_FINISH_ACTIVITY] = { call_finish_activity },
	[AM_INSTALL_PACKAGE] = { call_install_package, .admin = true },
	[AM_UNINSTALL_PACKAGE] = { call_uninstall_package, .admin = true },
	[AM_ADD_COMPONENT] = { call_add_component, .admin = true },
	[AM_FORCE_STOP] = { call_force_stop, .admin = true },
	[AM_START_PROCESS] = { call_start_process, .admin = true, .repeatable = true },
	[AM_ADD_DISPLAY] = { call_add_display, .admin = true },
	[AM_REMOVE_DISPLAY] = { call_on_display, .admin = true },
	[AM_ROTATE] = { call_on_display, .admin = true },
	[AM_BACK] = { call_on_display, .admin = true },
	[AM_MOVE_TASK] = { call_move_task, .admin = true },
	[AM_SET_TIMEOUT] = { call_set_timeout, .admin = true },
	[AM_GET_TOKEN] = { call_get_token, .admin = true, .repeatable = true },
	[AM_DUMP_ACTIVITIES] = { call_dump_activities, .repeatable = true },
	[AM_DUMP_TASK] = { call_dump_task, .admin = true, .repeatable = true },
	[AM_DUMP_PACKAGES] = { call_dump_packages, .repeatable = true },
};

/* The words of a refusal follow its answer. */
struct memory {
	struct answer answer;
	char refusal[sizeof(((struct ams *)NULL)->refusal)];
};

static int run_once(struct call *call, const struct method *method, uint64_t serial)
{
	const struct request_id id = { .uid = call->caller.uid, .serial = serial };
	struct ams *ams = call->ams;
	const struct memory *recalled = request_recall(ams->store, id, NULL);

	if (recalled) {
		call->answer = recalled->answer;
		stpcpy(ams->refusal, recalled->refusal);
	} else {
		struct memory memory;
		const char *end;

		call->answer.error = method->run(call);
		memory.answer = call->answer;
		end = stpcpy(memory.refusal, ams->refusal) + 1;
		request_remember(ams->store, id, &memory, end - (const char *)&memory);
	}
	for (uint32_t i = 0; i < call->answer.n_words; i++)
		tessera_write_u64(call->message->reply, call->answer.words[i]);
	return call->answer.error;
}

static int handle(struct tessera_message *message)
{
	struct call call = {
		.ams = message->context,
		.message = message,
		.request = message->request,
		.caller = { message->uid, message->pid, daemon_is_admin(message->uid) },
	};
	uint64_t serial = tessera_read_u64(message->request);
	const struct method *method;
	int error;

	if (message->method >= AM_N_METHODS || !methods[message->method].run)
		return -ENOSYS;
	method = &methods[message->method];
	/* A crash could lose it, and its sender would never know. */
	if (message->one_way)
		return -EPROTO;
	if (method->admin && !call.caller.admin)
		return tessera_refuse(message, -EPERM,
				      "%s is for root and the user who runs the system, not uid %u",
				      activity_manager_interface.methods[message->method],
				      message->uid);

	call.ams->refusal[0] = '\0';
	error = method->repeatable ? method->run(&call) : run_once(&call, method, serial);
	if (error && call.ams->refusal[0])
		return tessera_refuse(message, error, "%s", call.ams->refusal);
	return error;
}

const struct tessera_service ams_service = {
	.interface = &activity_manager_interface,
	.handler = handle,
};
