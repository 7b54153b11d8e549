/* SPDX-License-Identifier: MIT */
/* The steps on tokens and windows, all of which an app carries out. */
#ifndef SCENARIO_WINDOW_ACTIONS_H
#define SCENARIO_WINDOW_ACTIONS_H

#include "cli/scenario/player.h"

bool action_binder(struct scene *scene);
bool action_drop(struct scene *scene);
bool action_token(struct scene *scene);
bool action_remove_token(struct scene *scene);
bool action_add(struct scene *scene);
bool action_show(struct scene *scene); /* view, dialog and toast */
bool action_popup(struct scene *scene);
bool action_remove(struct scene *scene);

#endif
