/* SPDX-License-Identifier: MIT */
/* The steps that do something: each is a call by the runner, or an order to the right process. */
#ifndef SCENARIO_ACTIONS_H
#define SCENARIO_ACTIONS_H

#include "cli/scenario/player.h"

/* False if the step could not be tried. A refusal or an exception is in the scene's outcome. */
bool action_take(struct scene *scene);

#endif
