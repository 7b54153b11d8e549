/* SPDX-License-Identifier: MIT */
/* Running the program init, with the descriptors that it expects. Only system_up() does so. */
#ifndef TESSERA_INIT_SPAWN_H
#define TESSERA_INIT_SPAWN_H

#include "init/system.h"

/* Returns init's verdict, or a negative errno. Once there is a child, @pid is set either way. */
int spawn_init(const struct system_config *config, char *program, pid_t *pid);

#endif
