// SPDX-License-Identifier: GPL-2.0-only
/* Who may do what to an activity, a process and a package. */
#include "ams/harness.h"
#include "android/am_wire.h"

static void must_refuse_reports(const struct activity_manager *am, uint64_t token)
{
	must_equal(-EPERM, am_activity_resumed(am, token));
	must_equal(-EPERM, am_activity_paused(am, token));
	must_equal(-EPERM, am_activity_stopped(am, token, NULL, 0));
	must_equal(-EPERM, am_activity_destroyed(am, token));
	must_equal(-EPERM, am_activity_idle(am, token));
}

static int start_from(const struct activity_manager *am, uint64_t token)
{
	struct start_request request = { .source = token, .display = AM_ANY_DISPLAY };

	intent_init(&request.intent, POLITE_MAIN, 0, NULL);
	return am_start_activity(am, &request, NULL);
}

TEST_F(ams, holding_a_token_is_not_owning_it)
{
	uint64_t activity = stage_launch(&stage, POLITE_MAIN), token;
	struct activity_manager am;
	pid_t child;

	if (in_stranger(&child, ALICE, &am, activity, &token)) {
		must_refuse_reports(&am, token);
		must_equal(-EPERM, start_from(&am, token));
		must_equal(-EPERM, am_finish_activity(&am, token, 0, NULL, true));
		must_equal(-EPERM, am_finish_activity(&am, token, 0, NULL, false));
		must(says(-EPERM, "polite/.Main belongs to uid 10000, not to uid 61001"));
		_exit(0);
	}
	join_child(child);
	EXPECT_EQ(ACTIVITY_RESUMED, stage_state(&stage, activity));
	EXPECT_EQ(1, count_activities(admin));
}

TEST_F(ams, another_process_of_the_uid_may_finish_but_not_report)
{
	uint64_t activity = stage_launch(&stage, POLITE_MAIN), token;
	struct activity_manager am;
	pid_t child;

	if (in_stranger(&child, polite_uid, &am, activity, &token)) {
		must_refuse_reports(&am, token);
		must(says(-EPERM, "does not run polite/.Main"));
		must_equal(0, am_finish_activity(&am, token, 0, NULL, false));
		_exit(0);
	}
	join_child(child);
	stage_await(&stage, activity, STAGE_GONE);
}

TEST_F(ams, a_token_must_be_an_activitys_unless_it_is_dead)
{
	const struct tessera_token_spec spec = { .name = POLITE_MAIN };
	uint64_t activity = stage_launch(&stage, POLITE_MAIN);
	struct tessera_ref token;

	ASSERT_EQ(0, tessera_token_create(admin->conn, &spec, &token));
	must_refuse_reports(admin, token.handle);
	must_refuse_reports(admin, 0);
	EXPECT_EQ(-EPERM, start_from(admin, token.handle));
	EXPECT_EQ(-EPERM, am_finish_activity(admin, token.handle, 0, NULL, false));

	ASSERT_EQ(0, am_get_token(admin, activity, &token));
	ASSERT_EQ(0, am_force_stop(admin, PUPPET_POLITE));
	EXPECT_EQ(0, am_activity_paused(admin, token.handle));
	EXPECT_EQ(0, am_finish_activity(admin, token.handle, 0, NULL, false));
	EXPECT_EQ(-ESRCH, am_get_token(admin, activity, &token));
}

TEST_F(ams, only_a_started_process_attaches_and_only_with_its_own_token)
{
	struct activity_manager am;
	pid_t child;

	stage_install(&stage, PUPPET_IMPOSTOR, "puppet");
	stage_launch(&stage, PUPPET_IMPOSTOR "/.Main");
	stage_await_name(&stage, PUPPET_REFUSED);

	uid_t uid = stage_install(&stage, PUPPET_MUTE, "puppet");

	ASSERT_EQ(0, try_start(admin, PUPPET_MUTE "/.Main", 0, NULL));
	if (in_stranger(&child, uid, &am, 0, NULL)) {
		const struct tessera_token_spec spec = { .name = "thread" };
		struct app_binding binding;
		struct tessera_ref thread;

		must_equal(0, tessera_token_create(am.conn, &spec, &thread));
		must_equal(-EPERM, am_attach_application(&am, thread.handle, &binding));
		must(says(-EPERM, "did not start pid"));
		_exit(0);
	}
	join_child(child);
}

TEST_F(ams, not_even_the_system_uid_administers)
{
	const struct package_info package = { .name = "mine", .uid = ALICE };
	const struct component_info component = { .name = ".Mine" };
	uint64_t activity = stage_launch(&stage, POLITE_MAIN);
	struct activity_manager am;
	struct tessera_ref token;
	pid_t child;

	if (in_stranger(&child, PACKAGE_SYSTEM_UID, &am, 0, NULL)) {
		must_equal(-EPERM, am_install_package(&am, &package, NULL));
		must_equal(-EPERM, am_uninstall_package(&am, PUPPET_POLITE));
		must_equal(-EPERM, am_add_component(&am, PUPPET_POLITE, &component));
		must_equal(-EPERM, am_force_stop(&am, PUPPET_POLITE));
		must_equal(-EPERM, am_start_process(&am, PUPPET_POLITE, ":more", NULL));
		must_equal(-EPERM, am_add_display(&am, 1, NULL));
		must_equal(-EPERM, am_remove_display(&am, 1));
		must_equal(-EPERM, am_rotate(&am, 0));
		must_equal(-EPERM, am_back(&am, 0));
		must_equal(-EPERM, am_move_task(&am, activity, AM_ANY_DISPLAY));
		must_equal(-EPERM, am_set_timeout(&am, AM_TIMEOUT_PAUSE, 1));
		must_equal(-EPERM, am_get_token(&am, activity, &token));
		must_equal(0, count_activities(&am));
		_exit(0);
	}
	join_child(child);
	if (in_stranger(&child, polite_uid, &am, 0, NULL))
		_exit(count_activities(&am) != 1);
	join_child(child);
}

TEST_F(ams, a_bad_package_leaves_the_installed_one_running)
{
	struct component_info alias = { .name = ".Alias", .target = ".Missing" };
	struct package_info info = { .name = PUPPET_POLITE, .uid = PACKAGE_ANY_UID };
	uint64_t activity = stage_launch(&stage, POLITE_MAIN);

	info.program = "relative";
	EXPECT_EQ(-EINVAL, am_install_package(admin, &info, NULL));
	EXPECT_TRUE(says(-EINVAL, "absolute path"));
	info.program = NULL;
	info.components = &alias;
	info.n_components = 1;
	EXPECT_EQ(-EINVAL, am_install_package(admin, &info, NULL));
	EXPECT_TRUE(says(-EINVAL, "not declared before it"));
	info.name = "two words";
	EXPECT_EQ(-EINVAL, am_install_package(admin, &info, NULL));
	EXPECT_TRUE(says(-EINVAL, "not a package name"));
	EXPECT_EQ(-EINVAL, am_uninstall_package(admin, PACKAGE_SYSTEM));
	EXPECT_EQ(ACTIVITY_RESUMED, stage_state(&stage, activity));

	EXPECT_EQ(0, am_uninstall_package(admin, PUPPET_POLITE));
	EXPECT_EQ(STAGE_GONE, stage_state(&stage, activity));
	EXPECT_EQ(-ESRCH, try_start(admin, POLITE_MAIN, 0, NULL));
	EXPECT_TRUE(says(-ESRCH, "not installed"));
}

TEST_F(ams, an_alias_starts_its_target_unless_it_is_disabled)
{
	const struct component_info on = { .name = "other.On", .target = "polite.Single" };
	const struct component_info off = { .name = ".Off", .target = ".Main", .disabled = true };
	struct package_dump dump;

	ASSERT_EQ(0, am_add_component(admin, PUPPET_POLITE, &on));
	ASSERT_EQ(0, am_add_component(admin, PUPPET_POLITE, &off));
	EXPECT_EQ(stage_launch(&stage, "polite/other.On"), stage_launch(&stage, "polite/.Single"));
	EXPECT_EQ(-ESRCH, try_start(admin, "polite/.Off", 0, NULL));
	EXPECT_TRUE(says(-ESRCH, "disabled"));

	ASSERT_EQ(0, am_dump_packages(admin, PUPPET_POLITE, &dump));
	ASSERT_EQ(4, dump.packages[0].n_components);
	EXPECT_STREQ("polite.Single", dump.packages[0].components[2].target);
	EXPECT_EQ(LAUNCH_SINGLE_TASK, dump.packages[0].components[2].launch_mode);
	package_dump_deinit(&dump);
}

TEST_F(ams, a_malformed_call_changes_nothing)
{
	struct tessera_parcel *request = am_request_new(admin);
	uint64_t activity = stage_launch(&stage, POLITE_MAIN);

	tessera_write_u32(request, 0);
	ASSERT_EQ(0, tessera_post(admin->conn, admin->handle, AM_BACK, request, TESSERA_FOREVER));
	tessera_write_u32(request, 0);
	EXPECT_EQ(-EBADMSG, am_call(admin, AM_BACK, request, NULL));
	EXPECT_EQ(-ENODEV, am_back(admin, 7));
	EXPECT_EQ(-ENODEV, am_move_task(admin, activity, 7));
	EXPECT_EQ(-EEXIST, am_add_display(admin, 0, NULL));
	EXPECT_EQ(-EINVAL, am_remove_display(admin, 0));
	EXPECT_EQ(-EINVAL, try_start(admin, "no-slash", 0, NULL));
	EXPECT_EQ(ACTIVITY_RESUMED, stage_state(&stage, activity));
}

TEST_HARNESS_MAIN
