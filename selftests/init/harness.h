/* SPDX-License-Identifier: GPL-2.0-only */
/* The kselftest harness, with a watchdog that suits the slowest kernel. */
#ifndef SELFTESTS_INIT_HARNESS_H
#define SELFTESTS_INIT_HARNESS_H

#include <kselftest_harness.h>

#include "driver/support/must.h"
#include "driver/support/process.h"

#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 600

/* Unlike a check with a message after it, this is one statement, and so can be a loop's body. */
#define EXPECT_HAS(text, part)                                        \
	do {                                                          \
		const char *whole = (text);                           \
		EXPECT_NE(NULL, strstr(whole, part))                  \
		{                                                     \
			TH_LOG("\"%s\" lacks \"%s\"", whole, (part)); \
		}                                                     \
	} while (0)

#endif
