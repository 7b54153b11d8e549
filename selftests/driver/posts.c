// SPDX-License-Identifier: GPL-2.0-only
/* One-way messages: their order, a sender that has to wait, and poll(). */
#include <sys/epoll.h>

#include "support/harness.h"

#define NOWAIT TESSERA_XFER_SEND_NOWAIT
#define SHARE  8

static void fill_share(void)
{
	must_equal(0, set_limit(server, TESSERA_RES_POST_MESSAGES, SHARE));
	for (int code = 0; code < SHARE; code++)
		must_equal(0, send_post(client, handle, .code = code, .flags = NOWAIT));
}

static void drain(int count)
{
	while (count--)
		next_closed(server);
}

static int make_epoll(int peer, __u32 events)
{
	int epoll = epoll_create1(0);

	must(!epoll_ctl(epoll, EPOLL_CTL_ADD, peer, &(struct epoll_event){ .events = events }));
	return epoll;
}

static __u32 epoll_events(int epoll)
{
	struct epoll_event event = {};

	must(epoll_wait(epoll, &event, 1, 0) >= 0);
	return event.events;
}

TEST_F(user, a_post_is_open_until_an_empty_reply)
{
	struct message post;

	ASSERT_EQ(0, send_post(client, handle, TEXT("news"), .code = 3));
	EXPECT_EQ(0, peer_state(client).n_calls);
	post = next_message(server);
	EXPECT_EQ(TESSERA_MSG_POST, post.header.kind);
	EXPECT_EQ(service.id, post.header.token);
	EXPECT_EQ(3, post.header.code);
	EXPECT_EQ(getpid(), post.header.pid);
	EXPECT_STREQ("news", post.data);

	EXPECT_EQ(-EINVAL, send_reply(server, post.header.id, TEXT("thanks")));
	EXPECT_EQ(-EINVAL, send_reply(server, post.header.id, ITEMS(GIVE(service.handle, SAME))));
	EXPECT_EQ(1, peer_state(server).n_open);
	EXPECT_EQ(0, send_reply(server, post.header.id));
	EXPECT_EQ(0, peer_state(server).n_open);
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
}

TEST_F(user, posts_to_one_token_come_one_at_a_time)
{
	__u64 other = give(server, make_token(server, "other").handle, client, SAME), first;

	ASSERT_EQ(0, send_post(client, handle, .code = 1));
	ASSERT_EQ(0, send_post(client, handle, .code = 2));
	ASSERT_EQ(0, send_post(client, other, .code = 3));
	ASSERT_EQ(0, send_call(client, handle, 1, .code = 4));
	first = next_message(server).header.id;
	EXPECT_EQ(3, next_message(server).header.code);
	EXPECT_EQ(4, next_message(server).header.code);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	ASSERT_EQ(0, send_reply(server, first));
	EXPECT_EQ(2, next_message(server).header.code);
}

TEST_F(user, a_serial_server_sees_everything_in_the_order_sent)
{
	__u64 other = give(server, make_token(server, "other").handle, client, SAME);
	const char *kinds = "ppPpcPPCppcP";

	for (int i = 0; kinds[i]; i++) {
		__u64 target = isupper(kinds[i]) ? other : handle;

		if (tolower(kinds[i]) == 'p')
			must_equal(0, send_post(client, target, .code = i));
		else
			must_equal(0, send_call(client, target, i, .code = i));
	}
	for (int i = 0; kinds[i]; i++)
		EXPECT_EQ(i, next_closed(server).header.code);
}

TEST_F(user, closing_a_post_wakes_a_thread_for_the_next)
{
	struct waiter second;
	__u64 first;

	ASSERT_EQ(0, send_post(client, handle));
	first = next_message(server).header.id;
	ASSERT_EQ(0, send_post(client, handle, .code = 2));
	start_waiter(&second, server, .flags = WAIT);
	ASSERT_EQ(0, send_reply(server, first));
	ASSERT_EQ(0, join_waiter(&second));
	EXPECT_EQ(2, second.message.header.code);
}

TEST_F(user, a_stream_through_a_small_share_stays_in_order)
{
	const unsigned int count = 1000;
	struct message message;
	pid_t child;

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, SHARE));
	if (in_child(&child)) {
		for (unsigned int code = 0; code <= count; code++)
			must_equal(0, send_post(client, handle, .code = code));
		_exit(0);
	}
	message = wait_for(server, ANY_MESSAGE);
	for (unsigned int code = 1; code <= count; code++) {
		ASSERT_EQ(0,
			  exchange(server, &message, REPLY_TO(message.header.id), .flags = WAIT));
		ASSERT_EQ(code, message.header.code);
	}
	join_child(child);
}

TEST_F(user, posts_outlive_their_sender)
{
	fill_share();
	close(client);
	for (int code = 0; code < SHARE; code++)
		EXPECT_EQ(code, next_closed(server).header.code);
}

TEST_F(user, an_open_post_outlives_its_token)
{
	__u64 id;

	fill_share();
	id = next_message(server).header.id;
	ASSERT_EQ(0, drop_record(server, service.handle));
	EXPECT_EQ(0, send_reply(server, id));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(0, peer_state(server).n_queued);
}

TEST_F(user, a_sleeping_sender_wakes_when_half_the_share_has_drained)
{
	struct waiter sender;

	fill_share();
	start_waiter(&sender, client, POST_TO(handle), .code = SHARE);
	drain(SHARE / 2 - 1);
	wait_until_blocked(sender.tid);
	drain(1);
	ASSERT_EQ(0, join_waiter(&sender));
	for (int code = SHARE / 2; code <= SHARE; code++)
		EXPECT_EQ(code, next_closed(server).header.code);
}

TEST_F(user, a_sleeping_sender_wakes_when_the_token_dies)
{
	__u64 other = give(server, make_token(server, "other").handle, client, SAME);
	struct waiter sender;

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 1));
	ASSERT_EQ(0, send_post(client, other));
	start_waiter(&sender, client, POST_TO(handle));
	ASSERT_EQ(0, drop_record(server, service.handle));
	EXPECT_EQ(-EOWNERDEAD, join_waiter(&sender));

	start_waiter(&sender, client, POST_TO(other));
	close(server);
	EXPECT_EQ(-EOWNERDEAD, join_waiter(&sender));
}

TEST_F(user, a_sender_revoked_in_its_sleep_sends_nothing)
{
	struct waiter sender;

	fill_share();
	start_waiter(&sender, client, POST_TO(handle));
	ASSERT_EQ(0, revoke_handle(server, service.handle));
	drain(SHARE);
	EXPECT_EQ(-EKEYREVOKED, join_waiter(&sender));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_F(user, pollin_follows_the_queue)
{
	EXPECT_EQ(POLLOUT, poll_events(server));
	ASSERT_EQ(0, send_call(client, handle, 1));
	EXPECT_EQ(POLLIN | POLLOUT, poll_events(server));
	next_closed(server);
	EXPECT_EQ(POLLOUT, poll_events(server));
	EXPECT_EQ(POLLOUT, poll_events(client));

	ASSERT_EQ(0, watch_handle(client, handle, 0));
	close(server);
	EXPECT_EQ(POLLIN | POLLOUT, poll_events(client));
}

TEST_F(user, a_post_that_must_wait_its_turn_does_not_keep_poll_busy)
{
	int epoll = make_epoll(server, EPOLLIN);
	__u64 first;

	fill_share();
	first = next_message(server).header.id;
	ASSERT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(0, epoll_events(epoll));
	ASSERT_EQ(0, send_reply(server, first));
	EXPECT_EQ(EPOLLIN, epoll_events(epoll));
}

TEST_F(user, epoll_sees_an_edge_for_each_arrival)
{
	int epoll = make_epoll(server, EPOLLIN | EPOLLET);

	for (__u64 call = 1; call <= 3; call++) {
		EXPECT_EQ(0, epoll_events(epoll));
		ASSERT_EQ(0, send_call(client, handle, call));
		EXPECT_EQ(EPOLLIN, epoll_events(epoll));
		next_closed(server);
	}
	close(server);
	EXPECT_EQ(0, epoll_events(epoll));
}

TEST_F(user, pollout_returns_when_half_the_share_has_drained)
{
	int epoll = make_epoll(client, EPOLLOUT);

	fill_share();
	EXPECT_EQ(EPOLLOUT, epoll_events(epoll));
	ASSERT_EQ(-EAGAIN, send_post(client, handle, .flags = NOWAIT));
	EXPECT_EQ(0, epoll_events(epoll));
	drain(SHARE / 2 - 1);
	EXPECT_EQ(0, epoll_events(epoll));
	drain(1);
	EXPECT_EQ(EPOLLOUT, epoll_events(epoll));
	EXPECT_EQ(0, send_post(client, handle, .flags = NOWAIT));
	EXPECT_EQ(POLLOUT, poll_events(client));
}

TEST_F(user, pollout_returns_when_the_token_dies)
{
	int epoll = make_epoll(client, EPOLLOUT);

	fill_share();
	ASSERT_EQ(-EAGAIN, send_post(client, handle, .flags = NOWAIT));
	EXPECT_EQ(0, epoll_events(epoll));
	close(server);
	EXPECT_EQ(EPOLLOUT, epoll_events(epoll));
}

TEST_F(user, a_send_or_a_release_clears_a_refusal)
{
	fill_share();
	ASSERT_EQ(-EAGAIN, send_post(client, handle, .flags = NOWAIT));
	drain(1);
	ASSERT_EQ(0, send_post(client, handle, .flags = NOWAIT));
	EXPECT_EQ(POLLOUT, poll_events(client));

	ASSERT_EQ(-EAGAIN, send_post(client, handle, .flags = NOWAIT));
	EXPECT_EQ(0, poll_events(client));
	ASSERT_EQ(0, release_handle(client, handle));
	EXPECT_EQ(POLLOUT, poll_events(client));
}

TEST_F(user, one_stuck_receiver_does_not_hide_room_at_another)
{
	int stuck = open_peer();
	__u64 to_stuck = give(stuck, make_token(stuck, "stuck").handle, client, SAME);

	fill_share();
	while (!send_post(client, to_stuck, .flags = NOWAIT))
		;
	ASSERT_EQ(-EAGAIN, send_post(client, handle, .flags = NOWAIT));
	EXPECT_EQ(0, poll_events(client));
	drain(SHARE);
	EXPECT_EQ(POLLOUT, poll_events(client));
	ASSERT_EQ(0, send_post(client, handle, .flags = NOWAIT));
	EXPECT_EQ(0, poll_events(client));
}

TEST_HARNESS_MAIN
