/* SPDX-License-Identifier: MIT */
/* Runs shell commands and counts what they print. */
#ifndef SELFTESTS_TRACE_SUPPORT_H
#define SELFTESTS_TRACE_SUPPORT_H

#include <stdbool.h>
#include <stdio.h>

#define FORMAT(index) __attribute__((format(printf, index, (index) + 1)))

struct result {
	int status;
	char *text; /* the standard output and error; never freed */
};

struct result run(const char *format, ...) FORMAT(1);

/* Starts a command whose standard output and error come out of @output. It has a pid of its own. */
int start(FILE **output, const char *command);

/* Reads lines until one holds @text, and returns it, or NULL at the end. */
char *await_line(FILE *output, const char *text);

/* Reads what is left and waits for the command. */
struct result finish(FILE *output, int pid);

/* The lines that match an extended regular expression. */
int count_lines(const char *text, const char *format, ...) FORMAT(2);

/* The places where @part stands, letter for letter. */
int count_parts(const char *text, const char *part);

/* The number that follows @label, or -1. */
long number_after(const char *text, const char *label);

/* Printable ASCII and line breaks only. */
bool is_plain_text(const char *text);

#endif
