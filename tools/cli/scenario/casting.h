/* SPDX-License-Identifier: MIT */
/*
 * Finds the process that is to carry out a step, starts it if need be, and makes it the scene's
 * actor. One that hangs will do, as another thread of it could.
 */
#ifndef SCENARIO_CASTING_H
#define SCENARIO_CASTING_H

#include "cli/scenario/player.h"

/* The package's main process. */
bool casting_by_package(struct scene *scene, const char *package);

/* The process that runs or ran @activity while that lives, and otherwise its package's. */
bool casting_by_activity(struct scene *scene, const struct thing *activity);

/* By a word that names an @activity, or else a package; @activity is then the null thing. */
bool casting_by_context(struct scene *scene, const char *name, struct thing **activity);

/* The process that has a window with this @client, or else the one that last made or used it. */
bool casting_by_window(struct scene *scene, const struct thing *client);

/* The activity with this @name, which fails the stage if its start made none. */
struct thing *casting_need_activity(struct scene *scene, const char *name);

static inline bool thing_has_process(const struct thing *thing)
{
	return thing->actor && !thing->actor->gone;
}

#endif
