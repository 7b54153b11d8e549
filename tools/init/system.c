// SPDX-License-Identifier: MIT
#include "init/system.h"

#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/param.h>
#include <sys/pidfd.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init/client.h"
#include "init/protocol.h"
#include "util/paths.h"
#include "util/privilege.h"
#include "util/serial.h"

/* Only a watchdog: the debug kernel on a busy emulator needs a good part of it. */
#define PATIENCE_MS 120000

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

/* Gives @fd a number that the spawn's dup2() calls will not overwrite. */
static int move_up(int fd)
{
	int moved = fd < 0 ? -1 : fcntl(fd, F_DUPFD_CLOEXEC, INIT_STARTER_FD + 1);

	if (fd >= 0)
		close(fd);
	return moved;
}

static int spawn_init(const struct system_config *config, char *program, int verdict_fd,
		      int starter_fd, pid_t *pid)
{
	char *arguments[4] = { program }, **argument = arguments + 1;
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t signals;
	int error;

	if (config->manual_clock)
		*argument++ = "--manual-clock";
	if (!config->detached)
		*argument = "--tied";

	posix_spawnattr_init(&attributes);
	sigfillset(&signals);
	posix_spawnattr_setsigdefault(&attributes, &signals);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);

	posix_spawn_file_actions_init(&files);
	error = posix_spawn_file_actions_adddup2(&files, config->log_fd ?: STDERR_FILENO,
						 STDERR_FILENO);
	error = error ?: posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
	error = error ?: posix_spawn_file_actions_adddup2(&files, verdict_fd, INIT_VERDICT_FD);
	error = error ?: posix_spawn_file_actions_adddup2(&files, starter_fd, INIT_STARTER_FD);
	error = error ?: posix_spawn_file_actions_addclosefrom_np(&files, INIT_STARTER_FD + 1);
	error = error ?: posix_spawn_file_actions_addopen(&files, 0, "/dev/null", O_RDONLY, 0);
	error = error ?: posix_spawn(pid, program, &files, &attributes, arguments, environ);
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	return -error;
}

static bool await_readable(int fd)
{
	struct pollfd wanted = { .fd = fd, .events = POLLIN };

	return TEMP_FAILURE_RETRY(poll(&wanted, 1, PATIENCE_MS)) > 0;
}

static int read_verdict(int fd)
{
	int verdict;

	if (!await_readable(fd))
		return -ETIMEDOUT;
	return read(fd, &verdict, sizeof(verdict)) == sizeof(verdict) ? verdict : -ECHILD;
}

static int start_init(const struct system_config *config, char *program, pid_t *pid)
{
	int ends[2], starter_fd, error;

	if (pipe2(ends, O_CLOEXEC))
		return -errno;
	ends[1] = move_up(ends[1]);
	starter_fd = move_up(pidfd_open(getpid(), 0));
	error = ends[1] < 0 || starter_fd < 0 ?
			-errno :
			spawn_init(config, program, ends[1], starter_fd, pid);
	if (starter_fd >= 0)
		close(starter_fd);
	if (ends[1] >= 0)
		close(ends[1]);
	error = error ?: read_verdict(ends[0]);
	close(ends[0]);
	return error;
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
	error = start_init(config, program, &pid) ?: system_attach(system);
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
			    tessera_deadline_in(PATIENCE_MS));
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
		error = await_readable(system->init_pidfd) ? 0 : -ETIMEDOUT;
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
					tessera_deadline_in(PATIENCE_MS));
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
	return call_daemon(system, before.next_daemon, CONTROL_RUN_TIMER, request_new_serial(), NULL, tessera_deadline_in(PATIENCE_MS)) ?:
		       1;
}
