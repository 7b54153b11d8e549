// SPDX-License-Identifier: GPL-2.0-only
/* What ends a wait early: deadlines and signals. */
#include "support/harness.h"

#define LONG_AGO 1
#define SOON	 (20 * MILLISECOND)

/*
 * Has the server receive call 1 shortly before its deadline. A machine that is too slow for that
 * gets more time in the next round.
 */
static struct tessera_header serve_hurried_call(void)
{
	struct message message;

	for (__u64 span = SOON;; span *= 2) {
		must_equal(0, send_call(client, handle, 1, .deadline = now() + span));
		if (!peek(server, ANY_MESSAGE, &message))
			return message.header;
		must_equal(ETIMEDOUT, wait_for(client, 1).header.code);
	}
}

static void interrupt(struct waiter *waiter)
{
	unsigned int before = signals_caught();

	must_equal(0, pthread_kill(waiter->thread, SIGUSR1));
	while (signals_caught() == before)
		relax();
}

static void fill_share(void)
{
	must_equal(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 1));
	must_equal(0, send_post(client, handle));
}

TEST_F(user, the_server_sees_the_deadline)
{
	__u64 deadline = now() + HOUR;
	struct tessera_header header;

	ASSERT_EQ(0, send_call(client, handle, 1, .deadline = deadline));
	header = next_closed(server).header;
	EXPECT_EQ(deadline, header.deadline);
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_F(user, the_farthest_deadlines_do_not_wrap)
{
	const __u64 deadlines[] = { INT64_MAX, 1ULL << 63, UINT64_MAX };
	struct waiter caller;

	for (size_t i = 0; i < ARRAY_SIZE(deadlines); i++) {
		start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT,
			     .deadline = deadlines[i]);
		next_closed(server);
		ASSERT_EQ(0, join_waiter(&caller));
		EXPECT_EQ(TESSERA_MSG_REPLY, caller.message.header.kind);
	}
}

TEST_F(user, a_call_past_its_deadline_is_never_received)
{
	ASSERT_EQ(0, send_call(client, handle, 1, .deadline = LONG_AGO));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(ETIMEDOUT, outcome(client, 1));
}

TEST_F(user, a_queued_call_times_out_and_is_never_received)
{
	__u64 deadline = now() + SOON;
	struct message message;

	ASSERT_EQ(0, exchange(client, &message, CALL_TO(handle, 1), .flags = WAIT,
			      .deadline = deadline));
	EXPECT_GE(now(), deadline);
	EXPECT_EQ(TESSERA_MSG_FAILURE, message.header.kind);
	EXPECT_EQ(ETIMEDOUT, message.header.code);
	EXPECT_EQ(TESSERA_MSG_F_UNSEEN, message.header.flags);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(0, get_quota(client, TESSERA_RES_CALL_MESSAGES, handle).used);
}

TEST_F(user, a_call_times_out_in_the_queue_with_nobody_waiting)
{
	__u64 deadline = now() + SOON;

	ASSERT_EQ(0, send_call(client, handle, 1, .deadline = deadline));
	ASSERT_EQ(0, send_post(client, handle));
	sleep_until(deadline);
	EXPECT_EQ(TESSERA_MSG_POST, next_message(server).header.kind);
	EXPECT_EQ(ETIMEDOUT, outcome(client, 1));
}

TEST_F(user, a_late_reply_fails_at_the_replier)
{
	struct tessera_header call = serve_hurried_call(), failure = wait_for(client, 1).header;

	EXPECT_GE(now(), call.deadline);
	EXPECT_EQ(ETIMEDOUT, failure.code);
	EXPECT_EQ(0, failure.flags);
	EXPECT_EQ(-ETIMEDOUT, send_reply(server, call.id, TEXT("late")));
	EXPECT_EQ(-ESRCH, send_reply(server, call.id));
	EXPECT_EQ(-ESRCH, try_receive(client, 1));
}

TEST_F(user, a_late_reply_is_not_delivered_to_a_caller_that_looks_later)
{
	struct tessera_header call = serve_hurried_call();

	sleep_until(call.deadline);
	EXPECT_EQ(-ETIMEDOUT, send_reply(server, call.id, ITEMS(GIVE(service.handle, SAME))));
	EXPECT_EQ(ETIMEDOUT, outcome(client, 1));
	EXPECT_EQ(1, describe(server, service.handle).n_outside);
	EXPECT_EQ(0, peer_state(server).n_open);
}

TEST_F(user, a_timely_reply_can_be_collected_late)
{
	struct tessera_header call = serve_hurried_call();

	while (send_reply(server, call.id)) {
		ASSERT_EQ(ETIMEDOUT, outcome(client, 1));
		call = serve_hurried_call();
	}
	sleep_until(call.deadline);
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_F(user, a_deadline_ends_a_wait_for_any_message)
{
	__u64 deadline = now() + SOON;

	EXPECT_EQ(-ETIMEDOUT, TRANSFER(server, .flags = WAIT, .deadline = deadline));
	EXPECT_GE(now(), deadline);
	EXPECT_EQ(ETIMEDOUT, send_post(client, handle, .flags = WAIT, .deadline = LONG_AGO));
	EXPECT_EQ(0, TRANSFER(server, .flags = WAIT, .deadline = LONG_AGO));
}

TEST_F(user, the_deadline_of_a_resumed_wait_does_not_end_the_call)
{
	ASSERT_EQ(0, send_call(client, handle, 1));
	EXPECT_EQ(-ETIMEDOUT, TRANSFER(client, .flags = WAIT, .call = 1, .deadline = now() + SOON));
	next_closed(server);
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_F(user, a_deadline_ends_a_wait_for_a_share)
{
	__u64 deadline = now() + SOON;

	fill_share();
	EXPECT_EQ(-ETIMEDOUT, send_post(client, handle, .deadline = deadline));
	EXPECT_GE(now(), deadline);
	EXPECT_EQ(1, peer_state(server).n_queued);
}

TEST_F(user, an_interrupted_call_is_resumed_and_not_repeated)
{
	struct waiter caller;
	__u64 id;

	catch_signal(SIGUSR1, SA_RESTART);
	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT);
	interrupt(&caller);
	EXPECT_EQ(EINTR, join_waiter(&caller));
	id = next_message(server).header.id;

	start_waiter(&caller, client, .call = 1, .flags = WAIT);
	interrupt(&caller);
	wait_until_blocked(caller.tid);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	ASSERT_EQ(0, send_reply(server, id, TEXT("once")));
	ASSERT_EQ(0, join_waiter(&caller));
	EXPECT_STREQ("once", caller.message.data);
}

TEST_F(user, a_reply_waits_for_an_interrupted_caller)
{
	struct waiter caller;

	catch_signal(SIGUSR1, 0);
	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT);
	interrupt(&caller);
	EXPECT_EQ(EINTR, join_waiter(&caller));
	next_closed(server);
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_F(user, an_interrupted_server_does_not_reply_twice)
{
	struct waiter receiver;

	catch_signal(SIGUSR1, SA_RESTART);
	ASSERT_EQ(0, send_call(client, handle, 1));
	start_waiter(&receiver, server, REPLY_TO(next_message(server).header.id), .flags = WAIT);
	interrupt(&receiver);
	EXPECT_EQ(EINTR, join_waiter(&receiver));
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_F(user, a_wait_that_sent_nothing_fails_without_sa_restart)
{
	struct waiter waiter;

	catch_signal(SIGUSR1, 0);
	start_waiter(&waiter, server, .flags = WAIT);
	interrupt(&waiter);
	EXPECT_EQ(-EINTR, join_waiter(&waiter));
	EXPECT_EQ(0, peer_state(server).n_receivers);

	fill_share();
	start_waiter(&waiter, client, POST_TO(handle), ITEMS(GIVE(handle, SAME)));
	interrupt(&waiter);
	EXPECT_EQ(-EINTR, join_waiter(&waiter));
	EXPECT_EQ(1, peer_state(server).n_queued);
}

TEST_F(user, a_restarted_send_is_sent_once)
{
	struct waiter sender;

	catch_signal(SIGUSR1, SA_RESTART);
	fill_share();
	start_waiter(&sender, client, POST_TO(handle), .code = 2);
	interrupt(&sender);
	wait_until_blocked(sender.tid);
	next_closed(server);
	ASSERT_EQ(0, join_waiter(&sender));
	EXPECT_EQ(2, next_closed(server).header.code);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_F(user, a_stopped_caller_loses_nothing)
{
	pid_t child;
	int status;

	if (in_child(&child)) {
		must_equal(EINTR, send_call(client, handle, 1, .flags = WAIT));
		must_equal(5, wait_for(client, 1).header.code);
		_exit(0);
	}
	wait_until_blocked(child);
	ASSERT_EQ(0, kill(child, SIGSTOP));
	ASSERT_EQ(child, waitpid(child, &status, WUNTRACED));
	ASSERT_EQ(0, send_reply(server, next_message(server).header.id, .code = 5));
	ASSERT_EQ(0, kill(child, SIGCONT));
	join_child(child);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_HARNESS_MAIN
