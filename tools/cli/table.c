// SPDX-License-Identifier: MIT
#include "cli/table.h"

#include <stdlib.h>
#include <string.h>

#include "util/memory.h"

#define MAX_TYPOS 2

/* The linker marks the ends of the section that COMMAND() fills. */
extern const struct command *const first_entry[] __asm__("__start_tessera_commands");
extern const struct command *const end_entry[] __asm__("__stop_tessera_commands");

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
	need_memory(table);
	memcpy(table, first_entry, size);
	qsort(table, size / sizeof(struct command *), sizeof(struct command *), compare_commands);
	return table;
}

const char *command_member_of(const struct command *command, const char *family)
{
	size_t length = strlen(family);

	if (strncmp(command->name, family, length) != 0 || command->name[length] != ' ')
		return NULL;
	return command->name + length + 1;
}

const struct command *command_find(char *const *words, int *n_taken)
{
	for (const struct command *const *each = command_table(); *each; each++) {
		const char *second = command_member_of(*each, words[0]);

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
		if (command_member_of(*each, word))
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
