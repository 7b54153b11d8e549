/* SPDX-License-Identifier: MIT */
/*
 * The subcommands of tessera. Each describes itself with COMMAND(), beside its code; the table, the
 * parsing of options and --help all come from those descriptions.
 */
#ifndef TESSERA_CLI_COMMAND_H
#define TESSERA_CLI_COMMAND_H

#include <limits.h>

#include "util/text.h"

enum exit_status {
	EXIT_OK = 0,
	EXIT_FAILED = 1, /* it was tried, and refused or failed */
	EXIT_USAGE = 2, /* the command line is wrong */
	EXIT_NOT_RUNNING = 3, /* no daemons */
	EXIT_NO_PERMISSION = 4,
	EXIT_NO_MODULE = 5,
};

/* The sections of tessera --help, in order. */
enum command_group {
	COMMAND_SYSTEM,
	COMMAND_APPS,
	COMMAND_SCENARIOS,
	COMMAND_INSPECT,
};

#define COMMAND_ANY_NUMBER INT_MAX

struct command_option {
	int key; /* a letter for -x, or above 255 if it has only a long name */
	const char *name; /* for --name, or NULL */
	const char *value; /* what the help calls its value; NULL if it takes none */
	const char *help;
};

struct command_argument {
	int key;
	const char *value;
};

/* A command line that has been checked against its description. */
struct invocation {
	const struct command *command;
	const struct command_argument *options; /* in the order given */
	int n_options;
	char **operands; /* ends with NULL */
	int n_operands;
};

struct command {
	const char *name; /* one word, or two as in "am start" */
	enum command_group group;
	int rank; /* its place within the group */
	const char *operands; /* as the help shows them: "FILE...", or NULL */
	int min_operands;
	int max_operands;
	bool operands_are_command; /* options end at the first operand */
	const char *summary; /* one short line, without a full stop */
	const char *description; /* lines of at most 80 columns, each ending in a newline */
	const struct command_option *options; /* ends with a key of 0; may be NULL */
	int (*run)(const struct invocation *invocation); /* returns an enum exit_status */
};

#define COMMAND(identifier, ...)                                                       \
	static const struct command identifier##_description = { __VA_ARGS__ };        \
	__attribute__((used, section("tessera_commands"))) static const struct command \
		*const identifier##_entry = &identifier##_description

bool invocation_has(const struct invocation *invocation, int key);

/* The value that the option was last given, or NULL. */
const char *invocation_value(const struct invocation *invocation, int key);

/* Reads a decimal or 0x number of at most @max. Otherwise says what @what must be, and is false. */
bool cli_number(const char *what, const char *text, unsigned long long max,
		unsigned long long *number);

/* These print "tessera: text" to stderr, safely; @format has no final newline. */
int cli_fail(const char *format, ...) TEXT_FORMAT(1, 2); /* returns EXIT_FAILED */
int cli_misuse(const char *format, ...) TEXT_FORMAT(1, 2); /* points to --help; EXIT_USAGE */
void cli_warn(const char *format, ...) TEXT_FORMAT(1, 2);

/* A further, indented line that says what to do. */
void cli_hint(const char *format, ...) TEXT_FORMAT(1, 2);

/* Names the command, or family of commands, to whose help cli_misuse() points. */
void cli_set_topic(const char *topic);

#endif
