// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fails the n-th allocation or user copy of each request, for every n. The request must then have
 * been done whole, or have changed nothing and work when it is tried again.
 */
#include <sys/ioctl.h>

#include "support/harness.h"
#include "support/injection.h"
#include "support/scene.h"

struct tally {
	unsigned int requests, faults, no_memory, bad_copy, survived;
};

static char *effect_of(unsigned int index)
{
	struct request request;
	struct scene scene;
	char *after;

	if (!open_scene(&scene, &request, index))
		return NULL;
	must_equal(0, issue(request.peer, request.command, &request.args));
	after = snapshot(&scene);
	close_scene(&scene);
	return after;
}

/* The sending half was done, so only the receiving half is left. */
static union any_args second_half(const struct tessera_transfer_args *whole)
{
	struct tessera_transfer_args half = *whole;

	half.op = TESSERA_OP_NONE;
	half.target = half.data = half.items = 0;
	half.data_size = half.n_items = 0;
	return (union any_args){ .transfer = half };
}

/* False once the request has fewer than @nth steps that can fail. */
static bool try_fault(unsigned int index, unsigned int nth, const char *effect, struct tally *tally)
{
	struct request request;
	struct scene scene;
	union any_args args;
	unsigned int descriptors;
	bool injected;
	char *before;
	int result;

	must(open_scene(&scene, &request, index));
	before = snapshot(&scene);
	descriptors = count_descriptors();
	args = request.args;
	arm_fault(nth);
	result = issue(request.peer, request.command, &args);
	injected = disarm_fault();

	if (result && (!injected || (abs(result) != ENOMEM && abs(result) != EFAULT)))
		die("%s, fault %u: %s", request.name, nth, result_name(result));
	if (result < 0 && !matches_snapshot(&scene, before))
		die("%s, fault %u: failed with a change", request.name, nth);
	if (result) {
		args = result > 0 ? second_half(&request.args.transfer) : request.args;
		if (issue(request.peer, request.command, &args))
			die("%s, fault %u: the second try failed: %m", request.name, nth);
	}
	if (!matches_snapshot(&scene, effect))
		die("%s, fault %u: not done whole after %s", request.name, nth,
		    result_name(result));
	if (count_descriptors() != descriptors + count_received_descriptors())
		die("%s, fault %u: a descriptor was installed untold", request.name, nth);

	tally->faults += injected;
	tally->no_memory += abs(result) == ENOMEM;
	tally->bad_copy += abs(result) == EFAULT;
	tally->survived += injected && !result;
	free(before);
	close_scene(&scene);
	return injected;
}

FIXTURE(injection){};

FIXTURE_SETUP(injection)
{
	if (!prepare_injection())
		SKIP(return, "needs root and a kernel with fault injection");
	enter_domain();
}

FIXTURE_TEARDOWN(injection)
{
}

TEST_F_TIMEOUT(injection, each_request_fails_whole_or_succeeds_whole, 3 * watchdog_seconds())
{
	struct tally tally = {};

	for (char *effect; (effect = effect_of(tally.requests)); tally.requests++) {
		for (unsigned int nth = 1; try_fault(tally.requests, nth, effect, &tally); nth++)
			;
		free(effect);
	}
	TH_LOG("%u faults in %u requests: %u ENOMEM, %u EFAULT, %u survived", tally.faults,
	       tally.requests, tally.no_memory, tally.bad_copy, tally.survived);
	EXPECT_GT(tally.no_memory, 0);
	EXPECT_GE(tally.bad_copy, tally.requests);
}

TEST_F(injection, opening_fails_cleanly)
{
	unsigned int failures = 0;
	bool injected = true;

	for (unsigned int nth = 1; injected; nth++) {
		struct tessera_peer_args list = { .flags = TESSERA_GET_NEXT };
		int peer;

		arm_fault(nth);
		peer = open(TESSERA_DEVICE, O_RDWR);
		injected = disarm_fault();
		if (peer < 0) {
			failures++;
			peer = open_peer();
		}
		ASSERT_EQ(0, issue(peer, TESSERA_IOC_PEER_GET, &list));
		EXPECT_EQ(peer_id(peer), list.peer);
		EXPECT_EQ(-ESRCH, issue(peer, TESSERA_IOC_PEER_GET, &list));
		close(peer);
	}
	EXPECT_GT(failures, 0);
}

TEST_F(injection, closing_needs_no_memory)
{
	bool injected = true;

	for (unsigned int nth = 1; injected; nth++) {
		struct request request;
		struct scene scene;

		ASSERT_TRUE(open_scene(&scene, &request, 0));
		arm_fault(nth);
		close(scene.server);
		injected = disarm_fault();
		scene.server = -1;
		EXPECT_EQ(EOWNERDEAD, outcome(scene.client, 1));
		EXPECT_EQ(TESSERA_MSG_DEAD, next_message(scene.client).header.kind);
		close_scene(&scene);
	}
}

TEST_F(injection, a_refusal_for_a_full_share_fails_cleanly)
{
	bool injected = true;

	connect_client();
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 1));
	ASSERT_EQ(0, send_post(client, handle));
	for (unsigned int nth = 1; injected; nth++) {
		__u64 copy = derive(client, handle, SAME);
		int result;

		arm_fault(nth);
		result = send_post(client, copy, .flags = TESSERA_XFER_SEND_NOWAIT);
		injected = disarm_fault();
		EXPECT_TRUE(result == -EAGAIN ||
			    (injected && (result == -ENOMEM || result == -EFAULT)));
		EXPECT_EQ(result == -EAGAIN ? 0 : POLLOUT, poll_events(client));
		ASSERT_EQ(0, release_handle(client, copy));
		EXPECT_EQ(POLLOUT, poll_events(client));
	}
}

TEST_HARNESS_MAIN
