/* SPDX-License-Identifier: MIT */
/* The texts of --help, drawn from the COMMAND() descriptions. */
#ifndef TESSERA_CLI_HELP_H
#define TESSERA_CLI_HELP_H

#include "cli/command.h"

/* Lists all commands, or those of @family. */
void help_list(FILE *out, const char *family);
void help_describe(FILE *out, const struct command *command);

#endif
