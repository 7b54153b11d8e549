// SPDX-License-Identifier: GPL-2.0-only
/* Notices: a token died, a handle was revoked, the last outside handle went. */
#include "support/harness.h"

static int cancel_watch(int peer, __u64 watched)
{
	return IOCTL(peer, HANDLE_WATCH, watch, .flags = TESSERA_WATCH_CANCEL, .handle = watched);
}

static struct token make_lease(void)
{
	return make_token_with(server, "lease", TESSERA_RECORD_NOTIFY_UNHELD, 31);
}

TEST_F(user, a_watcher_hears_once_of_a_drop)
{
	struct tessera_header notice;

	ASSERT_EQ(0, watch_handle(client, handle, 99));
	EXPECT_EQ(TESSERA_STATE_WATCHED, describe(client, handle).state);
	EXPECT_EQ(99, describe(client, handle).watch_cookie);
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
	ASSERT_EQ(0, IOCTL(server, RECORD_DROP, handle, .handle = service.handle, .reason = 7));

	notice = next_message(client).header;
	EXPECT_EQ(TESSERA_MSG_DEAD, notice.kind);
	EXPECT_EQ(handle, notice.id);
	EXPECT_EQ(service.id, notice.token);
	EXPECT_EQ(99, notice.cookie);
	EXPECT_EQ(7, notice.code);
	EXPECT_EQ(0, notice.data_size);
	EXPECT_EQ(0, peer_state(client).n_open);

	ASSERT_EQ(0, revoke_handle(server, service.handle));
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
	EXPECT_EQ(-EEXIST, watch_handle(client, handle, 1));
}

TEST_F(user, a_watcher_wakes_when_the_owner_is_killed)
{
	struct waiter watcher;
	pid_t owner;

	if (in_child(&owner))
		for (;;)
			pause();
	close(server);
	ASSERT_EQ(0, watch_handle(client, handle, 1));
	start_waiter(&watcher, client, .flags = WAIT);
	kill_child(owner);
	ASSERT_EQ(0, join_waiter(&watcher));
	EXPECT_EQ(TESSERA_MSG_DEAD, watcher.message.header.kind);
}

TEST_F(user, every_holder_hears_of_a_revocation)
{
	int heir = open_peer();
	__u64 passed = give(client, handle, heir, SAME);
	struct tessera_header notice;

	ASSERT_EQ(0, watch_handle(client, handle, 1));
	ASSERT_EQ(0, watch_handle(heir, passed, 2));
	ASSERT_EQ(0, IOCTL(server, HANDLE_REVOKE, handle, .handle = service.handle, .reason = 8));
	EXPECT_EQ(TESSERA_MSG_REVOKED, next_message(client).header.kind);
	notice = next_message(heir).header;
	EXPECT_EQ(TESSERA_MSG_REVOKED, notice.kind);
	EXPECT_EQ(passed, notice.id);
	EXPECT_EQ(service.id, notice.token);
	EXPECT_EQ(2, notice.cookie);
	EXPECT_EQ(8, notice.code);

	ASSERT_EQ(0, drop_record(server, service.handle));
	EXPECT_EQ(-EAGAIN, try_receive(heir, ANY_MESSAGE));
}

TEST_F(user, a_late_watch_fires_at_once)
{
	__u64 derived = derive(client, handle, SAME);
	struct tessera_header notice;

	ASSERT_EQ(0, IOCTL(client, HANDLE_REVOKE, handle, .handle = handle, .reason = 3));
	ASSERT_EQ(0, watch_handle(client, derived, 0));
	notice = next_message(client).header;
	EXPECT_EQ(TESSERA_MSG_REVOKED, notice.kind);
	EXPECT_EQ(3, notice.code);

	ASSERT_EQ(0, IOCTL(server, RECORD_DROP, handle, .handle = service.handle, .reason = 4));
	ASSERT_EQ(0, watch_handle(client, handle, 0));
	notice = next_message(client).header;
	EXPECT_EQ(TESSERA_MSG_DEAD, notice.kind);
	EXPECT_EQ(4, notice.code);
}

TEST_F(user, cancel_and_release_take_a_notice_back)
{
	__u64 second = derive(client, handle, SAME);

	EXPECT_EQ(-ESRCH, cancel_watch(client, handle));
	ASSERT_EQ(0, watch_handle(client, handle, 1));
	ASSERT_EQ(0, watch_handle(client, second, 2));
	ASSERT_EQ(0, drop_record(server, service.handle));
	EXPECT_EQ(2, peer_state(client).n_queued);
	ASSERT_EQ(0, cancel_watch(client, handle));
	ASSERT_EQ(0, release_handle(client, second));
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
	EXPECT_EQ(0, peer_state(client).n_watches);
	EXPECT_EQ(0, peer_state(client).n_queued);
	ASSERT_EQ(0, watch_handle(client, handle, 3));
	EXPECT_EQ(3, next_message(client).header.cookie);
}

TEST_F(user, a_notice_is_not_lost_to_a_full_queue)
{
	struct token token = make_token(client, "watched");
	__u64 watched = give(client, token.handle, server, SAME);

	ASSERT_EQ(0, watch_handle(server, watched, 0));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 1));
	ASSERT_EQ(0, send_post(client, handle));
	ASSERT_EQ(-EAGAIN, send_post(client, handle, .flags = TESSERA_XFER_SEND_NOWAIT));
	close(client);
	EXPECT_EQ(TESSERA_MSG_POST, next_closed(server).header.kind);
	EXPECT_EQ(TESSERA_MSG_DEAD, next_message(server).header.kind);
}

TEST_F(user, a_notice_does_not_overtake_the_last_words_of_its_owner)
{
	__u64 watched = give(client, make_token(client, "watched").handle, server, SAME);

	ASSERT_EQ(0, watch_handle(server, watched, 0));
	for (int code = 0; code < 3; code++)
		ASSERT_EQ(0, send_post(client, handle, .code = code));
	close(client);
	for (int code = 0; code < 3; code++)
		EXPECT_EQ(code, next_closed(server).header.code);
	EXPECT_EQ(TESSERA_MSG_DEAD, next_message(server).header.kind);
}

TEST_F(user, an_owner_hears_when_the_last_outside_handle_goes)
{
	struct token lease = make_lease();
	__u64 first = give(server, lease.handle, client, SAME);
	__u64 second = derive(client, first, SAME);
	struct tessera_header notice;

	ASSERT_EQ(0, release_handle(server, derive(server, lease.handle, SAME)));
	derive(server, lease.handle, SAME);
	EXPECT_EQ(2, describe(server, lease.handle).n_outside);
	ASSERT_EQ(0, release_handle(client, first));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	ASSERT_EQ(0, release_handle(client, second));

	notice = next_message(server).header;
	EXPECT_EQ(TESSERA_MSG_UNHELD, notice.kind);
	EXPECT_EQ(lease.handle, notice.id);
	EXPECT_EQ(lease.id, notice.token);
	EXPECT_EQ(31, notice.cookie);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_F(user, revoking_and_closing_also_leave_a_token_unheld)
{
	struct token lease = make_lease();

	give(server, lease.handle, client, SAME);
	ASSERT_EQ(0, revoke_handle(server, lease.handle));
	EXPECT_EQ(TESSERA_MSG_UNHELD, next_message(server).header.kind);
	give(server, lease.handle, client, SAME);
	close(client);
	EXPECT_EQ(lease.id, next_message(server).header.token);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_F(user, a_gift_that_is_never_received_leaves_a_token_unheld)
{
	struct token lease = make_lease();

	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, send_reply(server, next_message(server).header.id,
				ITEMS(GIVE(lease.handle, SAME))));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	close(client);
	EXPECT_EQ(TESSERA_MSG_UNHELD, next_message(server).header.kind);
}

TEST_F(user, a_gift_on_its_way_keeps_a_token_held)
{
	struct token lease = make_lease();
	int heir = open_peer();
	__u64 way_in = give(heir, make_token(heir, "heir").handle, client, SAME);

	ASSERT_EQ(0, send_post(client, way_in,
			       ITEMS(GIVE(give(server, lease.handle, client, SAME), SAME))));
	close(client);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	ASSERT_EQ(0, release_handle(heir, next_closed(heir).items[0].handle));
	EXPECT_EQ(TESSERA_MSG_UNHELD, next_message(server).header.kind);
}

TEST_F(user, a_send_that_fails_leaves_no_notice)
{
	struct token lease = make_lease();
	__u64 id;

	ASSERT_EQ(0, send_call(client, handle, 1));
	id = next_message(server).header.id;
	ASSERT_EQ(-ENOENT,
		  send_reply(server, id, ITEMS(GIVE(lease.handle, SAME), GIVE(NO_SUCH_ID, SAME))));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_F(user, only_a_living_record_that_asked_hears_that_it_is_unheld)
{
	struct token lease = make_lease();
	__u64 held = give(server, lease.handle, client, SAME);

	ASSERT_EQ(0, release_handle(client, handle));
	ASSERT_EQ(0, drop_record(server, lease.handle));
	ASSERT_EQ(0, release_handle(client, held));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_HARNESS_MAIN
