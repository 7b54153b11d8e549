// SPDX-License-Identifier: GPL-2.0-only
/* The sender pays: each user's share of a receiver's queue. */
#include <sched.h>

#include "support/harness.h"

#define NOWAIT	    TESSERA_XFER_SEND_NOWAIT
#define SMALL_SHARE 4

static char kilobyte[1024];

static __u64 use_of(enum tessera_resource resource)
{
	return get_quota(client, resource, handle).used;
}

/* Sends @args until a share refuses it, and returns the refusal. */
static struct tessera_transfer_args flood(int peer, struct tessera_transfer_args args)
{
	int result;

	args.flags |= NOWAIT;
	while (!(result = transfer(peer, &args)))
		args.call += args.op == TESSERA_OP_CALL;
	must_equal(-EAGAIN, result);
	return args;
}

#define FLOOD(peer, ...) flood(peer, (struct tessera_transfer_args){ __VA_ARGS__ })

static void discard_next(void)
{
	struct tessera_transfer_args args = { .flags = PEEK | TESSERA_XFER_TRUNCATE };

	must_equal(0, transfer(server, &args));
	must_equal(0, send_reply(server, args.header.id));
}

TEST_F(user, each_share_refuses_with_its_limit_and_use)
{
	const struct {
		enum tessera_resource resource;
		__u64 limit, unit;
		struct tessera_transfer_args args;
	} cases[] = {
		{ TESSERA_RES_POST_BYTES, 4500, 1024, { POST_TO(handle), BYTES(kilobyte, 1024) } },
		{ TESSERA_RES_POST_MESSAGES, 5, 1, { POST_TO(handle) } },
		{ TESSERA_RES_CALL_BYTES,
		  4096,
		  1024,
		  { CALL_TO(handle, 100), BYTES(kilobyte, 1024) } },
		{ TESSERA_RES_CALL_MESSAGES, 5, 1, { CALL_TO(handle, 200) } },
		{ TESSERA_RES_QUEUED_HANDLES,
		  5,
		  2,
		  { POST_TO(handle), ITEMS(GIVE(handle, SAME), SHOW(handle, SAME)) } },
		{ TESSERA_RES_QUEUED_FDS, 5, 1, { CALL_TO(handle, 300), ITEMS(FD(make_gate())) } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		enum tessera_resource resource = cases[i].resource;
		__u64 usual = get_quota(client, resource, 0).limit;
		__u64 fits = cases[i].limit / cases[i].unit;
		struct tessera_transfer_args refusal;

		ASSERT_EQ(0, set_limit(server, resource, cases[i].limit));
		refusal = flood(client, cases[i].args);
		EXPECT_EQ(resource, refusal.quota_resource);
		EXPECT_EQ(cases[i].limit, refusal.quota_limit);
		EXPECT_EQ(fits * cases[i].unit, refusal.quota_used);
		ASSERT_EQ(fits, peer_state(server).n_queued);
		for (; fits; fits--) {
			EXPECT_EQ(fits * cases[i].unit, use_of(resource));
			discard_next();
		}
		EXPECT_EQ(0, use_of(resource));
		ASSERT_EQ(0, set_limit(server, resource, usual));
	}
}

TEST_F(user, receipt_ends_the_charge)
{
	ASSERT_EQ(0, send_call(client, handle, 1, TEXT("abc"), ITEMS(SHOW(handle, SAME))));
	EXPECT_EQ(4, use_of(TESSERA_RES_CALL_BYTES));
	EXPECT_EQ(0, use_of(TESSERA_RES_POST_BYTES));
	next_message(server);
	for (enum tessera_resource resource = 0; resource < TESSERA_RES_HANDLES; resource++)
		EXPECT_EQ(0, use_of(resource));
	EXPECT_EQ(1, get_quota(server, TESSERA_RES_OPEN, 0).used);
}

TEST_F(user, a_limit_on_bytes_admits_one_message_of_any_size)
{
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_BYTES, 1));
	EXPECT_EQ(1024, FLOOD(client, POST_TO(handle), BYTES(kilobyte, 1024)).quota_used);
}

TEST_F(user, what_could_never_fit_does_not_wait)
{
	struct tessera_transfer_args args = { POST_TO(handle),
					      ITEMS(GIVE(handle, SAME), GIVE(handle, SAME)) };

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_QUEUED_HANDLES, 1));
	EXPECT_EQ(-EDQUOT, transfer(client, &args));
	EXPECT_EQ(TESSERA_RES_QUEUED_HANDLES, args.quota_resource);
	EXPECT_EQ(1, args.quota_limit);
}

TEST_F(user, calls_and_replies_do_not_compete_with_posts)
{
	__u64 back = give(client, make_token(client, "callback").handle, server, SAME);

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, SMALL_SHARE));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_CALL_MESSAGES, SMALL_SHARE));
	FLOOD(server, POST_TO(back));
	FLOOD(server, CALL_TO(back, 1));
	EXPECT_EQ(2 * SMALL_SHARE, peer_state(client).n_queued);

	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_QUEUED_HANDLES, 0));
	EXPECT_EQ(0, send_reply(server, next_message(server).header.id,
				ITEMS(GIVE(service.handle, SAME))));
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_F(user, a_call_waits_for_its_share)
{
	struct waiter caller;

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_CALL_MESSAGES, 1));
	ASSERT_EQ(0, send_call(client, handle, 1));
	start_waiter(&caller, client, CALL_TO(handle, 2), .flags = WAIT, .code = 2);
	EXPECT_EQ(1, peer_state(server).n_queued);
	next_closed(server);
	ASSERT_EQ(0, send_reply(server, wait_for(server, ANY_MESSAGE).header.id));
	EXPECT_EQ(0, join_waiter(&caller));
}

TEST_F(user, a_raised_limit_wakes_a_sender)
{
	struct waiter sender;

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 1));
	ASSERT_EQ(0, send_post(client, handle));
	start_waiter(&sender, client, POST_TO(handle));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 10));
	EXPECT_EQ(0, join_waiter(&sender));
}

TEST_F(user, more_peers_and_tokens_do_not_buy_a_larger_share)
{
	int second = open_peer();
	__u64 other = give(server, make_token(server, "other").handle, second, SAME);

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, SMALL_SHARE));
	FLOOD(client, POST_TO(handle));
	close(client);
	EXPECT_EQ(-EAGAIN, send_post(second, other, .flags = NOWAIT));
}

TEST_F(root, a_flood_blocks_the_flooder_alone)
{
	__u64 busy = make_token(server, "busy").handle;
	int flooder = open_peer(), flooded = make_gate();
	__u64 target = give(server, busy, flooder, SAME), unfinished = 0;
	struct message message;
	pid_t alice, bob;

	if (in_child(&alice)) {
		struct tessera_transfer_args refusal;

		become_user(ALICE);
		refusal = FLOOD(flooder, POST_TO(target), TEXT("spam"));
		must_equal(TESSERA_RES_POST_MESSAGES, refusal.quota_resource);
		must_equal(4096, refusal.quota_limit);
		must_equal(4096, refusal.quota_used);
		open_gate(flooded);
		for (;;)
			must_equal(0, send_post(flooder, target));
	}
	wait_at_gate(flooded);
	if (in_child(&bob)) {
		become_user(BOB);
		must_equal(0, get_quota(client, TESSERA_RES_POST_MESSAGES, handle).used);
		for (int i = 0; i < 100; i++) {
			must_equal(0, send_post(client, handle, .flags = NOWAIT));
			must_equal(0, exchange(client, &message, CALL_TO(handle, 1),
					       .flags = NOWAIT | WAIT));
			must_equal(TESSERA_MSG_REPLY, message.header.kind);
		}
		_exit(0);
	}

	/* The server takes ten of the flood for each of Bob's calls, and never catches up. */
	for (int calls = 0, spam = 0; calls < 100;) {
		message = wait_for(server, ANY_MESSAGE);
		if (message.header.uid == ALICE && ++spam % 10 == 0) {
			unfinished = message.header.id;
			continue;
		}
		ASSERT_EQ(0, send_reply(server, message.header.id));
		if (message.header.kind == TESSERA_MSG_CALL) {
			calls++;
			if (unfinished)
				must_equal(0, send_reply(server, unfinished));
			unfinished = 0;
		}
	}
	join_child(bob);
	wait_until_blocked(alice);
	kill_child(alice);
}

TEST_F(root, the_uids_of_a_user_namespace_count_as_its_maker)
{
	int made = make_gate(), mapped = make_gate();
	pid_t alice;

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, SMALL_SHARE));
	if (in_child(&alice)) {
		become_user(ALICE);
		must_equal(0, send_post(client, handle));
		must(!unshare(CLONE_NEWUSER));
		open_gate(made);
		wait_at_gate(mapped);
		for (uid_t uid = 1; uid <= SMALL_SHARE; uid++) {
			must(!setresuid(uid, uid, uid));
			must_equal(uid < SMALL_SHARE ? 0 : -EAGAIN,
				   send_post(client, handle, .flags = NOWAIT));
		}
		_exit(0);
	}
	wait_at_gate(made);
	ASSERT_EQ(0, write_file("1 200001 100", "/proc/%d/uid_map", alice));
	open_gate(mapped);
	join_child(alice);
	EXPECT_EQ(ALICE, next_closed(server).header.uid);
	EXPECT_EQ(200001, next_closed(server).header.uid);
	EXPECT_EQ(0, use_of(TESSERA_RES_POST_MESSAGES));
}

TEST_HARNESS_MAIN
