/* SPDX-License-Identifier: MIT */
/* The benchmark's app tells it, in a one-way message, the time at which each main window was added. */
#ifndef BENCH_ACTIVITY_H
#define BENCH_ACTIVITY_H

#include <tessera/tessera.h>

#define STOPWATCH_NAME "bench.stopwatch"

enum {
	STOPWATCH_STOP
}; /* u64 time */

static const char *const stopwatch_methods[] = { [STOPWATCH_STOP] = "stop" };
static const struct tessera_interface stopwatch_interface = TESSERA_INTERFACE("bench.Stopwatch",
									      stopwatch_methods);

#endif /* BENCH_ACTIVITY_H */
