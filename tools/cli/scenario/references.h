/* SPDX-License-Identifier: MIT */
/*
 * Finds, before anything runs, the names and packages that a step uses and that no step of its case
 * brings about. Whether they are there in time shows only when the case is played.
 */
#ifndef SCENARIO_REFERENCES_H
#define SCENARIO_REFERENCES_H

#include "cli/scenario/scenario.h"

/* The manifests of "install" steps are to be read first, since they name packages. */
void scenario_check_references(struct scenario *scenario);

#endif
