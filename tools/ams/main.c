// SPDX-License-Identifier: MIT
/* tessera-ams, the activity manager. init starts it, and starts it again after a crash. */
#include <signal.h>
#include <stdlib.h>

#include "ams/activities.h"
#include "ams/ams.h"
#include "ams/daemon_port.h"
#include "ams/dump.h"
#include "init/client.h"

struct server {
	struct daemon daemon;
	struct port port;
	struct ams ams;
};

static void timer_expired(void *context, uint16_t kind, uint64_t id)
{
	struct server *server = context;

	ams_timer_expired(&server->ams, kind, id);
}

static void process_exited(void *context, uint64_t id, int wait_status)
{
	struct server *server = context;

	ams_process_exited(&server->ams, id, wait_status);
}

static void before_commit(void *context)
{
	struct server *server = context;

	if (ams_save(&server->ams))
		dump_note(&server->ams, tessera_fd(server->daemon.conn));
}

static void after_commit(void *context)
{
	struct server *server = context;

	ams_flush(&server->ams);
}

static bool handle_in_use(void *context, const struct tessera_describe_args *handle)
{
	const struct server *server = context;
	const struct activity *activity = activity_find(&server->ams, handle->token);

	if (activity)
		return activity->origin.token == handle->handle;
	return map_get(&server->ams.map, KIND_THREAD, handle->handle);
}

/* A predecessor may have died with the report of an exit in its hands. */
static void find_lost_exits(struct server *server)
{
	struct ams *ams = &server->ams;
	struct init_process *living;
	struct map by_id = {};
	const struct package *package;
	size_t n_living;
	int error = init_list_processes(server->daemon.conn, server->daemon.init, &living,
					&n_living);

	if (error)
		log_fatal("cannot list the processes: %s", tessera_strerror(error));
	for (size_t i = 0; i < n_living; i++)
		must_put(&by_id, KIND_PROCESS, living[i].id, &living[i]);
	TAILQ_FOREACH(package, &ams->packages, in_ams) {
		const struct process *next;

		for (const struct process *each = TAILQ_FIRST(&package->processes); each;
		     each = next) {
			next = TAILQ_NEXT(each, in_package);
			if (!map_get(&by_id, KIND_PROCESS, each->id))
				ams_process_exited(ams, each->id, SIGKILL);
		}
	}
	map_deinit(&by_id);
	free(living);
}

int main(void)
{
	static const struct daemon_ops ops = {
		.timer_expired = timer_expired,
		.process_exited = process_exited,
		.before_commit = before_commit,
		.after_commit = after_commit,
	};
	static struct server server;
	struct daemon *daemon = &server.daemon;

	daemon_start(daemon, DAEMON_AMS, &ops, &server);
	port_init(&server.port, daemon);
	ams_init(&server.ams, daemon->store, daemon->timers, &server.port);
	/* First what the last commit promised, so that each token ends for its true reason. */
	ams_commit(&server.ams);
	daemon_sweep(daemon, handle_in_use);
	if (daemon->n_restarts)
		find_lost_exits(&server);
	daemon_publish(daemon, AM_SERVICE_NAME, &ams_service, &server.ams);
	daemon_run(daemon);
}
