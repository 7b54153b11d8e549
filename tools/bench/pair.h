/* SPDX-License-Identifier: MIT */
/*
 * A pair is a client and a server, each a process, that exchange one kind of message over one
 * transport. It stays up between batches, so that the batches of several pairs can take turns.
 */
#ifndef BENCH_PAIR_H
#define BENCH_PAIR_H

#include "bench.h"

#define PAYLOAD_BYTE 0x5a
#define MAX_BATCH    2000

enum exchange {
	EXCHANGE_ECHO,
	EXCHANGE_SHOW, /* an echo whose request has a token that the server only looks at */
	EXCHANGE_GIVE, /* the same, but the server gets a reference of its own and drops it */
	EXCHANGE_ONE_WAY,
};

/* Shared between the pair and the benchmark. */
struct batch {
	unsigned int n_messages;
	unsigned int n_arrived; /* one-way messages */
	bool time_each;
	uint64_t total;
	uint64_t each[MAX_BATCH];
};

struct pair {
	const struct transport *transport;
	enum exchange exchange;
	size_t size;

	unsigned int number; /* under which the client finds its server */
	int sockets[2];
	int ready, go, done, arrived; /* gates */
	pid_t server, client;
	struct batch *batch;
};

/* Each side has a process to itself, and so keeps its state in static variables. */
struct transport {
	const char *name;
	/* Starts what introduces clients to servers, and returns its pid, or -1 if it cannot. */
	pid_t (*start_broker)(void);
	/* Opens the gate @pair->ready, and serves for ever. */
	void (*serve)(const struct pair *pair);
	/* Fills the payload, this once. */
	void (*connect)(const struct pair *pair);
	void (*send)(const struct pair *pair, unsigned int n_messages);
	/* The payload of the latest reply. */
	const void *(*reply)(void);
};

extern const struct transport tessera_transport, binder_transport, unix_transport;

/* Starts a pair whose first three fields are set. */
void pair_start(struct pair *pair);
void pair_stop(struct pair *pair);
void pair_begin_batch(struct pair *pair, unsigned int n_messages, bool time_each);
void pair_end_batch(struct pair *pair);

/* A one-way batch ends when the server has had its last message. */
static inline void pair_count_arrival(const struct pair *pair)
{
	if (++pair->batch->n_arrived == pair->batch->n_messages)
		open_gate(pair->arrived);
}

/* Starts a process with @n_peers connections, each of which has called the pair's server. */
pid_t tessera_start_crowd(const struct pair *pair, unsigned int n_peers);

#endif /* BENCH_PAIR_H */
