/* SPDX-License-Identifier: MIT */
/* Playing whole programs against the driver and the model. */
#ifndef FUZZ_GAME_H
#define FUZZ_GAME_H

#include "program.h"

/* Enters a new domain. It is the last to open a descriptor that is to last. */
void prepare_games(bool tell_each_step);
/* Dies on a finding. Returns the number of steps played. */
unsigned int play_program(const struct program *program);

#endif
