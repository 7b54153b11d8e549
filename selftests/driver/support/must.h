/* SPDX-License-Identifier: MIT */
/*
 * Checks for code that has no harness at hand: helpers, child processes and threads. One that
 * fails says where, and ends its own process and the test's.
 */
#ifndef SELFTESTS_MUST_H
#define SELFTESTS_MUST_H

#include <errno.h>
#include <stdbool.h>

#ifndef ARRAY_SIZE
#define ARRAY_SIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif

#define die(...)		   die_at(__FILE__, __LINE__, __VA_ARGS__)
#define must(condition)		   must_at(__FILE__, __LINE__, #condition, condition)
#define must_equal(expected, seen) must_equal_at(__FILE__, __LINE__, #seen, expected, seen)

_Noreturn void die_at(const char *file, int line, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
void must_equal_at(const char *file, int line, const char *text, long long expected,
		   long long seen);

static inline void must_at(const char *file, int line, const char *text, bool holds)
{
	if (!holds)
		die_at(file, line, "%s is false (errno %d)", text, errno);
}

/* Makes this the process that a failure in any of its descendants ends. */
void claim_failures(void);

/* "0", "-ENOENT" or "+EINTR", for the result of an ioctl. */
const char *result_name(long long result);

#endif
