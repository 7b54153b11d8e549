// SPDX-License-Identifier: GPL-2.0-only
/* An app that never stops is stopped at its own limit, and the others go on. */
#include "wms/harness.h"

static struct actor *bystander(void)
{
	return actor_new((struct wms_package){ "com.example.notes", 0, 0, PERMISSIONS_ALL });
}

TEST_F(wms, windows)
{
	struct wms_window window = { .type = TESSERA_TYPE_PRESENTATION, .package = mail->package };
	const struct tessera_token_spec spec = { .name = "flood" };
	struct tessera_ref client;

	act_as(mail);
	for (int i = 0; i < WMS_MAX_USER_WINDOWS; i++) {
		ASSERT_EQ(0, tessera_token_create(mail->conn, &spec, &client));
		window.client = client.handle;
		ASSERT_EQ(0, wms_add_window(&mail->session, &window, &mail->verdict));
		ASSERT_LE(0, mail->verdict.result);
	}
	EXPECT_EQ(TESSERA_ADD_NO_ANSWER, ADD(mail, "excess", .type = TESSERA_TYPE_PRESENTATION));
	EXPECT_EQ(TESSERA_ILLEGAL_STATE_EXCEPTION, mail->verdict.exception.kind);
	EXPECT_HAS(mail->verdict.explanation, "a uid has at most 8192 windows");
	EXPECT_EQ(0, ADD(bystander(), "other", .type = TESSERA_TYPE_PRESENTATION));

	/* Neither a second process nor a restart gets round it. */
	ASSERT_EQ(0, system_kill_daemon(world.system, DAEMON_WMS));
	EXPECT_EQ(TESSERA_ADD_NO_ANSWER,
		  ADD(actor_clone(mail), "excess", .type = TESSERA_TYPE_PRESENTATION));
	actor_remove(mail, window.client);
	EXPECT_EQ(0, ADD(mail, "fits", .type = TESSERA_TYPE_PRESENTATION));
}

TEST_F(wms, sessions)
{
	uint64_t client = actor_token(mail, "client").handle;
	struct wms_session session = mail->session, last;

	act_as(mail);
	for (int i = 0; i < WMS_MAX_USER_SESSIONS; i++) {
		last = session;
		ASSERT_EQ(0, wms_remove_window(&last, client));
	}
	EXPECT_EQ(-EDQUOT, wms_remove_window(&session, client));
	EXPECT_HAS(tessera_strerror(-EDQUOT), "already has 1024 sessions");
	ASSERT_EQ(0, tessera_release(mail->conn, last.handle));
	EXPECT_EQ(0, wms_remove_window(&session, client));
	act_as(NULL);
	EXPECT_EQ(0, ADD(bystander(), "other", .type = TESSERA_TYPE_PRESENTATION));
}

TEST_F(wms, tokens)
{
	struct actor *manager = bystander();
	struct wms_client *wms = &manager->session.service;
	const struct tessera_token_spec spec = { .name = "flood" };
	struct tessera_ref token, excess = actor_token(manager, "excess");

	act_as(manager);
	for (int i = 0; i < WMS_MAX_USER_TOKENS; i++) {
		ASSERT_EQ(0, tessera_token_create(manager->conn, &spec, &token));
		ASSERT_EQ(0, wms_add_window_token(wms, token.handle, TESSERA_TYPE_DREAM, 0));
	}
	EXPECT_EQ(-EDQUOT, wms_add_window_token(wms, excess.handle, TESSERA_TYPE_DREAM, 0));
	ASSERT_EQ(0, tessera_token_destroy(manager->conn, token.handle, 0));
	EXPECT_EQ(0, wms_add_window_token(wms, excess.handle, TESSERA_TYPE_DREAM, 0));
	act_as(NULL);
	register_token("other", TESSERA_TYPE_DREAM, 0);
}

TEST_F(wms, toasts)
{
	uint64_t token;

	act_as(mail);
	for (int i = 0; i < WMS_MAX_USER_TOASTS; i++)
		ASSERT_EQ(0, wms_enqueue_toast(&mail->session, 0, TESSERA_TOAST_LONG, &token));
	EXPECT_EQ(-EDQUOT, wms_enqueue_toast(&mail->session, 0, TESSERA_TOAST_LONG, &token));
	act_as(NULL);
	EXPECT_EQ(0, wms_enqueue_toast(&bystander()->session, 0, TESSERA_TOAST_LONG, &token));
	world_pass_time(3500);
	act_as(mail);
	EXPECT_EQ(0, wms_enqueue_toast(&mail->session, 0, TESSERA_TOAST_LONG, &token));
}

TEST_F(wms, displays)
{
	struct wms_display display = { 0 };

	while (++display.id < WMS_MAX_DISPLAYS)
		ASSERT_EQ(0, wms_add_display(&world.wms, &display));
	EXPECT_EQ(-EDQUOT, wms_add_display(&world.wms, &display));
	EXPECT_EQ(-EINVAL, wms_remove_display(&world.wms, 0));
	EXPECT_EQ(-EEXIST, wms_add_display(&world.wms, &(struct wms_display){ 1, true, 5 }));
}

static void refuse_many(struct actor *actor, int count)
{
	struct wms_window window = { .client = actor_token(actor, "flood").handle };

	for (int i = 0; i < count; i++)
		must_equal(TESSERA_ADD_INVALID_TYPE, actor_add(actor, NULL, &window));
}

TEST_F(wms, kept_refusals)
{
	struct wms_refusals kept;

	ADD(bystander(), "precious", .type = TESSERA_TYPE_APPLICATION);
	refuse_many(mail, 2 * WMS_MAX_USER_REFUSALS);
	ASSERT_EQ(0, wms_get_refusals(&world.wms, &kept));
	EXPECT_EQ(WMS_MAX_USER_REFUSALS + 1, kept.n_refusals);
	EXPECT_STREQ("precious", kept.refusals[0].title);

	for (uid_t uid = 1; uid < WMS_MAX_REFUSALS / WMS_MAX_USER_REFUSALS; uid++)
		refuse_many(actor_clone(&(struct actor){ ALICE + uid, "" }), WMS_MAX_USER_REFUSALS);
	ASSERT_EQ(0, wms_get_refusals(&world.wms, &kept));
	EXPECT_EQ(WMS_MAX_REFUSALS, kept.n_refusals);
	EXPECT_STREQ("flood", kept.refusals[0].title);
}

TEST_HARNESS_MAIN
