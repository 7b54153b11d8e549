/* SPDX-License-Identifier: MIT */
#ifndef TESSERA_CLI_INVOCATION_H
#define TESSERA_CLI_INVOCATION_H

#include "cli/command.h"

/* Checks the arguments after argv[0] against @command and runs it. Returns the exit status. */
int command_invoke(const struct command *command, int argc, char **argv);

#endif
