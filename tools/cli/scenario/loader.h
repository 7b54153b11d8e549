/* SPDX-License-Identifier: MIT */
/* Reads a scenario from its file, together with the manifests that it installs. */
#ifndef SCENARIO_LOADER_H
#define SCENARIO_LOADER_H

#include "cli/scenario/scenario.h"

/* False if anything is wrong, which has then been printed. */
bool scenario_load(struct scenario *scenario);

/*
 * If @step comes to install a manifest, reads that into the scenario's pool. Its path is relative
 * to the scenario's.
 */
void scenario_load_manifest(struct scenario *scenario, struct step *step);

#endif
