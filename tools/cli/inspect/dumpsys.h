/* SPDX-License-Identifier: MIT */
/* What the dumpsys commands share. */
#ifndef TESSERA_CLI_DUMPSYS_H
#define TESSERA_CLI_DUMPSYS_H

#include <inttypes.h>

#include "cli/json.h"
#include "cli/session.h"

/* Prints to standard output; what it quotes stays text. */
#define say(...)	 text_print(stdout, TEXT_PLAIN, __VA_ARGS__)
#define say_heading(...) text_print(stdout, TEXT_BOLD, __VA_ARGS__)

extern const struct command_option dumpsys_options[];

static inline const char *true_or_false(bool value)
{
	return value ? "true" : "false";
}

/* Returns EXIT_OK if there is no operand, or if it is one of @sections, which end with NULL. */
int dumpsys_check_section(const struct invocation *invocation, const char *const *sections);

bool dumpsys_wants(const struct invocation *invocation, const char *section);

#endif
