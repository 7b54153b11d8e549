// SPDX-License-Identifier: GPL-2.0-only
/* Races over a grant, and over the end of a call. */
#include "dice.h"
#include "driver/support/buffer.h"
#include "driver/support/harness.h"
#include "duel.h"

#define SIZE (192 << 10)

static __u64 grant, held;
static int first_result, second_result;

static void make_grant(void)
{
	grant = derive(server, service.handle, SAME);
	held = give(server, grant, client, SAME);
}

static void revoke_grant(void)
{
	must_equal(0, revoke_handle(server, grant));
}

/* The gift comes last: a later item would fail the send and hide one that had escaped. */
static void give_it_on(void)
{
	second_result = send_post(client, handle, ITEMS(SHOW(held, SAME), GIVE(held, SAME)));
	must_equal(0, release_handle(client, held));
}

static bool nothing_escaped(void)
{
	if (second_result) {
		must_equal(-EKEYREVOKED, second_result);
	} else {
		struct message message = next_closed(server);

		must(message.items[0].state & message.items[1].state & TESSERA_STATE_REVOKED);
		must_equal(0, release_handle(server, message.items[1].handle));
	}
	must_equal(1, describe(server, grant).n_outside);
	must_equal(0, release_handle(server, grant));
	return second_result;
}

TEST_F(user, revoke_against_give)
{
	fight(&(struct duel){ make_grant, revoke_grant, give_it_on, nothing_escaped });
}

static __u64 derived;

static void derive_from_it(void)
{
	struct tessera_derive_args args = { .handle = held, .rights = SAME };

	second_result = issue(client, TESSERA_IOC_HANDLE_DERIVE, &args);
	derived = args.derived;
}

static bool no_copy_escaped(void)
{
	if (second_result) {
		must_equal(-EKEYREVOKED, second_result);
	} else {
		must_equal(TESSERA_STATE_REVOKED, describe(client, derived).state);
		must_equal(0, release_handle(client, derived));
	}
	must_equal(0, release_handle(client, held));
	must_equal(0, release_handle(server, grant));
	return second_result;
}

TEST_F(user, revoke_against_derive)
{
	fight(&(struct duel){ make_grant, revoke_grant, derive_from_it, no_copy_escaped });
}

static void make_watched_grant(void)
{
	make_grant();
	must_equal(0, watch_handle(client, held, 0));
}

static void revoke_and_release(void)
{
	revoke_grant();
	first_result = release_handle(client, held);
}

static void release_it(void)
{
	second_result = release_handle(client, held);
}

static bool released_once(void)
{
	must_equal(-ENOENT, first_result + second_result);
	must_equal(1, peer_state(client).n_handles);
	must_equal(0, peer_state(client).n_watches + peer_state(client).n_queued);
	must_equal(0, release_handle(server, grant));
	return !first_result;
}

TEST_F(user, release_against_revoke_and_release)
{
	fight(&(struct duel){ make_watched_grant, revoke_and_release, release_it, released_once });
}

/* In the rest the server answers call 1, with a gift and into the caller's buffer. */
static struct buffer buffer;
static char *answer;
static struct tessera_header served, ending;
static struct tessera_item gift;
static __u64 patience = 2 * MILLISECOND;

static void start_call_until(__u64 deadline)
{
	if (!answer) {
		buffer = make_buffer(client, SIZE);
		answer = map_pages(SIZE);
		fill_pattern(answer, SIZE, 1);
	}
	must_equal(0, send_call(client, handle, 1, .deadline = deadline));
}

static void serve_call(void)
{
	start_call_until(0);
	served = next_message(server).header;
}

static void reply(void)
{
	first_result = send_reply(server, served.id, BYTES(answer, SIZE),
				  ITEMS(GIVE(service.handle, SAME)));
}

static void reply_plainly(void)
{
	first_result = send_reply(server, served.id, BYTES(answer, SIZE));
}

/* The ends of the buffer are enough to show a write that came too late. */
static void mark_buffer(void)
{
	buffer.bytes[0] = buffer.bytes[SIZE / 2] = buffer.bytes[SIZE - 1] = '!';
}

static void await_with(enum tessera_op op, __u64 deadline)
{
	struct tessera_transfer_args args = {
		.op = op,
		.flags = WAIT,
		.call = 1,
		.deadline = deadline,
		RX_BYTES(buffer.bytes, SIZE),
		.rx_buffer = buffer.id,
		RX_ITEMS(&gift, 1),
	};

	second_result = transfer(client, &args);
	ending = args.header;
	if (!second_result && ending.kind == TESSERA_MSG_REPLY)
		must(!memcmp(buffer.bytes, answer, SIZE));
	mark_buffer();
}

static void await(void)
{
	await_with(TESSERA_OP_NONE, 0);
}

/* Both sides agree on how the call ended, and nothing of it is left. */
static bool both_agree(int reply_error, __u32 call_error)
{
	must(buffer.bytes[0] == '!' && buffer.bytes[SIZE / 2] == '!' &&
	     buffer.bytes[SIZE - 1] == '!');
	must_equal(0, second_result);
	must_equal(first_result ? TESSERA_MSG_FAILURE : TESSERA_MSG_REPLY, ending.kind);
	if (first_result) {
		must_equal(reply_error, first_result);
		must_equal(call_error, ending.code);
	} else if (ending.n_items) {
		must_equal(0, release_handle(client, gift.handle));
	}
	must_equal(1, describe(server, service.handle).n_outside);
	must_equal(0, peer_state(server).n_open + peer_state(client).n_calls);
	return !first_result;
}

static void serve_hurried_call(void)
{
	struct message message;

	for (;; patience *= 2) {
		start_call_until(now() + patience);
		if (!peek(server, ANY_MESSAGE, &message))
			break;
		must_equal(ETIMEDOUT, outcome(client, 1));
	}
	served = message.header;
}

static void reply_either_way(void)
{
	if (one_in(2))
		reply();
	else
		reply_plainly();
}

/* Here it is the deadline that closes in on the reply. */
static bool agree_on_the_deadline(void)
{
	patience += first_result ? patience / 8 + 1000 : -(patience / 8);
	must(!first_result || now() >= served.deadline);
	return both_agree(-ETIMEDOUT, ETIMEDOUT);
}

TEST_F(user, reply_against_deadline)
{
	fight(&(struct duel){ serve_hurried_call, reply_either_way, await, agree_on_the_deadline });
}

static void cancel_and_await(void)
{
	await_with(TESSERA_OP_CANCEL, 0);
}

static bool agree_on_the_cancel(void)
{
	return both_agree(-ECANCELED, ECANCELED);
}

TEST_F(user, reply_against_cancel)
{
	fight(&(struct duel){ serve_call, reply_either_way, cancel_and_await,
			      agree_on_the_cancel });
}

static void await_briefly(void)
{
	await_with(TESSERA_OP_NONE, now() + roll(200000));
}

static bool resume_and_agree(void)
{
	bool in_time = !second_result;

	must(buffer.bytes[0] == '!' && buffer.bytes[SIZE / 2] == '!' &&
	     buffer.bytes[SIZE - 1] == '!');
	if (!in_time) {
		must_equal(-ETIMEDOUT, second_result);
		await();
	}
	must(both_agree(0, 0));
	return in_time;
}

TEST_F(user, reply_against_a_wait_that_ends)
{
	fight(&(struct duel){ serve_call, reply_plainly, await_briefly, resume_and_agree });
}

static void reset_and_await(void)
{
	must_equal(0, reset_peer(server));
	await();
}

static bool agree_on_the_reset(void)
{
	return both_agree(first_result == -ESRCH ? -ESRCH : -ECANCELED, ECONNRESET);
}

TEST_F(user, reply_against_reset)
{
	fight(&(struct duel){ serve_call, reply_either_way, reset_and_await, agree_on_the_reset });
}

static int caller;

static void serve_short_lived_caller(void)
{
	if (!answer)
		answer = map_pages(SIZE);
	caller = open_peer();
	must_equal(0, send_call(caller, give(server, service.handle, caller, SAME), 1));
	served = next_message(server).header;
}

static void close_caller(void)
{
	must(!close(caller));
}

static bool nothing_is_left(void)
{
	must(!first_result || first_result == -ECANCELED);
	must_equal(1, describe(server, service.handle).n_outside);
	must_equal(0, peer_state(server).n_open);
	return !first_result;
}

TEST_F(user, reply_against_close)
{
	fight(&(struct duel){ serve_short_lived_caller, reply, close_caller, nothing_is_left });
}

static void queue_call_in_buffer(void)
{
	if (!answer) {
		buffer = make_buffer(client, SIZE);
		answer = map_pages(SIZE);
	}
	memset(buffer.bytes, 'a', SIZE);
	must_equal(0, send_call(client, handle, 1, BYTES(buffer.bytes, SIZE),
				.data_buffer = buffer.id));
}

static void receive(void)
{
	struct tessera_transfer_args args = { .flags = PEEK, RX_BYTES(answer, SIZE) };

	first_result = transfer(server, &args);
	served = args.header;
}

static void cancel_and_reuse_buffer(void)
{
	must_equal(0, cancel_call(client, 1));
	ending = next_for(client, 1).header;
	mark_buffer();
}

static bool received_whole_or_not_at_all(void)
{
	if (first_result) {
		must_equal(-EAGAIN, first_result);
	} else {
		must(!(ending.flags & TESSERA_MSG_F_UNSEEN));
		must_equal(-ECANCELED, send_reply(server, served.id));
	}
	must(!memchr(answer, '!', SIZE));
	must_equal(0, peer_state(server).n_open + peer_state(server).n_queued);
	return !first_result;
}

TEST_F(user, receive_against_cancel)
{
	fight(&(struct duel){ queue_call_in_buffer, receive, cancel_and_reuse_buffer,
			      received_whole_or_not_at_all });
}

TEST_HARNESS_MAIN
