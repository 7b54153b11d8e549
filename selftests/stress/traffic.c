// SPDX-License-Identifier: GPL-2.0-only
/*
 * Many senders and a pool of receivers, with tight shares, too little room and a hail of signals.
 * No wait has a deadline, so a lost message or wake-up hangs the test. Every message must arrive
 * once, whole, and if it is one-way in order.
 */
#include "dice.h"
#include "driver/support/buffer.h"
#include "driver/support/harness.h"

#define N_SENDERS   3
#define N_RECEIVERS 3
#define MESSAGES    600
#define MAX_SIZE    (16 << 10)
#define QUIT	    UINT32_MAX

struct ledger {
	atomic_uint n_posts[N_SENDERS], n_calls[N_SENDERS];
	atomic_uint n_interruptions;
};

static struct ledger *ledger;

static __u32 code_of(unsigned int sender, unsigned int serial)
{
	return serial * N_SENDERS + sender;
}

static __u32 roll_size(void)
{
	return roll(one_in(4) ? MAX_SIZE : 64);
}

/* Sends once and receives once, however many ioctls that takes. */
static void transfer_fully(int peer, struct tessera_transfer_args *args)
{
	int result;

	if (args->flags & TESSERA_XFER_RECEIVE)
		args->rx_data_size = one_in(8) ? 8 : MAX_SIZE;
	while ((result = transfer(peer, args))) {
		if (result == -EAGAIN) {
			poll(&(struct pollfd){ .fd = peer, .events = POLLOUT }, 1, -1);
			continue;
		}
		if (abs(result) == ENOBUFS)
			args->rx_data_size = MAX_SIZE;
		else
			must_equal(EINTR, abs(result));
		ledger->n_interruptions += abs(result) == EINTR;
		if (result > 0) {
			args->op = TESSERA_OP_NONE;
			args->target = args->data_size = args->code = args->data_buffer = 0;
		}
	}
}

static void run_sender(unsigned int sender, int peer, __u64 target)
{
	struct buffer buffer = make_buffer(peer, MAX_SIZE > page_size() ? MAX_SIZE : page_size());
	unsigned int n_posts = 0, n_calls = 0;

	while (n_posts + n_calls < scaled(MESSAGES)) {
		bool calls = one_in(2);
		__u32 code = code_of(sender, calls ? n_calls++ : n_posts++);
		struct tessera_transfer_args args = {
			POST_TO(target),
			.flags = one_in(2) ? TESSERA_XFER_SEND_NOWAIT : 0,
			.code = code,
			BYTES(buffer.bytes, roll_size()),
		};
		__u32 size = args.data_size;

		fill_pattern(buffer.bytes, size, code);
		if (calls) {
			args.op = TESSERA_OP_CALL;
			args.flags |= WAIT;
			args.call = 1;
			args.rx_data = args.data;
			args.data_buffer = args.rx_buffer = one_in(2) ? buffer.id : 0;
		}
		transfer_fully(peer, &args);
		must(!calls ||
		     (args.header.kind == TESSERA_MSG_REPLY && args.header.data_size == size &&
		      has_pattern(buffer.bytes, size, ~code)));
	}
	while (ledger->n_posts[sender] != n_posts)
		relax();
	must_equal(n_calls, ledger->n_calls[sender]);
}

static void run_receiver(void)
{
	char *bytes = map_pages(MAX_SIZE);
	struct tessera_transfer_args args = {};

	for (;;) {
		struct tessera_header got;
		atomic_uint *counts;

		args.flags = WAIT;
		args.rx_data = address_of(bytes);
		transfer_fully(server, &args);
		got = args.header;
		if (got.code == QUIT) {
			must_equal(0, send_reply(server, got.id));
			return;
		}

		counts = got.kind == TESSERA_MSG_CALL ? ledger->n_calls : ledger->n_posts;
		must(has_pattern(bytes, got.data_size, got.code));
		must_equal(got.code / N_SENDERS, counts[got.code % N_SENDERS]++);
		args = (struct tessera_transfer_args){ REPLY_TO(got.id) };
		if (got.kind == TESSERA_MSG_CALL) {
			fill_pattern(bytes, got.data_size, ~got.code);
			args.data = address_of(bytes);
			args.data_size = got.data_size;
		}
	}
}

static bool has_exited(pid_t child)
{
	siginfo_t state = {};

	must(!waitid(P_PID, child, &state, WEXITED | WNOHANG | WNOWAIT));
	return state.si_pid;
}

TEST_F(user, nothing_is_lost_repeated_or_reordered)
{
	pid_t children[N_SENDERS + N_RECEIVERS];

	ledger = map_shared(sizeof(*ledger));
	catch_signal(SIGUSR1, 0);
	catch_signal(SIGUSR2, SA_RESTART);
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 4));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_BYTES, MAX_SIZE));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_CALL_MESSAGES, 1));
	for (unsigned int i = 0; i < ARRAY_SIZE(children); i++) {
		int peer = open_peer();
		__u64 target = give(server, service.handle, peer, SAME);

		if (!in_child(&children[i]))
			continue;
		seed_dice(i + 1);
		if (i < N_SENDERS)
			run_sender(i, peer, target);
		else
			run_receiver();
		_exit(0);
	}

	/* A signal would rescue a thread whose wake-up was lost, so the hail comes only at first. */
	seed_dice(0);
	while (ledger->n_calls[0] < scaled(MESSAGES) / 4 && !has_exited(children[0])) {
		for (int i = 0; i < 3; i++)
			kill(children[roll(ARRAY_SIZE(children))], one_in(2) ? SIGUSR1 : SIGUSR2);
		relax();
	}
	for (unsigned int i = 0; i < N_SENDERS; i++)
		join_child(children[i]);
	for (unsigned int i = 0; i < N_RECEIVERS; i++)
		ASSERT_EQ(0, send_post(client, handle, .code = QUIT));
	for (unsigned int i = 0; i < N_RECEIVERS; i++)
		join_child(children[N_SENDERS + i]);

	TH_LOG("%u waits were interrupted", ledger->n_interruptions);
	EXPECT_EQ(0, peer_state(server).n_queued);
	EXPECT_EQ(0, peer_state(server).n_open);
}

TEST_HARNESS_MAIN
