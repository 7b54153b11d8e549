/* SPDX-License-Identifier: MIT */
/*
 * A duel runs two steps at once, round after round. The side that won a round starts later in the
 * next, so the two close in on the moment at which the outcome turns.
 */
#ifndef STRESS_DUEL_H
#define STRESS_DUEL_H

#include <stdbool.h>

struct duel {
	void (*prepare)(void);
	void (*first)(void);
	void (*second)(void);
	/* Dies if an invariant is broken, cleans up, and says whether @first came first. */
	bool (*judge)(void);
};

void fight(const struct duel *duel);

#endif
