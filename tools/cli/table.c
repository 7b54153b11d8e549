// SPDX-License-Identifier: MIT
#include "cli/table.h"

#include <stdlib.h>
#include <string.h>

#define MAX_TYPOS    2
#define OPTION_WIDTH 30

/* The linker marks the ends of the section that COMMAND() fills. */
extern const struct command *const first_entry[] __asm__("__start_tessera_commands");
extern const struct command *const end_entry[] __asm__("__stop_tessera_commands");

static const char *const group_titles[] = {
	[COMMAND_SYSTEM] = "The system",
	[COMMAND_APPS] = "Apps",
	[COMMAND_SCENARIOS] = "Scenarios",
	[COMMAND_INSPECT] = "Looking inside",
};

static int compare_commands(const void *left, const void *right)
{
	const struct command *a = *(const struct command *const *)left;
	const struct command *b = *(const struct command *const *)right;

	if (a->group != b->group)
		return a->group < b->group ? -1 : 1;
	return a->rank != b->rank ? a->rank - b->rank : strcmp(a->name, b->name);
}

const struct command *const *command_table(void)
{
	static const struct command **table;
	size_t size = (size_t)((const char *)end_entry - (const char *)first_entry);

	if (table)
		return table;
	table = calloc(1, size + sizeof(struct command *));
	if (!table)
		exit(cli_fail("out of memory"));
	memcpy(table, first_entry, size);
	qsort(table, size / sizeof(struct command *), sizeof(struct command *), compare_commands);
	return table;
}

/* The second word of @command, if its first is @family. */
static const char *member_of(const struct command *command, const char *family)
{
	size_t length = strlen(family);

	if (strncmp(command->name, family, length) != 0 || command->name[length] != ' ')
		return NULL;
	return command->name + length + 1;
}

const struct command *command_find(char *const *words, int *n_taken)
{
	for (const struct command *const *each = command_table(); *each; each++) {
		const char *second = member_of(*each, words[0]);

		*n_taken = second ? 2 : 1;
		if (second ? words[1] && !strcmp(second, words[1]) :
			     !strcmp((*each)->name, words[0]))
			return *each;
	}
	return NULL;
}

bool command_is_family(const char *word)
{
	for (const struct command *const *each = command_table(); *each; each++) {
		if (member_of(*each, word))
			return true;
	}
	return false;
}

static size_t distance_to(const struct command *command, char *const *words)
{
	const char *space = strchr(command->name, ' ');
	char both[64];

	if (!space)
		return text_distance(words[0], command->name);
	if (!strcmp(words[0], space + 1))
		return 0;
	snprintf(both, sizeof(both), "%s %s", words[0], words[1] ?: space + 1);
	return text_distance(both, command->name);
}

const struct command *command_nearest(char *const *words)
{
	const struct command *nearest = NULL;
	size_t least = MAX_TYPOS + 1;

	for (const struct command *const *each = command_table(); *each; each++) {
		size_t distance = distance_to(*each, words);

		if (distance < least && distance < strlen((*each)->name)) {
			least = distance;
			nearest = *each;
		}
	}
	return nearest;
}

void help_list(FILE *out, const char *family)
{
	const struct command *previous = NULL;

	fprintf(out, "Usage: tessera %s%sCOMMAND [OPTION...] [ARGUMENT...]\n", family ?: "",
		family ? " " : "");
	for (const struct command *const *each = command_table(); *each; each++) {
		if (family && !member_of(*each, family))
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
