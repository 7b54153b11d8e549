/* SPDX-License-Identifier: MIT */
/* The table that the COMMAND() descriptions form, and finding a command in it. */
#ifndef TESSERA_CLI_TABLE_H
#define TESSERA_CLI_TABLE_H

#include "cli/command.h"

/* All commands in the order of the help, ending with NULL. */
const struct command *const *command_table(void);

/* The command that the first one or two of @words name. @n_taken receives how many. */
const struct command *command_find(char *const *words, int *n_taken);

/* The second word of @command if its first is @family, or NULL. */
const char *command_member_of(const struct command *command, const char *family);

/* Whether @word is the first of a command's two words, as "am" is. */
bool command_is_family(const char *word);

/* The command whose name is nearest to @words, if one is near. */
const struct command *command_nearest(char *const *words);

#endif
