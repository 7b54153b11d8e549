// SPDX-License-Identifier: GPL-2.0-only
/* Calls and their replies: the two halves of a transfer, sizes, cancelling, and a side that dies. */
#include "support/harness.h"

#define QUIT 1

static void serve_echoes(void)
{
	struct message message = wait_for(server, ANY_MESSAGE);

	while (message.header.code != QUIT)
		must_equal(0, exchange(server, &message, REPLY_TO(message.header.id), .flags = WAIT,
				       BYTES(message.data, message.header.data_size)));
}

TEST_F(user, a_call_bears_its_bytes_code_and_sender)
{
	struct message call, reply;

	ASSERT_EQ(0, send_call(client, handle, 42, TEXT("ping"), .code = 0xfedcba98));
	call = next_message(server);
	EXPECT_EQ(TESSERA_MSG_CALL, call.header.kind);
	EXPECT_EQ(0, call.header.flags);
	EXPECT_NE(0, call.header.id);
	EXPECT_EQ(service.id, call.header.token);
	EXPECT_EQ(SERVICE_COOKIE, call.header.cookie);
	EXPECT_EQ(0, call.header.deadline);
	EXPECT_EQ(0xfedcba98, call.header.code);
	EXPECT_EQ(sizeof("ping"), call.header.data_size);
	EXPECT_EQ(0, call.header.n_items);
	EXPECT_EQ(getpid(), call.header.pid);
	EXPECT_EQ(geteuid(), call.header.uid);
	EXPECT_EQ(getegid(), call.header.gid);
	EXPECT_STREQ("ping", call.data);

	EXPECT_EQ(-EAGAIN, try_receive(client, 42));
	ASSERT_EQ(0, send_reply(server, call.header.id, TEXT("pong!"), .code = 9));
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
	reply = next_for(client, 42);
	EXPECT_EQ(TESSERA_MSG_REPLY, reply.header.kind);
	EXPECT_EQ(42, reply.header.id);
	EXPECT_EQ(9, reply.header.code);
	EXPECT_EQ(sizeof("pong!"), reply.header.data_size);
	EXPECT_EQ(getpid(), reply.header.pid);
	EXPECT_STREQ("pong!", reply.data);

	EXPECT_EQ(-ESRCH, try_receive(client, 42));
	EXPECT_EQ(-ESRCH, send_reply(server, call.header.id));
}

TEST_F(user, two_processes_need_one_ioctl_a_side)
{
	struct message message;
	pid_t child;

	if (in_child(&child)) {
		serve_echoes();
		_exit(0);
	}
	for (size_t size = 0; size <= sizeof(message.data); size++) {
		fill_pattern(message.data, size, size);
		ASSERT_EQ(0, exchange(client, &message, CALL_TO(handle, 1), .flags = WAIT,
				      BYTES(message.data, size)));
		ASSERT_EQ(TESSERA_MSG_REPLY, message.header.kind);
		ASSERT_EQ(child, message.header.pid);
		ASSERT_EQ(size, message.header.data_size);
		ASSERT_TRUE(has_pattern(message.data, size, size));
	}
	ASSERT_EQ(0, send_post(client, handle, .code = QUIT));
	join_child(child);
}

TEST_F(user, a_peer_can_call_its_own_token)
{
	ASSERT_EQ(0, send_call(server, service.handle, 1));
	ASSERT_EQ(TESSERA_MSG_CALL, next_closed(server).header.kind);
	EXPECT_EQ(0, outcome(server, 1));
}

TEST_F(user, a_caller_can_ask_to_be_stopped_from_calling_itself)
{
	const __u32 flags = TESSERA_XFER_NOT_OWN;

	EXPECT_EQ(-EDEADLK, send_call(server, service.handle, 1, .flags = flags));
	EXPECT_EQ(0, peer_state(server).n_queued);
	EXPECT_EQ(0, send_post(server, service.handle, .flags = flags));
	EXPECT_EQ(0, send_call(client, handle, 1, .flags = flags));
}

TEST_F(user, replies_find_their_threads_in_any_order)
{
	struct waiter callers[4];
	__u64 ids[4];

	for (int i = 0; i < 4; i++) {
		start_waiter(&callers[i], client, CALL_TO(handle, ~0ULL - i), .flags = WAIT);
		ids[i] = next_message(server).header.id;
	}
	for (int i = 3; i >= 0; i--) {
		ASSERT_EQ(0, send_reply(server, ids[i], .code = i));
		ASSERT_EQ(0, join_waiter(&callers[i]));
		EXPECT_EQ(i, callers[i].message.header.code);
		EXPECT_EQ(~0ULL - i, callers[i].message.header.id);
	}
}

TEST_F(user, each_sleeping_receiver_gets_one_call)
{
	struct waiter receivers[3];
	unsigned int seen = 0;

	for (int i = 0; i < 3; i++)
		start_waiter(&receivers[i], server, .flags = WAIT);
	EXPECT_EQ(3, peer_state(server).n_receivers);
	for (int i = 0; i < 3; i++)
		ASSERT_EQ(0, send_call(client, handle, i + 1, .code = 1 << i));
	for (int i = 0; i < 3; i++) {
		ASSERT_EQ(0, join_waiter(&receivers[i]));
		seen |= receivers[i].message.header.code;
	}
	EXPECT_EQ(7, seen);
	EXPECT_EQ(0, peer_state(server).n_receivers);
}

TEST_F(user, an_id_is_taken_until_its_result_is_received)
{
	ASSERT_EQ(0, send_call(client, handle, 1));
	EXPECT_EQ(-EEXIST, send_call(client, handle, 1));
	next_closed(server);
	EXPECT_EQ(-EEXIST, send_call(client, handle, 1));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(0, outcome(client, 1));
	EXPECT_EQ(0, send_call(client, handle, 1));
}

TEST_F(user, only_one_thread_waits_for_a_call)
{
	struct waiter caller;

	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT);
	EXPECT_EQ(-EBUSY, try_receive(client, 1));
	next_closed(server);
	EXPECT_EQ(0, join_waiter(&caller));
}

TEST_F(user, nobody_else_can_answer_or_collect_a_call)
{
	int stranger = open_peer();
	__u64 id;

	ASSERT_EQ(0, send_call(client, handle, 1));
	id = next_message(server).header.id;
	EXPECT_EQ(-ESRCH, send_reply(stranger, id));
	EXPECT_EQ(-ESRCH, send_reply(client, id));
	EXPECT_EQ(-ESRCH, send_reply(server, id + (1ULL << 32)));
	EXPECT_EQ(-ESRCH, cancel_call(stranger, 1));
	EXPECT_EQ(-ESRCH, try_receive(stranger, 1));
	EXPECT_EQ(0, send_reply(server, id));
}

TEST_F(user, a_positive_result_says_that_only_the_send_was_done)
{
	struct message message;

	EXPECT_EQ(EAGAIN, exchange(client, &message, CALL_TO(handle, 1), .flags = PEEK));
	EXPECT_EQ(EAGAIN, exchange(server, &message, REPLY_TO(next_message(server).header.id),
				   .flags = PEEK));
	EXPECT_EQ(0, outcome(client, 1));
	EXPECT_EQ(ESRCH, exchange(client, &message, POST_TO(handle), .call = 5, .flags = PEEK));
	EXPECT_EQ(1, peer_state(server).n_queued);
}

TEST_F(user, a_failed_send_receives_nothing)
{
	struct message message;

	ASSERT_EQ(0, send_post(client, handle));
	EXPECT_EQ(-ESRCH, exchange(server, &message, REPLY_TO(NO_SUCH_ID), .flags = PEEK));
	EXPECT_EQ(1, peer_state(server).n_queued);
}

TEST_F(user, o_nonblock_never_waits)
{
	struct message message;

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 1));
	ASSERT_EQ(0, fcntl(client, F_SETFL, O_NONBLOCK));
	EXPECT_EQ(-EAGAIN, exchange(client, &message, .flags = WAIT));
	EXPECT_EQ(EAGAIN, exchange(client, &message, CALL_TO(handle, 1), .flags = WAIT));
	ASSERT_EQ(0, send_post(client, handle));
	EXPECT_EQ(-EAGAIN, send_post(client, handle));
}

TEST_F(user, too_little_room_gives_the_sizes_and_loses_nothing)
{
	struct message message;

	ASSERT_EQ(0, send_call(client, handle, 1, TEXT("0123456789"),
			       ITEMS(GIVE(handle, SAME), SHOW(handle, SAME))));
	ASSERT_EQ(0, send_post(client, handle));
	EXPECT_EQ(-ENOBUFS, exchange(server, &message, .flags = PEEK, RX_BYTES(message.data, 10)));
	EXPECT_EQ(11, message.header.data_size);
	EXPECT_EQ(2, message.header.n_items);
	EXPECT_EQ(-ENOBUFS, exchange(server, &message, .flags = PEEK, RX_ITEMS(message.items, 1)));
	EXPECT_EQ(1, peer_state(server).n_handles);
	ASSERT_EQ(0, exchange(server, &message, .flags = PEEK, RX_BYTES(message.data, 11),
			      RX_ITEMS(message.items, 2)));
	EXPECT_STREQ("0123456789", message.data);

	ASSERT_EQ(0, send_reply(server, message.header.id, TEXT("reply")));
	EXPECT_EQ(-ENOBUFS,
		  exchange(client, &message, .flags = PEEK, .call = 1, RX_BYTES(message.data, 1)));
	EXPECT_EQ(sizeof("reply"), message.header.data_size);
	message = next_for(client, 1);
	EXPECT_STREQ("reply", message.data);
}

TEST_F(user, a_sleeper_with_too_little_room_leaves_the_call_to_another)
{
	struct waiter small[2], large;
	char byte[2];

	/* Whichever end of the line is woken first, it is a small one. */
	start_waiter(&small[0], server, .flags = WAIT, RX_BYTES(&byte[0], 1));
	start_waiter(&large, server, .flags = WAIT);
	start_waiter(&small[1], server, .flags = WAIT, RX_BYTES(&byte[1], 1));
	ASSERT_EQ(0, send_call(client, handle, 1, TEXT("too long")));
	ASSERT_EQ(0, join_waiter(&large));
	EXPECT_STREQ("too long", large.message.data);

	ASSERT_EQ(0, send_call(client, handle, 2, TEXT("too long")));
	EXPECT_EQ(-ENOBUFS, join_waiter(&small[0]));
	EXPECT_EQ(-ENOBUFS, join_waiter(&small[1]));
}

TEST_F(user, a_sleeping_caller_with_too_little_room_resumes)
{
	struct message reply;
	struct waiter caller;
	char byte;

	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT, RX_BYTES(&byte, 1));
	ASSERT_EQ(0, send_reply(server, next_message(server).header.id, TEXT("reply")));
	EXPECT_EQ(ENOBUFS, join_waiter(&caller));
	reply = next_for(client, 1);
	EXPECT_STREQ("reply", reply.data);
}

TEST_F(user, truncating_takes_the_header_alone)
{
	struct token gift = make_token(client, "gift");
	const __u32 flags = PEEK | TESSERA_XFER_TRUNCATE;
	struct message message;

	ASSERT_EQ(0, send_call(client, handle, 1, TEXT("long"), ITEMS(GIVE(gift.handle, SAME))));
	ASSERT_EQ(0, exchange(server, &message, .flags = flags, RX_BYTES(message.data, 1)));
	EXPECT_EQ(TESSERA_MSG_F_TRUNCATED, message.header.flags);
	EXPECT_EQ(1, peer_state(server).n_handles);
	EXPECT_EQ(0, describe(client, gift.handle).n_outside);

	ASSERT_EQ(0, send_reply(server, message.header.id, TEXT("long")));
	ASSERT_EQ(0, TRANSFER(client, .flags = flags, .call = 1));
	EXPECT_EQ(0, peer_state(client).n_calls);

	ASSERT_EQ(0, send_post(client, handle, TEXT("fits")));
	ASSERT_EQ(0, exchange(server, &message, .flags = flags));
	EXPECT_EQ(0, message.header.flags);
}

TEST_F(user, a_fault_while_receiving_loses_nothing)
{
	struct message message;

	ASSERT_EQ(0, send_call(client, handle, 1, TEXT("kept"), ITEMS(GIVE(handle, SAME))));
	ASSERT_EQ(0, send_post(client, handle));
	EXPECT_EQ(-EFAULT, exchange(server, &message, .flags = PEEK, RX_BYTES(bad_address(), 64)));
	EXPECT_EQ(-EFAULT, exchange(server, &message, .flags = PEEK, RX_ITEMS(bad_address(), 4)));
	EXPECT_EQ(1, peer_state(server).n_handles);
	message = next_message(server);
	EXPECT_STREQ("kept", message.data);

	EXPECT_EQ(-EFAULT, send_reply(server, message.header.id, BYTES(bad_address(), 8)));
	ASSERT_EQ(0, send_reply(server, message.header.id, TEXT("too")));
	EXPECT_EQ(-EFAULT, TRANSFER(client, .flags = PEEK, .call = 1, RX_BYTES(bad_address(), 64)));
	message = next_for(client, 1);
	EXPECT_STREQ("too", message.data);
}

TEST_F(user, sizes_around_each_power_of_two_arrive_whole)
{
	const size_t most = (1 << 18) + 1;
	char *out = map_pages(most + 1), *in = map_pages(most + 4);
	struct message message;

	for (size_t power = 32; power < most; power *= 2) {
		for (size_t size = power - 1; size <= power + 1; size++) {
			fill_pattern(out + 1, size, size);
			in[3 + size] = '!';
			ASSERT_EQ(0, send_post(client, handle, BYTES(out + 1, size)));
			ASSERT_EQ(0, exchange(server, &message, .flags = PEEK,
					      RX_BYTES(in + 3, most)));
			ASSERT_EQ(size, message.header.data_size);
			ASSERT_TRUE(has_pattern(in + 3, size, size));
			ASSERT_EQ('!', in[3 + size]);
			ASSERT_EQ(0, send_reply(server, message.header.id));
		}
	}
}

TEST_F(user, call_and_reply_carry_16_mib_behind_a_full_queue)
{
	const size_t size = TESSERA_MAX_DATA;
	char *out = map_pages(size + 1), *in = map_pages(size);
	unsigned int n_posts = 0;
	struct message message;

	while (!send_post(client, handle, BYTES(out, 1 << 20), .flags = TESSERA_XFER_SEND_NOWAIT))
		n_posts++;
	fill_pattern(out, size, 1);
	EXPECT_EQ(-EMSGSIZE, send_call(client, handle, 1, BYTES(out, size + 1)));
	ASSERT_EQ(0, send_call(client, handle, 1, BYTES(out, size),
			       .flags = TESSERA_XFER_SEND_NOWAIT));
	while (n_posts--) {
		ASSERT_EQ(0, exchange(server, &message, .flags = PEEK | TESSERA_XFER_TRUNCATE));
		ASSERT_EQ(0, send_reply(server, message.header.id));
	}
	ASSERT_EQ(-ENOBUFS, exchange(server, &message, .flags = PEEK));
	ASSERT_EQ(size, message.header.data_size);
	ASSERT_EQ(0, exchange(server, &message, .flags = PEEK, RX_BYTES(in, size)));
	EXPECT_EQ(0, memcmp(in, out, size));

	EXPECT_EQ(-EMSGSIZE, send_reply(server, message.header.id, BYTES(out, size + 1)));
	ASSERT_EQ(0, send_reply(server, message.header.id, BYTES(out + 1, size)));
	ASSERT_EQ(0, exchange(client, &message, .flags = PEEK, .call = 1, RX_BYTES(in, size)));
	EXPECT_EQ(0, memcmp(in, out + 1, size));
}

TEST_F(user, a_message_carries_256_items)
{
	struct tessera_item out[TESSERA_MAX_ITEMS + 1], in[TESSERA_MAX_ITEMS];
	struct message message;

	for (size_t i = 0; i < ARRAY_SIZE(out); i++)
		out[i] = (struct tessera_item)GIVE(handle, i & TESSERA_RIGHTS_ALL);
	EXPECT_EQ(-EMSGSIZE,
		  send_post(client, handle, .items = address_of(out), .n_items = ARRAY_SIZE(out)));
	ASSERT_EQ(0,
		  send_post(client, handle, .items = address_of(out), .n_items = ARRAY_SIZE(in)));
	ASSERT_EQ(0, exchange(server, &message, .flags = PEEK, RX_ITEMS(in, ARRAY_SIZE(in))));
	for (size_t i = 0; i < ARRAY_SIZE(in); i++)
		ASSERT_EQ(i & TESSERA_RIGHTS_ALL, describe(server, in[i].handle).rights);
}

TEST_F(user, a_cancelled_call_is_never_received)
{
	struct token gift = make_token(client, "gift");
	struct tessera_header failure;

	ASSERT_EQ(0, send_call(client, handle, 1, ITEMS(GIVE(gift.handle, SAME))));
	ASSERT_EQ(0, cancel_call(client, 1));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	failure = next_for(client, 1).header;
	EXPECT_EQ(TESSERA_MSG_FAILURE, failure.kind);
	EXPECT_EQ(ECANCELED, failure.code);
	EXPECT_EQ(TESSERA_MSG_F_UNSEEN, failure.flags);
	EXPECT_EQ(0, describe(client, gift.handle).n_outside);
	EXPECT_EQ(0, get_quota(client, TESSERA_RES_CALL_MESSAGES, handle).used);
	EXPECT_EQ(-ESRCH, cancel_call(client, 1));
}

TEST_F(user, the_reply_to_a_cancelled_call_fails_and_closes_it)
{
	struct waiter caller;
	__u64 id;

	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT);
	id = next_message(server).header.id;
	ASSERT_EQ(0, cancel_call(client, 1));
	ASSERT_EQ(0, join_waiter(&caller));
	EXPECT_EQ(ECANCELED, caller.message.header.code);
	EXPECT_EQ(0, caller.message.header.flags);

	/* The id is free again, and the old reply is not taken for the new call's. */
	ASSERT_EQ(0, send_call(client, handle, 1));
	EXPECT_EQ(-ECANCELED, send_reply(server, id, ITEMS(GIVE(service.handle, SAME))));
	EXPECT_EQ(-ESRCH, send_reply(server, id));
	EXPECT_EQ(-EAGAIN, try_receive(client, 1));
	EXPECT_EQ(1, describe(server, service.handle).n_outside);
}

TEST_F(user, cancelling_keeps_a_reply_that_has_come)
{
	struct message message;

	ASSERT_EQ(0, send_call(client, handle, 1));
	next_closed(server);
	ASSERT_EQ(0, exchange(client, &message, .op = TESSERA_OP_CANCEL, .call = 1, .flags = WAIT));
	EXPECT_EQ(TESSERA_MSG_REPLY, message.header.kind);
}

TEST_F(user, a_closed_server_fails_served_and_queued_calls)
{
	struct waiter served, queued;

	start_waiter(&served, client, CALL_TO(handle, 1), .flags = WAIT);
	next_message(server);
	start_waiter(&queued, client, CALL_TO(handle, 2), .flags = WAIT);
	close(server);
	ASSERT_EQ(0, join_waiter(&served));
	ASSERT_EQ(0, join_waiter(&queued));
	EXPECT_EQ(EOWNERDEAD, served.message.header.code);
	EXPECT_EQ(0, served.message.header.flags);
	EXPECT_EQ(EOWNERDEAD, queued.message.header.code);
	EXPECT_EQ(TESSERA_MSG_F_UNSEEN, queued.message.header.flags);
}

TEST_F(user, a_killed_caller_takes_its_calls_along)
{
	pid_t child;
	__u64 id;

	if (in_child(&child)) {
		must_equal(0, send_call(client, handle, 1));
		must_equal(0, send_call(client, handle, 2));
		wait_for(client, 1);
		_exit(1);
	}
	close(client);
	wait_until_blocked(child);
	id = next_message(server).header.id;
	kill_child(child);
	EXPECT_EQ(-ECANCELED, send_reply(server, id));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(0, peer_state(server).n_open);
}

TEST_F(user, a_call_ends_when_its_process_closes_a_shared_peer)
{
	pid_t child;

	ASSERT_EQ(0, send_call(client, handle, 1, .code = 1));
	if (in_child(&child)) {
		must_equal(0, send_call(client, handle, 2, .code = 2));
		_exit(0);
	}
	join_child(child);
	EXPECT_EQ(1, peer_state(client).n_calls);
	EXPECT_EQ(1, next_closed(server).header.code);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_HARNESS_MAIN
