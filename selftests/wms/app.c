// SPDX-License-Identifier: GPL-2.0-only
/* The app library, in apps that the activity manager starts. */
#include "wms/harness.h"

#define UNABLE "Unable to add window "

static const char *play(const char *scene)
{
	install_app(PLAYER, "player");
	launch(PLAYER "/.Main", scene);
	return transcript_until("played");
}

TEST_F(wms, exceptions_have_androids_words)
{
	EXPECT_MATCH(
		play("messages"),
		"BadTokenException: " UNABLE
		"-- token null is not valid; is your activity running?\n"
		"BadTokenException: " UNABLE "-- token Token{# com.example.player/.Main}"
		" is not valid; is your activity running?\n"
		"ok\n"
		"BadTokenException: " UNABLE "-- token Token{# show} is not for an application\n"
		"BadTokenException: " UNABLE "-- app for token null is exiting\n"
		"BadTokenException: " UNABLE "-- window Token{# com.example.player/.Main}"
		" has already been added\n"
		"BadTokenException: " UNABLE
		"Token{# v} -- permission denied for window type 2008\n"
		"InvalidDisplayException: " UNABLE "Token{# v}"
		" -- the specified display can not be found\n"
		"InvalidDisplayException: " UNABLE "Token{# v}"
		" -- the specified window type 500 is not valid\n"
		"IllegalStateException: View View{show}"
		" has already been added to the window manager.\n"
		"IllegalArgumentException: View=View{v} not attached to window manager\n"
		"RuntimeException: Adding window failed\n"
		"SecurityException: Package system not in UID 10000\n"
		"SecurityException: Requires MANAGE_APP_TOKENS permission\n"
		"AndroidRuntimeException: Calling startActivity() from outside of an Activity "
		" context requires the FLAG_ACTIVITY_NEW_TASK flag. Is this really what you want?\n"
		"played messages\n");
}

TEST_F(wms, exceptions_of_a_privileged_app)
{
	const struct wms_package privileged = { PLAYER, PACKAGE_FIRST_UID, 29, PERMISSIONS_ALL };

	install_app(PLAYER, "player");
	ASSERT_EQ(0, wms_set_package(&world.wms, &privileged));
	launch(PLAYER "/.Main", "bars");
	EXPECT_MATCH(transcript_until("played"),
		     "ok\n"
		     "BadTokenException: " UNABLE "Token{# two}"
		     " -- another window of type 2000 already exists\n"
		     "IllegalArgumentException: Can't map token ~ binder is null\n"
		     "played bars\n");
}

TEST_F(wms, structs_can_grow)
{
	EXPECT_MATCH(play("sizes"), "ok\n"
				    "IllegalArgumentException: ~\n"
				    "IllegalArgumentException: ~\n"
				    "IllegalArgumentException: ~component\n"
				    "0 -17\n"
				    "played sizes\n");
}

TEST_F(wms, an_embedded_activity_keeps_the_four_tokens_apart_and_gets_its_result)
{
	EXPECT_MATCH(play("tokens"), "ok\nok\nown=0 app=1 layout=1 window=0\nok\nok\n"
				     "played tokens\n");
	EXPECT_MATCH(transcript_until("result"), "played answer\nresult for tab: 7 42\n");
}

TEST_F(wms, leaks_are_logged_and_removed)
{
	play("leaks");
	EXPECT_MATCH(transcript_until("leaked ask"),
		     "destroyed leaks, finishing=1\n"
		     "WindowLeaked: Activity com.example.player.Main has leaked window View{menu}"
		     " that was originally added here\n"
		     "leaked menu\n"
		     "WindowLeaked: Activity com.example.player.Main has leaked window View{ask}"
		     " that was originally added here\n"
		     "leaked ask\n");
	EXPECT_STREQ("*stays", stack_of(0));
}

TEST_F(wms, an_activity_knows_in_on_pause_whether_it_is_finishing)
{
	play("leaving");
	ASSERT_EQ(0, am_rotate(&world.am, 0));
	EXPECT_STREQ("paused, finishing=0\n", transcript_until("paused"));
	transcript_until("played");
	ASSERT_EQ(0, am_back(&world.am, 0));
	EXPECT_STREQ("paused, finishing=1\n", transcript_until("paused"));
}

TEST_F(wms, saved_state_outlives_a_rotation_and_the_process)
{
	EXPECT_MATCH(play("count"), "instance 1\nplayed count\n");
	ASSERT_EQ(0, am_rotate(&world.am, 0));
	EXPECT_MATCH(transcript_until("played"),
		     "stopped\ndestroyed count, finishing=0\ninstance 2\nplayed count\n");

	/* The stop has been reported once the app has turned to its next transaction. */
	launch(PLAYER "/.Next", NULL);
	transcript_until("stopped");
	ASSERT_EQ(0, am_rotate(&world.am, 0));
	transcript_until("played");
	ASSERT_EQ(0, system_kill_package(world.system, PLAYER));
	EXPECT_MATCH(transcript_until("played"), "instance 3\nplayed count\n");
}

TEST_F(wms, an_app_rides_through_restarts_of_both_daemons)
{
	play("count");
	ASSERT_EQ(0, system_kill_daemon(world.system, DAEMON_WMS));
	ASSERT_EQ(0, system_kill_daemon(world.system, DAEMON_AMS));
	ASSERT_EQ(0, am_rotate(&world.am, 0));
	EXPECT_MATCH(transcript_until("played"),
		     "stopped\ndestroyed count, finishing=0\ninstance 2\nplayed count\n");
	EXPECT_STREQ("*com.example.player/.Main", stack_of(0));
}

TEST_F(wms, the_example_shows_its_dialog)
{
	struct launch_report report;

	install_app("com.example.greeter", "../../examples/greeter");
	ASSERT_EQ(0,
		  am_wait_launched(&world.am, launch("com.example.greeter/.Main", NULL), &report));
	EXPECT_MATCH(transcript_until("  try"),
		     "showing \"hello\"\n"
		     "BadTokenException: ~token null is not valid; is your activity running?\n"
		     "ADD_BAD_APP_TOKEN: window \"oops\" ~\n  rule ~\n  token ~\n"
		     "  try    show it from com.example.greeter/.Main, which is resumed\n");
	EXPECT_STREQ("com.example.greeter/.Main *hello", stack_of(0));
	ASSERT_EQ(0, am_back(&world.am, 0));
	EXPECT_STREQ("goodbye\n", transcript_until("goodbye"));
}

TEST(the_matcher_can_fail)
{
	EXPECT_TRUE(text_matches("pid 12: a b\n", "pid #: ~b\n"));
	EXPECT_FALSE(text_matches("pid x", "pid #"));
	EXPECT_FALSE(text_matches("a\nb", "~b"));
	EXPECT_FALSE(text_matches("ab", "a"));
	EXPECT_FALSE(text_matches("a", "ab"));
}

TEST_HARNESS_MAIN
