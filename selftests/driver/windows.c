// SPDX-License-Identifier: GPL-2.0-only
/* TESSERA_IOC_WINDOW_ADD: each rule against each kind of token, and each refusal. */
#include "support/desktop.h"

#define FREE	     TESSERA_RULE_FREE
#define PARENT	     TESSERA_RULE_PARENT
#define REFUSED(why) TESSERA_REFUSED_##why
#define LET_IN	     TESSERA_REFUSED_NOTHING

enum token_kind {
	NONE,
	UNREGISTERED,
	DEAD,
	REVOKED,
	CANNOT_ATTACH,
	ACTIVITY_KEY,
	OWN_TYPE_KEY,
	OTHER_TYPE_KEY,
	REMOVED_KEY,
	N_KINDS,
};

/* For a window of OTHER_TYPE, by the rules FREE, ANY_ENTRY, OWN_TYPE, ACTIVITY and PARENT. */
static const enum tessera_refusal verdicts[N_KINDS][5] = {
	[NONE] = { LET_IN, REFUSED(NO_TOKEN), REFUSED(NO_TOKEN), REFUSED(NO_TOKEN),
		   REFUSED(NO_PARENT) },
	[UNREGISTERED] = { LET_IN, REFUSED(NO_ENTRY), REFUSED(NO_ENTRY), REFUSED(NO_ENTRY),
			   REFUSED(NO_PARENT) },
	[DEAD] = { LET_IN, REFUSED(TOKEN_DEAD), REFUSED(TOKEN_DEAD), REFUSED(TOKEN_DEAD),
		   REFUSED(NO_PARENT) },
	[REVOKED] = { REFUSED(TOKEN_REVOKED), REFUSED(TOKEN_REVOKED), REFUSED(TOKEN_REVOKED),
		      REFUSED(TOKEN_REVOKED), REFUSED(TOKEN_REVOKED) },
	[CANNOT_ATTACH] = { REFUSED(TOKEN_RIGHT), REFUSED(TOKEN_RIGHT), REFUSED(TOKEN_RIGHT),
			    REFUSED(TOKEN_RIGHT), REFUSED(TOKEN_RIGHT) },
	[ACTIVITY_KEY] = { LET_IN, LET_IN, REFUSED(WRONG_TYPE), LET_IN, REFUSED(NO_PARENT) },
	[OWN_TYPE_KEY] = { LET_IN, LET_IN, LET_IN, REFUSED(NOT_ACTIVITY), REFUSED(NO_PARENT) },
	[OTHER_TYPE_KEY] = { LET_IN, LET_IN, REFUSED(WRONG_TYPE), REFUSED(NOT_ACTIVITY),
			     REFUSED(NO_PARENT) },
	[REMOVED_KEY] = { LET_IN, REFUSED(NO_ENTRY), REFUSED(NO_ENTRY), REFUSED(NO_ENTRY),
			  REFUSED(NO_PARENT) },
};

static __u64 new_activity(__u32 display)
{
	__u64 token = new_token();

	add_entry(table, display, token, ACTIVITY, APP_TYPE);
	return token;
}

static __u64 revoked_copy(__u64 token)
{
	__u64 grant = derive(server, token, SAME), copy = derive(server, grant, SAME);

	must_equal(0, revoke_handle(server, grant));
	return copy;
}

static __u64 dead(__u64 token)
{
	must_equal(0, drop_record(server, token));
	return token;
}

static __u64 token_of_kind(enum token_kind kind)
{
	__u64 token = new_token(), entry;

	switch (kind) {
	case NONE:
		return 0;
	case DEAD:
		return dead(new_activity(0));
	case REVOKED:
		return revoked_copy(new_activity(0));
	case CANNOT_ATTACH:
		return derive(server, new_activity(0), TESSERA_RIGHT_CALL | TESSERA_RIGHT_GIVE);
	case ACTIVITY_KEY:
		return new_activity(0);
	case OWN_TYPE_KEY:
		add_entry(table, 0, token, TESSERA_ENTRY_PERSIST, OTHER_TYPE);
		return token;
	case OTHER_TYPE_KEY:
		add_entry(table, 0, token, TESSERA_ENTRY_PERSIST, OTHER_TYPE + 1);
		return token;
	case REMOVED_KEY:
		entry = add_entry(table, 0, token, ACTIVITY, APP_TYPE);
		must_equal(0, remove_object(table, ENTRY, entry, 0));
		return token;
	default:
		return token;
	}
}

static __u64 generation(void)
{
	return get_object(table, DISPLAY, 0).generation;
}

TEST_F(desktop, each_rule_against_each_kind_of_token)
{
	for (enum token_kind kind = NONE; kind < N_KINDS; kind++) {
		for (enum tessera_rule rule = FREE; rule <= PARENT; rule++) {
			enum tessera_refusal verdict = verdicts[kind][rule - FREE];
			__u64 token = token_of_kind(kind), before = generation();
			struct tessera_window_args dry, real;

			dry = ASK(.token = token, .rule = rule, .type = OTHER_TYPE,
				  .flags = TESSERA_WINDOW_DRY_RUN);
			EXPECT_EQ(before, generation());
			EXPECT_EQ(0, dry.window);
			real = ASK(.token = token, .rule = rule, .type = OTHER_TYPE);
			EXPECT_EQ(verdict, real.refusal)
			TH_LOG("kind %d, rule %d", kind, rule);
			EXPECT_EQ(real.refusal, dry.refusal);
			EXPECT_EQ(real.entry_flags, dry.entry_flags);
			EXPECT_EQ(real.entry_type, dry.entry_type);
			EXPECT_EQ(verdict == LET_IN, generation() != before);
			EXPECT_EQ(verdict == LET_IN, real.window != 0);
		}
	}
}

TEST_F(desktop, a_window_joins_its_activity)
{
	__u64 token = new_token(), entry = add_entry(table, 1, token, ACTIVITY, APP_TYPE);
	struct tessera_window_args added = ADMIT(.token = token, .rule = TESSERA_RULE_ACTIVITY,
						 .type = 1, .display = 1);
	struct tessera_lookup_args window = get_object(table, WINDOW, added.window);

	EXPECT_EQ(1, added.display);
	EXPECT_EQ(1, added.entry_display);
	EXPECT_EQ(entry, added.entry);
	EXPECT_EQ(ACTIVITY, added.entry_flags);
	EXPECT_EQ(APP_TYPE, added.entry_type);
	EXPECT_EQ(0, added.parent);
	EXPECT_EQ(1, window.display);
	EXPECT_EQ(1, window.window_type);
	EXPECT_EQ(entry, window.entry);
	EXPECT_EQ(id_of(added.client), window.token);
	EXPECT_EQ(id_of(token), window.layout_token);
	EXPECT_STREQ("token", window.name);
	EXPECT_GT(ADMIT(.token = token, .rule = FREE).window, added.window);
}

TEST_F(desktop, a_refusal_names_the_unfit_entry)
{
	__u64 token = new_token(), entry = add_entry(table, 1, token, 0, OTHER_TYPE);
	struct tessera_window_args refused = ASK(.token = token, .rule = TESSERA_RULE_ACTIVITY);

	EXPECT_EQ(REFUSED(NOT_ACTIVITY), refused.refusal);
	EXPECT_EQ(1, refused.display);
	EXPECT_EQ(entry, refused.entry);
	EXPECT_EQ(OTHER_TYPE, refused.entry_type);
}

TEST_F(desktop, the_token_chooses_the_display)
{
	__u64 token = new_token();

	ASSERT_EQ(0, add_display(table, 2));
	add_entry(table, 2, token, TESSERA_ENTRY_PERSIST, 0);
	add_entry(table, 1, token, TESSERA_ENTRY_PERSIST, 0);
	EXPECT_EQ(1, ADMIT(.token = token, .rule = FREE, .display = 1).display);
	EXPECT_EQ(2, ADMIT(.token = token, .rule = FREE, .display = 0).display);
	EXPECT_EQ(2, ADMIT(.token = token, .rule = FREE, .display = 9).display);
	EXPECT_EQ(REFUSED(NO_ENTRY), VERDICT(.token = token, .rule = TESSERA_RULE_ANY_ENTRY,
					     .flags = TESSERA_WINDOW_FIXED_DISPLAY));
	EXPECT_EQ(REFUSED(NO_DISPLAY), VERDICT(.token = token, .rule = FREE, .display = 9,
					       .flags = TESSERA_WINDOW_FIXED_DISPLAY));
	EXPECT_EQ(REFUSED(NO_DISPLAY), VERDICT(.token = new_token(), .rule = FREE, .display = 9));
}

TEST_F(desktop, a_free_window_gets_an_implicit_entry)
{
	__u64 token = new_token();
	struct tessera_window_args dry = ADMIT(.token = token, .rule = FREE, .type = OTHER_TYPE,
					       .flags = TESSERA_WINDOW_DRY_RUN);
	struct tessera_window_args first = ADMIT(.token = token, .rule = FREE, .type = OTHER_TYPE);
	struct tessera_window_args second = ADMIT(.token = token, .rule = FREE);

	EXPECT_EQ(0, dry.entry);
	EXPECT_EQ(TESSERA_ENTRY_IMPLICIT, first.entry_flags);
	EXPECT_EQ(OTHER_TYPE, first.entry_type);
	EXPECT_EQ(id_of(token), get_object(table, ENTRY, first.entry).token);
	EXPECT_EQ(first.entry, second.entry);
	ASSERT_EQ(0, remove_object(table, WINDOW, first.window, 0));
	EXPECT_EQ(0, find_object(table, ENTRY, first.entry));
	ASSERT_EQ(0, remove_object(table, WINDOW, second.window, 0));
	EXPECT_EQ(-ESRCH, find_object(table, ENTRY, first.entry));
}

TEST_F(desktop, without_a_usable_token_the_client_is_the_key)
{
	const struct tessera_window_args windows[] = {
		ADMIT(.rule = FREE),
		ADMIT(.rule = FREE, .token = dead(new_token())),
		ADMIT(.rule = FREE, .token = new_activity(0), .flags = TESSERA_WINDOW_NO_ACTIVITY),
	};

	for (size_t i = 0; i < ARRAY_SIZE(windows); i++) {
		EXPECT_EQ(TESSERA_ENTRY_IMPLICIT, windows[i].entry_flags);
		EXPECT_EQ(id_of(windows[i].client),
			  get_object(table, ENTRY, windows[i].entry).token);
		EXPECT_EQ(0, get_object(table, WINDOW, windows[i].window).layout_token);
	}
}

TEST_F(desktop, a_client_that_is_a_key_takes_over_only_from_an_implicit_entry)
{
	__u64 key = new_token(), old = ADMIT(.token = key, .rule = FREE).entry;
	struct tessera_window_args added = ASK_WINDOW(table, .client = key, .rule = FREE);

	EXPECT_EQ(TESSERA_ENTRY_IMPLICIT, added.entry_flags);
	EXPECT_NE(old, added.entry);
	EXPECT_TRUE(get_object(table, ENTRY, old).object_flags & TESSERA_ENTRY_UNMAPPED);

	key = new_activity(0);
	added = ASK_WINDOW(table, .client = key, .rule = FREE);
	EXPECT_EQ(TESSERA_ENTRY_IMPLICIT | TESSERA_ENTRY_UNMAPPED, added.entry_flags);
	EXPECT_EQ(LET_IN, VERDICT(.token = key, .rule = TESSERA_RULE_ACTIVITY));
}

TEST_F(desktop, a_refused_window_leaves_no_implicit_entry)
{
	EXPECT_EQ(REFUSED(CLIENT_DEAD),
		  REFUSAL(table, .client = dead(new_token()), .token = new_token(), .rule = FREE));
	EXPECT_EQ(0, count_objects(table, ENTRY, 0));
}

TEST_F(desktop, a_client_is_one_window_at_a_time)
{
	struct tessera_window_args first = ADMIT(.rule = FREE);
	struct tessera_window_args again = ASK_WINDOW(table,
						      .client = derive(server, first.client, SAME),
						      .rule = FREE, .display = 1);

	EXPECT_EQ(REFUSED(CLIENT_IN_USE), again.refusal);
	EXPECT_EQ(first.window, again.window);
	ASSERT_EQ(0, remove_object(table, WINDOW, first.window, 0));
	EXPECT_GT(ASK_WINDOW(table, .client = first.client, .rule = FREE).window, first.window);
}

TEST_F(desktop, a_sub_window_shares_the_entry_of_its_parent)
{
	struct tessera_window_args top = ADMIT(.token = new_activity(0),
					       .rule = TESSERA_RULE_ACTIVITY);
	struct tessera_window_args popup = ADMIT(.token = top.client, .rule = PARENT);

	EXPECT_EQ(top.window, popup.parent);
	EXPECT_EQ(top.entry, popup.entry);
	EXPECT_EQ(ACTIVITY, get_object(table, ENTRY, top.entry).object_flags);
	EXPECT_EQ(top.window, get_object(table, WINDOW, popup.window).parent);
	EXPECT_EQ(1, count_objects(table, ENTRY, 0));
	EXPECT_EQ(REFUSED(PARENT_IS_CHILD), VERDICT(.token = popup.client, .rule = PARENT));

	ASSERT_EQ(0, remove_object(table, WINDOW, top.window, 0));
	EXPECT_EQ(-ESRCH, find_object(table, WINDOW, popup.window));
	EXPECT_EQ(REFUSED(NO_PARENT), VERDICT(.token = top.client, .rule = PARENT));
}

TEST_F(desktop, a_sub_window_is_judged_by_the_token_of_its_parent)
{
	__u64 token = new_token(), entry = add_entry(table, 0, token, 0, OTHER_TYPE);
	__u64 top = ADMIT(.token = token, .rule = TESSERA_RULE_OWN_TYPE, .type = OTHER_TYPE).client;

	EXPECT_EQ(LET_IN, VERDICT(.token = top, .rule = PARENT, .type = 1000));
	EXPECT_EQ(REFUSED(NO_ENTRY), VERDICT(.token = top, .rule = PARENT, .display = 1));
	ASSERT_EQ(0, remove_object(table, ENTRY, entry, 0));
	EXPECT_EQ(REFUSED(NO_ENTRY), VERDICT(.token = top, .rule = PARENT));
	dead(token);
	EXPECT_EQ(REFUSED(TOKEN_DEAD), VERDICT(.token = top, .rule = PARENT));
}

TEST_F(desktop, a_child_rule_replaces_the_rule_for_sub_windows)
{
	__u64 strict = ADMIT(.rule = FREE, .child_rule = TESSERA_RULE_ANY_ENTRY).client;
	__u64 token = new_token(), entry = add_entry(table, 0, token, 0, OTHER_TYPE);
	__u64 lax =
		ADMIT(.token = token, .rule = TESSERA_RULE_ANY_ENTRY, .child_rule = FREE).client;
	struct tessera_window_args popup;

	EXPECT_EQ(REFUSED(NO_TOKEN), VERDICT(.token = strict, .rule = PARENT));
	ASSERT_EQ(0, remove_object(table, ENTRY, entry, 0));
	popup = ADMIT(.token = lax, .rule = PARENT, .display = 1);
	EXPECT_EQ(entry, popup.entry);
	EXPECT_EQ(1, popup.display);
	EXPECT_EQ(0, popup.entry_display);
}

TEST_F(desktop, a_slot_in_an_entry_holds_one_window_of_a_type)
{
	const __u32 slot = TESSERA_WINDOW_ENTRY_SLOT;
	__u64 token = new_activity(0), first;
	struct tessera_window_args second;

	ADMIT(.token = token, .rule = FREE, .type = 3);
	first = ADMIT(.token = token, .rule = FREE, .type = 3, .flags = slot).window;
	second = ASK(.token = token, .rule = FREE, .type = 3, .flags = slot);
	EXPECT_EQ(REFUSED(ENTRY_SLOT), second.refusal);
	EXPECT_EQ(first, second.window);
	EXPECT_EQ(slot, get_object(table, WINDOW, first).object_flags);
	EXPECT_EQ(LET_IN, VERDICT(.token = token, .rule = FREE, .type = 4, .flags = slot));
	EXPECT_EQ(LET_IN,
		  VERDICT(.token = new_activity(0), .rule = FREE, .type = 3, .flags = slot));
	ASSERT_EQ(0, remove_object(table, WINDOW, first, 0));
	EXPECT_EQ(LET_IN, VERDICT(.token = token, .rule = FREE, .type = 3, .flags = slot));
}

TEST_F(desktop, a_slot_on_a_display_holds_one_window_of_a_type)
{
	const __u32 slot = TESSERA_WINDOW_DISPLAY_SLOT;
	struct tessera_window_args first = ADMIT(.rule = FREE, .type = 3, .flags = slot);
	struct tessera_window_args second = ASK(.rule = FREE, .type = 3, .flags = slot);

	EXPECT_EQ(REFUSED(DISPLAY_SLOT), second.refusal);
	EXPECT_EQ(first.window, second.window);
	EXPECT_EQ(LET_IN, VERDICT(.rule = FREE, .type = 4, .flags = slot));
	EXPECT_EQ(LET_IN, VERDICT(.rule = FREE, .type = 3, .flags = slot, .display = 1));
	dead(first.client);
	EXPECT_EQ(LET_IN, VERDICT(.rule = FREE, .type = 3, .flags = slot));
}

/* Starts with a request that fails every check, and mends one fault after the other. */
TEST_F(desktop, the_checks_come_in_the_documented_order)
{
	const __u32 slots = TESSERA_WINDOW_ENTRY_SLOT | TESSERA_WINDOW_DISPLAY_SLOT;
	__u64 activity = new_activity(0), plain = new_token();
	struct tessera_window_args taken = ADMIT(.token = activity, .rule = FREE, .flags = slots);
	struct tessera_window_args args = {
		.flags = slots | TESSERA_WINDOW_FIXED_DISPLAY,
		.client = derive(server, taken.client, 0),
		.token = revoked_copy(derive(server, plain, 0)),
		.rule = TESSERA_RULE_ACTIVITY,
		.display = 9,
	};

	EXPECT_EQ(REFUSED(NO_DISPLAY), ask_window(table, args).refusal);
	args.display = 0;
	EXPECT_EQ(REFUSED(CLIENT_RIGHT), ask_window(table, args).refusal);
	args.client = revoked_copy(taken.client);
	EXPECT_EQ(REFUSED(CLIENT_RIGHT), ask_window(table, args).refusal);
	args.client = taken.client;
	EXPECT_EQ(REFUSED(CLIENT_IN_USE), ask_window(table, args).refusal);
	args.client = dead(new_token());
	EXPECT_EQ(REFUSED(TOKEN_REVOKED), ask_window(table, args).refusal);
	args.token = derive(server, dead(new_token()), 0);
	EXPECT_EQ(REFUSED(TOKEN_RIGHT), ask_window(table, args).refusal);
	args.token = dead(new_token());
	EXPECT_EQ(REFUSED(TOKEN_DEAD), ask_window(table, args).refusal);
	args.token = plain;
	EXPECT_EQ(REFUSED(NO_ENTRY), ask_window(table, args).refusal);
	add_entry(table, 0, plain, 0, 0);
	EXPECT_EQ(REFUSED(NOT_ACTIVITY), ask_window(table, args).refusal);
	args.token = activity;
	EXPECT_EQ(REFUSED(ENTRY_SLOT), ask_window(table, args).refusal);
	args.token = new_activity(0);
	EXPECT_EQ(REFUSED(CLIENT_DEAD), ask_window(table, args).refusal);
	args.client = new_token();
	EXPECT_EQ(REFUSED(DISPLAY_SLOT), ask_window(table, args).refusal);
	args.type = 1;
	EXPECT_EQ(LET_IN, ask_window(table, args).refusal);
}

TEST_F(desktop, the_rights_of_the_app_count_and_not_the_editors)
{
	__u64 activity = new_activity(0), window = make_token(client, "window").handle;
	__u64 weak = give(server, activity, client, TESSERA_RIGHT_CALL);
	__u64 strong = give(server, activity, client, TESSERA_RIGHT_ATTACH);
	struct tessera_window_args args = { .rule = TESSERA_RULE_ACTIVITY };

	args.client = show(client, handle, 1, window, SAME, server).items[0].handle;
	args.token = show(client, handle, 2, weak, SAME, server).items[0].handle;
	EXPECT_EQ(REFUSED(TOKEN_RIGHT), ask_window(table, args).refusal);
	args.token = show(client, handle, 3, strong, SAME, server).items[0].handle;
	ASSERT_EQ(LET_IN, ask_window(table, args).refusal);

	args.token = show(client, handle, 4, window, TESSERA_RIGHT_CALL, server).items[0].handle;
	EXPECT_EQ(REFUSED(TOKEN_RIGHT), VERDICT(.token = args.token, .rule = PARENT));

	args.token = show(client, handle, 5, strong, SAME, server).items[0].handle;
	ASSERT_EQ(0, revoke_handle(server, activity));
	EXPECT_EQ(REFUSED(TOKEN_REVOKED), VERDICT(.token = args.token, .rule = FREE));

	/* The window outlasts the proofs that let it in. */
	ASSERT_EQ(0, reset_peer(server));
	EXPECT_EQ(1, count_objects(table, WINDOW, 0));
}

TEST_F(desktop, malformed_rules_are_refused)
{
	const __u32 rules[][2] = { { 0, 0 }, { PARENT + 1, 0 }, { FREE, PARENT }, { FREE, ~0U } };

	for (size_t i = 0; i < ARRAY_SIZE(rules); i++)
		EXPECT_EQ(-EINVAL, IOCTL(server, WINDOW_ADD, window, .table = table.handle,
					 .client = new_token(), .rule = rules[i][0],
					 .child_rule = rules[i][1]));
	EXPECT_EQ(-ENOENT, IOCTL(server, WINDOW_ADD, window, .table = table.handle, .rule = FREE));
}

TEST_HARNESS_MAIN
