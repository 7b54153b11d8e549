// SPDX-License-Identifier: GPL-2.0-only
/* Waits that must end although the share that began them is still full, or the callee still busy. */
#include <poll.h>

#include "support/harness.h"

#define NOWAIT		TESSERA_XFER_SEND_NOWAIT
#define FOLLOWED_STALLS 1024

static bool is_writable(int peer)
{
	return poll_events(peer) & POLLOUT;
}

static void fill_posts(__u64 target)
{
	must_equal(0, set_limit(client, TESSERA_RES_POST_MESSAGES, 1));
	must_equal(0, send_post(client, target));
	must_equal(-EAGAIN, send_post(client, target, .flags = NOWAIT));
}

static __u64 connect_back(void)
{
	return give(client, make_token(client, "callback").handle, server, SAME);
}

TEST_F(user, a_cancel_ends_a_call_that_waits_for_room)
{
	struct waiter caller;

	ASSERT_EQ(0, set_limit(client, TESSERA_RES_CALL_MESSAGES, 1));
	ASSERT_EQ(0, send_call(client, handle, 1));
	start_waiter(&caller, client, CALL_TO(handle, 2), .flags = WAIT);

	ASSERT_EQ(0, cancel_call(client, 2));
	ASSERT_EQ(0, join_waiter(&caller));
	EXPECT_EQ(TESSERA_MSG_FAILURE, caller.message.header.kind);
	EXPECT_EQ(ECANCELED, caller.message.header.code);
	EXPECT_EQ(TESSERA_MSG_F_UNSEEN, caller.message.header.flags);
	EXPECT_EQ(1, peer_state(server).n_queued);
}

TEST_F(user, a_call_back_does_not_keep_its_caller_past_the_deadline)
{
	__u64 back = connect_back(), deadline;
	struct message outer;

	/* The call must be received in time, however slow the machine. */
	for (__u64 patience = 50 * MILLISECOND;; patience *= 2) {
		deadline = now() + patience;
		ASSERT_EQ(0, send_call(client, handle, 1, .deadline = deadline));
		if (!peek(server, ANY_MESSAGE, &outer))
			break;
		ASSERT_EQ(ETIMEDOUT, outcome(client, 1));
	}
	ASSERT_EQ(0, send_call(server, back, 1, .parent = outer.header.id));

	sleep_until(deadline);
	EXPECT_EQ(ETIMEDOUT, outcome(client, 1));
}

TEST_F(user, a_second_call_back_follows_once_the_first_is_taken)
{
	__u64 back = connect_back(), outer;
	struct waiter second;

	ASSERT_EQ(0, set_limit(client, TESSERA_RES_CALL_MESSAGES, 1));
	ASSERT_EQ(0, send_call(server, back, 1));
	ASSERT_EQ(0, send_call(client, handle, 1));
	outer = next_message(server).header.id;
	ASSERT_EQ(0, send_call(server, back, 2, .parent = outer, .code = 2));
	start_waiter(&second, server, CALL_TO(back, 3), .parent = outer, .code = 3);

	EXPECT_EQ(2, next_for(client, 1).header.code);
	ASSERT_EQ(0, join_waiter(&second));
	EXPECT_EQ(3, next_for(client, 1).header.code);
}

TEST_F(user, a_send_on_a_revoked_handle_clears_its_stall)
{
	struct token token = make_token(server, "lease");
	__u64 lease = give(server, token.handle, client, SAME);

	fill_posts(lease);
	ASSERT_EQ(0, revoke_handle(server, token.handle));
	EXPECT_FALSE(is_writable(client));
	EXPECT_EQ(-EKEYREVOKED, send_post(client, lease, .flags = NOWAIT));
	EXPECT_TRUE(is_writable(client));
}

TEST_F(user, a_sender_cannot_pile_up_work_for_the_receiver)
{
	fill_posts(handle);
	for (int i = 0; i < FOLLOWED_STALLS; i++) {
		ASSERT_FALSE(is_writable(client));
		ASSERT_EQ(-EAGAIN,
			  send_post(client, derive(client, handle, SAME), .flags = NOWAIT));
	}
	EXPECT_TRUE(is_writable(client));
}

TEST_F(user, a_gift_revoked_while_its_send_waits_counts_as_unheld)
{
	struct token token = make_token_with(client, "gift", TESSERA_RECORD_NOTIFY_UNHELD, 7);
	struct waiter giver;

	fill_posts(handle);
	start_waiter(&giver, client, POST_TO(handle), ITEMS(GIVE(token.handle, SAME)));
	ASSERT_EQ(0, revoke_handle(client, token.handle));
	next_closed(server);
	ASSERT_EQ(0, join_waiter(&giver));

	EXPECT_EQ(TESSERA_STATE_REVOKED, next_message(server).items[0].state);
	EXPECT_EQ(TESSERA_MSG_UNHELD, next_message(client).header.kind);
}

TEST_HARNESS_MAIN
