/* SPDX-License-Identifier: MIT */
/*
 * The "on" and "hang" steps that wait for their callbacks. A hook names its activity, and the name
 * may come to mean one only later, or pass to another. So hooks are grouped by name, and each group
 * is filed under the activity that bears the name now: a callback meets no hooks but its own.
 */
#ifndef SCENARIO_HOOKS_H
#define SCENARIO_HOOKS_H

#include <sys/queue.h>

#include "cli/scenario/pool.h"
#include "cli/scenario/step.h"
#include "util/map.h"

struct hook {
	const struct step *step;
	size_t rank; /* in the order of adding */
	TAILQ_ENTRY(hook) in_all;
	TAILQ_ENTRY(hook) in_group;
};

/* Activities are given by the ids of their tokens, with zero for none. */
struct hooks {
	struct pool *pool;
	TAILQ_HEAD(, hook) all; /* oldest first */
	size_t n_added;
	void *groups; /* by name, a tree of tsearch() */
	struct map filed; /* by activity, a list of the groups that are not empty */
};

void hooks_init(struct hooks *hooks, struct pool *pool);

/* Forgets all hooks. More can be added afterwards. */
void hooks_clear(struct hooks *hooks);

/* @activity is what the name in @step stands for now. */
void hooks_add(struct hooks *hooks, const struct step *step, uint64_t activity);

/* @name has come to stand for @activity. */
void hooks_follow(struct hooks *hooks, const char *name, uint64_t activity);

/* Takes out all hooks for this callback. Returns them oldest first, to be freed; NULL if none. */
struct hook **hooks_take(struct hooks *hooks, uint64_t activity, const struct callback *callback,
			 size_t *n_taken);

#endif
