/* SPDX-License-Identifier: MIT */
/* Compares what a scenario expects with what the apps reported and what the system holds now. */
#ifndef SCENARIO_EXPECTATIONS_H
#define SCENARIO_EXPECTATIONS_H

#include "cli/scenario/player.h"

/* For a step that starts with "expect". */
bool expectation_check(struct player *player, const struct step *step);

/* For what follows "=>" in any other. */
bool expectation_check_result(const struct scene *scene);

/* An ADD_* name, an exception's, or "ok". */
const char *outcome_name(const struct outcome *outcome);

#endif
