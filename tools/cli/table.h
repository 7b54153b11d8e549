/* SPDX-License-Identifier: MIT */
/* The table that the COMMAND() descriptions form, and the help that is drawn from it. */
#ifndef TESSERA_CLI_TABLE_H
#define TESSERA_CLI_TABLE_H

#include "cli/command.h"

/* All commands in the order of the help, ending with NULL. */
const struct command *const *command_table(void);

/* The command that the first one or two of @words name. @n_taken receives how many. */
const struct command *command_find(char *const *words, int *n_taken);

/* Whether @word is the first of a command's two words, as "am" is. */
bool command_is_family(const char *word);

/* The command whose name is nearest to @words, if one is near. */
const struct command *command_nearest(char *const *words);

/* Lists all commands, or those of @family. */
void help_list(FILE *out, const char *family);
void help_describe(FILE *out, const struct command *command);

/* Names the command, or family of commands, to whose help cli_misuse() points. */
void cli_set_topic(const char *topic);

#endif
