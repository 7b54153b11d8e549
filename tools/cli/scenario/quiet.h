/* SPDX-License-Identifier: MIT */
/*
 * Waits until nothing moves: no message is in flight, and each process sleeps or stands still in a
 * call on the runner. It needs no sleep and no guess at the machine's speed.
 *
 * Each process has a mark: a number of messages received, at which it is known to have had nothing
 * left to do. An app reports its own. A daemon serves in order, so a call that does nothing, sent
 * to an empty queue, gives one. If a pass over all processes finds each count still at a mark that
 * was set before the pass, and each queue empty, then all were idle at once when it began. After
 * that nothing can wake them but the runner.
 */
#ifndef SCENARIO_QUIET_H
#define SCENARIO_QUIET_H

#include "cli/scenario/cast.h"

/* All zero at first. */
struct quiet_marks {
	uint64_t init;
	uint64_t daemons[N_DAEMONS];
};

bool quiet_await(struct cast *cast, struct quiet_marks *marks);

#endif
