/* SPDX-License-Identifier: MIT */
/* A fresh system with a player, for tests that make up their steps as they go. */
#ifndef SELFTESTS_RUNNER_SESSION_H
#define SELFTESTS_RUNNER_SESSION_H

#include "cli/scenario/player.h"

struct session {
	struct system *system;
	struct player player;
	struct pool steps;
	unsigned int n_steps;
	bool any_result; /* a step may be refused */
	FILE *script; /* gets each step that is played */
	FILE *log;
};

/* These end the test if they fail. */
void session_open(struct session *session);
void session_close(struct session *session);

/* Plays one line. If that fails, the reason is in the player's stage. */
bool session_try(struct session *session, const char *format, ...) TEXT_FORMAT(2, 3);

/* The same, but a failure ends the test. */
#define session_play(session, ...) session_require(session, session_try(session, __VA_ARGS__))

/* Unless @holds, prints the steps so far, the log and the stage's failure, and ends the test. */
void session_require(struct session *session, bool holds);

#endif
