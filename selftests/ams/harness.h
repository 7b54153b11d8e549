/* SPDX-License-Identifier: GPL-2.0-only */
/* The kselftest harness with the fixture "ams": a system in which the polite puppet is installed. */
#ifndef SELFTESTS_AMS_HARNESS_H
#define SELFTESTS_AMS_HARNESS_H

#include <kselftest_harness.h>
#include <signal.h>

#include "ams/puppet.h"
#include "ams/stage.h"
#include "driver/support/must.h"
#include "driver/support/process.h"

#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#undef TEST_TIMEOUT_DEFAULT
/* Some of these make thousands of calls, also on the debug kernel. */
#define TEST_TIMEOUT_DEFAULT (4 * watchdog_seconds())

#define POLITE_MAIN PUPPET_POLITE "/.Main"

/* Each test has a process of its own, which can therefore keep these for all to use. */
static struct stage stage;
static const struct activity_manager *const admin = &stage.am;
static uid_t polite_uid;

FIXTURE(ams){};

FIXTURE_SETUP(ams)
{
	if (!system_may_start())
		SKIP(return, "needs root");
	stage_up(&stage);
	polite_uid = stage_install(&stage, PUPPET_POLITE, "puppet");
}

FIXTURE_TEARDOWN(ams)
{
	stage_down(&stage);
}

static inline bool says(int error, const char *words)
{
	return strstr(tessera_strerror(error), words);
}

#endif
