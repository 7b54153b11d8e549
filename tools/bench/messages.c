// SPDX-License-Identifier: MIT
/* The workloads that send messages, as instruction counts and as times. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "pair.h"

#define N_BATCHES 5
#define CROWD	  1000
#define MAX_PAIRS 2
#define N_ROUNDS  10

enum {
	BINDER,
	UNIX,
	TESSERA,
	N_TRANSPORTS
};

static const struct transport *const transports[N_TRANSPORTS] = {
	[BINDER] = &binder_transport,
	[UNIX] = &unix_transport,
	[TESSERA] = &tessera_transport,
};

static const struct workload {
	const char *name;
	size_t size;
	enum exchange exchange;
	unsigned int batch; /* long enough to hold several timer ticks */
} workloads[] = {
	{ "echo", 64, EXCHANGE_ECHO, 1000 },	   { "echo", 4096, EXCHANGE_ECHO, 1000 },
	{ "echo", 65536, EXCHANGE_ECHO, 400 },	   { "echo", 1048576, EXCHANGE_ECHO, 40 },
	{ "token-call", 64, EXCHANGE_SHOW, 1000 }, { "token-give", 64, EXCHANGE_GIVE, 1000 },
	{ "one-way", 64, EXCHANGE_ONE_WAY, 2000 },
};

static pid_t brokers[N_TRANSPORTS];

static void start_brokers(void)
{
	for (size_t i = 0; i < N_TRANSPORTS; i++)
		brokers[i] = transports[i]->start_broker();
}

static void end_brokers(void)
{
	for (size_t i = 0; i < N_TRANSPORTS; i++)
		end_child(brokers[i]);
}

static bool can_run(const struct workload *workload, size_t transport)
{
	const bool has_token = workload->exchange == EXCHANGE_SHOW ||
			       workload->exchange == EXCHANGE_GIVE;

	return brokers[transport] >= 0 && !(has_token && transport == UNIX);
}

static void count(struct row row, const struct workload *workload, size_t transport,
		  unsigned int n_others)
{
	struct pair pair = { transports[transport], workload->exchange, workload->size };
	uint64_t best = UINT64_MAX;
	pid_t crowd = 0;

	if (!results_want(row) || !can_run(workload, transport))
		return;
	pair_start(&pair);
	if (n_others)
		crowd = tessera_start_crowd(&pair, n_others);
	settle();
	for (int i = 0; i < N_BATCHES; i++) {
		pair_begin_batch(&pair, workload->batch, false);
		pair_end_batch(&pair);
		best = least(best, pair.batch->total);
	}
	end_child(crowd);
	pair_stop(&pair);
	results_add(SHEET_INSTRUCTIONS, row, "%" PRIu64, best / workload->batch);
}

void count_messages(void)
{
	start_brokers();
	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++) {
		const struct workload *workload = &workloads[i];

		for (size_t t = 0; t < N_TRANSPORTS; t++)
			count((struct row){ workload->name, workload->size, transports[t]->name },
			      workload, t, 0);
	}
	count((struct row){ "echo-crowd", CROWD, "tessera" }, &workloads[0], TESSERA, CROWD);
	end_brokers();
}

/* The pairs of one transport, and the time of each call that they have made. */
struct trial {
	struct row row;
	unsigned int n_pairs;
	struct pair pairs[MAX_PAIRS];
	uint64_t *times;
	size_t n_times;
};

static void run_round(struct trial *trial, unsigned int n_calls)
{
	for (unsigned int i = 0; i < trial->n_pairs; i++)
		pair_begin_batch(&trial->pairs[i], n_calls, true);
	for (unsigned int i = 0; i < trial->n_pairs; i++) {
		pair_end_batch(&trial->pairs[i]);
		memcpy(trial->times + trial->n_times, trial->pairs[i].batch->each,
		       n_calls * sizeof(*trial->times));
		trial->n_times += n_calls;
	}
}

static int compare_times(const void *left, const void *right)
{
	const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;

	return (a > b) - (a < b);
}

static void end_trial(struct trial *trial)
{
	for (unsigned int i = 0; i < trial->n_pairs; i++)
		pair_stop(&trial->pairs[i]);
	qsort(trial->times, trial->n_times, sizeof(*trial->times), compare_times);
	results_add(SHEET_TIME, trial->row, "%" PRIu64 "\t%" PRIu64,
		    trial->times[trial->n_times / 2], trial->times[trial->n_times * 99 / 100]);
	free(trial->times);
}

/* The transports take turns, so that a change in the machine's load meets them all. */
static void time_echo(const char *name, const struct workload *workload, unsigned int n_pairs)
{
	const unsigned int n_calls = workload->batch / 4;
	struct trial trials[N_TRANSPORTS];
	size_t n_trials = 0;

	for (size_t t = 0; t < N_TRANSPORTS; t++) {
		struct trial *trial = &trials[n_trials];

		*trial = (struct trial){ { name, workload->size, transports[t]->name }, n_pairs };
		if (!results_want(trial->row) || !can_run(workload, t))
			continue;
		trial->times = allocate(sizeof(*trial->times) * N_ROUNDS * n_calls * n_pairs);
		for (unsigned int i = 0; i < n_pairs; i++) {
			trial->pairs[i] = (struct pair){ transports[t], EXCHANGE_ECHO,
							 workload->size };
			pair_start(&trial->pairs[i]);
		}
		n_trials++;
	}
	for (int round = 0; round < N_ROUNDS; round++) {
		for (size_t t = 0; t < n_trials; t++)
			run_round(&trials[t], n_calls);
	}
	for (size_t t = 0; t < n_trials; t++)
		end_trial(&trials[t]);
}

void time_messages(void)
{
	start_brokers();
	for (unsigned int n_pairs = 1; n_pairs <= MAX_PAIRS; n_pairs++) {
		for (size_t i = 0; i < ARRAY_SIZE(workloads); i++) {
			if (workloads[i].exchange == EXCHANGE_ECHO)
				time_echo(n_pairs == 1 ? "echo" : "echo-two-pairs", &workloads[i],
					  n_pairs);
		}
	}
	end_brokers();
}
