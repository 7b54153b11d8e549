// SPDX-License-Identifier: MIT
#include "daemon/control.h"

#include "init/protocol.h"

bool control_run_timer(struct daemon *daemon)
{
	uint16_t kind;
	uint64_t id;

	if (!timers_take_expired(daemon->timers, &kind, &id))
		return false;
	if (daemon->ops->timer_expired)
		daemon->ops->timer_expired(daemon->context, kind, id);
	return true;
}

static int process_exited(struct daemon *daemon, struct tessera_message *message)
{
	do {
		uint64_t id = tessera_read_u64(message->request);
		int wait_status = tessera_read_i32(message->request);

		if (!tessera_parcel_error(message->request) && daemon->ops->process_exited)
			daemon->ops->process_exited(daemon->context, id, wait_status);
	} while (tessera_read_more(message->request));
	return tessera_read_end(message->request);
}

static int set_clock(struct daemon *daemon, struct tessera_message *message)
{
	uint64_t now = tessera_read_u64(message->request);
	int error = tessera_read_end(message->request);

	if (error)
		return error;
	timers_set_now(daemon->timers, now);
	tessera_write_u64(message->reply, timers_now(daemon->timers));
	tessera_write_u64(message->reply, timers_next(daemon->timers));
	return 0;
}

static int run_timer(struct daemon *daemon, struct tessera_message *message)
{
	struct request_id request = { message->uid, tessera_read_u64(message->request) };
	int error = tessera_read_end(message->request);

	if (error || request_recall(daemon->store, request, NULL))
		return error;
	request_remember(daemon->store, request, NULL, 0);
	control_run_timer(daemon);
	return 0;
}

static int handle(struct tessera_message *message)
{
	struct daemon *daemon = message->context;

	if (!daemon_is_admin(message->uid))
		return tessera_refuse(message, -EPERM, "only an administrator controls a daemon");
	if (message->method == CONTROL_PROCESS_EXITED)
		return process_exited(daemon, message);
	if (message->method == CONTROL_SYNC)
		return 0;
	if (daemon->clock != TIMERS_MANUAL)
		return tessera_refuse(message, -EOPNOTSUPP, "the daemons run on the real clock");
	return message->method == CONTROL_SET_CLOCK ? set_clock(daemon, message) :
						      run_timer(daemon, message);
}

const struct tessera_service control_service = {
	.interface = &control_interface,
	.handler = handle,
};
