// SPDX-License-Identifier: GPL-2.0-only
/* Domains, and what pids, uids and times become across namespaces. */
#include <sched.h>

#include "support/harness.h"

#define OVERFLOW_ID 65534
#define CLOCK_LEAD  (1000 * HOUR)

/* The next child lives CLOCK_LEAD in the future. */
static void advance_clock_of_children(void)
{
	char offset[64];

	snprintf(offset, sizeof(offset), "monotonic %llu 0", CLOCK_LEAD / SECOND);
	must(!unshare(CLONE_NEWTIME));
	must_equal(0, write_file(offset, "/proc/self/timens_offsets"));
}

TEST_F(user, nothing_crosses_domains)
{
	struct tessera_peer_args list = { .flags = TESSERA_GET_NEXT };
	int foreigner;

	ASSERT_EQ(0, claim_registry(server, service.handle));
	ASSERT_EQ(0, add_display(claim_table(server), 0));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_OPEN, 1));
	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	foreigner = open_peer();

	EXPECT_EQ(-ECONNREFUSED, IOCTL(foreigner, REGISTRY_GET, handle));
	EXPECT_EQ(-ENOENT, send_post(foreigner, handle));
	EXPECT_EQ(65536, get_quota(foreigner, TESSERA_RES_OPEN, 0).limit);
	EXPECT_EQ(0, issue(foreigner, TESSERA_IOC_PEER_GET, &list));
	EXPECT_EQ(-ESRCH, issue(foreigner, TESSERA_IOC_PEER_GET, &list));
	EXPECT_EQ(0, count_objects(claim_table(foreigner), TESSERA_OBJECT_DISPLAY, 0));
	EXPECT_EQ(0, claim_registry(foreigner, make_token(foreigner, "foreign").handle));

	/* A peer stays in the domain where it was opened, which it keeps alive. */
	EXPECT_EQ(0, send_post(client, get_registry(client)));
	EXPECT_EQ(service.id, next_closed(server).header.token);
}

TEST_F(user, a_new_user_namespace_does_not_administer_the_old_domain)
{
	enter_user_namespace(0);
	EXPECT_EQ(-EPERM, claim_registry(server, service.handle));
	EXPECT_EQ(-EPERM, set_limit(open_peer(), TESSERA_RES_OPEN, 1));
}

TEST_F(user, pids_are_as_the_receiver_sees_them)
{
	struct message message;
	pid_t child;

	ASSERT_EQ(0, unshare(CLONE_NEWPID));
	if (in_child(&child)) {
		must_equal(1, getpid());
		must_equal(0, peer_state(server).pid);
		must_equal(0, describe(client, handle).events[0].pid);
		must_equal(0, exchange(client, &message, CALL_TO(handle, 1), .flags = WAIT));
		must_equal(0, message.header.pid);
		must_equal(0, send_post(client, handle));
		must_equal(1, next_closed(server).header.pid);
		_exit(0);
	}
	message = wait_for(server, ANY_MESSAGE);
	EXPECT_EQ(child, message.header.pid);
	ASSERT_EQ(0, send_reply(server, message.header.id));
	join_child(child);
}

TEST_F(user, the_pid_is_that_of_the_process_even_after_it_is_gone)
{
	struct waiter thread;
	pid_t child;

	if (in_child(&child)) {
		start_transfer(&thread, client, (struct tessera_transfer_args){ POST_TO(handle) });
		must_equal(0, join_waiter(&thread));
		_exit(0);
	}
	join_child(child);
	EXPECT_EQ(child, next_message(server).header.pid);
}

TEST_F(root, uid_and_gid_are_those_at_the_time_of_sending)
{
	struct tessera_header header;

	ASSERT_EQ(0, setegid(BOB));
	ASSERT_EQ(0, seteuid(ALICE));
	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, seteuid(0));
	ASSERT_EQ(0, setegid(0));
	header = next_message(server).header;
	EXPECT_EQ(ALICE, header.uid);
	EXPECT_EQ(BOB, header.gid);

	ASSERT_EQ(0, seteuid(CAROL));
	ASSERT_EQ(0, send_reply(server, header.id));
	ASSERT_EQ(0, seteuid(0));
	EXPECT_EQ(CAROL, next_for(client, 1).header.uid);
}

TEST_F(root, uids_are_as_the_receiver_sees_them)
{
	struct message message;
	pid_t child;

	if (in_child(&child)) {
		become_user(ALICE);
		enter_user_namespace(0);
		must_equal(0, exchange(client, &message, CALL_TO(handle, 1), .flags = WAIT));
		must_equal(OVERFLOW_ID, message.header.uid);
		must_equal(OVERFLOW_ID, message.header.gid);
		must_equal(OVERFLOW_ID, describe(client, handle).events[0].uid);
		must_equal(0, peer_state(open_peer()).uid);
		_exit(0);
	}
	message = wait_for(server, ANY_MESSAGE);
	EXPECT_EQ(ALICE, message.header.uid);
	EXPECT_EQ(ALICE, message.header.gid);
	ASSERT_EQ(0, send_reply(server, message.header.id));
	join_child(child);
}

TEST_F(user, times_are_as_each_side_sees_them)
{
	__u64 deadline = now() + HOUR, made = describe(client, handle).events[0].time;
	pid_t child;

	ASSERT_EQ(0, send_call(client, handle, 1, .deadline = deadline));
	advance_clock_of_children();
	if (in_child(&child)) {
		struct tessera_call_args call = { .flags = TESSERA_GET_NEXT };

		must_equal(0, issue(client, TESSERA_IOC_CALL_GET, &call));
		must_equal(deadline + CLOCK_LEAD, call.deadline);
		must_equal(deadline + CLOCK_LEAD, next_closed(server).header.deadline);
		must_equal(made + CLOCK_LEAD, describe(client, handle).events[0].time);
		must_equal(0, send_call(client, handle, 2, .deadline = deadline + CLOCK_LEAD));
		must_equal(0, send_post(client, handle));
		wait_for(client, 2);
		_exit(0);
	}
	while (peer_state(server).n_queued < 2)
		relax();
	EXPECT_EQ(deadline, next_closed(server).header.deadline);
	join_child(child);
}

TEST_F(user, a_deadline_passes_by_the_clock_of_its_namespace)
{
	pid_t child;

	advance_clock_of_children();
	if (in_child(&child)) {
		__u64 deadline = now() + 20 * MILLISECOND;

		must_equal(-ETIMEDOUT, TRANSFER(server, .flags = WAIT, .deadline = deadline));
		must(now() >= deadline);
		/* By the host's clock these are before the boot, and just at it. */
		must_equal(-ETIMEDOUT, TRANSFER(server, .flags = WAIT, .deadline = 1));
		must_equal(-ETIMEDOUT, TRANSFER(server, .flags = WAIT, .deadline = CLOCK_LEAD));
		_exit(0);
	}
	join_child(child);
}

TEST_HARNESS_MAIN
