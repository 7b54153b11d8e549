/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SELFTESTS_TRACE_HARNESS_H
#define SELFTESTS_TRACE_HARNESS_H

#include <kselftest_harness.h>

#include "support.h"
#include "workload.h"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 600

#define EXPECT_LINES(expected, text, ...) EXPECT_EQ(expected, count_lines(text, __VA_ARGS__))

#endif
