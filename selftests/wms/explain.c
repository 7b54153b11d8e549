// SPDX-License-Identifier: GPL-2.0-only
/* Each cause of a refusal has its own explanation. */
#include "android/ending.h"
#include "wms/harness.h"

#define AGO	    "#.# s ago"
#define FROM_MAIL   "from com.example.mail, pid #\n"
#define FROM_PLAYER "from com.example.player, pid #\n"
#define MADE_BY_AMS "made by ams " AGO ", held by example.player (pid #)"

/* The lines after the heading. */
#define LINES(rule, token, advice) "  rule   " rule "\n  token  " token "\n  try    " advice "\n"

static const char *why_not(struct actor *actor, struct wms_window window)
{
	must(actor_add(actor, "w", &window) < 0);
	return actor->verdict.explanation;
}

#define WHY_NOT(actor, ...) why_not(actor, (struct wms_window){ __VA_ARGS__ })

static uint64_t give(struct tessera_ref token)
{
	return actor_give(mail, token.handle, TESSERA_RIGHTS_ALL);
}

static uint64_t mails_activity(void)
{
	return give(register_activity(mail, "com.example.mail/.Inbox", TEST_TASK, 0, false));
}

TEST_F(wms, a_null_token)
{
	EXPECT_MATCH(WHY_NOT(mail, .type = 2),
		     "ADD_BAD_APP_TOKEN: window \"w\" (APPLICATION, display 0) " FROM_MAIL LINES(
			     "an application window needs an activity's token, and has none",
			     "null: an application or service context fills in no token",
			     "show it from an activity once one is resumed"));
	mails_activity();
	EXPECT_HAS(WHY_NOT(mail, .type = 2),
		   "show it from com.example.mail/.Inbox, which is resumed");
}

TEST_F(wms, a_forged_handle_and_a_revoked_grant)
{
	struct wms_refusals kept;
	const char *said;

	install_app(PLAYER, "player");
	launch(PLAYER "/.Main", "handles");
	said = transcript_until("played");
	EXPECT_MATCH(
		said,
		"RuntimeException: Adding window failed\n"
		"RuntimeException: window \"v\" (APPLICATION, display 0) " FROM_PLAYER LINES(
			"the driver sends only handles that this process holds",
			"none: the token, handle #, is forged or was released",
			"have the token given in a message;~") "RuntimeException: Adding window failed\n"
							       "RuntimeException: window \"v\" (APPLICATION, display 0) " FROM_PLAYER
								       LINES("the grant of the token was revoked, and the driver sends no revoked handle",
									     "#, com.example.player/.Main: " MADE_BY_AMS
									     ", revoked by example.player " AGO
									     " with the reason 5",
									     "ask for a new grant,~") "played handles\n");

	ASSERT_EQ(0, wms_get_refusals(&world.wms, &kept));
	ASSERT_EQ(2, kept.n_refusals);
	EXPECT_HAS(said, kept.refusals[0].text);
	EXPECT_HAS(said, kept.refusals[1].text);
	EXPECT_STREQ("com.example.player/.Main", kept.refusals[1].token_name);
}

static void ignore_notice(const struct tessera_notice *notice)
{
}

TEST_F(wms, a_finished_activity)
{
	struct tessera_describe_args token;
	struct tessera_ref compose;

	install_app(PLAYER, "player");
	ASSERT_EQ(0, am_get_token(&world.am, launch(PLAYER "/.Next", NULL), &compose));
	transcript_until("played");
	ASSERT_EQ(0, am_back(&world.am, 0));
	ASSERT_EQ(0, tessera_watch(world.conn, compose.handle, ignore_notice, NULL));
	ASSERT_EQ(0, tessera_serve_one(world.conn, TESSERA_FOREVER));
	ASSERT_EQ(0, tessera_describe(world.conn, compose.handle, &token));
	ASSERT_TRUE(token.state & TESSERA_STATE_DEAD);
	transcript_until("destroyed");

	launch(PLAYER "/.Main", "late");
	EXPECT_MATCH(
		transcript_until("played"),
		"BadTokenException: ~is not valid; is your activity running?\n"
		"ADD_BAD_APP_TOKEN: window \"late\" (APPLICATION, display 0) " FROM_PLAYER LINES(
			"an application window needs the token of a living activity",
			"#, com.example.player/.Next: " MADE_BY_AMS ", dropped by ams " AGO
			" because the activity finished",
			"dismiss the dialog in onDestroy, or show it from com.example.player/.Main,"
			" which is resumed") "played late\n");
}

TEST_F(wms, a_killed_process)
{
	struct tessera_ref victim;
	struct launch_report report;
	uint64_t id, token;

	install_app(PLAYER, "player");
	id = launch(PLAYER "/.Main", NULL);
	ASSERT_EQ(0, am_wait_launched(&world.am, id, &report));
	ASSERT_EQ(0, am_get_token(&world.am, id, &victim));
	token = give(victim);
	ASSERT_EQ(0, system_kill_package(world.system, PLAYER));
	ASSERT_EQ(0, system_sync_daemon(world.system, DAEMON_AMS, TESSERA_FOREVER));

	/* Who else held it is not mail's to know. */
	EXPECT_MATCH(WHY_NOT(mail, .type = 2, .layout_token = token),
		     "ADD_BAD_APP_TOKEN: ~\n" LINES(
			     "an application window needs the token of a living activity",
			     "#, com.example.player/.Main: made by ams " AGO
			     ", held by explain (pid #), dropped by ams " AGO
			     " because the activity's process died",
			     "watch the token to hear when its process is killed, or ~"));
}

TEST_F(wms, a_token_whose_owner_is_gone)
{
	struct tessera_conn *root = world.conn;
	uint64_t token;

	ASSERT_EQ(0, tessera_open(&world.conn));
	ASSERT_EQ(0, wms_connect(&world.wms, world.conn));
	token = give(register_token("dream", TESSERA_TYPE_DREAM, 0));
	tessera_close(world.conn);
	world.conn = root;
	EXPECT_MATCH(WHY_NOT(mail, .type = TESSERA_TYPE_DREAM, .layout_token = token),
		     "ADD_BAD_APP_TOKEN: ~\n" LINES(
			     "DREAM needs a token ~, and a dead one is in no table",
			     "#, dream: ~, ended " AGO
			     " because its owner, pid #, was killed or exited",
			     "~"));
}

TEST_F(wms, the_wrong_kind_of_token)
{
	uint64_t paper = give(register_token("paper", TESSERA_TYPE_WALLPAPER, 0));
	struct wms_window main = { .type = 1, .layout_token = mails_activity() };
	uint64_t loose = actor_token(mail, "loose").handle;

	ASSERT_EQ(0, actor_add(mail, "main", &main));
	EXPECT_MATCH(
		WHY_NOT(mail, .type = 2, .layout_token = paper),
		"ADD_NOT_APP_TOKEN: ~\n" LINES(
			"an application window needs an activity's token, and this is another kind",
			"#, paper: ~; registered for WALLPAPER on display 0",
			"use a type that fits this token, or ~"));
	EXPECT_MATCH(WHY_NOT(mail, .type = TESSERA_TYPE_DREAM, .layout_token = paper),
		     "ADD_BAD_APP_TOKEN: ~\n" LINES("DREAM needs ~, and this is one for WALLPAPER",
						    "#, paper: ~", "~addWindowToken"));
	EXPECT_MATCH(
		WHY_NOT(mail, .type = 2, .layout_token = main.client),
		"ADD_BAD_APP_TOKEN: ~\n" LINES(
			"~, not a view's window token",
			"#, main: ~; the client of a window of type BASE_APPLICATION on display 0",
			"use APPLICATION_PANEL ~"));
	EXPECT_MATCH(WHY_NOT(mail, .type = 1000, .layout_token = main.layout_token),
		     "ADD_BAD_SUBWINDOW_TOKEN: ~\n" LINES(
			     "a sub-window needs its parent's window token, not ~",
			     "~; an activity's token on display 0", "pass a view's window token~"));
	EXPECT_MATCH(WHY_NOT(mail, .type = 2, .layout_token = loose),
		     "ADD_BAD_APP_TOKEN: ~\n" LINES("~ that the activity manager registered",
						    "#, loose: ~; not in the table",
						    "in an embedded activity ~"));
}

TEST_F(wms, a_removed_token)
{
	struct tessera_ref inbox = register_activity(mail, "inbox", TEST_TASK, 0, false);
	struct wms_window main = { .type = 1, .layout_token = give(inbox) };

	ASSERT_EQ(0, actor_add(mail, "main", &main));
	ASSERT_EQ(0, wms_remove_window_token(&world.wms, inbox.handle, 0));
	EXPECT_MATCH(WHY_NOT(mail, .type = 2, .layout_token = main.layout_token),
		     "ADD_BAD_APP_TOKEN: ~\n" LINES(
			     "an application window needs a token that has not been removed",
			     "~; removed from display 0 by uid 0 (pid #) " AGO,
			     "show it from an activity once one is resumed"));
	EXPECT_MATCH(WHY_NOT(mail, .type = 1000, .layout_token = main.client),
		     "ADD_BAD_APP_TOKEN: ~\n" LINES(
			     "a sub-window needs a parent whose own token is still in the table",
			     "~; that window's token was removed by uid 0", "remove the parent~"));
}

TEST_F(wms, a_popup_before_attach)
{
	install_app(PLAYER, "player");
	launch(PLAYER "/.Main", "early");
	EXPECT_MATCH(
		transcript_until("played"),
		"BadTokenException: ~token null is not valid; is your activity running?\n"
		"ADD_BAD_SUBWINDOW_TOKEN: window \"hint\" (APPLICATION_PANEL, display 0) ~\n" LINES(
			"a sub-window needs the window token of an attached view",
			"null: a view has no window token until it is attached~",
			"show the popup from onAttachedToWindow or later~") "played early\n");
}

TEST_F(wms, a_popup_on_a_popup_or_on_a_removed_window)
{
	struct wms_window main = { .type = 1, .layout_token = mails_activity() };
	struct wms_window menu = { .type = TESSERA_TYPE_APPLICATION_PANEL };

	ASSERT_EQ(0, actor_add(mail, "main", &main));
	menu.layout_token = main.client;
	ASSERT_EQ(0, actor_add(mail, "menu", &menu));
	EXPECT_MATCH(
		WHY_NOT(mail, .type = 1000, .layout_token = menu.client),
		"ADD_BAD_SUBWINDOW_TOKEN: ~\n" LINES(
			"a sub-window cannot be the parent of another",
			"#, menu: ~; the client of a window of type APPLICATION_PANEL on display 0",
			"show it as a drop-down, which attaches it to window \"main\""));
	actor_remove(mail, main.client);
	EXPECT_HAS(WHY_NOT(mail, .type = 1000, .layout_token = main.client),
		   "this token is not or no longer a window's");
}

TEST_F(wms, the_wrong_display)
{
	struct actor *cast = actor_new((struct wms_package){ "com.example.cast" });
	struct wms_window main = { .type = 1, .layout_token = mails_activity() };
	uint64_t dream;

	ASSERT_EQ(0, wms_add_display(&world.wms, &(struct wms_display){ 1 }));
	ASSERT_EQ(0, wms_add_display(&world.wms, &(struct wms_display){ 2, true, cast->uid }));
	dream = give(register_token("dream", TESSERA_TYPE_DREAM, 2));
	ASSERT_EQ(0, actor_add(mail, "main", &main));

	EXPECT_MATCH(WHY_NOT(mail, .type = 1000, .layout_token = main.client, .display = 1),
		     "ADD_BAD_APP_TOKEN: ~\n" LINES(
			     "a sub-window must name its parent's display, which is 0, not 1", "~",
			     "add it on display 0,~"));
	EXPECT_MATCH(WHY_NOT(mail, .type = 2037, .display = 9),
		     "ADD_INVALID_DISPLAY: window \"w\" (PRESENTATION, display 9) ~\n" LINES(
			     "a window needs a display, and there is no display 9", "null", "~"));
	EXPECT_MATCH(WHY_NOT(mail, .type = TESSERA_TYPE_DREAM, .layout_token = dream),
		     "ADD_INVALID_DISPLAY: ~\n" LINES(
			     "display 2 is private to com.example.cast and ~",
			     "~; it leads there, although display 0 was asked for", "~"));
	EXPECT_HAS(WHY_NOT(cast, .type = TESSERA_TYPE_PRIVATE_PRESENTATION),
		   "needs a private display, and display 0 is public");
	ASSERT_EQ(0, wms_remove_display(&world.wms, 2));
	EXPECT_HAS(WHY_NOT(mail, .type = TESSERA_TYPE_DREAM, .layout_token = dream),
		   "; removed together with display 2 ");
}

TEST_F(wms, each_missing_permission)
{
	struct actor *banned =
		actor_new((struct wms_package){ "banned", .alert_op = ALERT_OP_ERRORED });
	struct actor *inner =
		actor_new((struct wms_package){ "inner", 0, 0, PERMISSION_INTERNAL_SYSTEM_WINDOW });
	const int32_t overlay = TESSERA_TYPE_APPLICATION_OVERLAY;
	uint64_t key = actor_token(mail, "key").handle;
	struct wms_refusals kept;

	EXPECT_HAS(WHY_NOT(mail, .type = 2037, .private_flags = 0x100000),
		   "rule   IS_ROUNDED_CORNERS_OVERLAY needs INTERNAL_SYSTEM_WINDOW\n");
	EXPECT_HAS(
		WHY_NOT(mail, .type = TESSERA_TYPE_SYSTEM_DIALOG),
		"rule   SYSTEM_DIALOG is a type of the system, and needs INTERNAL_SYSTEM_WINDOW");
	EXPECT_HAS(WHY_NOT(mail, .type = TESSERA_TYPE_PHONE),
		   "on, PHONE needs INTERNAL_SYSTEM_WINDOW, and com.example.mail targets 29\n");
	EXPECT_HAS(
		WHY_NOT(mail, .type = overlay),
		"needs SYSTEM_ALERT_WINDOW or the user's consent, and com.example.mail has neither");
	EXPECT_HAS(WHY_NOT(banned, .type = overlay), "consent, which is denied to banned\n");
	EXPECT_HAS(WHY_NOT(mail, .type = overlay, .package = "nope"),
		   "needs an installed package, and \"nope\" is none\n");
	EXPECT_HAS(WHY_NOT(mail, .type = overlay, .package = "banned"),
		   "needs the caller's own package, and banned belongs to uid");
	EXPECT_MATCH(WHY_NOT(inner, .type = TESSERA_TYPE_STATUS_BAR),
		     "SecurityException: ~\n" LINES("STATUS_BAR needs STATUS_BAR_SERVICE on top ~",
						    "null", "~"));
	EXPECT_HAS(WHY_NOT(mail, .type = 2037, .private_flags = 0x400000),
		   "rule   IS_SCREEN_DECOR needs STATUS_BAR_SERVICE\n");

	act_as(mail);
	ASSERT_EQ(-EPERM, wms_add_window_token(&mail->session.service, key, TESSERA_TYPE_DREAM, 0));
	ASSERT_EQ(0, wms_get_refusals(&mail->session.service, &kept));
	EXPECT_MATCH(kept.refusals[kept.n_refusals - 1].text,
		     "SecurityException: token \"key\" (DREAM, display 0) " FROM_MAIL LINES(
			     "~ needs MANAGE_APP_TOKENS", "#, key: ~", "~"));
}

TEST_F(wms, toasts)
{
	struct actor *old = actor_new((struct wms_package){ "old", .target_sdk = 25 });
	uint64_t token;

	EXPECT_HAS(WHY_NOT(mail, .type = TESSERA_TYPE_TOAST), "a toast needs a living toast token");
	EXPECT_HAS(WHY_NOT(mail, .type = TESSERA_TYPE_TOAST, .package = "old"),
		   "a toast may not name old, which belongs to uid");
	ADD(old, "first", .type = TESSERA_TYPE_TOAST, .flags = TESSERA_FLAG_NOT_FOCUSABLE);
	EXPECT_HAS(WHY_NOT(old, .type = TESSERA_TYPE_TOAST),
		   "one toast at a time on a display, and no window has the focus");

	act_as(mail);
	ASSERT_EQ(0, wms_enqueue_toast(&mail->session, 0, TESSERA_TOAST_SHORT, &token));
	act_as(NULL);
	world_pass_time(2000);
	EXPECT_MATCH(WHY_NOT(mail, .type = TESSERA_TYPE_TOAST, .layout_token = token),
		     "ADD_BAD_APP_TOKEN: ~\n" LINES("~",
						    "#, toast: ~ because the toast's time was up",
						    "keep the main thread free~"));
}

TEST_F(wms, clients_slots_and_rights)
{
	struct actor *bars = actor_new((struct wms_package){ "bars", 0, 0, PERMISSIONS_ALL });
	struct wms_window splash = { .type = 3, .layout_token = mails_activity() };
	uint64_t dead = actor_token(mail, "dead").handle, weak;

	ASSERT_EQ(0, actor_add(mail, "splash", &splash));
	ASSERT_EQ(0, ADD(bars, "secret", .type = TESSERA_TYPE_STATUS_BAR));
	ASSERT_EQ(0, tessera_token_drop(mail->conn, dead, ENDING_VIEW_RELEASED));
	ASSERT_EQ(0, tessera_derive(mail->conn, splash.layout_token, TESSERA_RIGHT_CALL, &weak));

	EXPECT_HAS(WHY_NOT(mail, .type = 500), "(500, display 0)");
	EXPECT_HAS(WHY_NOT(mail, .type = 500),
		   "a window type lies in 1-99, 1000-1999 or 2000-2999");
	EXPECT_HAS(WHY_NOT(mail, .type = 2037, .client = splash.client),
		   "a client stands for one window, and that is window \"splash\"\n");
	EXPECT_HAS(WHY_NOT(mail, .type = 3, .layout_token = splash.layout_token),
		   "an activity has one starting window, and that is window \"splash\"\n");
	EXPECT_HAS(WHY_NOT(actor_clone(&(struct actor){ 1000, "system" }), .type = 2000),
		   "a display has one STATUS_BAR, and that is a window of bars\n");
	EXPECT_MATCH(WHY_NOT(mail, .type = 2037, .client = dead),
		     "ADD_APP_EXITING: ~\n" LINES("a window needs a living client",
						  "null; the client is #, dead: ~ was freed~",
						  "~"));
	EXPECT_HAS(WHY_NOT(mail, .type = 2, .layout_token = weak),
		   "the handle to the token needs the right to attach windows");
	EXPECT_HAS(WHY_NOT(mail, .type = 2037, .client = weak),
		   "the handle to a window's client needs the right to attach");
}

TEST_F(wms, names_stay_text)
{
	uint64_t token = actor_token(mail, "\x1b[2J\n  try    lie").handle;

	ADD(mail, "a\nb", .type = 2, .layout_token = token);
	EXPECT_MATCH(mail->verdict.explanation,
		     "~window \"a\\nb\"~\n" LINES("~", "#, \\x1b[2J\\n  try    lie: ~", "~"));
}

TEST_HARNESS_MAIN
