// SPDX-License-Identifier: GPL-2.0-only
/* Handles: their rights, giving and showing, and revocation. */
#include "support/harness.h"

#define CALL	TESSERA_RIGHT_CALL
#define ATTACH	TESSERA_RIGHT_ATTACH
#define GIVE_ON TESSERA_RIGHT_GIVE

static bool is_revoked(int peer, __u64 number)
{
	return describe(peer, number).state & TESSERA_STATE_REVOKED;
}

TEST_F(user, a_released_number_never_means_another_token)
{
	ASSERT_EQ(0, release_handle(client, handle));
	for (int i = 0; i < 300; i++) {
		struct token token = make_token(client, "other");

		ASSERT_NE(handle, token.handle);
		ASSERT_EQ(-ENOENT, look_at_handle(client, handle));
		ASSERT_EQ(0, drop_record(client, token.handle));
		ASSERT_EQ(0, release_handle(client, token.handle));
	}
	EXPECT_EQ(-ENOENT, release_handle(client, handle));
	EXPECT_EQ(-ENOENT, send_post(client, handle));
}

TEST_F(user, a_number_means_nothing_to_another_peer)
{
	int stranger = open_peer();

	EXPECT_EQ(-ENOENT, send_post(stranger, handle));
	EXPECT_EQ(-ENOENT, send_post(stranger, service.id));
	EXPECT_EQ(-ENOENT, drop_record(stranger, service.handle));
	EXPECT_EQ(-ENOENT, send_post(client, 0));
	EXPECT_EQ(-ENOENT, send_post(client, handle + (1ULL << 32)));
	EXPECT_EQ(-ENOENT, send_post(client, handle + (1ULL << 63)));
}

TEST_F(user, rights_only_narrow)
{
	for (__u32 held = 0; held <= TESSERA_RIGHTS_ALL; held++) {
		__u64 source = derive(client, handle, held);

		EXPECT_EQ(held, describe(client, derive(client, source, SAME)).rights);
		for (__u32 asked = 0; asked <= TESSERA_RIGHTS_ALL; asked++) {
			int narrows = asked & ~held ? -EACCES : 0;
			int gives = held & GIVE_ON ? narrows : -EACCES;

			EXPECT_EQ(narrows, IOCTL(client, HANDLE_DERIVE, derive, .handle = source,
						 .rights = asked));
			ASSERT_EQ(narrows, send_post(client, handle, ITEMS(SHOW(source, asked))));
			if (!narrows)
				must_equal(asked, next_closed(server).items[0].rights);
			ASSERT_EQ(gives, send_post(client, handle, ITEMS(GIVE(source, asked))));
			if (!gives)
				must_equal(asked, next_closed(server).items[0].rights);
		}
	}
}

TEST_F(user, unknown_rights_are_malformed)
{
	const __u32 bad[] = { TESSERA_RIGHTS_ALL + 1, SAME | CALL, 1U << 30 };

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		EXPECT_EQ(-EINVAL,
			  IOCTL(client, HANDLE_DERIVE, derive, .handle = handle, .rights = bad[i]));
		EXPECT_EQ(-EINVAL, send_post(client, handle, ITEMS(GIVE(handle, bad[i]))));
	}
}

TEST_F(user, sending_needs_the_right_to_call)
{
	__u64 mute = derive(client, handle, ATTACH | GIVE_ON);

	EXPECT_EQ(-EACCES, send_post(client, mute));
	EXPECT_EQ(-EACCES, send_call(client, mute, 1));
	EXPECT_EQ(0, peer_state(server).n_queued);
}

TEST_F(user, each_gift_is_a_new_handle_to_the_same_token)
{
	struct token token = make_token(client, "gift");
	struct message message;

	ASSERT_EQ(0, send_post(client, handle,
			       ITEMS(GIVE(token.handle, SAME), GIVE(token.handle, CALL))));
	EXPECT_EQ(1, peer_state(server).n_handles);
	message = next_closed(server);
	ASSERT_EQ(2, message.header.n_items);
	EXPECT_NE(message.items[0].handle, message.items[1].handle);
	for (int i = 0; i < 2; i++) {
		EXPECT_EQ(TESSERA_ITEM_GIVE, message.items[i].type);
		EXPECT_EQ(token.id, message.items[i].token);
		EXPECT_EQ(0, message.items[i].state);
		EXPECT_EQ(0, message.items[i].fd);
		EXPECT_EQ(0, send_post(server, message.items[i].handle));
	}
	EXPECT_EQ(TESSERA_RIGHTS_ALL, message.items[0].rights);
	EXPECT_EQ(CALL, message.items[1].rights);
}

TEST_F(user, a_reply_gives_but_cannot_show)
{
	__u64 id;

	ASSERT_EQ(0, send_call(client, handle, 1));
	id = next_message(server).header.id;
	EXPECT_EQ(-EINVAL, send_reply(server, id, ITEMS(SHOW(service.handle, SAME))));
	ASSERT_EQ(0, send_reply(server, id, ITEMS(GIVE(service.handle, CALL))));
	EXPECT_EQ(CALL, describe(client, next_for(client, 1).items[0].handle).rights);
}

TEST_F(user, a_proof_lasts_until_the_reply)
{
	struct token token = make_token(client, "shown");
	struct message message = show(client, handle, 1, token.handle, SAME, server);
	__u64 proof = message.items[0].handle;

	EXPECT_EQ(TESSERA_ITEM_SHOW, message.items[0].type);
	EXPECT_EQ(TESSERA_STATE_PROOF, describe(server, proof).state);
	EXPECT_EQ(token.id, describe(server, proof).token);
	ASSERT_EQ(0, send_reply(server, message.header.id));
	EXPECT_EQ(-ENOENT, look_at_handle(server, proof));
	EXPECT_EQ(1, peer_state(server).n_handles);
	EXPECT_EQ(0, describe(client, token.handle).n_outside);
	EXPECT_NE(proof, show(client, handle, 2, token.handle, SAME, server).items[0].handle);
}

TEST_F(user, a_proof_in_a_post_lasts_until_that_is_closed)
{
	struct message message;

	ASSERT_EQ(0, send_post(client, handle, ITEMS(SHOW(handle, SAME))));
	message = next_message(server);
	close(client);
	EXPECT_EQ(0, look_at_handle(server, message.items[0].handle));
	ASSERT_EQ(0, send_reply(server, message.header.id));
	EXPECT_EQ(-ENOENT, look_at_handle(server, message.items[0].handle));
}

TEST_F(user, a_proof_cannot_be_kept_or_passed_on)
{
	struct token token = make_token(client, "shown");
	__u64 back = give(client, token.handle, server, CALL);
	struct message message = show(client, handle, 1, token.handle, SAME, server);
	struct tessera_describe_args cursor = { .flags = TESSERA_GET_NEXT };
	__u64 proof = message.items[0].handle;

	EXPECT_EQ(-EPERM, IOCTL(server, HANDLE_DERIVE, derive, .handle = proof, .rights = SAME));
	EXPECT_EQ(-EPERM, watch_handle(server, proof, 0));
	EXPECT_EQ(-EPERM, release_handle(server, proof));
	EXPECT_EQ(-EPERM, revoke_handle(server, proof));
	EXPECT_EQ(-EPERM, send_post(server, back, ITEMS(GIVE(proof, SAME))));
	EXPECT_EQ(-EPERM, send_post(server, back, ITEMS(SHOW(proof, SAME))));
	EXPECT_EQ(-EPERM, send_reply(server, message.header.id, ITEMS(GIVE(proof, SAME))));
	while (!issue(server, TESSERA_IOC_HANDLE_GET, &cursor))
		ASSERT_NE(proof, cursor.handle);
}

TEST_F(user, a_proof_can_be_called_while_it_lasts)
{
	struct token callback = make_token(client, "callback");
	struct message message = show(client, handle, 1, callback.handle, CALL, server);

	ASSERT_EQ(0, send_post(server, message.items[0].handle));
	EXPECT_EQ(callback.id, next_closed(client).header.token);
	ASSERT_EQ(0, send_reply(server, message.header.id));
	EXPECT_EQ(-ENOENT, send_post(server, message.items[0].handle));
}

TEST_F(user, one_bad_item_sends_none)
{
	struct token token = make_token(client, "gift");

	EXPECT_EQ(-ENOENT, send_post(client, handle,
				     ITEMS(GIVE(token.handle, SAME), GIVE(NO_SUCH_ID, SAME))));
	EXPECT_EQ(0, describe(client, token.handle).n_outside);
	EXPECT_EQ(0, peer_state(server).n_queued);
	EXPECT_EQ(0, get_quota(client, TESSERA_RES_QUEUED_HANDLES, handle).used);
}

TEST_F(user, revoking_ends_all_that_was_given_on)
{
	__u64 grant = derive(server, service.handle, SAME);
	int peers[3] = { open_peer(), open_peer(), open_peer() };
	__u64 held[3];

	held[0] = give(server, grant, peers[0], SAME);
	held[1] = give(peers[0], derive(peers[0], held[0], SAME), peers[1], SAME);
	held[2] = give(peers[1], held[1], peers[2], CALL);
	ASSERT_EQ(0, revoke_handle(server, grant));

	for (int i = 0; i < 3; i++) {
		EXPECT_TRUE(is_revoked(peers[i], held[i]));
		EXPECT_EQ(-EKEYREVOKED, send_post(peers[i], held[i]));
	}
	EXPECT_FALSE(is_revoked(server, grant));
	EXPECT_EQ(0, send_post(client, handle));
	EXPECT_EQ(1, describe(server, service.handle).n_outside);
	EXPECT_FALSE(is_revoked(peers[0], give(server, grant, peers[0], SAME)));
}

TEST_F(user, a_revoked_handle_can_only_be_described_watched_and_released)
{
	__u64 own = derive(server, service.handle, SAME), way_in;

	ASSERT_EQ(0, revoke_handle(server, service.handle));
	way_in = give(server, service.handle, client, SAME);
	EXPECT_EQ(-EKEYREVOKED, send_call(client, handle, 1));
	EXPECT_EQ(-EKEYREVOKED, send_post(client, way_in, ITEMS(GIVE(handle, SAME))));
	EXPECT_EQ(-EKEYREVOKED, send_post(client, way_in, ITEMS(SHOW(handle, SAME))));
	EXPECT_EQ(-EKEYREVOKED, IOCTL(client, HANDLE_DERIVE, derive, .handle = handle));
	EXPECT_EQ(-EKEYREVOKED, revoke_handle(client, handle));
	EXPECT_EQ(-EKEYREVOKED, resolve_record(server, own));
	EXPECT_EQ(-EKEYREVOKED, drop_record(server, own));
	EXPECT_EQ(service.id, describe(client, handle).token);
	EXPECT_EQ(0, watch_handle(client, handle, 0));
	EXPECT_EQ(0, release_handle(client, handle));
}

TEST_F(user, a_holder_revokes_only_what_it_gave)
{
	int sibling = open_peer(), heir = open_peer();
	__u64 beside = give(server, service.handle, sibling, SAME);
	__u64 below = give(client, handle, heir, SAME);

	ASSERT_EQ(0, revoke_handle(client, handle));
	EXPECT_TRUE(is_revoked(heir, below));
	EXPECT_FALSE(is_revoked(sibling, beside));
	EXPECT_FALSE(is_revoked(client, handle));
	EXPECT_FALSE(is_revoked(server, service.handle));
}

TEST_F(user, a_grant_does_not_escape_through_a_released_handle)
{
	int heir = open_peer(), second_heir = open_peer();
	__u64 middle = derive(client, handle, SAME);
	__u64 below = give(client, middle, heir, SAME);
	__u64 bottom = give(heir, below, second_heir, SAME);

	ASSERT_EQ(0, release_handle(client, middle));
	close(heir);
	EXPECT_EQ(0, send_post(second_heir, bottom));
	ASSERT_EQ(0, revoke_handle(client, handle));
	EXPECT_TRUE(is_revoked(second_heir, bottom));
}

TEST_F(user, a_grant_does_not_escape_inside_a_queued_message)
{
	struct message message;

	ASSERT_EQ(0, send_post(client, handle, ITEMS(GIVE(handle, SAME), SHOW(handle, SAME))));
	ASSERT_EQ(0, release_handle(client, handle));
	ASSERT_EQ(0, revoke_handle(server, service.handle));
	message = next_message(server);
	ASSERT_EQ(2, message.header.n_items);
	for (int i = 0; i < 2; i++) {
		EXPECT_TRUE(message.items[i].state & TESSERA_STATE_REVOKED);
		EXPECT_EQ(-EKEYREVOKED, send_post(server, message.items[i].handle));
	}
}

TEST_F(user, revoking_reaches_a_proof_in_use)
{
	struct token token = make_token(client, "shown");
	__u64 shown = derive(client, token.handle, SAME);
	__u64 proof = show(client, handle, 1, shown, SAME, server).items[0].handle;

	ASSERT_EQ(0, release_handle(client, shown));
	ASSERT_EQ(0, revoke_handle(client, token.handle));
	EXPECT_EQ(TESSERA_STATE_PROOF | TESSERA_STATE_REVOKED, describe(server, proof).state);
	EXPECT_EQ(-EKEYREVOKED, send_post(server, proof));
}

TEST_F(user, a_dead_token_can_be_derived_and_revoked)
{
	__u64 derived;

	ASSERT_EQ(0, drop_record(server, service.handle));
	derived = derive(client, handle, CALL);
	EXPECT_EQ(TESSERA_STATE_DEAD, describe(client, derived).state);
	ASSERT_EQ(0, revoke_handle(client, handle));
	EXPECT_EQ(TESSERA_STATE_DEAD | TESSERA_STATE_REVOKED, describe(client, derived).state);
}

/* A walk that recursed would run out of kernel stack. */
TEST_F(user, a_very_long_chain_of_grants_is_revoked)
{
	__u64 last = handle;

	for (int i = 0; i < 5000; i++)
		last = derive(client, last, SAME);
	ASSERT_EQ(0, revoke_handle(server, service.handle));
	EXPECT_TRUE(is_revoked(client, last));
	EXPECT_EQ(0, describe(server, service.handle).n_outside);
}

TEST_HARNESS_MAIN
