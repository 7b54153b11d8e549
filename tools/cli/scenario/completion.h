/* SPDX-License-Identifier: MIT */
/* Finds the words that can end a step which is being typed. */
#ifndef SCENARIO_COMPLETION_H
#define SCENARIO_COMPLETION_H

#include "cli/scenario/names.h"

struct candidate {
	struct candidate *next;
	const char *word;
	const char *ending; /* what follows it: a space, "=", ": " or nothing */
};

struct completion {
	const char *typed; /* the start that the candidates share, in any letter case */
	struct candidate *candidates;
	size_t n_candidates;
};

/* @line ends at the cursor. The result lies in @pool. */
struct completion completion_find(struct pool *pool, struct names *names, const char *line);

#endif
