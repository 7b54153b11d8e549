// SPDX-License-Identifier: GPL-2.0-only
/* Apps that never come, crash, stop reading or start without end hold up nobody else. */
#include "ams/harness.h"

static enum launch_end end_of_launch(const char *component)
{
	struct launch_report report;
	struct start_result result;

	must_equal(0, try_start(admin, component, 0, &result));
	must_equal(0, am_wait_launched(admin, result.top, &report));
	return report.end;
}

TEST_F(ams, a_start_says_what_it_did)
{
	struct start_result result;
	uint64_t first;

	ASSERT_EQ(0, try_start(admin, POLITE_MAIN, 0, &result));
	EXPECT_EQ(START_SUCCESS, result.outcome);
	EXPECT_EQ(LAUNCH_STATE_COLD, result.launch_state);
	first = stage_launch(&stage, POLITE_MAIN);
	EXPECT_EQ(result.activity, first);

	ASSERT_EQ(0, try_start(admin, POLITE_MAIN, 0, &result));
	EXPECT_EQ(START_DELIVERED_TO_TOP, result.outcome);
	ASSERT_EQ(0, try_start(admin, "polite/.Single", 0, &result));
	EXPECT_EQ(LAUNCH_STATE_WARM, result.launch_state);
	stage_await(&stage, first, ACTIVITY_STOPPED);

	stage_install(&stage, "other", "puppet");
	stage_launch(&stage, "other/.Main");
	ASSERT_EQ(0, try_start(admin, POLITE_MAIN, 0, &result));
	EXPECT_EQ(START_TASK_TO_FRONT, result.outcome);
	EXPECT_EQ(LAUNCH_STATE_HOT, result.launch_state);
	EXPECT_EQ(first, result.activity);
	EXPECT_NE(first, result.top);
}

TEST_F(ams, saved_state_outlives_both_the_app_and_the_daemon)
{
	uint64_t activity = stage_launch(&stage, POLITE_MAIN);

	stage_install(&stage, "other", "puppet");
	stage_launch(&stage, "other/.Main");
	stage_await(&stage, activity, ACTIVITY_STOPPED);
	ASSERT_EQ(0, system_kill_package(stage.system, PUPPET_POLITE));
	ASSERT_EQ(0, system_kill_daemon(stage.system, DAEMON_AMS));
	EXPECT_EQ(activity, stage_launch(&stage, POLITE_MAIN));
	stage_await_name(&stage, PUPPET_RESTORED);
}

TEST_F(ams, an_app_that_cannot_come_up_is_given_up)
{
	uint64_t below = stage_launch(&stage, POLITE_MAIN);

	stage_install(&stage, "missing", "no-such-program");
	stage_install(&stage, PUPPET_CRASH, "puppet");
	stage_install(&stage, PUPPET_QUIT, "puppet");
	EXPECT_EQ(LAUNCH_END_GONE, end_of_launch("missing/.Main"));
	EXPECT_EQ(LAUNCH_END_GONE, end_of_launch(PUPPET_CRASH "/.Main"));
	EXPECT_EQ(LAUNCH_END_GONE, end_of_launch(PUPPET_QUIT "/.Main"));
	stage_await(&stage, below, ACTIVITY_RESUMED);
	EXPECT_EQ(1, count_activities(admin));
}

TEST_F(ams, a_process_that_does_not_attach_is_killed_and_its_activity_left)
{
	struct launch_report report;
	struct start_result result;
	pid_t pid;

	stage_install(&stage, PUPPET_MUTE, "puppet");
	ASSERT_EQ(0, try_start(admin, PUPPET_MUTE "/.Main", 0, &result));
	pid = stage_pid(&stage, PUPPET_MUTE);
	EXPECT_EQ(0, system_step_clock(stage.system, 10 * SECOND - 1));
	EXPECT_EQ(1, system_step_clock(stage.system, 10 * SECOND));
	ASSERT_EQ(0, am_wait_launched(admin, result.top, &report));
	EXPECT_EQ(LAUNCH_END_TIMEOUT, report.end);
	ASSERT_EQ(0, system_await_quiet(stage.system, TESSERA_FOREVER));
	EXPECT_EQ(-1, kill(pid, 0));
	EXPECT_EQ(ACTIVITY_INITIALIZING, stage_state(&stage, result.activity));
	stage_launch(&stage, POLITE_MAIN);
}

TEST_F(ams, an_app_with_a_full_queue_loses_nothing_and_blocks_nobody)
{
	uint64_t activity = stage_launch(&stage, POLITE_MAIN);
	pid_t pid = stage_pid(&stage, PUPPET_POLITE);
	struct start_request elsewhere = { .request = ACTIVITY_NO_REQUEST, .display = 1 };
	struct start_result result;

	stage_install(&stage, "other", "puppet");
	ASSERT_EQ(0, am_add_display(admin, 1, NULL));
	ASSERT_EQ(0, tessera_quota_set(admin->conn, TESSERA_RES_POST_MESSAGES, 4));
	kill(pid, SIGSTOP);
	for (int i = 0; i < 10; i++)
		ASSERT_EQ(0, am_rotate(admin, 0));
	EXPECT_EQ(-EDQUOT, try_start(admin, POLITE_MAIN, INTENT_SINGLE_TOP, NULL));
	EXPECT_TRUE(says(-EDQUOT, "not reading its messages"));
	ASSERT_EQ(0, am_back(admin, 0));

	intent_init(&elsewhere.intent, "other/.Main", 0, NULL);
	ASSERT_EQ(0, am_start_activity(admin, &elsewhere, &result));
	stage_await(&stage, result.activity, ACTIVITY_RESUMED);
	ASSERT_EQ(0, system_kill_daemon(stage.system, DAEMON_AMS));

	/* The puppet dies of a gap in the sequence numbers. */
	kill(pid, SIGCONT);
	stage_await(&stage, activity, STAGE_GONE);
	EXPECT_EQ(pid, stage_pid(&stage, PUPPET_POLITE));
}

TEST_F(ams, starts_without_end_stop_at_the_starters_limit)
{
	struct activity_manager am;
	pid_t child;

	stage_install(&stage, PUPPET_MUTE, "puppet");
	if (in_stranger(&child, ALICE, &am, 0, NULL)) {
		for (int i = 0; i < AM_MAX_ACTIVITIES; i++)
			must_equal(0, try_start(&am, "mute/.Main", INTENT_MULTIPLE_TASK, NULL));
		must_equal(-EDQUOT, try_start(&am, POLITE_MAIN, 0, NULL));
		must(says(-EDQUOT, "uid 61001 has started 4096 activities"));
		_exit(0);
	}
	join_child(child);
	stage_launch(&stage, POLITE_MAIN);

	ASSERT_EQ(0, am_force_stop(admin, PUPPET_MUTE));
	if (in_stranger(&child, ALICE, &am, 0, NULL))
		_exit(-try_start(&am, "polite/.Single", 0, NULL));
	join_child(child);
}

TEST_F(ams, waiting_intents_processes_and_displays_have_limits)
{
	char name[16];

	stage_install(&stage, PUPPET_MUTE, "puppet");
	for (int i = 0; i <= AM_MAX_PENDING; i++)
		ASSERT_EQ(0, try_start(admin, "mute/.Single", 0, NULL));
	EXPECT_EQ(-EDQUOT, try_start(admin, "mute/.Single", 0, NULL));

	for (int i = 1; i <= AM_MAX_PROCESSES; i++) {
		snprintf(name, sizeof(name), ":%d", i);
		ASSERT_EQ(i < AM_MAX_PROCESSES ? 0 : -EDQUOT,
			  am_start_process(admin, PUPPET_MUTE, name, NULL));
	}
	for (int i = 1; i <= AM_MAX_DISPLAYS; i++)
		ASSERT_EQ(i < AM_MAX_DISPLAYS ? 0 : -EDQUOT, am_add_display(admin, i, NULL));
	stage_launch(&stage, POLITE_MAIN);
}

TEST_HARNESS_MAIN
