// SPDX-License-Identifier: GPL-2.0-only
/* Fair shares as a program meets them, and the seven errors. */
#include <inttypes.h>

#include "support/harness.h"

enum {
	ECHO,
	FLOOD
};

/* Keeps the first one-way message open, so that all later ones pile up behind it. */
static int echo_or_stall(struct tessera_message *message)
{
	if (message->method == ECHO)
		return echo(message);
	tessera_defer(message);
	return 0;
}

static void flood(uint64_t server)
{
	int error;

	do {
		error = tessera_try_post(conn, server, FLOOD, request);
	} while (!error);
	must_equal(-EAGAIN, error);
}

static _Noreturn void flood_as_alice(const struct server *server, int full)
{
	const struct tessera_failure *failure = tessera_last_failure();
	struct tessera_quota quota;
	char sentence[128];
	uint64_t handle;

	become_user(ALICE);
	connect_process();
	handle = look_up(server->name);
	must_equal(0, post(handle, FLOOD));
	check_echo(handle, 1);
	flood(handle);
	must_equal(0, tessera_quota_get(conn, TESSERA_RES_POST_MESSAGES, handle, &quota));
	must(quota.limit == 4096 && quota.used == quota.limit);
	must(failure->over_quota && failure->resource == TESSERA_RES_POST_MESSAGES);
	must(failure->limit == quota.limit && failure->used == quota.used);
	snprintf(sentence, sizeof(sentence),
		 "over quota for queued one-way messages: the limit is %" PRIu64 ", with %" PRIu64
		 " in use",
		 quota.limit, quota.used);
	must(!strcmp(sentence, tessera_strerror(-EAGAIN)));
	open_gate(full);
	for (;;)
		flood(handle);
}

TEST_F(root, flood_by_one_user_stops_only_that_user)
{
	struct server server = { .handler = echo_or_stall };
	const int full = make_gate();
	pid_t alice, bob;

	start_server(&server);
	if (in_child(&alice))
		flood_as_alice(&server, full);
	wait_at_gate(full);
	if (in_child(&bob)) {
		uint64_t handle;

		become_user(BOB);
		connect_process();
		handle = look_up(server.name);
		for (size_t i = 0; i < 100; i++) {
			check_echo(handle, i * i * 10);
			must_equal(0, tessera_try_post(conn, handle, FLOOD, request));
		}
		_exit(0);
	}
	join_child(bob);
	kill_child(alice);
}

static int ignore(struct tessera_message *message)
{
	return 0;
}

static bool is_writable(void)
{
	struct pollfd events = { .fd = tessera_fd(conn), .events = POLLOUT };

	return poll(&events, 1, 0);
}

TEST_F(user, poll_says_when_a_full_share_has_drained)
{
	const uint64_t token = make_token(ignore).handle;

	ASSERT_EQ(0, tessera_quota_set(conn, TESSERA_RES_POST_MESSAGES, 8));
	flood(token);
	EXPECT_SAYS(-EAGAIN, "the limit is 8, with 8 in use");
	EXPECT_FALSE(is_writable());
	EXPECT_EQ(-ETIMEDOUT, tessera_post(conn, token, 0, request, tessera_deadline_in(1)));
	EXPECT_EQ(8, tessera_dispatch(conn, 100));
	EXPECT_TRUE(is_writable());
}

TEST_F(user, blocked_sender_goes_on_through_signals_and_loses_nothing)
{
	const int connected = make_gate();
	pid_t sender;

	ASSERT_EQ(0, tessera_quota_set(conn, TESSERA_RES_POST_MESSAGES, 8));
	ASSERT_EQ(0, tessera_publish(conn, "sink", make_token(ignore).handle));
	if (in_child(&sender)) {
		uint64_t sink;

		catch_signal(SIGUSR1, 0);
		connect_process();
		sink = look_up("sink");
		open_gate(connected);
		for (int i = 0; i < 20; i++)
			must_equal(0, post(sink, 0));
		_exit(signals_caught() != 1);
	}
	wait_at_gate(connected);
	wait_until_blocked(sender);
	EXPECT_EQ(8, own_peer().n_queued);
	ASSERT_EQ(0, kill(sender, SIGUSR1));
	for (int i = 0; i < 20; i++)
		ASSERT_EQ(0, tessera_serve_one(conn, TESSERA_FOREVER));
	join_child(sender);
	EXPECT_EQ(0, tessera_dispatch(conn, 100));
}

TEST_F(user, limits_on_a_connection_give_their_limit_and_use)
{
	const uint64_t token = make_token(NULL).handle;
	struct tessera_ref refused;

	ASSERT_EQ(0, tessera_quota_set(conn, TESSERA_RES_HANDLES, 2));
	ASSERT_EQ(0, tessera_quota_set(conn, TESSERA_RES_WATCHES, 1));
	ASSERT_EQ(0, tessera_watch(conn, make_token(NULL).handle, keep_notice, NULL));
	EXPECT_EQ(-EDQUOT, tessera_token_create(conn, &(struct tessera_token_spec){}, &refused));
	EXPECT_SAYS(-EDQUOT, "handles: the limit is 2, with 2 in use");
	EXPECT_EQ(-EDQUOT, tessera_watch(conn, token, keep_notice, NULL));
	EXPECT_SAYS(-EDQUOT, "watches: the limit is 1, with 1 in use");
}

TEST_F(user, seven_errors_have_seven_sentences)
{
	const uint64_t server = serve_in_child(echo_or_stall), dead = make_token(echo).handle;
	uint64_t revoked, mute;

	ASSERT_EQ(0, tessera_derive(conn, server, SAME, &revoked));
	ASSERT_EQ(0, tessera_revoke(conn, server, 0));
	ASSERT_EQ(0, tessera_derive(conn, server, TESSERA_RIGHT_GIVE, &mute));
	ASSERT_EQ(0, tessera_token_drop(conn, dead, 0));

	tessera_reserve_bytes(request, TESSERA_MAX_DATA + 1);
	EXPECT_EQ(-EMSGSIZE, call(server, ECHO));
	EXPECT_SAYS(-EMSGSIZE, "too large");
	EXPECT_EQ(-EOWNERDEAD, call(dead, ECHO));
	EXPECT_SAYS(-EOWNERDEAD, "is dead");
	EXPECT_EQ(-EKEYREVOKED, call(revoked, ECHO));
	EXPECT_SAYS(-EKEYREVOKED, "revoked");
	EXPECT_EQ(-ETIMEDOUT, call_until(server, FLOOD, tessera_deadline_in(1)));
	EXPECT_SAYS(-ETIMEDOUT, "deadline");
	EXPECT_EQ(-EACCES, call(mute, ECHO));
	EXPECT_SAYS(-EACCES, "lacks the right");
	EXPECT_EQ(-ENOENT, call(mute + 1000, ECHO));
	EXPECT_SAYS(-ENOENT, "no such handle");

	ASSERT_EQ(0, tessera_quota_set(conn, TESSERA_RES_CALLS, 1));
	ASSERT_EQ(0, tessera_call_start(conn, server, FLOOD, request,
					tessera_parcel_new(conn, NULL), TESSERA_FOREVER));
	EXPECT_EQ(-EDQUOT, call(server, ECHO));
	EXPECT_SAYS(-EDQUOT, "over quota for calls in flight: the limit is 1, with 1 in use");
}

TEST_F(user, every_enum_value_has_a_word)
{
	for (int i = 0; i <= TESSERA_RES_TABLE_OBJECTS; i++)
		EXPECT_STRNE(tessera_resource_name(-1), tessera_resource_name(i));
	for (int i = 0; i <= TESSERA_REFUSED_DISPLAY_SLOT; i++)
		EXPECT_STRNE(tessera_refusal_name(-1), tessera_refusal_name(i));
	for (int i = TESSERA_EVENT_MADE; i <= TESSERA_EVENT_CLOSED; i++)
		EXPECT_STRNE(tessera_event_name(0), tessera_event_name(i));
	EXPECT_STREQ("unknown error", tessera_strerror(INT32_MIN));
}

TEST_HARNESS_MAIN
