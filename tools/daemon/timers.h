/* SPDX-License-Identifier: MIT */
/*
 * Timers that survive a crash. A timer has no struct and no callback of its own: it is a kind and
 * an id, which mean the same to a daemon's successor. It starts and stops in the store's current
 * commit, together with the state that it guards. Timers that expire together do so in the order in
 * which they were started.
 *
 * The clock is CLOCK_MONOTONIC, or a manual one that starts at zero and moves only when it is set.
 * Times are nanoseconds.
 */
#ifndef TESSERA_DAEMON_TIMERS_H
#define TESSERA_DAEMON_TIMERS_H

#include "daemon/store.h"
#include "util/units.h"

#define TIMERS_NEVER UINT64_MAX

enum timers_clock {
	TIMERS_REAL,
	TIMERS_MANUAL,
};

struct timers;

/* Picks up the time and the timers that @store holds. */
struct timers *timers_new(struct store *store, enum timers_clock clock);
struct timers *timers_free(struct timers *timers);

uint64_t timers_now(const struct timers *timers);

/* Starts the timer, anew if it is pending. */
void timers_start(struct timers *timers, uint16_t kind, uint64_t id, uint64_t delay);
void timers_cancel(struct timers *timers, uint16_t kind, uint64_t id);
bool timers_pending(const struct timers *timers, uint16_t kind, uint64_t id);

/* The rest is for the main loop, and for tests that stand in for it. */

/* When the first timer expires, or TIMERS_NEVER. */
uint64_t timers_next(const struct timers *timers);

/* Moves the manual clock forward to @now. */
void timers_set_now(struct timers *timers, uint64_t now);

/* Stops the first timer and names it, if it has expired. */
bool timers_take_expired(struct timers *timers, uint16_t *kind, uint64_t *id);

#endif
