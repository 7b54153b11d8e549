// SPDX-License-Identifier: GPL-2.0-only
/* Names: who may have one, how long it lasts, and waiting for it. */
#include <sched.h>

#include "support/harness.h"

static int publish(const char *name)
{
	return tessera_publish(conn, name, make_token(echo).handle);
}

static int find(const char *name)
{
	uint64_t handle;

	return tessera_lookup(conn, name, &handle);
}

static struct tessera_peer_args registry_peer(void)
{
	struct tessera_peer_args first = {};

	must_equal(1, tessera_peer_next(conn, &first));
	return first;
}

TEST_F(user, name_lasts_until_it_is_withdrawn_or_its_token_ends)
{
	const struct tessera_ref token = make_token(echo);
	struct tessera_describe_args info = {};

	EXPECT_EQ(-ESRCH, find("name"));
	EXPECT_SAYS(-ESRCH, "nobody has published 'name'");
	ASSERT_EQ(0, tessera_publish(conn, "name", token.handle));
	EXPECT_EQ(0, tessera_publish(conn, "name", token.handle));
	EXPECT_EQ(-EEXIST, publish("name"));
	ASSERT_EQ(0, tessera_describe(conn, look_up("name"), &info));
	EXPECT_EQ(token.id, info.token);
	EXPECT_EQ(TESSERA_RIGHT_CALL | TESSERA_RIGHT_GIVE, info.rights);

	EXPECT_EQ(0, tessera_unpublish(conn, "name"));
	EXPECT_EQ(-ESRCH, tessera_unpublish(conn, "name"));
	check_echo(info.handle, 1);

	ASSERT_EQ(0, tessera_publish(conn, "name", token.handle));
	ASSERT_EQ(0, tessera_revoke(conn, token.handle, 0));
	EXPECT_EQ(-ESRCH, find("name"));
	ASSERT_EQ(0, tessera_publish(conn, "name", token.handle));
	ASSERT_EQ(0, tessera_token_drop(conn, token.handle, 0));
	EXPECT_EQ(-ESRCH, find("name"));
	EXPECT_EQ(-EINVAL, tessera_publish(conn, "name", token.handle));
	EXPECT_EQ(1, registry_peer().n_handles);
}

TEST_F(user, bad_names_are_refused)
{
	static const char *const bad[] = { "", "a b", "a*", "a\n", "\033[m", "caf\xc3\xa9" };
	char longest[TESSERA_MAX_NAME + 2] = {};

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(-EINVAL, publish(bad[i]));
	EXPECT_EQ(-EINVAL, publish(memset(longest, 'a', TESSERA_MAX_NAME + 1)));
	EXPECT_EQ(0, publish(longest + 1));
	EXPECT_EQ(-ENOENT, tessera_publish(conn, "null", 0));
}

TEST_F(user, names_are_listed_in_order)
{
	struct tessera_name entry = {};

	ASSERT_EQ(0, publish("b"));
	ASSERT_EQ(0, publish("c"));
	ASSERT_EQ(0, publish("a"));
	for (char expected[] = "a"; *expected <= 'c'; ++*expected) {
		ASSERT_EQ(1, tessera_name_next(conn, &entry));
		EXPECT_STREQ(expected, entry.name);
		EXPECT_EQ(getpid(), entry.pid);
	}
	EXPECT_EQ(0, tessera_name_next(conn, &entry));
}

static pid_t start_waiting(const char *name)
{
	const uint64_t n_open = registry_peer().n_open, n_watches = registry_peer().n_watches;
	pid_t waiter;

	if (in_child(&waiter)) {
		connect_process();
		must_equal(0, post(look_up(name), 0));
		_exit(0);
	}
	while (registry_peer().n_watches == n_watches || registry_peer().n_open == n_open)
		relax();
	return waiter;
}

TEST_F(user, waiters_get_the_name_when_it_appears)
{
	const pid_t first = start_waiting("late"), second = start_waiting("late");
	const pid_t other = start_waiting("never");

	ASSERT_EQ(0, publish("late"));
	join_child(first);
	join_child(second);
	EXPECT_EQ(2, tessera_dispatch(conn, 10));
	kill_child(other);
}

TEST_F(user, wait_that_ends_early_leaves_nothing_behind)
{
	uint64_t handle;

	kill_child(start_waiting("never"));
	EXPECT_EQ(-ETIMEDOUT,
		  tessera_lookup_wait(conn, "never", tessera_deadline_in(100), &handle));
	EXPECT_SAYS(-ETIMEDOUT, "before 'never' was published");
	EXPECT_EQ(0, own_peer().n_handles);
	while (registry_peer().n_handles != 1 || registry_peer().n_open)
		relax();
}

TEST_F(root, one_user_cannot_take_anothers_name)
{
	struct tessera_name entry;

	ASSERT_EQ(0, seteuid(ALICE));
	ASSERT_EQ(0, publish("alice"));
	ASSERT_EQ(0, seteuid(0));
	EXPECT_EQ(-EPERM, publish("alice"));
	ASSERT_EQ(0, seteuid(BOB));
	EXPECT_EQ(-EPERM, publish("alice"));
	EXPECT_SAYS(-EPERM, "belongs to uid 61001");
	EXPECT_EQ(-EPERM, tessera_publish(conn, "alice", look_up("alice")));
	EXPECT_EQ(-EPERM, tessera_unpublish(conn, "alice"));
	ASSERT_EQ(0, tessera_name_get(conn, "alice", &entry));
	EXPECT_EQ(ALICE, entry.uid);
}

TEST_F(root, reserved_names_wait_for_their_user)
{
	ASSERT_EQ(0, seteuid(ALICE));
	EXPECT_EQ(-EPERM, publish(RESERVED_NAME));
	EXPECT_SAYS(-EPERM, "reserved for uid 61002");
	EXPECT_EQ(-EPERM, publish(RESERVED_NAME ".x"));
	EXPECT_EQ(0, publish(RESERVED_NAME "x"));
	EXPECT_EQ(0, publish(RESERVED_NAME ".alice.x"));
	ASSERT_EQ(0, seteuid(0));
	ASSERT_EQ(0, seteuid(BOB));
	EXPECT_EQ(0, publish(RESERVED_NAME));
	EXPECT_EQ(0, publish(RESERVED_NAME ".x"));
	EXPECT_EQ(-EPERM, publish(RESERVED_NAME ".alice.y"));
}

TEST_F(root, names_are_bounded_for_each_user)
{
	const uint64_t token = make_token(echo).handle;
	char name[16];

	for (int i = 0; i < TESSERA_MAX_USER_NAMES; i++) {
		snprintf(name, sizeof(name), "%d", i);
		ASSERT_EQ(0, tessera_publish(conn, name, token));
	}
	EXPECT_EQ(-EDQUOT, publish("more"));
	EXPECT_SAYS(-EDQUOT, "the limit is 1024, with 1024 in use");
	ASSERT_EQ(0, tessera_unpublish(conn, "7"));
	EXPECT_EQ(0, publish("more"));
	ASSERT_EQ(0, seteuid(ALICE));
	EXPECT_EQ(0, publish("alice"));
}

/* Speaks the protocol itself, since the library has no wait that does not block. */
static struct tessera_parcel *begin_wait(uint64_t token)
{
	static const struct tessera_interface interface = { .name = "tessera.Registry" };
	struct tessera_parcel *question = tessera_parcel_new(conn, &interface);
	struct tessera_parcel *answer = tessera_parcel_new(conn, NULL);
	static struct tessera_handle_args registry;

	if (!registry.handle)
		must_equal(0, tessera_ioctl(conn, TESSERA_IOC_REGISTRY_GET, &registry));
	tessera_write_string(question, "late");
	tessera_give_token(question, token, SAME);
	must_equal(0,
		   tessera_call_start(conn, registry.handle, 4, question, answer, TESSERA_FOREVER));
	tessera_parcel_free(question);
	return answer;
}

TEST_F(user, waits_are_bounded_for_each_user)
{
	const uint64_t token = make_token(NULL).handle;

	for (int i = 0; i < TESSERA_MAX_USER_WAITS; i++)
		begin_wait(token);
	EXPECT_EQ(-EDQUOT, tessera_call_wait(begin_wait(token)));
	EXPECT_SAYS(-EDQUOT, "waits for a name: the limit is 1024, with 1024 in use");
	EXPECT_EQ(0, publish("other"));
}

TEST_F(root, many_users_cannot_crowd_out_a_reserved_name)
{
	const uint64_t token = make_token(echo).handle;
	char name[16];

	for (int i = 0; i < TESSERA_MAX_NAMES; i++) {
		if (i % TESSERA_MAX_USER_NAMES == 0)
			ASSERT_EQ(0, seteuid(0) || seteuid(CAROL + i / TESSERA_MAX_USER_NAMES));
		snprintf(name, sizeof(name), "%05d", i);
		ASSERT_EQ(0, tessera_publish(conn, name, token));
	}
	ASSERT_EQ(0, seteuid(0) || seteuid(BOB));
	EXPECT_EQ(-EDQUOT, publish("more"));
	EXPECT_SAYS(-EDQUOT, "all names and waits");
	EXPECT_EQ(0, publish(RESERVED_NAME));
}

TEST_F(user, each_domain_has_its_own_registry_which_its_host_can_use)
{
	ASSERT_EQ(0, publish("outer"));
	EXPECT_EQ(-EBUSY, tessera_registry_host(conn, NULL));

	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	connect_process();
	EXPECT_EQ(-ECONNREFUSED, find("outer"));
	EXPECT_SAYS(-ECONNREFUSED, "no registry");
	ASSERT_EQ(0, tessera_registry_host(conn, NULL));
	EXPECT_EQ(-ESRCH, find("outer"));
	ASSERT_EQ(0, publish("inner"));
	check_echo(look_up("inner"), 1);
	tessera_close(conn);

	connect_process();
	drop_capabilities();
	EXPECT_EQ(-EPERM, tessera_registry_host(conn, NULL));
	EXPECT_SAYS(-EPERM, "CAP_NET_ADMIN");
}

TEST_HARNESS_MAIN
