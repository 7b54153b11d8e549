// SPDX-License-Identifier: GPL-2.0-only
/* The limits of a peer and of the table, and who may set limits. */
#include "support/buffer.h"
#include "support/harness.h"

static const __u64 defaults[] = {
	[TESSERA_RES_POST_BYTES] = 4 << 20,   [TESSERA_RES_POST_MESSAGES] = 4096,
	[TESSERA_RES_CALL_BYTES] = 64 << 20,  [TESSERA_RES_CALL_MESSAGES] = 4096,
	[TESSERA_RES_QUEUED_HANDLES] = 16384, [TESSERA_RES_QUEUED_FDS] = 1024,
	[TESSERA_RES_HANDLES] = 262144,	      [TESSERA_RES_WATCHES] = 262144,
	[TESSERA_RES_CALLS] = 4096,	      [TESSERA_RES_OPEN] = 65536,
	[TESSERA_RES_BUFFERS] = 1024,	      [TESSERA_RES_TABLE_OBJECTS] = 2097152,
};

TEST_F(user, an_administrator_sets_limits_up_to_their_defaults)
{
	for (enum tessera_resource resource = 0; resource < ARRAY_SIZE(defaults); resource++) {
		EXPECT_EQ(defaults[resource], get_quota(client, resource, 0).limit);
		EXPECT_EQ(-EPERM, set_limit(server, resource, defaults[resource] + 1));
		EXPECT_EQ(0, set_limit(server, resource, 3));
		EXPECT_EQ(3, get_quota(client, resource, 0).limit);
		EXPECT_EQ(0, set_limit(server, resource, defaults[resource]));
	}
	EXPECT_EQ(-EINVAL, set_limit(server, ARRAY_SIZE(defaults), 0));
	EXPECT_EQ(-EINVAL, IOCTL(server, QUOTA_GET, quota, .resource = ARRAY_SIZE(defaults)));
	EXPECT_EQ(-EINVAL,
		  IOCTL(client, QUOTA_GET, quota, .resource = TESSERA_RES_OPEN, .handle = handle));
	drop_capabilities();
	EXPECT_EQ(-EPERM, set_limit(server, TESSERA_RES_OPEN, 1));
}

TEST_F(root, root_raises_limits_as_far_as_it_likes)
{
	for (enum tessera_resource resource = 0; resource < ARRAY_SIZE(defaults); resource++) {
		EXPECT_EQ(0, set_limit(server, resource, UINT64_MAX));
		EXPECT_GT(get_quota(server, resource, 0).limit, defaults[resource]);
	}
	EXPECT_EQ(0, send_call(client, handle, 1, TEXT("x"), ITEMS(GIVE(handle, SAME))));
	EXPECT_EQ(1, next_closed(server).header.n_items);
}

TEST_F(user, a_dead_token_has_no_share)
{
	close(server);
	EXPECT_EQ(-EOWNERDEAD, IOCTL(client, QUOTA_GET, quota, .handle = handle));
}

TEST_F(user, handles_are_limited_however_they_are_made)
{
	__u64 second = derive(client, handle, SAME);

	ASSERT_EQ(0, claim_registry(server, service.handle));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_HANDLES, 2));
	EXPECT_EQ(2, get_quota(client, TESSERA_RES_HANDLES, 0).used);
	EXPECT_EQ(-EDQUOT, IOCTL(client, RECORD_CREATE, create));
	EXPECT_EQ(-EDQUOT, IOCTL(client, HANDLE_DERIVE, derive, .handle = handle));
	EXPECT_EQ(-EDQUOT, IOCTL(client, REGISTRY_GET, handle));
	EXPECT_EQ(2, describe(server, service.handle).n_outside);
	ASSERT_EQ(0, release_handle(client, second));
	EXPECT_EQ(0, IOCTL(client, RECORD_CREATE, create));
}

TEST_F(user, a_receiver_at_its_limit_of_handles_takes_no_gift)
{
	struct message message;

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_HANDLES, 1));
	EXPECT_EQ(-EXFULL, send_post(client, handle, ITEMS(GIVE(handle, SAME))));
	message = show(client, handle, 1, handle, SAME, server);
	EXPECT_EQ(-EXFULL,
		  send_reply(server, message.header.id, ITEMS(GIVE(service.handle, SAME))));
	EXPECT_EQ(0, send_reply(server, message.header.id));
}

TEST_F(user, watches_are_limited)
{
	__u64 second = derive(client, handle, SAME);

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_WATCHES, 1));
	ASSERT_EQ(0, watch_handle(client, handle, 0));
	EXPECT_EQ(1, get_quota(client, TESSERA_RES_WATCHES, 0).used);
	EXPECT_EQ(-EDQUOT, watch_handle(client, second, 0));
	ASSERT_EQ(0, release_handle(client, handle));
	EXPECT_EQ(0, watch_handle(client, second, 0));
}

TEST_F(user, calls_in_flight_are_limited)
{
	struct tessera_transfer_args third = { CALL_TO(handle, 3) };

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_CALLS, 2));
	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, send_call(client, handle, 2));
	next_closed(server);
	EXPECT_EQ(-EDQUOT, transfer(client, &third));
	EXPECT_EQ(TESSERA_RES_CALLS, third.quota_resource);
	EXPECT_EQ(2, third.quota_limit);
	EXPECT_EQ(2, third.quota_used);
	EXPECT_EQ(2, get_quota(client, TESSERA_RES_CALLS, 0).used);
	EXPECT_EQ(0, outcome(client, 1));
	EXPECT_EQ(0, transfer(client, &third));
}

TEST_F(user, open_messages_are_limited)
{
	__u64 first;

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_OPEN, 1));
	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, send_call(client, handle, 2, .code = 2));
	first = next_message(server).header.id;
	EXPECT_EQ(-EDQUOT, try_receive(server, ANY_MESSAGE));
	ASSERT_EQ(0, send_reply(server, first));
	EXPECT_EQ(2, next_message(server).header.code);
}

TEST_F(user, buffers_are_limited)
{
	struct buffer buffer = make_buffer(client, page_size());

	ASSERT_EQ(0, set_limit(server, TESSERA_RES_BUFFERS, 1));
	EXPECT_EQ(1, get_quota(client, TESSERA_RES_BUFFERS, 0).used);
	EXPECT_EQ(-EDQUOT, try_register(client, address_of(buffer.bytes), page_size()));
	ASSERT_EQ(0, unregister_buffer(client, buffer.id));
	EXPECT_EQ(0, try_register(client, address_of(buffer.bytes), page_size()));
}

TEST_F(user, the_table_is_limited)
{
	struct table table = claim_table(server);
	struct tessera_window_args window = { .table = table.handle,
					      .client = service.handle,
					      .rule = TESSERA_RULE_FREE };

	ASSERT_EQ(0, add_display(table, 0));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_TABLE_OBJECTS, 2));
	/* There is room for the window or for its entry, but not for both. */
	EXPECT_EQ(-EDQUOT, issue(server, TESSERA_IOC_WINDOW_ADD, &window));
	EXPECT_EQ(1, get_quota(client, TESSERA_RES_TABLE_OBJECTS, 0).used);
	ASSERT_EQ(0, add_display(table, 1));
	EXPECT_EQ(-EDQUOT, add_display(table, 2));
	EXPECT_EQ(-EDQUOT, try_entry(table, 0, service.handle, 0));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_TABLE_OBJECTS, 4));
	EXPECT_EQ(0, issue(server, TESSERA_IOC_WINDOW_ADD, &window));
}

TEST_HARNESS_MAIN
