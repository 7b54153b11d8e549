// SPDX-License-Identifier: GPL-2.0-only
/* A serving thread that takes on its caller's nice value. */
#include <sys/resource.h>

#include "support/harness.h"

#define INHERIT (PEEK | TESSERA_XFER_INHERIT_NICE)
#define RESTING 15

static int own_nice(void)
{
	return getpriority(PRIO_PROCESS, gettid());
}

static void set_nice(int value)
{
	must(!setpriority(PRIO_PROCESS, gettid(), value));
}

/* Needs CAP_SYS_NICE, and leaves the thread at RESTING. */
static void send_at(int nice, enum tessera_op op, __u64 call)
{
	set_nice(nice);
	must_equal(0, TRANSFER(client, .op = op, .target = handle, .call = call));
	set_nice(RESTING);
}

static __u64 serve(__u32 flags)
{
	struct message message;

	must_equal(0, exchange(server, &message, .flags = flags));
	return message.header.id;
}

/* From now on the thread can go down to @lowest, and no further. */
static void become_limited(int lowest)
{
	struct rlimit limit = { .rlim_cur = 20 - lowest, .rlim_max = 20 - lowest };

	must(!setrlimit(RLIMIT_NICE, &limit));
	become_user(ALICE);
}

TEST_F(root, the_loan_lasts_until_the_reply)
{
	__u64 id;

	send_at(-10, TESSERA_OP_CALL, 1);
	id = serve(INHERIT);
	EXPECT_EQ(-10, own_nice());
	ASSERT_EQ(-EFAULT, send_reply(server, id, BYTES(bad_address(), 1)));
	EXPECT_EQ(-10, own_nice());
	ASSERT_EQ(0, send_reply(server, id));
	EXPECT_EQ(RESTING, own_nice());
}

TEST_F(root, only_a_more_urgent_call_lends_and_only_when_asked)
{
	send_at(-10, TESSERA_OP_CALL, 1);
	send_at(-10, TESSERA_OP_POST, 0);
	send_at(19, TESSERA_OP_CALL, 2);
	serve(PEEK);
	serve(INHERIT);
	serve(INHERIT);
	EXPECT_EQ(RESTING, own_nice());
}

TEST_F(root, rlimit_nice_bounds_the_loan)
{
	__u64 id;

	send_at(-10, TESSERA_OP_CALL, 1);
	send_at(8, TESSERA_OP_CALL, 2);
	become_limited(5);
	id = serve(INHERIT);
	EXPECT_EQ(5, own_nice());
	ASSERT_EQ(0, send_reply(server, id));
	EXPECT_EQ(RESTING, own_nice());
	serve(INHERIT);
	EXPECT_EQ(8, own_nice());
}

TEST_F(root, capabilities_in_a_user_namespace_lend_nothing)
{
	send_at(-10, TESSERA_OP_CALL, 1);
	become_limited(20);
	enter_user_namespace(0);
	serve(INHERIT);
	EXPECT_EQ(RESTING, own_nice());
}

TEST_F(root, loans_unwind_in_either_order)
{
	for (int inner_first = 0; inner_first < 2; inner_first++) {
		__u64 ids[2];

		send_at(5, TESSERA_OP_CALL, 1 + inner_first * 2);
		send_at(-5, TESSERA_OP_CALL, 2 + inner_first * 2);
		ids[0] = serve(INHERIT);
		ids[1] = serve(INHERIT);
		EXPECT_EQ(-5, own_nice());
		ASSERT_EQ(0, send_reply(server, ids[inner_first]));
		EXPECT_EQ(inner_first ? 5 : -5, own_nice());
		ASSERT_EQ(0, send_reply(server, ids[!inner_first]));
		EXPECT_EQ(RESTING, own_nice());
	}
}

TEST_F(root, the_most_urgent_of_many_open_calls_counts)
{
	static const int lent[] = { 3, -7, 3, 10, -7, 0 }, left[] = { -7, -7, -7, -7, 0, RESTING };
	__u64 ids[ARRAY_SIZE(lent)];

	for (size_t i = 0; i < ARRAY_SIZE(lent); i++)
		send_at(lent[i], TESSERA_OP_CALL, i + 1);
	for (size_t i = 0; i < ARRAY_SIZE(lent); i++)
		ids[i] = serve(INHERIT);
	for (size_t i = 0; i < ARRAY_SIZE(lent); i++) {
		ASSERT_EQ(0, send_reply(server, ids[i]));
		EXPECT_EQ(left[i], own_nice());
	}
}

TEST_F(root, the_loan_ends_however_the_call_is_closed)
{
	struct waiter replier;
	__u64 id;

	send_at(0, TESSERA_OP_CALL, 1);
	id = serve(INHERIT);
	ASSERT_EQ(0, cancel_call(client, 1));
	ASSERT_EQ(-ECANCELED, send_reply(server, id));
	EXPECT_EQ(RESTING, own_nice());

	send_at(0, TESSERA_OP_CALL, 2);
	start_transfer(&replier, server,
		       (struct tessera_transfer_args){ REPLY_TO(serve(INHERIT)) });
	ASSERT_EQ(0, join_waiter(&replier));
	EXPECT_EQ(RESTING, own_nice());

	send_at(0, TESSERA_OP_CALL, 3);
	serve(INHERIT);
	ASSERT_EQ(0, reset_peer(server));
	EXPECT_EQ(RESTING, own_nice());

	send_at(0, TESSERA_OP_CALL, 4);
	serve(INHERIT);
	close(server);
	EXPECT_EQ(RESTING, own_nice());
}

TEST_F(root, a_sleeping_server_in_another_process_inherits)
{
	struct message message;
	pid_t child;

	set_nice(RESTING);
	if (in_child(&child)) {
		become_limited(-20);
		serve(WAIT | TESSERA_XFER_INHERIT_NICE);
		for (;;)
			pause();
	}
	wait_until_blocked(child);
	set_nice(-3);
	ASSERT_EQ(EAGAIN, exchange(client, &message, CALL_TO(handle, 1), .flags = PEEK));
	while (getpriority(PRIO_PROCESS, child) == RESTING)
		relax();
	EXPECT_EQ(-3, getpriority(PRIO_PROCESS, child));

	/* The borrower is gone before its loan ends. */
	kill_child(child);
	EXPECT_EQ(0, reset_peer(server));
	EXPECT_EQ(-3, own_nice());
}

TEST_F(user, a_thread_without_the_right_keeps_its_nice_value)
{
	struct rlimit none = {};

	ASSERT_EQ(0, setrlimit(RLIMIT_NICE, &none));
	ASSERT_EQ(0, send_call(client, handle, 1));
	set_nice(19);
	serve(INHERIT);
	EXPECT_EQ(19, own_nice());
}

TEST_HARNESS_MAIN
