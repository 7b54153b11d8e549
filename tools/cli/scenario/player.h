/* SPDX-License-Identifier: MIT */
/*
 * Plays steps on a running system. Each app stops at the start of each callback, and the player
 * lets one callback run at a time, when all else is quiet: that of the process which ran last if it
 * has one, or else of the oldest. So a case takes the same course on every machine.
 */
#ifndef SCENARIO_PLAYER_H
#define SCENARIO_PLAYER_H

#include "cli/scenario/names.h"
#include "cli/scenario/quiet.h"

struct player_options {
	FILE *out; /* for the story and the explanations */
	bool story;
	bool explain; /* also the refusals that a step expects */
	bool disposable; /* as for the stage */
	unsigned int patience;
};

struct player {
	struct player_options options;
	struct stage stage;
	struct cast cast;
	struct names names;
	struct quiet_marks marks;
	struct hooks hooks;
	struct actor *last_actor;
	unsigned int depth; /* of callbacks that are being held for their steps */
};

/* One step as it is played. */
struct scene {
	struct player *player;
	const struct step *step;
	struct actor *actor; /* the app that did it; NULL if the runner did */
	struct thing *subject; /* what it made or was about, or NULL */
	uid_t uid; /* of the package that it installed */
	struct outcome outcome;
};

/* @system stays the caller's. Deinitialise the player even if this fails. */
bool player_init(struct player *player, struct system *system,
		 const struct player_options *options);
void player_deinit(struct player *player);

/* Plays @step, which must outlive the player, checks its result, and lets the system settle. */
bool player_play(struct player *player, const struct step *step);

/* Runs callbacks until none is left but those that are held. */
bool player_settle(struct player *player);

/* The checks at the end of a case: each "on" has run, and no daemon has crashed. */
bool player_finish(struct player *player);

/* Has the scene's actor carry out @order, and fills in the outcome and the thing that it made. */
bool player_order(struct scene *scene, const struct order *order, struct thing **made);

#endif
