/* SPDX-License-Identifier: MIT */
/*
 * A random walk through the scenario language. The seed and what has come of the steps so far
 * decide the next one, and it may well be refused.
 */
#ifndef SELFTESTS_RUNNER_WALK_H
#define SELFTESTS_RUNNER_WALK_H

#include "runner/session.h"

struct walk {
	struct session *session;
	unsigned int random;
	bool wild; /* also hang, kill daemons, and use packages of several processes */
	unsigned int n_activities;
	unsigned int n_windows;
	unsigned int n_tokens;
};

/* Installs the packages. */
void walk_begin(struct walk *walk, struct session *session, unsigned int seed, bool wild);

void walk_step(struct walk *walk);

/* Ends all apps, removes the displays and lets every timer expire. */
void walk_end(struct walk *walk);

#endif
