// SPDX-License-Identifier: GPL-2.0-only
/* Calls made on behalf of other calls, which come back to the thread that waits. */
#include "support/harness.h"

#define RING 3

/* The server's handle to a token of the client's. */
static __u64 connect_back(void)
{
	return give(client, make_token(client, "callback").handle, server, SAME);
}

static __u64 serve_call(__u64 id)
{
	must_equal(0, send_call(client, handle, id));
	return next_message(server).header.id;
}

/* Calls the next in the ring for @parent, serving what comes back. Returns the depth reached. */
static __u32 descend(int peer, __u64 next, __u64 parent, __u32 depth)
{
	struct message message;
	int result = exchange(peer, &message, CALL_TO(next, depth + 1), .parent = parent,
			      .code = depth + 1, .flags = WAIT);

	if (result == -ELOOP)
		return depth;
	must_equal(0, result);
	while (message.header.kind == TESSERA_MSG_CALL) {
		__u32 deepest = descend(peer, next, message.header.id, message.header.code);

		must_equal(depth + RING, message.header.code);
		must_equal(0, exchange(peer, &message, REPLY_TO(message.header.id), .code = deepest,
				       .call = depth + 1, .flags = WAIT));
	}
	must_equal(TESSERA_MSG_REPLY, message.header.kind);
	return message.header.code;
}

TEST_F(user, a_call_back_runs_on_the_waiting_thread)
{
	__u64 back = connect_back(), outer;
	struct waiter idle, caller;

	start_waiter(&idle, client, .flags = WAIT);
	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT);
	outer = next_message(server).header.id;
	ASSERT_EQ(0, send_call(server, back, 1, .parent = outer, TEXT("nested")));
	ASSERT_EQ(0, join_waiter(&caller));
	EXPECT_EQ(TESSERA_MSG_CALL, caller.message.header.kind);
	EXPECT_STREQ("nested", caller.message.data);

	start_waiter(&caller, client, REPLY_TO(caller.message.header.id), .call = 1, .flags = WAIT);
	EXPECT_EQ(0, outcome(server, 1));
	ASSERT_EQ(0, send_reply(server, outer));
	ASSERT_EQ(0, join_waiter(&caller));
	EXPECT_EQ(TESSERA_MSG_REPLY, caller.message.header.kind);

	ASSERT_EQ(0, send_post(server, back));
	ASSERT_EQ(0, join_waiter(&idle));
	EXPECT_EQ(TESSERA_MSG_POST, idle.message.header.kind);
}

TEST_F(user, three_processes_nest_to_the_limit)
{
	int peers[RING] = { open_peer(), open_peer(), open_peer() };
	pid_t children[RING];
	__u64 next[RING];

	for (int i = 0; i < RING; i++) {
		int after = peers[(i + 1) % RING];

		next[i] = give(after, make_token(after, "link").handle, peers[i], SAME);
	}
	for (int i = 1; i < RING; i++) {
		if (in_child(&children[i])) {
			struct tessera_header call = wait_for(peers[i], ANY_MESSAGE).header;
			__u32 deepest = descend(peers[i], next[i], call.id, call.code);

			must_equal(0, send_reply(peers[i], call.id, .code = deepest));
			_exit(0);
		}
	}
	EXPECT_EQ(TESSERA_MAX_DEPTH, descend(peers[0], next[0], 0, 0));
	for (int i = 1; i < RING; i++)
		join_child(children[i]);
	for (int i = 0; i < RING; i++) {
		EXPECT_EQ(0, peer_state(peers[i]).n_open);
		EXPECT_EQ(0, peer_state(peers[i]).n_calls);
	}
}

TEST_F(user, a_wait_for_a_call_gets_nothing_from_outside_its_chain)
{
	__u64 back = connect_back(), second;

	serve_call(1);
	second = serve_call(2);
	ASSERT_EQ(0, send_post(server, back));
	ASSERT_EQ(0, send_call(server, back, 1));
	ASSERT_EQ(0, send_call(server, back, 2, .parent = second, .code = 22));
	EXPECT_EQ(-EAGAIN, try_receive(client, 1));
	EXPECT_EQ(TESSERA_MSG_POST, next_message(client).header.kind);
	EXPECT_EQ(0, next_message(client).header.code);
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
	EXPECT_EQ(22, next_for(client, 2).header.code);
}

TEST_F(user, a_nested_call_survives_too_little_room)
{
	__u64 back = connect_back();
	struct message message;

	ASSERT_EQ(0, send_call(server, back, 1, .parent = serve_call(1), TEXT("nested")));
	EXPECT_EQ(-ENOBUFS, TRANSFER(client, .flags = PEEK, .call = 1));
	EXPECT_EQ(-EFAULT, TRANSFER(client, .flags = PEEK, .call = 1, RX_BYTES(bad_address(), 64)));
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
	message = next_for(client, 1);
	EXPECT_STREQ("nested", message.data);
}

TEST_F(user, the_parent_must_be_an_open_message_of_this_peer)
{
	__u64 back = connect_back(), outer = serve_call(1);

	EXPECT_EQ(-ESRCH, send_call(server, back, 1, .parent = NO_SUCH_ID));
	EXPECT_EQ(-ESRCH, send_call(client, handle, 2, .parent = outer));
	ASSERT_EQ(0, send_reply(server, outer));
	EXPECT_EQ(-ESRCH, send_call(server, back, 1, .parent = outer));
}

TEST_F(user, nobody_waits_behind_a_post)
{
	__u64 back = connect_back();

	ASSERT_EQ(0, send_post(client, handle));
	ASSERT_EQ(0, send_call(server, back, 1, .parent = next_message(server).header.id));
	EXPECT_EQ(TESSERA_MSG_CALL, next_message(client).header.kind);
}

TEST_F(user, a_call_back_to_one_who_gave_up_goes_to_its_queue)
{
	__u64 back = connect_back(), outer = serve_call(1);

	ASSERT_EQ(0, cancel_call(client, 1));
	ASSERT_EQ(ECANCELED, outcome(client, 1));
	ASSERT_EQ(0, send_call(server, back, 1, .parent = outer));
	EXPECT_EQ(TESSERA_MSG_CALL, next_closed(client).header.kind);
	EXPECT_EQ(0, outcome(server, 1));
}

TEST_F(user, a_nested_call_is_not_stranded_when_the_wait_ends)
{
	__u64 back = connect_back(), outer = serve_call(1);
	struct message message;

	ASSERT_EQ(0, send_call(server, back, 1, .parent = outer, .code = 11));
	ASSERT_EQ(0, send_reply(server, outer));
	message = next_for(client, 1);
	if (message.header.kind == TESSERA_MSG_REPLY)
		message = next_message(client);
	EXPECT_EQ(TESSERA_MSG_CALL, message.header.kind);
	EXPECT_EQ(11, message.header.code);
}

TEST_F(user, a_nested_call_can_be_cancelled_or_lose_its_token)
{
	struct token callback = make_token(client, "callback");
	__u64 back = give(client, callback.handle, server, SAME), outer = serve_call(1);

	ASSERT_EQ(0, send_call(server, back, 1, .parent = outer));
	ASSERT_EQ(0, send_call(server, back, 2, .parent = outer));
	ASSERT_EQ(0, cancel_call(server, 1));
	ASSERT_EQ(0, drop_record(client, callback.handle));
	EXPECT_EQ(ECANCELED, outcome(server, 1));
	EXPECT_EQ(EOWNERDEAD, outcome(server, 2));
	EXPECT_EQ(-EAGAIN, try_receive(client, 1));
}

TEST_F(user, a_chain_survives_the_death_of_its_middle)
{
	int third = open_peer();
	__u64 onward = give(third, make_token(third, "third").handle, server, SAME);
	__u64 back = give(client, make_token(client, "callback").handle, third, SAME);
	__u64 inner;

	ASSERT_EQ(0, send_call(server, onward, 1, .parent = serve_call(1)));
	inner = next_message(third).header.id;
	close(server);
	EXPECT_EQ(EOWNERDEAD, outcome(client, 1));
	ASSERT_EQ(0, send_call(third, back, 1, .parent = inner));
	next_closed(client);
	EXPECT_EQ(0, outcome(third, 1));
	EXPECT_EQ(-ECANCELED, send_reply(third, inner));
}

TEST_HARNESS_MAIN
