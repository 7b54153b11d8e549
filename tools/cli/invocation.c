// SPDX-License-Identifier: MIT
/* From a command line to a struct invocation. */
#include "cli/invocation.h"

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>

#include "cli/help.h"

#define MAX_OPTIONS 48

struct getopt_tables {
	char letters[2 * MAX_OPTIONS + 4];
	struct option names[MAX_OPTIONS + 2];
};

static void fill_tables(struct getopt_tables *tables, const struct command *command)
{
	char *letter = stpcpy(tables->letters, command->operands_are_command ? "+:h" : ":h");
	struct option *name = tables->names;

	*name++ = (struct option){ "help", no_argument, NULL, 'h' };
	for (int i = 0; command->options && command->options[i].key && i < MAX_OPTIONS; i++) {
		const struct command_option *option = &command->options[i];
		int has_arg = option->value ? required_argument : no_argument;

		if (option->name)
			*name++ = (struct option){ option->name, has_arg, NULL, option->key };
		if (option->key > UCHAR_MAX)
			continue;
		*letter++ = (char)option->key;
		if (option->value)
			*letter++ = ':';
	}
}

static int refuse_option(const struct command *command, const char *typed)
{
	const char *nearest = NULL;
	size_t least = 4;
	char name[64];

	for (const struct command_option *each = command->options; each && each->key; each++) {
		if (optopt == each->key)
			return cli_misuse("--%s takes no value", each->name);
	}
	if (optopt)
		return cli_misuse("%s has no option -%c", command->name, optopt);

	snprintf(name, sizeof(name), "%.*s", (int)strcspn(typed + 2, "="), typed + 2);
	for (const struct command_option *each = command->options; each && each->key; each++) {
		if (each->name && text_distance(name, each->name) < least) {
			least = text_distance(name, each->name);
			nearest = each->name;
		}
	}
	if (nearest)
		return cli_misuse("%s has no option --%s; did you mean --%s?", command->name, name,
				  nearest);
	return cli_misuse("%s has no option --%s", command->name, name);
}

static int check_and_run(struct invocation *invocation, struct command_argument *options, int argc,
			 char **argv)
{
	const struct command *command = invocation->command;
	struct getopt_tables tables = {};
	int key;

	fill_tables(&tables, command);
	while ((key = getopt_long(argc, argv, tables.letters, tables.names, NULL)) != -1) {
		if (key == 'h') {
			help_describe(stdout, command);
			return EXIT_OK;
		}
		if (key == ':')
			return cli_misuse("%s needs a value", argv[optind - 1]);
		if (key == '?')
			return refuse_option(command, argv[optind - 1]);
		options[invocation->n_options++] = (struct command_argument){ key, optarg };
	}

	invocation->operands = argv + optind;
	invocation->n_operands = argc - optind;
	if (invocation->n_operands < command->min_operands)
		return cli_misuse("%s needs %s", command->name, command->operands);
	if (invocation->n_operands > command->max_operands)
		return cli_misuse("%s does not expect \"%s\"", command->name,
				  invocation->operands[command->max_operands]);
	return command->run(invocation);
}

int command_invoke(const struct command *command, int argc, char **argv)
{
	struct invocation invocation = { .command = command };
	struct command_argument *options;
	size_t most = 1;
	int status;

	/* Letters can be bunched, so there may be an option for each byte. */
	for (int i = 1; i < argc; i++)
		most += strlen(argv[i]);
	options = calloc(most, sizeof(*options));
	if (!options)
		return cli_fail("out of memory");
	invocation.options = options;
	cli_set_topic(command->name);
	status = check_and_run(&invocation, options, argc, argv);
	free(options);
	return status;
}

static const struct command_argument *last_given(const struct invocation *invocation, int key)
{
	for (int i = invocation->n_options - 1; i >= 0; i--) {
		if (invocation->options[i].key == key)
			return &invocation->options[i];
	}
	return NULL;
}

bool invocation_has(const struct invocation *invocation, int key)
{
	return last_given(invocation, key);
}

const char *invocation_value(const struct invocation *invocation, int key)
{
	const struct command_argument *argument = last_given(invocation, key);

	return argument ? argument->value : NULL;
}

bool cli_number(const char *what, const char *text, unsigned long long max,
		unsigned long long *number)
{
	char *end;

	errno = 0;
	*number = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);
	if (isdigit((unsigned char)*text) && !*end && !errno && *number <= max)
		return true;
	cli_misuse("%s must be a number from 0 to %llu, not \"%s\"", what, max, text);
	return false;
}
