// SPDX-License-Identifier: GPL-2.0-only
/* App processes: how init starts, reports and kills them, and what they may not do. */
#include <grp.h>

#include "init/fixture.h"

static int64_t await_exit_report(uint64_t id)
{
	int64_t status;

	while ((status = tell(DAEMON_AMS, PROBE_EXIT_OF, id, 0)) == -ESRCH)
		relax();
	return status;
}

static const char *descriptors_of(pid_t pid)
{
	static char text[1024];
	size_t used = 0;

	for (int fd = 0; fd < 64; fd++) {
		char link[64], target[64] = {};

		snprintf(link, sizeof(link), "/proc/%d/fd/%d", pid, fd);
		if (readlink(link, target, sizeof(target) - 1) > 0)
			used += snprintf(text + used, sizeof(text) - used, "%.*s,",
					 (int)strcspn(target, ":"), target);
	}
	return text;
}

TEST_F(up, an_app_keeps_nothing_of_inits)
{
	const gid_t groups[] = { 0, CAROL };
	const char *status;
	char *variables;
	pid_t pid;

	ASSERT_EQ(0, setgroups(ARRAY_SIZE(groups), groups));
	setenv("SECRET", "of init's", 1);
	bring_up(false);
	pid = run_app(7, ALICE, "sleeper");

	status = read_file("/proc/%d/status", pid);
	EXPECT_HAS(status, "Uid:\t61001\t61001\t61001\t61001\n");
	EXPECT_HAS(status, "Gid:\t61001\t61001\t61001\t61001\n");
	EXPECT_EQ('\n', strpbrk(strstr(status, "Groups:"), "0123456789\n")[0]);
	EXPECT_HAS(status, "SigBlk:\t0000000000000000\n");
	EXPECT_HAS(status, "CapInh:\t0000000000000000\nCapPrm:\t0000000000000000\n");
	EXPECT_HAS(status, "CapBnd:\t0000000000000000\nCapAmb:\t0000000000000000\n");
	EXPECT_HAS(status, "NoNewPrivs:\t1\n");
	EXPECT_FALSE(strtoull(strstr(status, "SigIgn:") + 8, NULL, 16) & 0x7fffffff);
	EXPECT_EQ(pid, getsid(pid));
	/* The last is the app's own connection. */
	EXPECT_STREQ("/dev/null,pipe,pipe," TESSERA_DEVICE ",", descriptors_of(pid));

	variables = calloc(1, 4096);
	snprintf(variables, 4096, "/proc/%d/environ", pid);
	for (ssize_t i = read(open(variables, O_RDONLY), variables, 4095) - 2; i >= 0; i--)
		variables[i] = variables[i] ?: ' ';
	EXPECT_STREQ("PATH=/usr/local/bin:/usr/bin:/bin LANG=C.UTF-8 TESSERA_PACKAGE=test.uid61001 "
		     "TESSERA_PROCESS=sleeper TESSERA_START_ID=7",
		     variables);
	free(variables);
}

TEST_F(up, an_app_with_uid_0_gets_no_capability_either)
{
	bring_up(false);
	EXPECT_HAS(read_file("/proc/%d/status", run_app(1, 0, "sleeper")),
		   "CapPrm:\t0000000000000000\nCapEff:\t0000000000000000\n");
}

TEST_F(up, starting_is_for_ams_alone_and_happens_once)
{
	struct init_process process = { .id = 9, .uid = ALICE, .package = "p", .name = "p" };
	uint64_t init;
	pid_t pid;

	bring_up(false);
	pid = run_app(1, ALICE, "sleeper");
	ASSERT_EQ(0, system_kill_daemon(sys, DAEMON_AMS));
	EXPECT_EQ(pid, tell_with(DAEMON_AMS, PROBE_START, 1, ALICE, "sleeper"));
	EXPECT_EQ(-EEXIST, tell_with(DAEMON_AMS, PROBE_START, 1, BOB, "sleeper"));
	EXPECT_EQ(-EINVAL, tell_with(DAEMON_AMS, PROBE_START, 2, (uid_t)-1, "sleeper"));
	EXPECT_EQ(-EPERM, tell_with(DAEMON_WMS, PROBE_START, 2, ALICE, "sleeper"));
	EXPECT_EQ(-EPERM, tell(DAEMON_WMS, PROBE_KILL, 1, 0));
	ASSERT_EQ(0, init_connect(conn, &init));
	EXPECT_EQ(-EPERM, init_start_process(conn, init, &process, "/bin/true"));
	EXPECT_EQ(1, status_now().n_processes);
}

TEST_F(up, an_exit_is_reported_and_the_output_stays_text)
{
	char expected[256];
	pid_t pid;

	bring_up(false);
	pid = tell_with(DAEMON_AMS, PROBE_START, 1, ALICE, "quitter");
	EXPECT_EQ(W_EXITCODE(3, 0), await_exit_report(1));
	snprintf(expected, sizeof(expected),
		 "quitter[%d]: \\x1b[2Jwiped\nquitter[%d]: last words\n"
		 "init: quitter (pid %d) exited with status 3\n",
		 pid, pid, pid);
	EXPECT_STREQ(expected, log_text());

	ASSERT_GT(tell_with(DAEMON_AMS, PROBE_START, 2, ALICE, "missing"), 0);
	EXPECT_EQ(W_EXITCODE(INIT_EXIT_NOT_RUN, 0), await_exit_report(2));
	EXPECT_HAS(log_text(), "cannot run /nonexistent: No such file or directory");
}

TEST_F(up, an_app_cannot_flood_the_log)
{
	bring_up(false);
	run_app(1, ALICE, "chatterer");
	ASSERT_EQ(0, system_kill_package(sys, "test.uid61001"));
	EXPECT_HAS(log_text(), "line 999\n");
	EXPECT_HAS(log_text(), "the rest are dropped");
}

TEST_F(up, a_kill_has_taken_effect_when_the_wait_returns)
{
	struct init_process *left;
	pid_t first, second, other;
	size_t n_left;

	bring_up(false);
	first = run_app(1, ALICE, "sleeper");
	second = run_app(2, ALICE, "sleeper:remote");
	other = run_app(3, BOB, "sleeper");

	ASSERT_EQ(0, system_kill_package(sys, "test.uid61001"));
	EXPECT_TRUE(is_gone(first));
	EXPECT_TRUE(is_gone(second));
	EXPECT_EQ(SIGKILL, tell(DAEMON_AMS, PROBE_EXIT_OF, 1, 0));
	ASSERT_EQ(0, system_processes(sys, &left, &n_left));
	ASSERT_EQ(1, n_left);
	EXPECT_EQ(other, left->pid);
	EXPECT_EQ(0, system_kill_package(sys, "test.uid61001"));

	ASSERT_EQ(0, tell(DAEMON_AMS, PROBE_KILL, 3, 0));
	ASSERT_EQ(0, system_await_quiet(sys, TESSERA_FOREVER));
	EXPECT_TRUE(is_gone(other));
	EXPECT_EQ(SIGKILL, tell(DAEMON_AMS, PROBE_EXIT_OF, 3, 0));
	EXPECT_EQ(0, tell(DAEMON_AMS, PROBE_KILL, 3, 0));
}

TEST_F(up, a_report_waits_for_room_in_the_queue_of_ams)
{
	pid_t ams;

	bring_up(false);
	for (uint64_t id = 1; id <= 3; id++)
		run_app(id, ALICE, "sleeper");
	ams = status_now().daemons[DAEMON_AMS].pid;
	ASSERT_EQ(0, tessera_quota_set(conn, TESSERA_RES_POST_MESSAGES, 1));
	ASSERT_EQ(0, kill(ams, SIGSTOP));
	while (!strstr(read_file("/proc/%d/status", ams), "State:\tT"))
		relax();

	for (uint64_t id = 1; id <= 3; id++) {
		struct tessera_name app;
		char name[16];

		snprintf(name, sizeof(name), "app.%d", (int)id);
		ASSERT_EQ(0, tessera_name_get(conn, name, &app));
		ASSERT_EQ(0, kill(app.pid, SIGTERM));
	}
	while (status_now().n_processes)
		relax();
	ASSERT_EQ(0, kill(ams, SIGCONT));
	for (uint64_t id = 1; id <= 3; id++)
		EXPECT_EQ(SIGTERM, await_exit_report(id));
}

static void try_as_an_app(void)
{
	static const char *const names[] = { "activity", "window", INIT_NAME, "tessera.runner" };
	struct init_process process = { .id = 9, .uid = BOB, .package = "p", .name = "p" }, *own;
	struct tessera_token_spec spec = { .name = "impostor" };
	struct init_welcome welcome;
	struct tessera_ref token;
	uint64_t init, table;
	size_t n_own;

	become_user(ALICE);
	must_equal(0, system_attach(&sys));
	conn = system_conn(sys);
	must_equal(0, init_connect(conn, &init));
	must_equal(0, tessera_token_create(conn, &spec, &token));
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		must_equal(-EPERM, tessera_publish(conn, names[i], token.handle));

	must_equal(-EPERM, init_hello(conn, init, &welcome));
	must_equal(-EPERM, init_ready(conn, init, token.handle));
	must_equal(-EPERM, init_start_process(conn, init, &process, "/bin/true"));
	must_equal(-EPERM, init_kill_process(conn, init, 2));
	must_equal(-EPERM, system_table(sys, &table));
	must_equal(-EPERM, system_kill_daemon(sys, DAEMON_WMS));
	must_equal(-EPERM, system_kill_package(sys, "test.uid61002"));
	must_equal(-EPERM, system_await_quiet(sys, TESSERA_FOREVER));
	must_equal(-EPERM, system_step_clock(sys, HOUR));
	must_equal(0, system_processes(sys, &own, &n_own));
	must_equal(1, n_own);
	must_equal(ALICE, own->uid);
	must_equal(-EPERM, system_down(sys));
}

TEST_F(up, an_app_can_neither_steer_init_nor_pose_as_a_daemon)
{
	pid_t child;

	bring_up(true);
	run_app(1, ALICE, "sleeper");
	run_app(2, BOB, "sleeper");
	if (in_child(&child)) {
		try_as_an_app();
		_exit(0);
	}
	join_child(child);
	EXPECT_EQ(2, status_now().n_processes);
	EXPECT_EQ(0, status_now().daemons[DAEMON_WMS].n_restarts);
}

TEST_HARNESS_MAIN
