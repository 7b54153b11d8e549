// SPDX-License-Identifier: MIT
#include "pair.h"

#include <err.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

static void check_echo(const struct pair *pair)
{
	const unsigned char *bytes = pair->transport->reply();

	for (size_t i = 0; i < pair->size; i++) {
		if (bytes[i] != PAYLOAD_BYTE)
			errx(EXIT_FAILURE, "%s: byte %zu came back changed", pair->transport->name,
			     i);
	}
}

static void run_batch(const struct pair *pair)
{
	struct batch *batch = pair->batch;
	const uint64_t start = tessera_now();

	if (batch->time_each) {
		for (unsigned int i = 0; i < batch->n_messages; i++) {
			const uint64_t before = tessera_now();

			pair->transport->send(pair, 1);
			batch->each[i] = tessera_now() - before;
		}
	} else {
		pair->transport->send(pair, batch->n_messages);
	}
	if (pair->exchange == EXCHANGE_ONE_WAY)
		wait_at_gate(pair->arrived);
	batch->total = tessera_now() - start;
}

static _Noreturn void run_client(const struct pair *pair)
{
	pair->transport->connect(pair);
	for (bool is_first = true;; is_first = false) {
		wait_at_gate(pair->go);
		run_batch(pair);
		if (is_first && pair->exchange != EXCHANGE_ONE_WAY)
			check_echo(pair);
		open_gate(pair->done);
	}
}

void pair_start(struct pair *pair)
{
	static unsigned int n_pairs;

	pair->number = n_pairs++;
	pair->batch = allocate_shared(sizeof(*pair->batch));
	pair->ready = make_gate();
	pair->go = make_gate();
	pair->done = make_gate();
	pair->arrived = make_gate();
	check_errno(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, pair->sockets), "socketpair");
	if (in_child("bench-server", &pair->server))
		pair->transport->serve(pair);
	wait_at_gate(pair->ready);
	if (in_child("bench-client", &pair->client))
		run_client(pair);

	/* The first messages grow buffers and fault pages in. */
	pair_begin_batch(pair, 8, false);
	pair_end_batch(pair);
}

void pair_stop(struct pair *pair)
{
	const int fds[] = { pair->sockets[0], pair->sockets[1], pair->ready,
			    pair->go,	      pair->done,	pair->arrived };

	end_child(pair->server);
	end_child(pair->client);
	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		close(fds[i]);
	munmap(pair->batch, sizeof(*pair->batch));
}

void pair_begin_batch(struct pair *pair, unsigned int n_messages, bool time_each)
{
	pair->batch->n_messages = n_messages;
	pair->batch->n_arrived = 0;
	pair->batch->time_each = time_each;
	open_gate(pair->go);
}

void pair_end_batch(struct pair *pair)
{
	wait_at_gate(pair->done);
}
