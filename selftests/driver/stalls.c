// SPDX-License-Identifier: GPL-2.0-only
/*
 * A thread that is stuck in a page fault inside the driver holds nobody up. Each test keeps one
 * there with userfaultfd; a step that waited for it would run into the watchdog.
 */
#include <linux/userfaultfd.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>

#include "support/harness.h"
#include "support/scene.h"

#define SIZE (64 << 10)

/* SIZE bytes whose last page faults until it is let go. */
struct trap {
	int faults;
	char *bytes;
	struct uffdio_range range;
};

static struct trap set_trap_for(__u64 mode, char *bytes)
{
	struct trap trap = { .faults = syscall(SYS_userfaultfd, O_CLOEXEC | O_NONBLOCK),
			     .bytes = bytes };

	trap.range.len = page_size();
	trap.range.start = address_of(bytes + SIZE - page_size());
	must(trap.faults >= 0);
	must_equal(0, issue(trap.faults, UFFDIO_API, &(struct uffdio_api){ .api = UFFD_API }));
	must_equal(0, issue(trap.faults, UFFDIO_REGISTER,
			    &(struct uffdio_register){ .range = trap.range, .mode = mode }));
	return trap;
}

static struct trap set_trap(void)
{
	return set_trap_for(UFFDIO_REGISTER_MODE_MISSING, map_pages(SIZE));
}

static void wait_until_trapped(const struct trap *trap)
{
	must_equal(1, poll(&(struct pollfd){ .fd = trap->faults, .events = POLLIN }, 1, -1));
}

static void let_go(const struct trap *trap)
{
	close(trap->faults);
}

#define start_trapped(trap, waiter, peer, ...)                                               \
	do {                                                                                 \
		start_transfer(waiter, peer, (struct tessera_transfer_args){ __VA_ARGS__ }); \
		wait_until_trapped(trap);                                                    \
	} while (0)

/* Both peers still work in every direction. */
static void must_make_progress(void)
{
	struct token token = make_token(server, "progress");

	must_equal(0, send_call(client, give(server, token.handle, client, SAME), 77));
	must_equal(token.id, next_closed(server).header.token);
	must_equal(0, outcome(client, 77));
	must_equal(0, drop_record(server, token.handle));
}

TEST_F(root, a_stalled_sender)
{
	struct trap trap = set_trap();
	struct waiter sender;

	start_trapped(&trap, &sender, client, CALL_TO(handle, 1), BYTES(trap.bytes, SIZE));
	must_make_progress();
	close(server);
	let_go(&trap);
	EXPECT_EQ(-EOWNERDEAD, join_waiter(&sender));
}

TEST_F(root, a_stalled_receiver)
{
	struct trap trap = set_trap();
	struct waiter receiver;

	ASSERT_EQ(0, send_call(client, handle, 1, BYTES(map_pages(SIZE), SIZE)));
	start_trapped(&trap, &receiver, server, .flags = PEEK, RX_BYTES(trap.bytes, SIZE));
	must_make_progress();
	let_go(&trap);
	ASSERT_EQ(0, join_waiter(&receiver));
	ASSERT_EQ(0, send_reply(server, receiver.message.header.id));
	EXPECT_EQ(0, outcome(client, 1));
}

TEST_F(root, a_caller_leaves_a_stalled_receiver_and_reuses_its_buffer)
{
	struct buffer buffer = make_buffer(client, SIZE);
	struct trap trap = set_trap();
	struct waiter receiver;
	int result;

	fill_pattern(buffer.bytes, SIZE, 1);
	ASSERT_EQ(0, send_call(client, handle, 1, BYTES(buffer.bytes, SIZE),
			       .data_buffer = buffer.id));
	start_trapped(&trap, &receiver, server, .flags = PEEK, RX_BYTES(trap.bytes, SIZE));
	ASSERT_EQ(0, cancel_call(client, 1));
	EXPECT_EQ(ECANCELED, outcome(client, 1));
	fill_pattern(buffer.bytes, SIZE, 2);
	ASSERT_EQ(0, unregister_buffer(client, buffer.id));
	close(client);

	let_go(&trap);
	result = join_waiter(&receiver);
	EXPECT_TRUE(result == -EAGAIN || (!result && has_pattern(trap.bytes, SIZE, 1)));
	/* What the caller wrote afterwards was never meant for the receiver. */
	EXPECT_NE(0, memcmp(trap.bytes + SIZE - 64, buffer.bytes + SIZE - 64, 64));
}

TEST_F(root, a_token_dies_under_a_stalled_receiver)
{
	struct trap trap = set_trap();
	struct waiter receiver;

	ASSERT_EQ(0, send_post(client, handle, BYTES(map_pages(SIZE), SIZE)));
	ASSERT_EQ(0, send_post(client, handle));
	start_trapped(&trap, &receiver, server, .flags = PEEK, RX_BYTES(trap.bytes, SIZE + 4096));
	ASSERT_EQ(0, drop_record(server, service.handle));
	ASSERT_EQ(0, mprotect(trap.bytes, SIZE, PROT_NONE));
	let_go(&trap);
	EXPECT_NE(0, join_waiter(&receiver));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
	EXPECT_EQ(0, peer_state(server).n_queued);
	EXPECT_EQ(0, peer_state(server).n_open);
}

TEST_F(root, a_reset_does_not_wait_for_a_stalled_thread)
{
	struct trap reading = set_trap(), writing = set_trap();
	struct waiter replier, receiver;
	__u64 id;

	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, send_call(client, handle, 2, BYTES(map_pages(SIZE), SIZE)));
	id = next_message(server).header.id;
	start_trapped(&reading, &replier, server, REPLY_TO(id), BYTES(reading.bytes, SIZE));
	start_trapped(&writing, &receiver, server, .flags = PEEK, RX_BYTES(writing.bytes, SIZE));
	ASSERT_EQ(0, reset_peer(server));
	EXPECT_EQ(ECONNRESET, outcome(client, 1));
	let_go(&reading);
	let_go(&writing);
	EXPECT_LT(join_waiter(&replier), 0);
	join_waiter(&receiver);
	ASSERT_EQ(0, reset_peer(server));
	EXPECT_EQ(0, peer_state(server).n_open);
	EXPECT_EQ(ECONNRESET, outcome(client, 2));
}

TEST_F(root, a_stalled_replier_never_writes_to_a_caller_that_has_left)
{
	struct buffer buffer = make_buffer(client, SIZE);
	struct trap trap = set_trap();
	struct waiter caller, replier;
	__u64 id;

	catch_signal(SIGUSR1, 0);
	memset(trap.bytes, 'r', SIZE - page_size());
	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT,
		     RX_BYTES(buffer.bytes, SIZE), .rx_buffer = buffer.id);
	id = next_message(server).header.id;
	start_trapped(&trap, &replier, server, REPLY_TO(id), BYTES(trap.bytes, SIZE));
	EXPECT_EQ(-EBUSY, send_reply(server, id));
	must_make_progress();
	ASSERT_EQ(0, pthread_kill(caller.thread, SIGUSR1));
	ASSERT_EQ(EINTR, join_waiter(&caller));

	fill_pattern(buffer.bytes, SIZE, 1);
	let_go(&trap);
	ASSERT_EQ(0, join_waiter(&replier));
	EXPECT_TRUE(has_pattern(buffer.bytes, SIZE, 1));
	ASSERT_EQ(0, TRANSFER(client, .call = 1, .flags = PEEK, RX_BYTES(buffer.bytes, SIZE)));
	EXPECT_EQ(0, memcmp(buffer.bytes, trap.bytes, SIZE));
}

TEST_F(root, a_stalled_caller_does_not_hold_up_its_server)
{
	struct trap trap = set_trap();
	struct waiter caller;

	start_waiter(&caller, client, CALL_TO(handle, 1), .flags = WAIT,
		     RX_BYTES(trap.bytes, SIZE));
	ASSERT_EQ(0,
		  send_reply(server, next_message(server).header.id, BYTES(map_pages(SIZE), SIZE)));
	wait_until_trapped(&trap);
	must_make_progress();
	ASSERT_EQ(0, reset_peer(client));
	let_go(&trap);
	EXPECT_EQ(0, join_waiter(&caller));
	EXPECT_EQ(0, peer_state(client).n_calls);
}

struct errand {
	struct request request;
	void *args;
	int done, result;
};

static void *run_errand(void *argument)
{
	struct errand *errand = argument;

	errand->result = issue(errand->request.peer, errand->request.command, errand->args);
	open_gate(errand->done);
	return NULL;
}

/* Returns whether the request stalled, which it does if it has an answer to write. */
static bool stall_on_answer(struct scene *scene, struct errand *errand)
{
	char *bytes = map_pages(SIZE);
	struct pollfd events[2] = { { .fd = errand->done, .events = POLLIN } };
	pthread_t thread;
	struct trap trap;

	errand->args = memcpy(bytes + SIZE - page_size(), &errand->request.args,
			      sizeof(errand->request.args));
	trap = set_trap_for(UFFDIO_REGISTER_MODE_WP, bytes);
	must_equal(0, issue(trap.faults, UFFDIO_WRITEPROTECT,
			    &(struct uffdio_writeprotect){ .range = trap.range,
							   .mode = UFFDIO_WRITEPROTECT_MODE_WP }));
	events[1] = (struct pollfd){ .fd = trap.faults, .events = POLLIN };
	must_equal(0, pthread_create(&thread, NULL, run_errand, errand));
	must(poll(events, ARRAY_SIZE(events), -1) > 0);
	if (events[1].revents) {
		/* Between them these take the locks of every peer and token, and of the table. */
		free(snapshot(scene));
		must_equal(0, add_display(scene->table, 5));
		must_equal(0, drop_record(scene->server, make_token(scene->server, "").handle));
	}
	let_go(&trap);
	must_equal(0, pthread_join(thread, NULL));
	wait_at_gate(errand->done);
	return events[1].revents;
}

TEST_F(root, no_ioctl_writes_its_answer_under_a_lock)
{
	struct errand errand = { .done = make_gate() };
	unsigned int stalled = 0;
	struct scene scene;

	close(server);
	close(client);
	for (unsigned int i = 0; open_scene(&scene, &errand.request, i); i++) {
		stalled += stall_on_answer(&scene, &errand);
		EXPECT_EQ(0, errand.result)
		TH_LOG("in %s", errand.request.name);
		close_scene(&scene);
	}
	EXPECT_GE(stalled, 20);
}

TEST_HARNESS_MAIN
