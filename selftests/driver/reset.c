// SPDX-License-Identifier: GPL-2.0-only
/* A peer that outlives its process, and the reset that hands it to the next. */
#include <sys/prctl.h>

#include "support/harness.h"

TEST_F(user, a_successor_takes_over_from_a_killed_server)
{
	int gate = make_gate();
	pid_t daemon;

	ASSERT_EQ(0, watch_handle(client, handle, 0));
	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, send_call(client, handle, 2));
	if (in_child(&daemon)) {
		next_message(server);
		open_gate(gate);
		for (;;)
			pause();
	}
	wait_at_gate(gate);
	kill_child(daemon);
	EXPECT_EQ(-EAGAIN, try_receive(client, 1));

	if (in_child(&daemon)) {
		must(!prctl(PR_SET_NAME, "successor"));
		must_equal(0, reset_peer(server));
		must_equal(getpid(), peer_state(server).pid);
		must_equal(0, resolve_record(server, service.handle));
		next_closed(server);
		_exit(0);
	}
	join_child(daemon);
	EXPECT_EQ(ECONNRESET, outcome(client, 1));
	EXPECT_EQ(0, outcome(client, 2));
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
	EXPECT_EQ(0, strcmp("successor", peer_state(server).comm));
}

TEST_F(user, a_reset_closes_open_messages_with_their_proofs)
{
	struct message message = show(client, handle, 1, handle, SAME, server);
	struct tessera_header failure;

	ASSERT_EQ(0, reset_peer(server));
	EXPECT_EQ(-ENOENT, look_at_handle(server, message.items[0].handle));
	EXPECT_EQ(-ESRCH, send_reply(server, message.header.id));
	EXPECT_EQ(0, peer_state(server).n_open);
	failure = next_for(client, 1).header;
	EXPECT_EQ(ECONNRESET, failure.code);
	EXPECT_EQ(0, failure.flags);
}

TEST_F(user, a_reset_lets_the_next_post_through)
{
	ASSERT_EQ(0, send_post(client, handle, .code = 1));
	ASSERT_EQ(0, send_post(client, handle, .code = 2));
	next_message(server);
	ASSERT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	ASSERT_EQ(0, reset_peer(server));
	EXPECT_EQ(2, next_message(server).header.code);
}

TEST_F(user, a_reset_fails_the_calls_that_the_peer_waits_for)
{
	struct waiter caller;
	__u64 served;

	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT);
	served = next_message(server).header.id;
	ASSERT_EQ(0, send_call(client, handle, 2));
	ASSERT_EQ(0, reset_peer(client));
	ASSERT_EQ(0, join_waiter(&caller));
	EXPECT_EQ(TESSERA_MSG_FAILURE, caller.message.header.kind);
	EXPECT_EQ(ECONNRESET, caller.message.header.code);
	EXPECT_EQ(-ECANCELED, send_reply(server, served));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));

	/* A successor cannot know which ids were in use. */
	EXPECT_EQ(0, peer_state(client).n_calls);
	EXPECT_EQ(0, send_call(client, handle, 2));
}

TEST_F(user, a_reset_keeps_records_handles_watches_and_the_queue)
{
	struct token watched = make_token(client, "watched");
	__u64 kept = give(client, watched.handle, server, SAME), id = peer_id(server);

	ASSERT_EQ(0, watch_handle(server, kept, 5));
	ASSERT_EQ(0, send_post(client, handle, ITEMS(SHOW(watched.handle, SAME))));
	ASSERT_EQ(0, reset_peer(server));
	EXPECT_EQ(id, peer_id(server));
	EXPECT_EQ(0, resolve_record(server, service.handle));
	EXPECT_EQ(watched.id, describe(server, next_message(server).items[0].handle).token);
	ASSERT_EQ(0, drop_record(client, watched.handle));
	EXPECT_EQ(5, next_message(server).header.cookie);
}

TEST_F(user, a_reset_unregisters_buffers)
{
	struct tessera_buffer_args buffer = { .address = address_of(map_pages(page_size())),
					      .size = page_size() };

	ASSERT_EQ(0, issue(client, TESSERA_IOC_BUFFER_REGISTER, &buffer));
	ASSERT_EQ(0, reset_peer(client));
	EXPECT_EQ(0, peer_state(client).pinned_bytes);
	EXPECT_EQ(-ENXIO, IOCTL(client, BUFFER_UNREGISTER, buffer, .buffer = buffer.buffer));
}

TEST_F(user, a_peer_lasts_until_its_last_descriptor_closes)
{
	int copy = dup(server);

	close(server);
	EXPECT_EQ(0, send_post(client, handle));
	close(copy);
	EXPECT_EQ(-EOWNERDEAD, send_post(client, handle));
}

TEST_HARNESS_MAIN
