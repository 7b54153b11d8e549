// SPDX-License-Identifier: MIT
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "cli/help.h"
#include "cli/invocation.h"
#include "cli/table.h"

static bool asks_for_help(const char *word)
{
	return !strcmp(word, "--help") || !strcmp(word, "-h") || !strcmp(word, "help");
}

static int refuse_command(char *const *words)
{
	const struct command *nearest = command_nearest(words);
	bool in_family = command_is_family(words[0]);
	const char *typed = in_family && words[1] ? words[1] : words[0];

	cli_set_topic(in_family ? words[0] : NULL);
	if (nearest)
		return cli_misuse("there is no command \"%s\"; did you mean \"tessera %s\"?", typed,
				  nearest->name);
	return cli_misuse("there is no %s \"%s\"", *typed == '-' ? "option" : "command", typed);
}

static int dispatch(int n_words, char **words)
{
	bool help = n_words && asks_for_help(words[0]);
	const struct command *command;
	int n_taken;

	words += help;
	n_words -= help;
	if (!n_words) {
		help_list(help ? stdout : stderr, NULL);
		return help ? EXIT_OK : EXIT_USAGE;
	}
	if (!strcmp(words[0], "--version") || !strcmp(words[0], "-V"))
		words[0] = "version";

	command = command_find(words, &n_taken);
	if (command && help) {
		help_describe(stdout, command);
		return EXIT_OK;
	}
	if (command)
		return command_invoke(command, n_words - n_taken + 1, words + n_taken - 1);

	help |= words[1] && asks_for_help(words[1]);
	if (!command_is_family(words[0]) || (words[1] && !asks_for_help(words[1])))
		return refuse_command(words);
	help_list(help ? stdout : stderr, words[0]);
	return help ? EXIT_OK : EXIT_USAGE;
}

int main(int argc, char **argv)
{
	int status;

	/* Were one of these closed, the device would take its number and receive our output. */
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++) {
		if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDONLY) != fd)
			return EXIT_FAILED;
	}
	setvbuf(stderr, NULL, _IOLBF, 0);

	status = dispatch(argc > 0 ? argc - 1 : 0, argv + 1);
	errno = EIO;
	if (fflush(stdout) || ferror(stdout)) {
		cli_fail("cannot write the output: %s", strerror(errno));
		return status ?: EXIT_FAILED;
	}
	return status;
}
