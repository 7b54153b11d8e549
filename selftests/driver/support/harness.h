/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The kselftest harness with the helpers and the two fixtures that most of the driver's tests
 * use. Both give a test a domain of its own, in which a client holds a handle with all rights to
 * a server's token. Under "user" the test has no privilege outside its own user namespace. "root"
 * is for what needs several uids or a real capability.
 */
#ifndef SELFTESTS_HARNESS_H
#define SELFTESTS_HARNESS_H

#include <fcntl.h>
#include <kselftest_harness.h>
#include <poll.h>
#include <signal.h>

#include "message.h"
#include "must.h"
#include "peer.h"
#include "process.h"
#include "table.h"

/* The harness keeps each side of a comparison in a variable of its own type. */
#pragma GCC diagnostic ignored "-Wsign-compare"
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT watchdog_seconds()

#define SERVICE_COOKIE 0xc00c1e0012345678ULL

/* Each test has a process of its own, which can therefore keep these for all to use. */
static int server, client;
static struct token service;
static __u64 handle;

static inline void connect_client(void)
{
	server = open_peer();
	client = open_peer();
	service = make_token_with(server, "service", TESSERA_RECORD_ACCEPT_FDS, SERVICE_COOKIE);
	handle = give(server, service.handle, client, SAME);
}

FIXTURE(user){};

FIXTURE_SETUP(user)
{
	enter_domain();
	connect_client();
}

FIXTURE_TEARDOWN(user)
{
}

FIXTURE(root){};

FIXTURE_SETUP(root)
{
	if (!enter_domain_as_root())
		SKIP(return, "needs root");
	connect_client();
}

FIXTURE_TEARDOWN(root)
{
}

#endif
