// SPDX-License-Identifier: MIT
#include "init/system.h"

#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/pidfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init/client.h"
#include "init/protocol.h"
#include "init/spawn.h"
#include "util/paths.h"
#include "util/privilege.h"
#include "util/serial.h"

struct system {
	struct tessera_conn *conn;
	uint64_t init;
	uint64_t table;
	uint64_t controls[N_DAEMONS];
	int init_pidfd;
};

struct clock_reading {
	uint64_t now;
	uint64_t next_expiry;
	enum daemon_id next_daemon;
};

bool system_may_start(void)
{
	return privilege_held(PRIVILEGE(CAP_NET_ADMIN) | PRIVILEGE(CAP_SETUID) |
			      PRIVILEGE(CAP_SETGID) | PRIVILEGE(CAP_KILL));
}

/* The driver gives init's pid as we see it. */
static int open_init_pidfd(struct system *system)
{
	struct tessera_describe_args token;
	struct tessera_peer_args peer;

	if (tessera_describe(system->conn, system->init, &token) ||
	    tessera_peer_get(system->conn, token.owner, &peer) || !peer.pid)
		return -1;
	return pidfd_open(peer.pid, 0);
}

int system_attach(struct system **result)
{
	struct system *system = calloc(1, sizeof(*system));
	int error;

	if (!system)
		return -ENOMEM;
	system->init_pidfd = -1;
	error = tessera_open(&system->conn) ?: init_connect(system->conn, &system->init);
	if (error) {
		system_detach(system);
		return error;
	}
	system->init_pidfd = open_init_pidfd(system);
	*result = system;
	return 0;
}

struct system *system_detach(struct system *system)
{
	if (!system)
		return NULL;
	tessera_close(system->conn);
	if (system->init_pidfd >= 0)
		close(system->init_pidfd);
	free(system);
	return NULL;
}

int system_up(const struct system_config *config, struct system **system)
{
	char *program;
	pid_t pid = 0;
	int error;

	if (config->new_domain && unshare(CLONE_NEWNET))
		return -errno;
	program = path_of_helper("tessera-init");
	if (!program)
		return -errno;
	error = spawn_init(config, program, &pid) ?: system_attach(system);
	free(program);
	if (error && pid) {
		kill(pid, SIGKILL);
		TEMP_FAILURE_RETRY(waitpid(pid, NULL, 0));
	}
	return error;
}

static struct tessera_parcel *new_request(const struct system *system)
{
	return tessera_parcel_new(system->conn, &init_interface);
}

static int call_init(struct system *system, enum init_method method, struct tessera_parcel *request,
		     struct tessera_parcel *reply)
{
	return tessera_call(system->conn, system->init, method, request, reply,
			    tessera_deadline_in(SYSTEM_PATIENCE_MS));
}

static int await_exit(const struct system *system)
{
	struct pollfd init = { .fd = system->init_pidfd, .events = POLLIN };

	return TEMP_FAILURE_RETRY(poll(&init, 1, SYSTEM_PATIENCE_MS)) > 0 ? 0 : -ETIMEDOUT;
}

int system_down(struct system *system)
{
	struct tessera_parcel *request = new_request(system);
	int error = call_init(system, INIT_SHUT_DOWN, request, NULL);
	siginfo_t ended;

	tessera_parcel_free(request);
	if (error == -EOWNERDEAD)
		error = 0;
	if (system->init_pidfd >= 0 && (!error || error == -ETIMEDOUT)) {
		/* Its children die with an init that has to be killed. */
		if (error)
			pidfd_send_signal(system->init_pidfd, SIGKILL, NULL, 0);
		error = await_exit(system);
		waitid(P_PIDFD, (id_t)system->init_pidfd, &ended, WEXITED | WNOHANG);
	}
	system_detach(system);
	return error;
}

struct tessera_conn *system_conn(const struct system *system)
{
	return system->conn;
}

int system_exit_fd(const struct system *system)
{
	return system->init_pidfd;
}

int system_table(struct system *system, uint64_t *table)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(system);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(system->conn, NULL);
	int error = 0;

	if (!system->table) {
		error = call_init(system, INIT_GET_TABLE, request, reply);
		system->table = tessera_take_token(reply).handle;
	}
	*table = system->table;
	return error ?: tessera_parcel_error(reply);
}

int system_status(struct system *system, struct system_status *status)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(system);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(system->conn, NULL);
	int error = call_init(system, INIT_STATUS, request, reply);

	init_read_status(reply, status);
	return error ?: tessera_parcel_error(reply);
}

int system_processes(struct system *system, struct init_process **processes, size_t *n_processes)
{
	return init_list_processes(system->conn, system->init, processes, n_processes);
}

int system_process_ids(struct system *system, uint64_t ids[INIT_MAX_PROCESSES], size_t *n_ids)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(system);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(system->conn, NULL);
	int error = call_init(system, INIT_LIST_IDS, request, reply);
	size_t size;
	const void *bytes = tessera_read_bytes(reply, &size);

	error = error ?: tessera_parcel_error(reply);
	if (error || size > INIT_MAX_PROCESSES * sizeof(*ids))
		return error ?: -EBADMSG;
	memcpy(ids, bytes, size);
	*n_ids = size / sizeof(*ids);
	return 0;
}

int system_process(struct system *system, uint64_t id, struct init_process *process)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(system);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(system->conn, NULL);
	int error;

	tessera_write_u64(request, id);
	error = call_init(system, INIT_GET_PROCESS, request, reply);
	init_read_process(reply, process);
	return error ?: tessera_parcel_error(reply);
}

int system_kill_daemon(struct system *system, enum daemon_id daemon)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(system);

	tessera_write_u32(request, daemon);
	return call_init(system, INIT_KILL_DAEMON, request, NULL);
}

int system_kill_package(struct system *system, const char *package)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(system);

	tessera_write_string(request, package);
	return call_init(system, INIT_KILL_PACKAGE, request, NULL);
}

int system_await_quiet(struct system *system, uint64_t deadline)
{
	AUTO_PARCEL struct tessera_parcel *request = new_request(system);

	return tessera_call(system->conn, system->init, INIT_AWAIT_QUIET, request, NULL, deadline);
}

/* Each of these methods takes one number, and can be repeated after a crash. */
static int call_daemon(struct system *system, enum daemon_id daemon, enum control_method method,
		       uint64_t number, struct tessera_parcel *reply, uint64_t deadline)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(system->conn,
									&control_interface);
	uint64_t *control = &system->controls[daemon];
	int error = *control ? 0 : tessera_lookup(system->conn, control_name(daemon), control);

	if (error)
		return error;
	tessera_write_u64(request, number);
	do {
		error = tessera_call(system->conn, *control, method, request, reply, deadline);
	} while (error == -ECONNRESET);
	return error;
}

int system_sync_daemon(struct system *system, enum daemon_id daemon, uint64_t deadline)
{
	return call_daemon(system, daemon, CONTROL_SYNC, 0, NULL, deadline);
}

static int set_clocks(struct system *system, uint64_t now, struct clock_reading *reading)
{
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(system->conn, NULL);

	*reading = (struct clock_reading){ .next_expiry = UINT64_MAX };
	for (enum daemon_id daemon = 0; daemon < N_DAEMONS; daemon++) {
		int error = call_daemon(system, daemon, CONTROL_SET_CLOCK, now, reply,
					tessera_deadline_in(SYSTEM_PATIENCE_MS));
		uint64_t time = tessera_read_u64(reply), expiry = tessera_read_u64(reply);

		if (error || tessera_parcel_error(reply))
			return error ?: tessera_parcel_error(reply);
		reading->now = MAX(reading->now, time);
		if (expiry < reading->next_expiry) {
			reading->next_expiry = expiry;
			reading->next_daemon = daemon;
		}
	}
	return 0;
}

int system_read_clock(struct system *system, uint64_t *now, uint64_t *next_expiry)
{
	struct clock_reading reading;
	int error = set_clocks(system, 0, &reading);

	*now = reading.now;
	*next_expiry = reading.next_expiry;
	return error;
}

int system_step_clock(struct system *system, uint64_t until)
{
	struct clock_reading before, after;
	int error = set_clocks(system, 0, &before);

	/* Both clocks move first, since a timer of one daemon may start a timer in the other. */
	error = error ?: set_clocks(system, MIN(before.next_expiry, until), &after);
	if (error || before.next_expiry > until || before.next_expiry == UINT64_MAX)
		return error;
	error = call_daemon(system, before.next_daemon, CONTROL_RUN_TIMER, request_new_serial(),
			    NULL, tessera_deadline_in(SYSTEM_PATIENCE_MS));
	return error ?: 1;
}
