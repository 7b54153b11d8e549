// SPDX-License-Identifier: MIT
#include "must.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_ERRNO 4095

static pid_t test_process;

void claim_failures(void)
{
	test_process = getpid();
}

void die_at(const char *file, int line, const char *format, ...)
{
	char text[1024];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	fprintf(stderr, "# %s:%d: %s\n", file, line, text);

	/* The test may be asleep waiting for us. Where we may not signal it, the watchdog will. */
	if (test_process && test_process != getpid())
		kill(test_process, SIGABRT);
	abort();
}

const char *result_name(long long result)
{
	static __thread char names[2][32];
	static __thread unsigned int turn;
	char *text = names[turn++ % ARRAY_SIZE(names)];
	const char *name = NULL;

	if (result && result >= -MAX_ERRNO && result <= MAX_ERRNO)
		name = strerrorname_np(abs((int)result));
	if (name)
		snprintf(text, sizeof(names[0]), "%c%s", result < 0 ? '-' : '+', name);
	else
		snprintf(text, sizeof(names[0]), "%lld", result);
	return text;
}

void must_equal_at(const char *file, int line, const char *text, long long expected, long long seen)
{
	if (seen != expected)
		die_at(file, line, "%s is %lld (%s), not %lld", text, seen, result_name(seen),
		       expected);
}
