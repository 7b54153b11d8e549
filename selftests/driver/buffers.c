// SPDX-License-Identifier: GPL-2.0-only
/* Registered buffers: what they cost, and when the driver may touch them. */
#include <sys/resource.h>

#include "support/buffer.h"
#include "support/harness.h"

#define SIZE		   (256 << 10)
#define FROM(buffer, size) BYTES((buffer).bytes, size), .data_buffer = (buffer).id
#define INTO(buffer, size) RX_BYTES((buffer).bytes, size), .rx_buffer = (buffer).id

static void limit_locked_memory(size_t size)
{
	must(!setrlimit(RLIMIT_MEMLOCK, &(struct rlimit){ .rlim_cur = size, .rlim_max = size }));
}

static __u64 receive_pattern(size_t size, unsigned int seed)
{
	char *room = map_pages(size);
	struct message message;

	must_equal(0, exchange(server, &message, .flags = WAIT, RX_BYTES(room, size)));
	must_equal(size, message.header.data_size);
	must(has_pattern(room, size, seed));
	return message.header.id;
}

static int reply_pattern(__u64 id, size_t size, unsigned int seed)
{
	char *bytes = map_pages(size);

	fill_pattern(bytes, size, seed);
	return send_reply(server, id, BYTES(bytes, size));
}

TEST_F(user, request_and_reply_share_one_buffer)
{
	const size_t sizes[] = { 0, 1, 4095, 4096, 70001, SIZE - 7 };
	struct buffer buffer = make_buffer(client, SIZE);
	struct message message;
	pid_t child;

	EXPECT_NE(0, buffer.id);
	EXPECT_EQ(SIZE, peer_state(client).pinned_bytes);
	if (in_child(&child)) {
		for (size_t i = 0; i < ARRAY_SIZE(sizes); i++)
			must_equal(0, reply_pattern(receive_pattern(sizes[i], i), sizes[i], ~i));
		_exit(0);
	}
	buffer.bytes += 7;
	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		fill_pattern(buffer.bytes, sizes[i], i);
		ASSERT_EQ(0, exchange(client, &message, CALL_TO(handle, 1), .flags = WAIT,
				      FROM(buffer, sizes[i]), INTO(buffer, SIZE - 7)));
		EXPECT_EQ(sizes[i], message.header.data_size);
		EXPECT_TRUE(has_pattern(buffer.bytes, sizes[i], ~i));
	}
	join_child(child);
}

TEST_F(user, only_whole_writable_pages_can_be_registered)
{
	size_t page = page_size();
	char *pages = map_pages(2 * page);
	__u64 start = address_of(pages);

	EXPECT_EQ(-EINVAL, try_register(client, start + 1, page));
	EXPECT_EQ(-EINVAL, try_register(client, start, page + 1));
	EXPECT_EQ(-EINVAL, try_register(client, start, 0));
	EXPECT_EQ(-EMSGSIZE, try_register(client, start, TESSERA_MAX_BUFFER + page));
	EXPECT_EQ(-EFAULT, try_register(client, start, 3 * page));
	EXPECT_EQ(-EFAULT, try_register(client, -(__u64)page, 2 * page));
	ASSERT_EQ(0, mprotect(pages + page, page, PROT_READ));
	EXPECT_EQ(-EFAULT, try_register(client, start, 2 * page));
	EXPECT_EQ(0, peer_state(client).pinned_bytes);
}

TEST_F(user, bytes_must_lie_in_the_buffer_that_is_named)
{
	struct buffer buffer = make_buffer(client, SIZE), foreign = make_buffer(server, SIZE);
	struct buffer early = { buffer.bytes - 1, buffer.id },
		      late = { buffer.bytes + 1, buffer.id };
	struct buffer unknown = { buffer.bytes, buffer.id + 1 };

	EXPECT_EQ(-ENXIO, send_call(client, handle, 1, FROM(early, SIZE)));
	EXPECT_EQ(-ENXIO, send_call(client, handle, 1, FROM(late, SIZE)));
	EXPECT_EQ(-ENXIO, send_call(client, handle, 1, FROM(buffer, SIZE + 1)));
	EXPECT_EQ(-ENXIO, send_call(client, handle, 1, FROM(unknown, SIZE)));
	EXPECT_EQ(-ENXIO, send_call(client, handle, 1, FROM(foreign, SIZE)));
	ASSERT_EQ(0, send_call(client, handle, 1));
	EXPECT_EQ(-ENXIO, TRANSFER(client, .call = 1, .flags = WAIT, INTO(late, SIZE)));
	ASSERT_EQ(0, unregister_buffer(client, buffer.id));
	EXPECT_EQ(-ENXIO, send_call(client, handle, 2, FROM(buffer, SIZE)));
	EXPECT_EQ(-ENXIO, unregister_buffer(client, buffer.id));
	EXPECT_EQ(-ENXIO, unregister_buffer(client, 0));
}

TEST_F(user, pinned_pages_count_against_the_user)
{
	__u64 pages = address_of(map_pages(SIZE));
	struct buffer buffer;

	limit_locked_memory(SIZE);
	buffer = make_buffer(client, SIZE);
	EXPECT_EQ(-EPERM, try_register(client, pages, page_size()));
	EXPECT_EQ(-EPERM, try_register(server, pages, page_size()));

	/* They stay pinned, and charged, for as long as a call uses them. */
	fill_pattern(buffer.bytes, SIZE, 1);
	ASSERT_EQ(0, send_call(client, handle, 1, FROM(buffer, SIZE)));
	ASSERT_EQ(0, unregister_buffer(client, buffer.id));
	ASSERT_EQ(0, munmap(buffer.bytes, SIZE));
	EXPECT_EQ(-EPERM, try_register(server, pages, page_size()));
	ASSERT_EQ(0, send_reply(server, receive_pattern(SIZE, 1)));
	ASSERT_EQ(0, outcome(client, 1));

	EXPECT_EQ(0, try_register(client, pages, SIZE));
	close(client);
	EXPECT_EQ(0, try_register(server, pages, SIZE));
}

TEST_F(user, large_messages_need_no_locked_memory)
{
	char *bytes = map_pages(SIZE);

	limit_locked_memory(0);
	EXPECT_EQ(-EPERM, try_register(client, address_of(bytes), SIZE));
	fill_pattern(bytes, SIZE, 1);
	ASSERT_EQ(0, send_call(client, handle, 1, BYTES(bytes, SIZE)));
	ASSERT_EQ(0, reply_pattern(receive_pattern(SIZE, 1), SIZE, 2));
	ASSERT_EQ(0, TRANSFER(client, .call = 1, .flags = PEEK, RX_BYTES(bytes, SIZE)));
	EXPECT_TRUE(has_pattern(bytes, SIZE, 2));
}

TEST_F(root, cap_ipc_lock_lifts_the_limit)
{
	limit_locked_memory(0);
	EXPECT_EQ(0, try_register(client, address_of(map_pages(TESSERA_MAX_BUFFER)),
				  TESSERA_MAX_BUFFER));
}

TEST_F(user, a_receiver_never_sees_its_bytes_change)
{
	struct buffer buffer = make_buffer(client, SIZE);
	char *room = map_pages(SIZE);

	fill_pattern(buffer.bytes, SIZE, 1);
	ASSERT_EQ(0, send_call(client, handle, 1, FROM(buffer, SIZE)));
	ASSERT_EQ(0, TRANSFER(server, .flags = PEEK, RX_BYTES(room, SIZE)));
	fill_pattern(buffer.bytes, SIZE, 2);
	EXPECT_TRUE(has_pattern(room, SIZE, 1));
}

TEST_F(user, a_buffer_is_not_written_after_its_wait_has_returned)
{
	struct buffer buffer = make_buffer(client, SIZE);
	struct waiter caller;

	catch_signal(SIGUSR1, 0);
	fill_pattern(buffer.bytes, SIZE, 1);
	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT, INTO(buffer, SIZE));
	ASSERT_EQ(0, pthread_kill(caller.thread, SIGUSR1));
	ASSERT_EQ(EINTR, join_waiter(&caller));
	ASSERT_EQ(0, reply_pattern(next_message(server).header.id, SIZE, 2));
	EXPECT_TRUE(has_pattern(buffer.bytes, SIZE, 1));

	ASSERT_EQ(0, TRANSFER(client, .call = 1, .flags = PEEK, INTO(buffer, SIZE)));
	EXPECT_TRUE(has_pattern(buffer.bytes, SIZE, 2));
}

TEST_F(user, a_buffer_is_not_written_by_a_reply_that_comes_too_late)
{
	struct buffer buffer = make_buffer(client, SIZE);
	struct waiter caller;
	__u64 id;

	fill_pattern(buffer.bytes, SIZE, 1);
	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT, INTO(buffer, SIZE));
	id = next_message(server).header.id;
	ASSERT_EQ(0, cancel_call(client, 1));
	ASSERT_EQ(0, join_waiter(&caller));
	EXPECT_EQ(-ECANCELED, reply_pattern(id, SIZE, 2));
	EXPECT_TRUE(has_pattern(buffer.bytes, SIZE, 1));
}

TEST_F(user, a_reply_stays_inside_the_room_that_was_offered)
{
	struct buffer buffer = make_buffer(client, SIZE);
	struct waiter caller;

	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT, INTO(buffer, SIZE / 2));
	ASSERT_EQ(0, reply_pattern(next_message(server).header.id, SIZE / 2 + 1, 2));
	EXPECT_EQ(ENOBUFS, join_waiter(&caller));
	EXPECT_EQ(0, buffer.bytes[SIZE / 2]);
	ASSERT_EQ(0, TRANSFER(client, .call = 1, .flags = PEEK, INTO(buffer, SIZE)));
	EXPECT_TRUE(has_pattern(buffer.bytes, SIZE / 2 + 1, 2));
}

TEST_F(user, a_reply_that_faults_halfway_can_be_sent_again)
{
	struct buffer buffer = make_buffer(client, SIZE);
	struct waiter caller;
	__u64 id;

	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT, INTO(buffer, SIZE));
	id = next_message(server).header.id;
	EXPECT_EQ(-EFAULT, send_reply(server, id, BYTES(map_pages(SIZE / 2), SIZE)));
	ASSERT_EQ(0, reply_pattern(id, SIZE, 2));
	ASSERT_EQ(0, join_waiter(&caller));
	EXPECT_TRUE(has_pattern(buffer.bytes, SIZE, 2));
}

TEST_F(user, a_reply_in_a_buffer_survives_too_little_room_for_its_items)
{
	struct buffer buffer = make_buffer(client, SIZE);
	char *bytes = map_pages(SIZE), *room = map_pages(SIZE);
	struct message message;
	struct waiter caller;

	fill_pattern(bytes, SIZE, 2);
	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT, INTO(buffer, SIZE),
		     RX_ITEMS(message.items, 0));
	ASSERT_EQ(0, send_reply(server, next_message(server).header.id, BYTES(bytes, SIZE),
				ITEMS(GIVE(service.handle, SAME))));
	ASSERT_EQ(ENOBUFS, join_waiter(&caller));
	memset(buffer.bytes, 0, SIZE);
	ASSERT_EQ(0, exchange(client, &message, .call = 1, .flags = PEEK, RX_BYTES(room, SIZE)));
	EXPECT_TRUE(has_pattern(room, SIZE, 2));
}

TEST_F(user, a_reply_in_a_buffer_survives_a_fault_in_its_items)
{
	struct buffer buffer = make_buffer(client, SIZE);
	char *bytes = map_pages(SIZE), *room = map_pages(SIZE);
	struct message message;
	struct waiter caller;

	fill_pattern(bytes, SIZE, 2);
	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT, INTO(buffer, SIZE),
		     RX_ITEMS(bad_address(), 1));
	ASSERT_EQ(0, send_reply(server, next_message(server).header.id, BYTES(bytes, SIZE),
				ITEMS(GIVE(service.handle, SAME))));
	ASSERT_EQ(EFAULT, join_waiter(&caller));
	memset(buffer.bytes, 0, SIZE);
	ASSERT_EQ(0, exchange(client, &message, .call = 1, .flags = PEEK, RX_BYTES(room, SIZE)));
	EXPECT_TRUE(has_pattern(room, SIZE, 2));
}

TEST_F(user, a_nested_call_and_then_the_reply_arrive_in_the_buffer)
{
	__u64 back = give(client, make_token(client, "callback").handle, server, SAME), outer;
	struct buffer buffer = make_buffer(client, SIZE);
	struct waiter caller;

	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT, INTO(buffer, SIZE));
	outer = next_message(server).header.id;
	ASSERT_EQ(0, send_call(server, back, 1, .parent = outer, TEXT("nested")));
	ASSERT_EQ(0, join_waiter(&caller));
	ASSERT_EQ(0, reply_pattern(outer, SIZE, 2));
	EXPECT_STREQ("nested", buffer.bytes);
	ASSERT_EQ(0, TRANSFER(client, REPLY_TO(caller.message.header.id), .call = 1, .flags = WAIT,
			      INTO(buffer, SIZE)));
	EXPECT_TRUE(has_pattern(buffer.bytes, SIZE, 2));
}

TEST_HARNESS_MAIN
