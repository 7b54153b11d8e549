// SPDX-License-Identifier: GPL-2.0-only
/* A token's history, and who sees how much of it. */
#include <sys/prctl.h>

#include "support/harness.h"

/* The server gives the service to a new peer, which receives it as @uid. */
static __u64 give_to_user(uid_t uid, int peer)
{
	__u64 id;

	must_equal(0, send_call(peer, get_registry(peer), 1));
	id = next_message(server).header.id;
	must_equal(0, send_reply(server, id, ITEMS(GIVE(service.handle, SAME))));
	must(!seteuid(uid));
	id = next_for(peer, 1).items[0].handle;
	must(!seteuid(0));
	return id;
}

static unsigned int count_gifts_to(struct tessera_describe_args token, uid_t uid)
{
	unsigned int count = 0;

	for (__u32 i = 0; i < token.n_events; i++)
		count += token.events[i].kind == TESSERA_EVENT_GIVEN && token.events[i].uid == uid;
	return count;
}

TEST_F(user, a_history_says_who_did_what_and_when)
{
	const __u32 kinds[] = { TESSERA_EVENT_MADE, TESSERA_EVENT_GIVEN, TESSERA_EVENT_REVOKED,
				TESSERA_EVENT_DROPPED };
	const __u32 reasons[] = { 0, TESSERA_RIGHT_CALL, 5, 6 };
	struct tessera_describe_args seen;
	__u64 time = now();
	struct token token;
	pid_t holder;

	ASSERT_EQ(0, prctl(PR_SET_NAME, "maker"));
	token = make_token(server, "token");
	if (in_child(&holder)) {
		must(!prctl(PR_SET_NAME, "holder"));
		give(server, token.handle, client, TESSERA_RIGHT_CALL);
		_exit(0);
	}
	join_child(holder);
	ASSERT_EQ(0, IOCTL(server, HANDLE_REVOKE, handle, .handle = token.handle, .reason = 5));
	ASSERT_EQ(0, IOCTL(server, RECORD_DROP, handle, .handle = token.handle, .reason = 6));

	seen = describe(server, token.handle);
	ASSERT_EQ(ARRAY_SIZE(kinds), seen.n_events);
	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		bool gift = kinds[i] == TESSERA_EVENT_GIVEN;

		EXPECT_EQ(kinds[i], seen.events[i].kind);
		EXPECT_EQ(reasons[i], seen.events[i].reason);
		EXPECT_EQ(gift ? holder : getpid(), seen.events[i].pid);
		EXPECT_EQ(geteuid(), seen.events[i].uid);
		EXPECT_STREQ(gift ? "holder" : "maker", seen.events[i].comm);
		EXPECT_GE(seen.events[i].time, time);
		time = seen.events[i].time;
	}
	EXPECT_LE(time, now());
}

TEST_F(user, a_token_that_went_with_its_peer_names_the_process_that_had_it)
{
	struct tessera_describe_args seen;
	pid_t owner;

	if (in_child(&owner)) {
		must_equal(0, reset_peer(server));
		_exit(0);
	}
	join_child(owner);
	close(server);
	seen = describe(client, handle);
	EXPECT_EQ(TESSERA_EVENT_CLOSED, seen.events[seen.n_events - 1].kind);
	EXPECT_EQ(owner, seen.events[seen.n_events - 1].pid);
}

TEST_F(user, a_history_keeps_both_ends_and_the_latest_between)
{
	struct tessera_describe_args seen;

	for (__u32 reason = 1; reason <= 20; reason++) {
		derive(server, service.handle, SAME);
		ASSERT_EQ(0, IOCTL(server, HANDLE_REVOKE, handle, .handle = service.handle,
				   .reason = reason));
	}
	ASSERT_EQ(0, drop_record(server, service.handle));
	seen = describe(client, handle);
	ASSERT_EQ(TESSERA_MAX_EVENTS, seen.n_events);
	EXPECT_EQ(TESSERA_EVENT_MADE, seen.events[0].kind);
	for (__u32 i = 1; i <= 6; i++)
		EXPECT_EQ(14 + i, seen.events[i].reason);
	EXPECT_EQ(TESSERA_EVENT_DROPPED, seen.events[7].kind);
}

TEST_F(user, showing_and_deriving_leave_no_trace)
{
	__u32 before = describe(client, handle).n_events;

	show(client, handle, 1, derive(client, handle, SAME), SAME, server);
	EXPECT_EQ(before, describe(client, handle).n_events);
}

TEST_F(root, a_holder_sees_no_gifts_to_other_users)
{
	int alice = open_peer(), bob = open_peer();
	struct tessera_describe_args seen;
	__u64 held;

	ASSERT_EQ(0, seteuid(CAROL));
	service = make_token(server, "by carol");
	ASSERT_EQ(0, seteuid(0));
	ASSERT_EQ(0, claim_registry(server, service.handle));
	held = give_to_user(ALICE, alice);
	give_to_user(BOB, bob);

	ASSERT_EQ(0, seteuid(ALICE));
	seen = describe(alice, held);
	ASSERT_EQ(0, seteuid(0));
	EXPECT_EQ(CAROL, seen.events[0].uid);
	EXPECT_EQ(1, count_gifts_to(seen, ALICE));
	EXPECT_EQ(2, seen.n_events);
	EXPECT_EQ(0, seen.events[2].kind | seen.events[2].uid | seen.events[2].pid);
	EXPECT_EQ(0, seen.n_outside);

	/* Its maker and an administrator see it all. */
	for (int as_maker = 0; as_maker < 2; as_maker++) {
		ASSERT_EQ(0, seteuid(as_maker ? CAROL : 0));
		seen = describe(alice, held);
		EXPECT_EQ(1, count_gifts_to(seen, ALICE));
		EXPECT_EQ(1, count_gifts_to(seen, BOB));
		EXPECT_EQ(4, seen.n_outside);
	}
}

TEST_HARNESS_MAIN
