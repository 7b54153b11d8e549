// SPDX-License-Identifier: GPL-2.0-only
/* Who may do what at the window manager. */
#include "util/serial.h"
#include "wms/harness.h"

TEST_F(wms, an_app_cannot_pose_as_the_activity_manager)
{
	struct actor *actors[] = { mail, actor_clone(&(struct actor){ PACKAGE_SYSTEM_UID }) };
	struct tessera_ref inbox = register_activity(mail, "inbox", TEST_TASK, 0, false);
	const struct wms_package mighty = { "com.example.mail", mail->uid, 29, PERMISSIONS_ALL };
	const struct wms_app_state state = { TEST_TASK };
	char *before = describe_state();

	for (size_t i = 0; i < ARRAY_SIZE(actors); i++) {
		struct wms_client *wms = &actors[i]->session.service;
		const struct wms_app_token own = { actor_token(actors[i], "own").handle, 0, state };

		act_as(actors[i]);
		EXPECT_EQ(-EPERM, wms_set_package(wms, &mighty));
		EXPECT_EQ(-EPERM, wms_remove_package(wms, PACKAGE_SYSTEM));
		EXPECT_EQ(-EPERM, wms_add_display(wms, &(struct wms_display){ 1 }));
		EXPECT_EQ(-EPERM, wms_remove_display(wms, 1));
		EXPECT_EQ(-EPERM, wms_set_task(wms, &(struct wms_task){ 5 }));
		EXPECT_EQ(-EPERM, wms_remove_task(wms, TEST_TASK));
		EXPECT_EQ(-EPERM, wms_update_app_token(wms, inbox.id, &state));
		EXPECT_EQ(-EPERM, wms_add_app_token(wms, &own));
		EXPECT_HAS(tessera_strerror(-EPERM), "addAppToken is for the activity manager");
		act_as(NULL);
	}
	EXPECT_STREQ(before, describe_state());
	EXPECT_EQ(TESSERA_ADD_PERMISSION_DENIED, ADD(mail, "bar", .type = TESSERA_TYPE_STATUS_BAR));
}

TEST_F(wms, a_second_registration_is_refused)
{
	struct tessera_ref inbox = register_activity(mail, "inbox", TEST_TASK, 0, false);
	struct wms_app_token again = { inbox.handle, mail->uid, { TEST_TASK, 5 }, true };
	char *before = describe_state();

	EXPECT_EQ(-EEXIST, wms_add_app_token(&world.wms, &again));
	EXPECT_HAS(tessera_strerror(-EEXIST), "Attempted to add existing app token");
	EXPECT_STREQ(before, describe_state());
}

TEST_F(wms, only_its_session_removes_a_window)
{
	struct actor *notes = actor_new((struct wms_package){ "com.example.notes" });
	struct actor *sibling = actor_clone(mail);
	struct wms_window window = { .type = TESSERA_TYPE_PRESENTATION };
	struct tessera_ref client;

	ASSERT_EQ(0,
		  tessera_token_create(world.conn, &(struct tessera_token_spec){ "w" }, &client));
	window.client = actor_give(mail, client.handle, TESSERA_RIGHTS_ALL);
	ASSERT_EQ(0, actor_add(mail, NULL, &window));
	actor_remove(notes, actor_give(notes, client.handle, TESSERA_RIGHTS_ALL));
	actor_remove(sibling, actor_give(sibling, client.handle, TESSERA_RIGHTS_ALL));
	EXPECT_STREQ("*w", stack_of(0));
	actor_remove(mail, window.client);
	EXPECT_STREQ("", stack_of(0));
}

TEST_F(wms, a_session_is_no_use_to_another_user)
{
	struct actor *notes = actor_new((struct wms_package){ "com.example.notes" });
	AUTO_PARCEL struct tessera_parcel *parcel = tessera_parcel_new(mail->conn, &wms_interface);
	struct wms_window window = { .type = TESSERA_TYPE_PRESENTATION };

	ASSERT_EQ(0, actor_add(mail, "w", &window));
	act_as(notes);
	EXPECT_EQ(-EPERM, wms_remove_window(&mail->session, window.client));
	act_as(mail);
	tessera_give_token(parcel, mail->session.handle, TESSERA_RIGHTS_SAME);
	EXPECT_EQ(-EACCES, tessera_call(mail->conn, mail->session.service.handle, WMS_OPEN_SESSION,
					parcel, NULL, TESSERA_FOREVER));
}

TEST_F(wms, the_rights_that_count_are_the_apps)
{
	uint64_t inbox = register_activity(mail, "inbox", TEST_TASK, 0, false).handle;
	uint64_t weak = actor_give(mail, inbox, TESSERA_RIGHT_CALL | TESSERA_RIGHT_GIVE);
	uint64_t strong = actor_give(mail, inbox, TESSERA_RIGHT_ATTACH), weak_parent;
	struct wms_window parent = { .type = TESSERA_TYPE_APPLICATION, .layout_token = strong };

	EXPECT_EQ(TESSERA_ADD_BAD_APP_TOKEN, ADD(mail, "weak", .type = 2, .layout_token = weak));
	ASSERT_EQ(0, actor_add(mail, "parent", &parent));
	ASSERT_EQ(0, tessera_derive(mail->conn, parent.client, TESSERA_RIGHT_CALL, &weak_parent));
	EXPECT_EQ(TESSERA_ADD_BAD_SUBWINDOW_TOKEN,
		  ADD(mail, "child", .type = 1000, .layout_token = weak_parent));
	EXPECT_EQ(TESSERA_ADD_PERMISSION_DENIED,
		  ADD(mail, NULL, .type = TESSERA_TYPE_PRESENTATION, .client = weak));
}

TEST_F(wms, a_user_sees_only_their_own)
{
	struct actor *notes = actor_new((struct wms_package){ "com.example.notes" });
	struct wms_snapshot snapshot;
	struct wms_refusals kept;

	ADD(mail, "mine", .type = TESSERA_TYPE_PRESENTATION);
	ADD(notes, "theirs", .type = TESSERA_TYPE_PRESENTATION);
	ADD(mail, "my mistake", .type = TESSERA_TYPE_APPLICATION);
	ADD(notes, "their mistake", .type = TESSERA_TYPE_APPLICATION, .package = mail->package);

	ASSERT_EQ(0, wms_get_refusals(&world.wms, &kept));
	ASSERT_EQ(2, kept.n_refusals);
	EXPECT_HAS(kept.refusals[1].text, "from com.example.notes,");

	act_as(mail);
	ASSERT_EQ(0, wms_get_refusals(&mail->session.service, &kept));
	ASSERT_EQ(1, kept.n_refusals);
	EXPECT_STREQ("my mistake", kept.refusals[0].title);
	ASSERT_EQ(0, wms_get_snapshot(&mail->session.service, &snapshot));
	ASSERT_EQ(1, snapshot.displays[0].n_tokens);
	ASSERT_EQ(1, snapshot.displays[0].n_windows);
	EXPECT_STREQ("mine", snapshot.displays[0].windows[0].title);
}

static uint64_t handles_of_wms(void)
{
	struct system_status status;
	struct tessera_peer_args peer;

	must_equal(0, system_sync_daemon(world.system, DAEMON_WMS, TESSERA_FOREVER));
	must_equal(0, system_status(world.system, &status));
	must_equal(0, tessera_peer_get(world.conn, status.daemons[DAEMON_WMS].peer, &peer));
	return peer.n_handles;
}

TEST_F(wms, malformed_requests_are_refused_and_leave_nothing)
{
	uint64_t token = actor_token(mail, "gift").handle, n_handles;
	AUTO_PARCEL struct tessera_parcel *parcel = tessera_parcel_new(mail->conn,
								       &wms_session_interface);
	AUTO_PARCEL struct tessera_parcel *nothing = tessera_parcel_new(mail->conn, &wms_interface);
	char long_name[WMS_MAX_NAME + 2] = { [0 ... WMS_MAX_NAME] = 'x' };
	struct wms_window window = { .type = TESSERA_TYPE_PRESENTATION, .package = "" };

	ADD(mail, "first", .type = 0);
	n_handles = handles_of_wms();
	act_as(mail);
	tessera_write_u64(parcel, request_new_serial());
	tessera_give_token(parcel, token, TESSERA_RIGHTS_ALL);
	for (uint32_t method = WMS_ADD_TO_DISPLAY; method <= WMS_REPORT_REFUSAL; method++)
		EXPECT_EQ(-EBADMSG, tessera_call(mail->conn, mail->session.handle, method, parcel,
						 NULL, TESSERA_FOREVER));
	EXPECT_EQ(-EINVAL, wms_add_window(&mail->session, &window, &mail->verdict));
	window.client = token;
	window.package = long_name;
	EXPECT_EQ(-ENAMETOOLONG, wms_add_window(&mail->session, &window, &mail->verdict));

	/* Nobody would ever hold, or let go of, a session that is opened by a one-way message. */
	EXPECT_EQ(0, tessera_post(mail->conn, mail->session.service.handle, WMS_OPEN_SESSION,
				  nothing, TESSERA_FOREVER));
	act_as(NULL);
	EXPECT_EQ(n_handles, handles_of_wms());
	EXPECT_STREQ("", stack_of(0));
}

TEST_F(wms, a_process_that_ends_leaves_nothing)
{
	uint64_t n_handles = handles_of_wms(), token;
	char *before = describe_state();

	act_as(mail);
	ASSERT_EQ(0, wms_enqueue_toast(&mail->session, 0, TESSERA_TOAST_LONG, &token));
	ASSERT_EQ(0, ADD(mail, "toast", .type = TESSERA_TYPE_TOAST, .layout_token = token));
	ASSERT_EQ(0, ADD(mail, "show", .type = TESSERA_TYPE_PRESENTATION));
	actor_free(mail);
	EXPECT_EQ(n_handles, handles_of_wms());
	EXPECT_STREQ(before, describe_state());
}

TEST_HARNESS_MAIN
