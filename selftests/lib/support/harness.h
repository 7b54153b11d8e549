/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kselftest harness for the library's tests. Each test has a domain with a registry, and a
 * connection to it. Under "user" it has no privilege outside its own user namespace; "root" is for
 * what needs several uids.
 */
#ifndef SELFTESTS_LIB_HARNESS_H
#define SELFTESTS_LIB_HARNESS_H

#include <fcntl.h>
#include <kselftest_harness.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

#include "world.h"

#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT watchdog_seconds()

/* The thread's latest failure is @error, and its sentence holds @words. */
#define EXPECT_SAYS(error, words) \
	EXPECT_STREQ(words,       \
		     strstr(tessera_strerror(error), words) ? words : tessera_strerror(error))

FIXTURE(user){};

FIXTURE_SETUP(user)
{
	enter_domain();
	start_world();
}

FIXTURE_TEARDOWN(user)
{
}

FIXTURE(root){};

FIXTURE_SETUP(root)
{
	if (!enter_domain_as_root())
		SKIP(return, "needs root");
	start_world();
}

FIXTURE_TEARDOWN(root)
{
}

#endif
