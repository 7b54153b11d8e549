// SPDX-License-Identifier: MIT
/*
 * init is the one process of a system that does not come back, so it keeps what the others must not
 * lose, and waits for none of them. It is started by system_up().
 */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "init/launch.h"
#include "init/loop.h"
#include "init/protocol.h"
#include "init/service.h"
#include "util/array.h"
#include "util/log.h"
#include "util/units.h"

#define REPORT_RETRY_DELAY (10 * NS_PER_MS)

static const char *const reserved_names[] = { "tessera.*", "activity", "package", "window" };

static struct init init;
static size_t n_supervised;
static bool verdict_given;

static void give_verdict(int verdict)
{
	if (verdict_given)
		return;
	verdict_given = true;
	if (write(INIT_VERDICT_FD, &verdict, sizeof(verdict)) < 0)
		init.stopping = true;
	close(INIT_VERDICT_FD);
}

static void reap_children(void)
{
	int wait_status;
	pid_t pid;

	while ((pid = launch_reap(&wait_status))) {
		for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
			if (pid != init.daemons[id].status.pid)
				continue;
			supervisor_reaped(&init.daemons[id], wait_status);
			init.stopping |= !init.daemons[id].has_served;
		}
		apps_reaped(&init.apps, pid, wait_status);
	}
}

static void signal_arrived(struct source *source)
{
	struct signalfd_siginfo info;

	if (read(source->fd, &info, sizeof(info)) != sizeof(info))
		return;
	if (info.ssi_signo == SIGCHLD)
		reap_children();
	else
		init.stopping = true;
}

static void starter_exited(struct source *source)
{
	init.stopping = true;
}

static void message_arrived(struct source *source)
{
	int result = tessera_dispatch(init.conn, 1);

	if (result < 0 && result != -EINTR)
		log_warning("cannot receive: %s", tessera_strerror(result));
}

static int watch_signals(void)
{
	static struct source source = { .readable = signal_arrived };
	sigset_t signals;

	signal(SIGPIPE, SIG_IGN);
	sigemptyset(&signals);
	sigaddset(&signals, SIGCHLD);
	sigaddset(&signals, SIGHUP);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	source.fd = signalfd(-1, &signals, SFD_CLOEXEC | SFD_NONBLOCK);
	return source.fd < 0 ? -errno : loop_add(&source);
}

static int host_registry(void)
{
	struct tessera_token_spec spec = { INIT_NAME, &init_service, &init };
	struct tessera_registry *registry;
	struct tessera_ref token;
	int error = tessera_registry_host(init.conn, &registry);

	for (size_t i = 0; !error && i < ARRAY_SIZE(reserved_names); i++)
		error = tessera_registry_reserve(registry, reserved_names[i], geteuid());
	error = error ?: tessera_token_create(init.conn, &spec, &token);
	return error ?: tessera_publish(init.conn, INIT_NAME, token.handle);
}

static int claim_domain(void)
{
	static struct source source = { .readable = message_arrived };
	struct tessera_token_spec spec = { .name = "tessera.table" };
	struct tessera_info_args info = {};
	struct tessera_ref table = {};
	int error = tessera_open(&init.conn);

	error = error ?: host_registry();
	error = error ?: tessera_token_create(init.conn, &spec, &table);
	error = error ?: tessera_table_claim(init.conn, table.handle);
	error = error ?: tessera_info(init.conn, &info);
	if (error)
		return error;
	init.table = table.handle;
	init.peer = info.peer;
	init.domain = info.domain;
	source.fd = tessera_fd(init.conn);
	return loop_add(&source);
}

static int set_up(bool tied)
{
	static struct source starter = { INIT_STARTER_FD, starter_exited };
	int error = watch_signals();

	init.started_at = tessera_now();
	apps_init(&init.apps);
	launch_prepare();
	if (!error && tied)
		error = loop_add(&starter);
	error = error ?: claim_domain();
	for (; !error && n_supervised < N_DAEMONS; n_supervised++)
		error = supervisor_init(&init.daemons[n_supervised], n_supervised);
	return error;
}

/* Each daemon first starts when the one before it serves. Returns when to come back. */
static uint64_t supervise(void)
{
	uint64_t deadline = LOOP_NEVER;

	for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
		uint64_t next = supervisor_tick(&init.daemons[id]);

		deadline = MIN(deadline, next);
		if (!init.daemons[id].has_served)
			return deadline;
	}
	give_verdict(0);
	return deadline;
}

static void serve(void)
{
	while (!init.stopping) {
		uint64_t deadline;

		/* A waiter must not overtake a SIGCHLD that has yet to be read. */
		if (init.waiters)
			reap_children();
		deadline = supervise();
		if (!init_report_exits(&init))
			deadline = MIN(deadline, tessera_now() + REPORT_RETRY_DELAY);
		init_answer_waiters(&init);
		if (!init.stopping)
			loop_step(deadline);
	}
}

/* AMS goes first, so that nobody replaces the apps. */
static void shut_down(void)
{
	while (n_supervised)
		supervisor_deinit(&init.daemons[--n_supervised]);
	apps_deinit(&init.apps);
	launch_end_all();
	init_answer_waiters(&init);
	tessera_close(init.conn);
}

int main(int argc, char **argv)
{
	bool tied = false, understood = fcntl(INIT_VERDICT_FD, F_GETFD) >= 0;
	int error;

	program_invocation_short_name = "init";
	prctl(PR_SET_NAME, "init");
	setvbuf(stderr, NULL, _IOLBF, 0);
	for (int i = 1; i < argc; i++) {
		if (!strcmp(argv[i], "--manual-clock"))
			init.manual_clock = true;
		else if (!strcmp(argv[i], "--tied"))
			tied = true;
		else
			understood = false;
	}
	if (!understood)
		log_fatal("this program is started by the tessera command; type: tessera up");

	error = chdir("/") ? -errno : set_up(tied);
	if (!error)
		serve();
	shut_down();
	if (!verdict_given)
		error = error ?: -ECHILD;
	give_verdict(error);
	return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
