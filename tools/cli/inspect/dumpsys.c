// SPDX-License-Identifier: MIT
#include "cli/inspect/dumpsys.h"

#include <string.h>

const struct command_option dumpsys_options[] = { JSON_OPTION, {} };

bool dumpsys_wants(const struct invocation *invocation, const char *section)
{
	return !invocation->n_operands || !strcmp(invocation->operands[0], section);
}

int dumpsys_check_section(const struct invocation *invocation, const char *const *sections)
{
	for (; *sections; sections++) {
		if (dumpsys_wants(invocation, *sections))
			return EXIT_OK;
	}
	return cli_misuse("%s has no section \"%s\"; it takes %s", invocation->command->name,
			  invocation->operands[0], invocation->command->operands);
}
