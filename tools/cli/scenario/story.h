/* SPDX-License-Identifier: MIT */
/*
 * Tells what happens, a line at a time: which process, which call, which token. Each line is
 * something that the runner saw. All do nothing unless the player was asked for the story.
 */
#ifndef SCENARIO_STORY_H
#define SCENARIO_STORY_H

#include "cli/scenario/player.h"

void story_scene(const struct scene *scene);
void story_wait(struct player *player, const struct step *step);
void story_expectation(struct player *player, const struct step *step);
void story_process(struct player *player, const struct actor *actor);

/* Before the callback is recorded. */
void story_callback(struct player *player, struct thing *activity, const struct callback *callback);
void story_hang(struct player *player, const struct thing *activity,
		const struct callback *callback);
void story_main_window(struct player *player, const struct thing *activity);
void story_leak(struct player *player, const struct actor *actor, const struct thing *activity,
		uint64_t client);

#endif
