// SPDX-License-Identifier: GPL-2.0-only
/* Every window type against each kind of caller and token, and what decides focus and visibility. */
#include "wms/harness.h"

#define OK	  TESSERA_ADD_OKAY
#define BAD	  TESSERA_ADD_BAD_APP_TOKEN
#define NOT_APP	  TESSERA_ADD_NOT_APP_TOKEN
#define NO_PARENT TESSERA_ADD_BAD_SUBWINDOW_TOKEN
#define DENIED	  TESSERA_ADD_PERMISSION_DENIED
#define THROWS	  TESSERA_ADD_NO_ANSWER

enum caller {
	PLAIN,
	ALERTER,
	OLD_ALERTER,
	INTERNAL,
	N_CALLERS
};
enum carrier {
	NONE,
	LOOSE,
	OTHER_TYPE,
	OWN_TYPE,
	ACTIVITY,
	N_CARRIERS
};

/* Each caller brings the best token for the type, and the system brings each token. */
static const struct {
	int32_t types[24];
	int32_t by_caller[N_CALLERS];
	int32_t by_carrier[N_CARRIERS];
} classes[] = {
	/* clang-format off */
	{ { 1, 2, 3, 4, 99 },
	  { OK, OK, OK, OK }, { BAD, BAD, NOT_APP, NOT_APP, OK } },
	{ { 1000, 1001, 1002, 1003, 1004, 1005, 1999 },
	  { NO_PARENT, NO_PARENT, NO_PARENT, NO_PARENT },
	  { NO_PARENT, NO_PARENT, NO_PARENT, NO_PARENT, NO_PARENT } },
	{ { 2005, 2011, 2013, 2023, 2031, 2032, 2035 },
	  { OK, OK, OK, OK }, { BAD, BAD, BAD, OK, BAD } },
	{ { 2037 },
	  { OK, OK, OK, OK }, { OK, OK, OK, OK, OK } },
	{ { 2030 },
	  { DENIED, DENIED, DENIED, DENIED }, { DENIED, DENIED, DENIED, DENIED, DENIED } },
	{ { 2002, 2003, 2006, 2007, 2010 },
	  { DENIED, DENIED, OK, OK }, { OK, OK, OK, OK, OK } },
	{ { 2038 },
	  { DENIED, OK, OK, DENIED }, { OK, OK, OK, OK, OK } },
	{ { 2001, 2004, 2008, 2009, 2012, 2015, 2016, 2018, 2020, 2021, 2022, 2025, 2026, 2027, 2034,
	    2036, 2039, 2999 },
	  { DENIED, DENIED, DENIED, OK }, { OK, OK, OK, OK, OK } },
	{ { 2000, 2014, 2017, 2019, 2024, 2033 },
	  { DENIED, DENIED, DENIED, THROWS }, { OK, OK, OK, OK, OK } },
	/* clang-format on */
};

static struct actor *system_actor(void)
{
	return actor_clone(&(struct actor){ PACKAGE_SYSTEM_UID, PACKAGE_SYSTEM });
}

static int32_t try_once(struct actor *actor, int32_t type, uint64_t token)
{
	struct wms_window window = { .type = type, .layout_token = token };
	int32_t result = actor_add(actor, "window", &window);

	if (result == OK)
		actor_remove(actor, window.client);
	return result;
}

/* The actor's own token, which saves giving it one. */
static uint64_t own_type_token(struct actor *actor, int32_t type)
{
	uint64_t token = actor_token(actor, "key").handle;

	must_equal(0, wms_add_window_token(&actor->session.service, token, type, 0));
	return token;
}

TEST_F(wms, each_type_asks_its_permission)
{
	struct actor *callers[N_CALLERS] = {
		mail,
		actor_new((struct wms_package){ "alerter", 0, 26, PERMISSION_SYSTEM_ALERT_WINDOW }),
		actor_new((struct wms_package){ "old", 0, 25, PERMISSION_SYSTEM_ALERT_WINDOW }),
		actor_new((struct wms_package){ "inner", 0, 0, PERMISSION_INTERNAL_SYSTEM_WINDOW }),
	};
	uint64_t inbox = register_activity(mail, "inbox", TEST_TASK, 0, false).handle;

	for (enum caller caller = 0; caller < N_CALLERS; caller++) {
		struct actor *actor = callers[caller];
		uint64_t activity = actor_give(actor, inbox, TESSERA_RIGHTS_ALL);

		for (size_t i = 0; i < ARRAY_SIZE(classes); i++) {
			for (const int32_t *type = classes[i].types; *type; type++) {
				uint64_t token = i ? own_type_token(actor, *type) : activity;

				EXPECT_EQ(classes[i].by_caller[caller],
					  try_once(actor, *type, token))
				TH_LOG("type %d by %s", *type, actor->package);
			}
		}
	}
}

TEST_F(wms, each_type_asks_its_token)
{
	uint64_t inbox = register_activity(mail, "inbox", TEST_TASK, 0, false).handle;
	struct actor *actor = system_actor();
	uint64_t tokens[N_CARRIERS] = {
		[LOOSE] = actor_token(actor, "loose").handle,
		[OTHER_TYPE] = own_type_token(actor, 2998),
		[ACTIVITY] = actor_give(actor, inbox, TESSERA_RIGHTS_ALL),
	};

	for (size_t i = 0; i < ARRAY_SIZE(classes); i++) {
		for (const int32_t *type = classes[i].types; *type; type++) {
			tokens[OWN_TYPE] = own_type_token(actor, *type);
			for (enum carrier carrier = 0; carrier < N_CARRIERS; carrier++) {
				EXPECT_EQ(classes[i].by_carrier[carrier],
					  try_once(actor, *type, tokens[carrier]))
				TH_LOG("type %d with token %d", *type, carrier);
			}
		}
	}
	EXPECT_STREQ("", stack_of(0));
}

TEST_F(wms, system_windows_stack_by_layer)
{
	static const int32_t rising[] = { 2013, 2037, 2002, 2001, 2031, 2022, 2008, 2005,
					  2007, 2038, 2003, 2023, 2012, 2000, 2014, 2017,
					  2009, 2020, 2006, 2019, 2024, 2036, 2010, 2027,
					  2026, 2016, 2032, 2015, 2021, 2018 };
	struct actor *actor = system_actor();
	struct wms_snapshot snapshot;

	for (size_t i = ARRAY_SIZE(rising); i--;)
		ASSERT_EQ(OK, ADD(actor, "window", .type = rising[i],
				  .layout_token = own_type_token(actor, rising[i])));
	ASSERT_EQ(0, wms_get_snapshot(&world.wms, &snapshot));
	ASSERT_EQ(ARRAY_SIZE(rising), snapshot.displays[0].n_windows);
	for (size_t i = 0; i < ARRAY_SIZE(rising); i++)
		EXPECT_EQ(rising[i], snapshot.displays[0].windows[i].type);
}

TEST_F(wms, the_focus_is_on_the_topmost_visible_focusable_window)
{
	struct tessera_ref inbox = register_activity(mail, "inbox", TEST_TASK, 0, false);
	struct tessera_ref pad = register_activity(mail, "pad", TEST_TASK + 1, 0, false);
	struct actor *muted =
		actor_new((struct wms_package){ "muted", .alert_op = ALERT_OP_IGNORED });
	struct wms_window cover = { .type = TESSERA_TYPE_PRESENTATION };
	const struct wms_app_state hidden = { TEST_TASK };

	ADD(mail, "inbox", .type = 1,
	    .layout_token = actor_give(mail, inbox.handle, TESSERA_RIGHT_ATTACH));
	ADD(mail, "pad", .type = 1,
	    .layout_token = actor_give(mail, pad.handle, TESSERA_RIGHT_ATTACH));
	ADD(muted, "ignored", .type = TESSERA_TYPE_APPLICATION_OVERLAY);
	ADD(system_actor(), "overlay", .type = TESSERA_TYPE_SYSTEM_OVERLAY);
	EXPECT_STREQ("inbox *pad (ignored) overlay", stack_of(0));

	actor_add(mail, "cover", &cover);
	EXPECT_STREQ("inbox pad *cover (ignored) overlay", stack_of(0));
	actor_remove(mail, cover.client);
	ASSERT_EQ(0, wms_set_task(&world.wms, &(struct wms_task){ TEST_TASK, 0, INT64_MAX }));
	EXPECT_STREQ("pad *inbox (ignored) overlay", stack_of(0));
	ASSERT_EQ(0, wms_update_app_token(&world.wms, inbox.id, &hidden));
	EXPECT_STREQ("*pad (inbox) (ignored) overlay", stack_of(0));
}

TEST_F(wms, an_input_method_sits_just_above_its_target)
{
	struct actor *actor = system_actor();
	const uint32_t passive = TESSERA_FLAG_NOT_FOCUSABLE;

	ADD(actor, "keys", .type = 2011, .flags = passive,
	    .layout_token = own_type_token(actor, 2011));
	ADD(actor, "overlay", .type = TESSERA_TYPE_APPLICATION_OVERLAY, .flags = passive);
	EXPECT_STREQ("overlay keys", stack_of(0));
	ADD(actor, "editor", .type = TESSERA_TYPE_PRESENTATION);
	EXPECT_STREQ("*editor keys overlay", stack_of(0));
	ADD(actor, "lock", .type = TESSERA_TYPE_KEYGUARD_DIALOG);
	EXPECT_STREQ("editor overlay *lock keys", stack_of(0));
}

TEST_F(wms, an_input_dialog_without_an_input_method_stays_at_its_layer_for_the_focus_too)
{
	struct actor *actor = system_actor();

	ADD(actor, "picker", .type = TESSERA_TYPE_INPUT_METHOD_DIALOG);
	ADD(actor, "lock", .type = TESSERA_TYPE_KEYGUARD_DIALOG);
	EXPECT_STREQ("picker *lock", stack_of(0));
	ADD(actor, "keys", .type = 2011, .layout_token = own_type_token(actor, 2011));
	EXPECT_STREQ("lock keys *picker", stack_of(0));
}

TEST_F(wms, a_toast_lasts_only_while_its_uid_has_the_focus)
{
	struct actor *old = actor_new((struct wms_package){ "old", .target_sdk = 25 });

	ADD(old, "main", .type = TESSERA_TYPE_PRESENTATION);
	ADD(old, "passive", .type = TESSERA_TYPE_TOAST, .flags = TESSERA_FLAG_NOT_FOCUSABLE);
	ADD(old, "focusable", .type = TESSERA_TYPE_TOAST);
	world_pass_time(3499);
	EXPECT_STREQ("main passive *focusable", stack_of(0));
	world_pass_time(10000);
	EXPECT_STREQ("*main passive (focusable)", stack_of(0));

	ADD(mail, "other", .type = TESSERA_TYPE_PRESENTATION);
	world_pass_time(3499);
	EXPECT_EQ(TESSERA_ADD_DUPLICATE_ADD, ADD(old, "second", .type = TESSERA_TYPE_TOAST));
	world_pass_time(1);
	EXPECT_STREQ("main *other (passive) (focusable)", stack_of(0));
	EXPECT_EQ(OK, ADD(old, "second", .type = TESSERA_TYPE_TOAST));
}

TEST_F(wms, a_toast_that_its_app_never_removes_is_hidden_and_later_removed)
{
	uint64_t token;

	act_as(mail);
	ASSERT_EQ(0, wms_enqueue_toast(&mail->session, 0, TESSERA_TOAST_SHORT, &token));
	ASSERT_EQ(OK, ADD(mail, "toast", .type = TESSERA_TYPE_TOAST, .layout_token = token));
	world_pass_time(1999);
	EXPECT_STREQ("*toast", stack_of(0));
	world_pass_time(1);
	EXPECT_STREQ("(toast)", stack_of(0));
	EXPECT_EQ(BAD, ADD(mail, "late", .type = TESSERA_TYPE_TOAST, .layout_token = token));
	world_pass_time(10999);
	EXPECT_STREQ("(toast)", stack_of(0));
	world_pass_time(1);
	EXPECT_STREQ("", stack_of(0));
}

TEST_F(wms, the_starting_window_stays_until_the_main_window_or_until_hidden)
{
	struct tessera_ref inbox = register_activity(mail, "mail/.Inbox", TEST_TASK, 0, true);
	uint64_t token = actor_give(mail, inbox.handle, TESSERA_RIGHTS_ALL);
	struct tessera_ref pad;

	EXPECT_EQ(TESSERA_ADD_DUPLICATE_ADD, ADD(mail, "own", .type = 3, .layout_token = token));
	ADD(mail, "dialog", .type = TESSERA_TYPE_APPLICATION, .layout_token = token);
	EXPECT_EQ(TESSERA_ADD_FLAG_APP_VISIBLE, mail->verdict.result);
	EXPECT_STREQ("*dialog Splash Screen mail", stack_of(0));
	ADD(mail, "main", .type = TESSERA_TYPE_BASE_APPLICATION, .layout_token = token);
	EXPECT_STREQ("main *dialog", stack_of(0));

	pad = register_activity(mail, "notes/.Pad", TEST_TASK, 1, true);
	EXPECT_STREQ("main *dialog Splash Screen notes", stack_of(0));
	ASSERT_EQ(0, wms_update_app_token(&world.wms, pad.id,
					  &(struct wms_app_state){ TEST_TASK, 1 }));
	EXPECT_STREQ("main *dialog", stack_of(0));
	ADD(mail, "unseen", .type = 2,
	    .layout_token = actor_give(mail, pad.handle, TESSERA_RIGHTS_ALL));
	EXPECT_EQ(0, mail->verdict.result);
}

TEST_HARNESS_MAIN
