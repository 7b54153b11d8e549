/* SPDX-License-Identifier: MIT */
/*
 * Does ten times the input take ten times the work? A shape makes one thing numerous, and uses each
 * of them once, in the order that would cost a list the most.
 */
#ifndef BENCH_GROWTH_H
#define BENCH_GROWTH_H

#include "bench/bench.h"

struct shape {
	const char *name; /* NULL ends a table */
	size_t largest; /* it is also measured with a tenth of this, and with none */
	uint64_t (*measure)(const struct shape *shape, size_t n); /* returns nanoseconds */
	const char *parts[3]; /* for a scenario */
};

extern const struct shape driver_shapes[];
extern const struct shape scenario_shapes[];

#endif /* BENCH_GROWTH_H */
