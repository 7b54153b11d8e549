// SPDX-License-Identifier: GPL-2.0-only
/* Large messages, and the registered buffers that a program gets without asking. */
#include <sys/resource.h>

#include "support/harness.h"

#define MEBIBYTE ((size_t)1 << 20)

static void limit_locked_memory(size_t size)
{
	must(!setrlimit(RLIMIT_MEMLOCK, &(struct rlimit){ size, size }));
}

TEST_F(user, every_size_around_a_boundary_comes_back)
{
	static const size_t boundaries[] = { 40, 512, 1024, 4096, 65536 };
	const uint64_t server = serve_in_child(echo);

	for (size_t i = 0; i < ARRAY_SIZE(boundaries); i++) {
		for (size_t size = boundaries[i] - 40; size <= boundaries[i] + 1; size += 3)
			check_echo(server, size);
	}
	check_echo(server, 1);
}

TEST_F(user, sixteen_mebibytes_go_each_way)
{
	check_echo(serve_in_child(echo), 16 * MEBIBYTE);
}

TEST_F(user, large_parcels_are_registered_and_their_buffers_reused)
{
	const uint64_t server = serve_in_child(echo);
	uint64_t pinned;

	limit_locked_memory(MEBIBYTE);
	check_echo(server, 900);
	EXPECT_EQ(0, own_peer().pinned_bytes);
	check_echo(server, 65536);
	pinned = own_peer().pinned_bytes;
	EXPECT_LE(2 * 65536, pinned);

	tessera_parcel_free(request);
	tessera_parcel_free(reply);
	request = tessera_parcel_new(conn, &test_interface);
	reply = tessera_parcel_new(conn, NULL);
	check_echo(server, 65536);
	EXPECT_EQ(pinned, own_peer().pinned_bytes);
}

TEST_F(user, all_sizes_go_through_when_locked_memory_is_spent)
{
	const uint64_t server = serve_in_child(echo);

	limit_locked_memory(0);
	for (size_t size = 64; size <= MEBIBYTE; size *= 4)
		check_echo(server, size);
	EXPECT_EQ(0, own_peer().pinned_bytes);
}

TEST_F(user, registered_buffer_stays_the_parents_across_fork)
{
	const uint64_t server = serve_in_child(echo);
	pid_t child;

	check_echo(server, 20000);
	if (in_child(&child))
		pause();
	check_echo(server, 20001);
}

enum {
	THEN_APPEND,
	THEN_OVERWRITE,
	THEN_GROW,
	THEN_DEFER,
	ONLY_A_PART
};

/* A reply that borrows the request's bytes must not show it, whatever the handler does next. */
static int echo_and(struct tessera_message *message)
{
	size_t size;
	const char *bytes = tessera_read_bytes(message->request, &size);

	tessera_write_bytes(message->reply, bytes, size - (message->method == ONLY_A_PART));
	if (message->method == THEN_APPEND)
		tessera_write_u32(message->reply, 1);
	if (message->method == THEN_OVERWRITE)
		tessera_parcel_clear(message->request);
	if (message->method == THEN_OVERWRITE || message->method == THEN_GROW)
		memset(tessera_reserve_bytes(message->request, 4 * size), 0, 4 * size);
	if (message->method == THEN_DEFER) {
		tessera_defer(message);
		tessera_reply(message, 0);
	}
	return 0;
}

TEST_F(user, reply_that_borrows_behaves_like_a_copy)
{
	const uint64_t server = serve_in_child(echo_and);

	for (uint32_t method = THEN_APPEND; method <= ONLY_A_PART; method++) {
		for (size_t sent = 100; sent <= 100000; sent *= 10) {
			const void *bytes;
			size_t size;

			fill_pattern(tessera_reserve_bytes(request, sent), sent, method);
			ASSERT_EQ(0, call(server, method));
			bytes = tessera_read_bytes(reply, &size);
			EXPECT_EQ(sent - (method == ONLY_A_PART), size);
			EXPECT_TRUE(has_pattern(bytes, size, method));
			EXPECT_EQ(method == THEN_APPEND, tessera_read_more(reply));
		}
	}
}

static size_t mapped_bytes(pid_t process)
{
	char *pages = read_file("/proc/%d/statm", process);
	const size_t size = strtoul(pages, NULL, 10) * page_size();

	free(pages);
	return size;
}

static int echo_or_keep(struct tessera_message *message)
{
	if (!message->method)
		return echo(message);
	tessera_defer(message);
	return 0;
}

TEST_F(user, deferred_message_keeps_no_buffer_of_an_earlier_one)
{
	struct server server = { .handler = echo_or_keep };
	size_t before;

	start_server(&server);
	check_echo(server.handle, MEBIBYTE);
	before = mapped_bytes(server.pid);
	for (int i = 0; i < 8; i++) {
		ASSERT_EQ(0, tessera_call_start(conn, server.handle, 1, request,
						tessera_parcel_new(conn, NULL), TESSERA_FOREVER));
		check_echo(server.handle, MEBIBYTE);
	}
	EXPECT_GT(before + MEBIBYTE, mapped_bytes(server.pid));
}

static void leave_little_memory(void)
{
	const size_t limit = mapped_bytes(getpid()) + MEBIBYTE;
	must(!setrlimit(RLIMIT_AS, &(struct rlimit){ limit, limit }));
}

static int make_bytes(struct tessera_message *message)
{
	tessera_reserve_bytes(message->reply, message->method);
	return 0;
}

TEST_F(user, message_that_finds_no_memory_fails_alone)
{
	struct server small = { .handler = echo, .prepare = leave_little_memory };
	const uint64_t generous = serve_in_child(make_bytes);

	start_server(&small);
	tessera_reserve_bytes(request, 2 * MEBIBYTE);
	EXPECT_EQ(-ENOMEM, call(small.handle, 0));
	EXPECT_SAYS(-ENOMEM, "the service has no memory");
	check_echo(small.handle, 100);

	leave_little_memory();
	EXPECT_EQ(-ENOMEM, call(generous, 4 * MEBIBYTE));
	EXPECT_EQ(0, own_peer().n_calls);
	EXPECT_EQ(-EMSGSIZE, call(generous, TESSERA_MAX_DATA));
	EXPECT_EQ(0, call(generous, 100));
}

TEST_HARNESS_MAIN
