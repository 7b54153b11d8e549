// SPDX-License-Identifier: GPL-2.0-only
/* Records, the tokens that refer to them weakly, and the registry. */
#include "support/harness.h"

TEST_F(user, a_new_record_has_a_root_handle_with_all_rights)
{
	struct token token = make_token(server, "com.example/.Main");
	struct tessera_describe_args root = describe(server, token.handle);

	EXPECT_NE(0, token.handle);
	EXPECT_NE(0, token.id);
	EXPECT_EQ(token.id, root.token);
	EXPECT_EQ(TESSERA_RIGHTS_ALL, root.rights);
	EXPECT_EQ(TESSERA_STATE_OWN | TESSERA_STATE_ROOT, root.state);
	EXPECT_EQ(peer_id(server), root.owner);
	EXPECT_STREQ("com.example/.Main", root.name);
}

TEST_F(user, names_prove_nothing_and_ids_never_return)
{
	__u64 ids[200];

	for (size_t i = 0; i < ARRAY_SIZE(ids); i++) {
		int peer = i % 2 ? server : client;
		struct token token = make_token(peer, "same");

		ids[i] = token.id;
		for (size_t j = 0; j < i; j++)
			ASSERT_NE(ids[j], ids[i]);
		ASSERT_EQ(0, drop_record(peer, token.handle));
		ASSERT_EQ(0, release_handle(peer, token.handle));
	}
}

TEST_F(user, a_name_has_up_to_255_bytes_and_no_zero)
{
	char name[TESSERA_MAX_NAME + 2] = {};

	EXPECT_STREQ("", describe(server, make_token(server, "").handle).name);
	memset(name, 'n', TESSERA_MAX_NAME);
	EXPECT_STREQ(name, describe(server, make_token(server, name).handle).name);
	name[TESSERA_MAX_NAME] = 'n';
	EXPECT_EQ(-EMSGSIZE, IOCTL(server, RECORD_CREATE, create, .name = address_of(name),
				   .name_size = TESSERA_MAX_NAME + 1));
	EXPECT_EQ(-EINVAL,
		  IOCTL(server, RECORD_CREATE, create, .name = address_of("a\0b"), .name_size = 3));
}

TEST_F(user, the_owner_resolves_cookie_and_data)
{
	char data[TESSERA_MAX_RECORD_DATA], room[TESSERA_MAX_RECORD_DATA];
	struct tessera_create_args create = { .cookie = 77, BYTES(data, sizeof(data)) };
	struct tessera_record_args record = { BYTES(room, sizeof(room)) };

	fill_pattern(data, sizeof(data), 1);
	ASSERT_EQ(0, issue(server, TESSERA_IOC_RECORD_CREATE, &create));
	record.handle = derive(server, create.handle, 0);
	ASSERT_EQ(0, issue(server, TESSERA_IOC_RECORD_RESOLVE, &record));
	EXPECT_EQ(77, record.cookie);
	EXPECT_EQ(create.handle, record.root);
	EXPECT_EQ(sizeof(data), record.data_size);
	EXPECT_TRUE(has_pattern(room, sizeof(room), 1));
}

TEST_F(user, resolve_gives_the_size_of_data_that_it_leaves_out)
{
	char room[4];
	struct tessera_record_args small = { .handle = service.handle, BYTES(room, sizeof(room)) };
	struct tessera_record_args none = { .handle = service.handle };

	ASSERT_EQ(0,
		  IOCTL(server, RECORD_UPDATE, record, .handle = service.handle, TEXT("longer")));
	EXPECT_EQ(-ENOBUFS, issue(server, TESSERA_IOC_RECORD_RESOLVE, &small));
	EXPECT_EQ(sizeof("longer"), small.data_size);
	EXPECT_EQ(0, issue(server, TESSERA_IOC_RECORD_RESOLVE, &none));
	EXPECT_EQ(sizeof("longer"), none.data_size);
}

TEST_F(user, update_replaces_cookie_and_data)
{
	char room[16];
	struct tessera_record_args record = { .handle = service.handle, BYTES(room, sizeof(room)) };

	ASSERT_EQ(0, IOCTL(server, RECORD_UPDATE, record, .handle = service.handle, TEXT("first")));
	ASSERT_EQ(0, IOCTL(server, RECORD_UPDATE, record, .handle = service.handle, .cookie = 5,
			   TEXT("2nd")));
	ASSERT_EQ(0, issue(server, TESSERA_IOC_RECORD_RESOLVE, &record));
	EXPECT_EQ(5, record.cookie);
	EXPECT_EQ(sizeof("2nd"), record.data_size);
	EXPECT_STREQ("2nd", room);

	ASSERT_EQ(0, IOCTL(server, RECORD_UPDATE, record, .handle = service.handle));
	ASSERT_EQ(0, issue(server, TESSERA_IOC_RECORD_RESOLVE, &record));
	EXPECT_EQ(0, record.data_size);
}

TEST_F(user, a_message_bears_the_cookie_from_when_it_was_sent)
{
	ASSERT_EQ(0, send_post(client, handle));
	ASSERT_EQ(0, IOCTL(server, RECORD_UPDATE, record, .handle = service.handle, .cookie = 5));
	ASSERT_EQ(0, send_post(client, handle));
	EXPECT_EQ(SERVICE_COOKIE, next_closed(server).header.cookie);
	EXPECT_EQ(5, next_closed(server).header.cookie);
}

TEST_F(user, only_the_owner_reaches_the_record)
{
	EXPECT_EQ(0, describe(client, handle).state);
	EXPECT_EQ(-EPERM, resolve_record(client, handle));
	EXPECT_EQ(-EPERM, IOCTL(client, RECORD_UPDATE, record, .handle = handle));
	EXPECT_EQ(-EPERM, drop_record(client, handle));
	EXPECT_EQ(0, resolve_record(server, service.handle));
}

TEST_F(user, a_token_that_comes_home_resolves)
{
	struct message message = show(client, handle, 1, handle, 0, server);
	struct tessera_record_args record = { .handle = message.items[0].handle };

	EXPECT_EQ(TESSERA_STATE_OWN | TESSERA_STATE_PROOF, message.items[0].state);
	ASSERT_EQ(0, issue(server, TESSERA_IOC_RECORD_RESOLVE, &record));
	EXPECT_EQ(SERVICE_COOKIE, record.cookie);
	EXPECT_EQ(service.handle, record.root);
}

TEST_F(user, no_handle_keeps_a_record_alive)
{
	struct tessera_describe_args dead;

	ASSERT_EQ(0, drop_record(server, service.handle));
	EXPECT_EQ(0, peer_state(server).n_records);
	EXPECT_EQ(-EOWNERDEAD, resolve_record(server, service.handle));
	EXPECT_EQ(-EOWNERDEAD, IOCTL(server, RECORD_UPDATE, record, .handle = service.handle));
	EXPECT_EQ(-EOWNERDEAD, drop_record(server, service.handle));
	EXPECT_EQ(-EOWNERDEAD, send_post(client, handle));
	EXPECT_EQ(-EOWNERDEAD, send_call(client, handle, 1));

	dead = describe(client, handle);
	EXPECT_EQ(TESSERA_STATE_DEAD, dead.state);
	EXPECT_EQ(service.id, dead.token);
	EXPECT_STREQ("service", dead.name);
	EXPECT_EQ(TESSERA_STATE_DEAD | TESSERA_STATE_ROOT, describe(server, service.handle).state);
}

TEST_F(user, a_dead_token_outlives_its_owner_and_can_be_sent)
{
	int third = open_peer();
	__u64 owner = peer_id(server), passed;

	close(server);
	passed = give(client, derive(client, handle, SAME), third, SAME);
	close(client);
	EXPECT_EQ(TESSERA_STATE_DEAD, describe(third, passed).state);
	EXPECT_EQ(service.id, describe(third, passed).token);
	EXPECT_EQ(owner, describe(third, passed).owner);
	EXPECT_STREQ("service", describe(third, passed).name);
	EXPECT_EQ(0, release_handle(third, passed));
}

TEST_F(user, a_token_that_dies_on_the_way_arrives_dead)
{
	struct token token = make_token(client, "brief");
	struct tessera_item item;

	ASSERT_EQ(0, send_post(client, handle, ITEMS(GIVE(token.handle, SAME))));
	close(client);
	item = next_message(server).items[0];
	EXPECT_EQ(token.id, item.token);
	EXPECT_EQ(TESSERA_STATE_DEAD, item.state);
}

TEST_F(user, a_living_record_keeps_its_root_handle)
{
	EXPECT_EQ(-EBUSY, release_handle(server, service.handle));
	ASSERT_EQ(0, drop_record(server, derive(server, service.handle, SAME)));
	EXPECT_EQ(0, release_handle(server, service.handle));
}

TEST_F(user, a_drop_fails_queued_calls_and_discards_queued_posts)
{
	struct token other = make_token(server, "other");
	__u64 to_other = give(server, other.handle, client, SAME);
	struct tessera_header failure;

	ASSERT_EQ(0, send_post(client, handle));
	ASSERT_EQ(0, send_post(client, handle));
	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, send_post(client, to_other));
	ASSERT_EQ(0, drop_record(server, service.handle));

	failure = next_for(client, 1).header;
	EXPECT_EQ(TESSERA_MSG_FAILURE, failure.kind);
	EXPECT_EQ(EOWNERDEAD, failure.code);
	EXPECT_EQ(TESSERA_MSG_F_UNSEEN, failure.flags);
	EXPECT_EQ(other.id, next_closed(server).header.token);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(0, get_quota(client, TESSERA_RES_POST_MESSAGES, to_other).used);
}

TEST_F(user, a_call_being_served_can_be_answered_after_the_drop)
{
	__u64 id;

	ASSERT_EQ(0, send_call(client, handle, 1));
	id = next_message(server).header.id;
	ASSERT_EQ(0, drop_record(server, service.handle));
	ASSERT_EQ(0, send_reply(server, id, TEXT("bye")));
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_F(user, an_owner_lists_its_records)
{
	struct tessera_describe_args cursor = { .flags = TESSERA_GET_NEXT };
	struct token dead = make_token(server, "dead"), live = make_token(server, "live");
	const __u32 record = TESSERA_STATE_OWN | TESSERA_STATE_ROOT;
	__u64 found[4] = {};
	size_t count = 0;

	ASSERT_EQ(0, drop_record(server, dead.handle));
	derive(server, live.handle, SAME);
	while (!issue(server, TESSERA_IOC_HANDLE_GET, &cursor) && count < ARRAY_SIZE(found))
		if ((cursor.state & record) == record)
			found[count++] = cursor.token;
	ASSERT_EQ(2, count);
	EXPECT_EQ(service.id, found[0]);
	EXPECT_EQ(live.id, found[1]);
	EXPECT_EQ(2, peer_state(server).n_records);
	EXPECT_EQ(4, peer_state(server).n_handles);
}

TEST_F(user, the_registry_lasts_as_long_as_its_token)
{
	struct token second = make_token(client, "second");
	struct tessera_describe_args registry;

	EXPECT_EQ(-ECONNREFUSED, IOCTL(client, REGISTRY_GET, handle));
	ASSERT_EQ(0, claim_registry(server, service.handle));
	registry = describe(client, get_registry(client));
	EXPECT_EQ(service.id, registry.token);
	EXPECT_EQ(TESSERA_RIGHT_CALL, registry.rights);
	EXPECT_EQ(-EBUSY, claim_registry(client, second.handle));

	ASSERT_EQ(0, drop_record(server, service.handle));
	EXPECT_EQ(-ECONNREFUSED, IOCTL(client, REGISTRY_GET, handle));
	EXPECT_EQ(-EOWNERDEAD, claim_registry(server, service.handle));
	ASSERT_EQ(0, claim_registry(client, second.handle));
	close(client);
	EXPECT_EQ(-ECONNREFUSED, IOCTL(server, REGISTRY_GET, handle));
}

TEST_F(user, a_claim_takes_the_owner_and_an_administrator)
{
	EXPECT_EQ(-EPERM, claim_registry(client, handle));
	EXPECT_EQ(-EPERM, IOCTL(client, TABLE_CLAIM, handle, .handle = handle));
	drop_capabilities();
	EXPECT_EQ(-EPERM, claim_registry(server, service.handle));
	EXPECT_EQ(-EPERM, IOCTL(server, TABLE_CLAIM, handle, .handle = service.handle));
	EXPECT_EQ(-ECONNREFUSED, IOCTL(client, REGISTRY_GET, handle));
}

TEST_HARNESS_MAIN
