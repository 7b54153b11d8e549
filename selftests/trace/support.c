// SPDX-License-Identifier: MIT
#include "support.h"

#include <err.h>
#include <fcntl.h>
#include <regex.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int start(FILE **output, const char *command)
{
	int ends[2];
	pid_t pid;

	if (pipe2(ends, O_CLOEXEC))
		err(1, "pipe");
	pid = fork();
	if (pid < 0)
		err(1, "fork");
	if (!pid) {
		dup2(ends[1], STDOUT_FILENO);
		dup2(ends[1], STDERR_FILENO);
		execl("/bin/sh", "sh", "-c", command, NULL);
		err(1, "sh");
	}
	close(ends[1]);
	*output = fdopen(ends[0], "r");
	return pid;
}

char *await_line(FILE *output, const char *text)
{
	char *line = NULL;
	size_t room = 0;

	while (getline(&line, &room, output) > 0) {
		if (strstr(line, text))
			return line;
	}
	free(line);
	return NULL;
}

struct result finish(FILE *output, int pid)
{
	struct result result = {};
	size_t room = 0;

	if (getdelim(&result.text, &room, '\0', output) < 0)
		result.text = strdup("");
	fclose(output);
	waitpid(pid, &result.status, 0);
	result.status = WIFEXITED(result.status) ? WEXITSTATUS(result.status) : -1;
	return result;
}

struct result run(const char *format, ...)
{
	char *command;
	FILE *output;
	va_list args;
	int pid;

	va_start(args, format);
	if (vasprintf(&command, format, args) < 0)
		err(1, "vasprintf");
	va_end(args);
	pid = start(&output, command);
	free(command);
	return finish(output, pid);
}

int count_lines(const char *text, const char *format, ...)
{
	char pattern[1024];
	regex_t regex;
	va_list args;
	int count = 0;

	va_start(args, format);
	vsnprintf(pattern, sizeof(pattern), format, args);
	va_end(args);
	if (regcomp(&regex, pattern, REG_EXTENDED | REG_NOSUB))
		errx(1, "bad pattern: %s", pattern);
	for (; *text; text += *text == '\n') {
		char *line = strndup(text, strcspn(text, "\n"));

		count += !regexec(&regex, line, 0, NULL, 0);
		text += strlen(line);
		free(line);
	}
	regfree(&regex);
	return count;
}

int count_parts(const char *text, const char *part)
{
	int count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;
	return count;
}

long number_after(const char *text, const char *label)
{
	const char *found = strstr(text, label);

	return found ? strtol(found + strlen(label), NULL, 10) : -1;
}

bool is_plain_text(const char *text)
{
	while (*text == '\n' || (*text >= ' ' && *text <= '~'))
		text++;
	return !*text;
}
