// SPDX-License-Identifier: MIT
#include "init/service.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "init/protocol.h"
#include "util/privilege.h"

enum caller {
	CALLER_ANYONE,
	CALLER_ADMIN,
	CALLER_DAEMON,
	CALLER_AMS,
};

struct method {
	enum caller caller;
	int (*serve)(struct init *init, struct tessera_message *message);
};

/* A daemon's pid cannot be another's: init reaps it, and its calls end with the reset. */
static struct supervisor *daemon_of(struct init *init, const struct tessera_message *message)
{
	for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
		if (message->pid && message->pid == init->daemons[id].status.pid &&
		    daemon_is_admin(message->uid))
			return &init->daemons[id];
	}
	return NULL;
}

static int serve_status(struct init *init, struct tessera_message *message)
{
	struct system_status status = {
		.pid = getpid(),
		.uid = geteuid(),
		.peer = init->peer,
		.domain = init->domain,
		.uptime = tessera_now() - init->started_at,
		.manual_clock = init->manual_clock,
		.n_processes = init->apps.n_living,
	};

	for (enum daemon_id id = 0; id < N_DAEMONS; id++)
		status.daemons[id] = init->daemons[id].status;
	init_write_status(message->reply, &status);
	return tessera_read_end(message->request);
}

static int serve_list_processes(struct init *init, struct tessera_message *message)
{
	bool all = daemon_is_admin(message->uid);
	const struct app *app;
	size_t n = 0;

	TAILQ_FOREACH(app, &init->apps.living, link)
		n += all || app->process.uid == message->uid;
	tessera_write_count(message->reply, n);
	TAILQ_FOREACH(app, &init->apps.living, link) {
		if (all || app->process.uid == message->uid)
			init_write_process(message->reply, &app->process);
	}
	return tessera_read_end(message->request);
}

static int serve_list_ids(struct init *init, struct tessera_message *message)
{
	static uint64_t ids[INIT_MAX_PROCESSES];
	const struct app *app;
	size_t n = 0;

	TAILQ_FOREACH(app, &init->apps.living, link)
		ids[n++] = app->process.id;
	tessera_write_bytes(message->reply, ids, n * sizeof(*ids));
	return tessera_read_end(message->request);
}

static int serve_get_process(struct init *init, struct tessera_message *message)
{
	const struct app *app = apps_find(&init->apps, tessera_read_u64(message->request));

	if (app)
		init_write_process(message->reply, &app->process);
	return tessera_read_end(message->request) ?: app ? 0 : -ESRCH;
}

static int serve_hello(struct init *init, struct tessera_message *message)
{
	const struct supervisor *daemon = daemon_of(init, message);

	tessera_give_token(message->reply, init->table,
			   daemon->id == DAEMON_WMS ? TESSERA_RIGHT_ATTACH : 0);
	tessera_write_u32(message->reply, daemon->status.n_restarts);
	tessera_write_bool(message->reply, init->manual_clock);
	return tessera_read_end(message->request);
}

static int serve_ready(struct init *init, struct tessera_message *message)
{
	struct supervisor *daemon = daemon_of(init, message);
	struct tessera_ref control = tessera_read_token(message->request);
	int error = tessera_read_end(message->request);

	if (!error && daemon->id == DAEMON_AMS && !init->ams_control) {
		error = tessera_keep_token(message->request, control.handle);
		init->ams_control = error ? 0 : control.handle;
	}
	if (!error)
		supervisor_ready(daemon);
	return error;
}

static int serve_start_process(struct init *init, struct tessera_message *message)
{
	struct init_process process;
	const char *program;
	pid_t pid;

	init_read_process(message->request, &process);
	program = tessera_read_string(message->request);
	pid = tessera_read_end(message->request) ?: apps_start(&init->apps, &process, program);
	if (pid == -EAGAIN && init->apps.n_living >= INIT_MAX_PROCESSES)
		return tessera_refuse(message, pid, "the limit of %d app processes is reached",
				      INIT_MAX_PROCESSES);
	if (pid < 0)
		return pid;
	tessera_write_i32(message->reply, pid);
	return 0;
}

static int serve_kill_process(struct init *init, struct tessera_message *message)
{
	uint64_t id = tessera_read_u64(message->request);
	int error = tessera_read_end(message->request);

	if (!error)
		apps_kill(&init->apps, id);
	return error;
}

static int serve_get_table(struct init *init, struct tessera_message *message)
{
	tessera_give_token(message->reply, init->table, 0);
	return tessera_read_end(message->request);
}

/* Ends the reading of the request, and defers its reply. */
static int add_waiter(struct init *init, struct tessera_message *message, struct waiter wanted)
{
	int error = tessera_read_end(message->request);
	struct waiter *waiter = error ? NULL : malloc(sizeof(*waiter));

	if (!waiter)
		return error ?: -ENOMEM;
	*waiter = wanted;
	waiter->message = message;
	waiter->next = init->waiters;
	init->waiters = waiter;
	tessera_defer(message);
	return 0;
}

static int serve_kill_daemon(struct init *init, struct tessera_message *message)
{
	uint32_t id = tessera_read_u32(message->request);
	struct waiter wanted = {};
	int error;

	if (id >= N_DAEMONS)
		return -EINVAL;
	wanted.for_daemon[id] = true;
	error = add_waiter(init, message, wanted);
	if (!error)
		supervisor_kill(&init->daemons[id]);
	return error;
}

static int serve_kill_package(struct init *init, struct tessera_message *message)
{
	const char *package = tessera_read_string(message->request);
	int error = add_waiter(init, message, (struct waiter){ .for_apps = true });

	if (!error)
		apps_kill_package(&init->apps, package);
	return error;
}

static int serve_await_quiet(struct init *init, struct tessera_message *message)
{
	return add_waiter(init, message,
			  (struct waiter){ .for_apps = true, .for_daemon = { true, true } });
}

static int serve_shut_down(struct init *init, struct tessera_message *message)
{
	int error = add_waiter(init, message, (struct waiter){});

	init->stopping |= !error;
	return error;
}

static const struct method methods[] = {
	[INIT_STATUS] = { CALLER_ANYONE, serve_status },
	[INIT_LIST_PROCESSES] = { CALLER_ANYONE, serve_list_processes },
	[INIT_HELLO] = { CALLER_DAEMON, serve_hello },
	[INIT_READY] = { CALLER_DAEMON, serve_ready },
	[INIT_START_PROCESS] = { CALLER_AMS, serve_start_process },
	[INIT_KILL_PROCESS] = { CALLER_AMS, serve_kill_process },
	[INIT_GET_TABLE] = { CALLER_ADMIN, serve_get_table },
	[INIT_KILL_DAEMON] = { CALLER_ADMIN, serve_kill_daemon },
	[INIT_KILL_PACKAGE] = { CALLER_ADMIN, serve_kill_package },
	[INIT_AWAIT_QUIET] = { CALLER_ADMIN, serve_await_quiet },
	[INIT_SHUT_DOWN] = { CALLER_ADMIN, serve_shut_down },
	[INIT_LIST_IDS] = { CALLER_ADMIN, serve_list_ids },
	[INIT_GET_PROCESS] = { CALLER_ADMIN, serve_get_process },
};

/* Who the sender would have to be, or NULL if it is that. */
static const char *unmet(struct init *init, const struct tessera_message *message,
			 enum caller caller)
{
	switch (caller) {
	case CALLER_ANYONE:
		break;
	case CALLER_ADMIN:
		return daemon_is_admin(message->uid) ? NULL : "root or the user who runs init";
	case CALLER_DAEMON:
		return daemon_of(init, message) ? NULL : "a daemon that init started";
	case CALLER_AMS:
		return daemon_of(init, message) == &init->daemons[DAEMON_AMS] ? NULL : "AMS";
	}
	return NULL;
}

/* The library has refused any method that the interface does not name. */
static int handle(struct tessera_message *message)
{
	const struct method *method = &methods[message->method];
	struct init *init = message->context;
	const char *who = unmet(init, message, method->caller);

	if (who)
		return tessera_refuse(message, -EPERM, "only %s may call %s", who,
				      init_interface.methods[message->method]);
	if (message->one_way)
		return -EINVAL;
	return method->serve(init, message);
}

const struct tessera_service init_service = {
	.interface = &init_interface,
	.handler = handle,
};

static int post_exits(struct init *init)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(init->conn,
									&control_interface);
	const struct app *app;

	TAILQ_FOREACH(app, &init->apps.ended, link) {
		tessera_write_u64(request, app->process.id);
		tessera_write_i32(request, app->wait_status);
	}
	return tessera_try_post(init->conn, init->ams_control, CONTROL_PROCESS_EXITED, request);
}

bool init_report_exits(struct init *init)
{
	int error;

	if (!init->ams_control || TAILQ_EMPTY(&init->apps.ended))
		return true;
	error = post_exits(init);
	if (error == -EAGAIN || error == -ENOMEM)
		return false;
	apps_forget_ended(&init->apps);
	return true;
}

static bool is_due(const struct init *init, const struct waiter *waiter)
{
	for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
		if (waiter->for_daemon[id] && !supervisor_is_quiet(&init->daemons[id]))
			return false;
	}
	return !waiter->for_apps || apps_are_quiet(&init->apps);
}

void init_answer_waiters(struct init *init)
{
	for (struct waiter **link = &init->waiters, *waiter; (waiter = *link);) {
		bool due = is_due(init, waiter);

		if (!due && !init->stopping) {
			link = &waiter->next;
			continue;
		}
		*link = waiter->next;
		tessera_reply(waiter->message, due ? 0 : -ECONNREFUSED);
		free(waiter);
	}
}
