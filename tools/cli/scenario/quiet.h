/* SPDX-License-Identifier: MIT */
/*
 * Waits until nothing moves: no message is in flight, and each process sleeps or stands still in a
 * call on the runner. It needs no sleep and no guess at the machine's speed.
 *
 * Each daemon has a mark: a number of messages received, at which it is known to have had nothing
 * left to do. It serves in order, so a call that does nothing, sent to an empty queue, gives one.
 * An app says when it sleeps, and says that it is awake before it takes a message from its queue.
 * A pass looks at the sleepers' queues, then at the daemons, then at the runner's own queue. If all
 * are empty and each count is still at a mark that was set before, then all were idle at once when
 * the pass began. After that nothing can wake them but the runner.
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
