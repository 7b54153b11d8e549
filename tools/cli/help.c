// SPDX-License-Identifier: MIT
#include "cli/help.h"

#include "cli/table.h"

#define OPTION_WIDTH 30

static const char *const group_titles[] = {
	[COMMAND_SYSTEM] = "The system",
	[COMMAND_APPS] = "Apps",
	[COMMAND_SCENARIOS] = "Scenarios",
	[COMMAND_INSPECT] = "Looking inside",
};

void help_list(FILE *out, const char *family)
{
	const struct command *previous = NULL;

	fprintf(out, "Usage: tessera %s%sCOMMAND [OPTION...] [ARGUMENT...]\n", family ?: "",
		family ? " " : "");
	for (const struct command *const *each = command_table(); *each; each++) {
		if (family && !command_member_of(*each, family))
			continue;
		if (!previous || previous->group != (*each)->group) {
			fputc('\n', out);
			text_print(out, TEXT_BOLD, "%s:\n", group_titles[(*each)->group]);
		}
		fprintf(out, "  %-18s %s\n", (*each)->name, (*each)->summary);
		previous = *each;
	}
	fputs("\nEach command has a --help of its own. tessera --version gives the versions.\n"
	      "Exit status: 0 done, 1 failed, 2 wrong usage, 3 no daemons, 4 no permission,\n"
	      "5 no module.\n",
	      out);
}

static void describe_option(FILE *out, const struct command_option *option)
{
	int width = option->key <= UCHAR_MAX ?
			    fprintf(out, "  -%c%s", option->key, option->name ? ", " : "") :
			    fprintf(out, "      ");

	if (option->name)
		width += fprintf(out, "--%s", option->name);
	if (option->value)
		width += fprintf(out, " %s", option->value);
	if (width > OPTION_WIDTH - 2) {
		fputc('\n', out);
		width = 0;
	}
	fprintf(out, "%*s%s\n", OPTION_WIDTH - width, "", option->help);
}

void help_describe(FILE *out, const struct command *command)
{
	fprintf(out, "Usage: tessera %s%s%s%s\n\n%s.\n", command->name,
		command->options ? " [OPTION...]" : "", command->operands ? " " : "",
		command->operands ?: "", command->summary);
	if (command->description)
		fprintf(out, "\n%s", command->description);
	fputc('\n', out);
	text_print(out, TEXT_BOLD, "Options:\n");
	for (const struct command_option *option = command->options; option && option->key;
	     option++)
		describe_option(out, option);
	describe_option(out, &(struct command_option){ 'h', "help", NULL, "show this help" });
}
