/* SPDX-License-Identifier: MIT */
/*
 * The world of the chaos test. Citizens make tokens, hand grants to a broker, fetch each other's,
 * call them and hang windows on them, while they are being killed. What must hold is kept in a
 * ledger that outlives them: above all, nothing that begins after a grant has ended succeeds by it.
 */
#ifndef STRESS_WORLD_H
#define STRESS_WORLD_H

#include <linux/types.h>
#include <stdatomic.h>
#include <stdbool.h>

#define MAX_GRANTS  (1 << 16)
#define MAX_SERIALS (1 << 20)
#define N_DISPLAYS  2

/* The broker's codes. */
enum errand {
	ERRAND_PUBLISH, /* takes a grant and its number */
	ERRAND_FETCH, /* gives one of them */
	ERRAND_TABLE,
};

struct ledger {
	atomic_uint n_steps, n_grants, n_serials;
	atomic_uint n_replies, n_windows, n_refusals;
	atomic_bool has_ended[MAX_GRANTS];
	atomic_bool was_received[MAX_SERIALS];
	atomic_bool is_dead[MAX_SERIALS]; /* by the token's id */
};

extern struct ledger *ledger;

_Noreturn void run_broker(int peer, __u64 table);
_Noreturn void run_citizen(int peer, unsigned int stream);

#endif
