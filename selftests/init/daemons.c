// SPDX-License-Identifier: GPL-2.0-only
/* How init starts, restarts and stops the daemons, and what a daemon keeps meanwhile. */
#include <poll.h>
#include <sys/pidfd.h>

#include "init/fixture.h"

static struct tessera_peer_args peer_of(enum daemon_id id)
{
	struct tessera_peer_args peer;

	must_equal(0, tessera_peer_get(conn, status_now().daemons[id].peer, &peer));
	return peer;
}

static void await_exit(int pidfd)
{
	must_equal(1, poll(&(struct pollfd){ .fd = pidfd, .events = POLLIN }, 1, -1));
}

static const char *make_poison(void)
{
	char *path = strdup("/tmp/tessera-poison-XXXXXX");

	must(path && mkstemp(path) >= 0);
	setenv(PROBE_ENV_POISON, path, 1);
	return path;
}

TEST_F(up, a_healthy_system_logs_nothing_and_leaves_nothing)
{
	struct system_status status;
	struct system *second;
	pid_t app, stray;

	bring_up(false);
	status = status_now();
	EXPECT_EQ(DAEMON_RUNNING, status.daemons[DAEMON_AMS].state);
	EXPECT_EQ(DAEMON_RUNNING, status.daemons[DAEMON_WMS].state);
	EXPECT_STREQ("ams", peer_of(DAEMON_AMS).comm);
	EXPECT_HAS(read_file("/proc/%d/status", status.daemons[DAEMON_WMS].pid),
		   "CapPrm:\t0000000000001000\n");
	EXPECT_EQ(-EBUSY, system_up(&(struct system_config){}, &second));
	app = run_app(1, ALICE, "sleeper");
	stray = run_app(2, BOB, "forker");

	ASSERT_EQ(0, system_down(sys));
	sys = NULL;
	EXPECT_TRUE(is_gone(status.pid));
	EXPECT_TRUE(is_gone(status.daemons[DAEMON_AMS].pid));
	EXPECT_TRUE(is_gone(status.daemons[DAEMON_WMS].pid));
	EXPECT_TRUE(is_gone(app));
	EXPECT_TRUE(is_gone(stray));
	EXPECT_STREQ("", log_text());
	EXPECT_EQ(-ECONNREFUSED, system_attach(&second));
	EXPECT_EQ(0, system_up(&(struct system_config){}, &sys));
}

TEST_F(up, it_goes_down_with_the_process_that_started_it)
{
	pid_t *init = map_shared(sizeof(*init)), starter;
	int started = make_gate(), pidfd;

	if (in_child(&starter)) {
		bring_up(false);
		*init = status_now().pid;
		open_gate(started);
		pause();
	}
	wait_at_gate(started);
	pidfd = pidfd_open(*init, 0);
	ASSERT_GE(pidfd, 0);
	kill_child(starter);
	await_exit(pidfd);
}

TEST_F(up, daemons_and_apps_do_not_outlive_a_killed_init)
{
	struct system *next;
	int children[3];

	bring_up(false);
	children[0] = pidfd_open(run_app(1, ALICE, "sleeper"), 0);
	children[1] = pidfd_open(status_now().daemons[DAEMON_AMS].pid, 0);
	children[2] = pidfd_open(status_now().daemons[DAEMON_WMS].pid, 0);
	ASSERT_EQ(0, kill(status_now().pid, SIGKILL));
	for (size_t i = 0; i < ARRAY_SIZE(children); i++)
		await_exit(children[i]);
	await_exit(system_exit_fd(sys));
	sys = system_detach(sys);
	ASSERT_EQ(0, system_up(&(struct system_config){}, &next));
	sys = next;
}

TEST_F(up, a_daemon_that_never_starts_fails_the_start)
{
	const char *poison = make_poison();
	struct system_config config = { .new_domain = true, .log_fd = memfd_create("log", 0) };

	log_fd = config.log_fd;
	EXPECT_EQ(-ECHILD, system_up(&config, &sys));
	unlink(poison);
	EXPECT_HAS(log_text(), "exited with status 7 before it had started");
	EXPECT_EQ(-1, wait(NULL));
}

TEST_F(up, a_restart_keeps_token_and_state_and_leaks_no_handle)
{
	struct tessera_peer_args before, after;
	uint64_t init_handles;

	bring_up(false);
	EXPECT_EQ(1, tell(DAEMON_WMS, PROBE_COUNT, request_new_serial(), PROBE_LIVE));
	ASSERT_EQ(1, tell(DAEMON_WMS, PROBE_MAKE_RECORD, true, 0));
	before = peer_of(DAEMON_WMS);
	ASSERT_EQ(0, tell(DAEMON_WMS, PROBE_MAKE_RECORD, false, 0));
	ASSERT_EQ(0, tessera_peer_get(conn, status_now().peer, &after));
	init_handles = after.n_handles;

	for (int i = 0; i < 6; i++)
		ASSERT_EQ(0, system_kill_daemon(sys, DAEMON_WMS));
	EXPECT_EQ(2, tell(DAEMON_WMS, PROBE_COUNT, request_new_serial(), PROBE_LIVE));
	after = peer_of(DAEMON_WMS);
	EXPECT_NE(before.pid, after.pid);
	EXPECT_EQ(before.n_records, after.n_records);
	EXPECT_EQ(before.n_handles, after.n_handles);
	EXPECT_EQ(6, status_now().daemons[DAEMON_WMS].n_restarts);
	EXPECT_EQ(0, status_now().daemons[DAEMON_WMS].n_quick_crashes);
	ASSERT_EQ(0, tessera_peer_get(conn, status_now().peer, &after));
	EXPECT_EQ(init_handles, after.n_handles);
	EXPECT_STREQ("", log_text());
}

TEST_F(up, a_call_that_is_cut_short_is_applied_once_when_repeated)
{
	uint64_t first = request_new_serial(), second = request_new_serial();

	bring_up(false);
	EXPECT_EQ(-ECONNRESET, tell(DAEMON_AMS, PROBE_COUNT, first, PROBE_DIE_AFTER_COMMIT));
	EXPECT_EQ(-ECONNRESET, tell(DAEMON_AMS, PROBE_COUNT, second, PROBE_DIE_BEFORE_COMMIT));
	EXPECT_EQ(2, tell(DAEMON_AMS, PROBE_COUNT, second, PROBE_LIVE));
	EXPECT_EQ(1, tell(DAEMON_AMS, PROBE_COUNT, first, PROBE_LIVE));
	EXPECT_EQ(3, tell(DAEMON_AMS, PROBE_COUNT, request_new_serial(), PROBE_LIVE));
	EXPECT_HAS(log_text(), "was killed by SIGKILL; restarting it");
}

TEST_F(up, a_daemon_that_keeps_crashing_is_backed_off_and_reported)
{
	const char *poison = make_poison();
	struct daemon_status wms;

	unlink(poison);
	bring_up(false);
	ASSERT_GE(creat(poison, 0600), 0);
	ASSERT_EQ(0, kill(status_now().daemons[DAEMON_WMS].pid, SIGKILL));
	do {
		relax();
		wms = status_now().daemons[DAEMON_WMS];
	} while (wms.state != DAEMON_BACKING_OFF || wms.n_quick_crashes < 7);
	EXPECT_EQ(50 * MILLISECOND << (wms.n_quick_crashes - 5), wms.delay);
	EXPECT_EQ(7, WEXITSTATUS(wms.last_exit));
	EXPECT_HAS(log_text(), "keeps crashing, 6 times in a row; next try in 100 ms");
	EXPECT_EQ(1, tell(DAEMON_AMS, PROBE_COUNT, request_new_serial(), PROBE_LIVE));

	unlink(poison);
	EXPECT_EQ(1, tell(DAEMON_WMS, PROBE_COUNT, request_new_serial(), PROBE_LIVE));
}

TEST_F(up, the_manual_clock_runs_one_timer_a_step_and_survives_a_crash)
{
	uint64_t time, next;

	bring_up(true);
	ASSERT_EQ(0, system_step_clock(sys, 5));
	tell(DAEMON_AMS, PROBE_START_TIMER, 1, 10);
	tell(DAEMON_AMS, PROBE_START_TIMER, 2, 10);
	tell(DAEMON_WMS, PROBE_START_TIMER, 3, 20);
	tell(DAEMON_AMS, PROBE_START_TIMER, 4, 30);
	ASSERT_EQ(0, system_kill_daemon(sys, DAEMON_AMS));
	ASSERT_EQ(0, system_kill_daemon(sys, DAEMON_WMS));
	ASSERT_EQ(0, system_read_clock(sys, &time, &next));
	EXPECT_EQ(5, time);
	EXPECT_EQ(15, next);

	EXPECT_EQ(0, system_step_clock(sys, 14));
	EXPECT_EQ(1, system_step_clock(sys, 34));
	EXPECT_EQ(1, tell(DAEMON_AMS, PROBE_EXPIRED, 0, 0));
	EXPECT_EQ(1, system_step_clock(sys, 34));
	EXPECT_EQ(0, tell(DAEMON_WMS, PROBE_EXPIRED, 0, 0));
	EXPECT_EQ(1, system_step_clock(sys, 34));
	EXPECT_EQ(0, system_step_clock(sys, 34));
	EXPECT_EQ(12, tell(DAEMON_AMS, PROBE_EXPIRED, 0, 0));
	EXPECT_EQ(3, tell(DAEMON_WMS, PROBE_EXPIRED, 0, 0));
	ASSERT_EQ(0, system_read_clock(sys, &time, &next));
	EXPECT_EQ(34, time);
	EXPECT_EQ(35, next);
}

TEST_F(up, the_real_clock_runs_timers_by_itself_and_cannot_be_set)
{
	__u64 began;

	bring_up(false);
	EXPECT_EQ(-EOPNOTSUPP, system_step_clock(sys, HOUR));
	EXPECT_EQ(0, system_sync_daemon(sys, DAEMON_AMS, TESSERA_FOREVER));
	tell(DAEMON_AMS, PROBE_START_TIMER, 2, HOUR);
	began = now();
	tell(DAEMON_AMS, PROBE_START_TIMER, 1, 50 * MILLISECOND);
	ASSERT_EQ(0, system_kill_daemon(sys, DAEMON_AMS));
	while (!tell(DAEMON_AMS, PROBE_EXPIRED, 0, 0))
		relax();
	EXPECT_GE(now() - began, 50 * MILLISECOND);
	EXPECT_EQ(1, tell(DAEMON_AMS, PROBE_EXPIRED, 0, 0));
}

TEST_F(up, only_wms_edits_the_table)
{
	struct tessera_lookup_args display = { .type = TESSERA_OBJECT_DISPLAY, .id = 4 };
	uint64_t table;

	bring_up(false);
	ASSERT_EQ(0, system_table(sys, &table));
	EXPECT_EQ(0, tell(DAEMON_WMS, PROBE_ADD_DISPLAY, 4, 0));
	EXPECT_EQ(-EACCES, tell(DAEMON_AMS, PROBE_ADD_DISPLAY, 5, 0));
	EXPECT_EQ(-EACCES, tessera_display_add(conn, table, 5, NULL, 0));
	ASSERT_EQ(0, system_kill_daemon(sys, DAEMON_WMS));
	display.table = table;
	EXPECT_EQ(0, tessera_table_get(conn, &display, NULL, 0));
	EXPECT_EQ(0, tell(DAEMON_WMS, PROBE_ADD_DISPLAY, 5, 0));
}

TEST_HARNESS_MAIN
