// SPDX-License-Identifier: GPL-2.0-only
/* The player when things go wrong around it, who may talk to it, and what it can complete. */
#include "cli/scenario/completion.h"
#include "init/harness.h"
#include "runner/session.h"

#define SHORT_PATIENCE 1

FIXTURE(player)
{
	struct session session;
	struct stage *stage;
	pid_t app;
};

FIXTURE_SETUP(player)
{
	if (!system_may_start())
		SKIP(return, "needs root");
	session_open(&self->session);
	session_play(&self->session, "package com.example.mail");
	session_play(&self->session, "activity com.example.mail/.Inbox");
	session_play(&self->session, "start inbox com.example.mail/.Inbox");
	self->stage = &self->session.player.stage;
	self->app = self->session.player.cast.actors->process.pid;
}

FIXTURE_TEARDOWN(player)
{
	if (self->stage)
		session_close(&self->session);
}

/* On a slow machine something else may be found stuck first, so only the verdict is compared. */
TEST_F(player, a_stopped_app_fails_the_step)
{
	kill(self->app, SIGSTOP);
	self->stage->patience = SHORT_PATIENCE;
	ASSERT_FALSE(session_try(&self->session, "dialog ask context=inbox"));
	EXPECT_HAS(self->stage->failure.problem, "stuck: ");
	EXPECT_STREQ("dialog ask context=inbox", self->stage->failure.step->text);
}

TEST_F(player, a_stopped_daemon_fails_the_step)
{
	kill(self->stage->status.daemons[DAEMON_AMS].pid, SIGSTOP);
	self->stage->patience = SHORT_PATIENCE;
	ASSERT_FALSE(session_try(&self->session, "back"));
	EXPECT_HAS(self->stage->failure.problem, "stuck: a daemon has not answered for 1 s");
}

TEST_F(player, a_daemon_that_crashes_fails_the_case)
{
	struct system_status status;

	kill(self->stage->status.daemons[DAEMON_WMS].pid, SIGABRT);
	do {
		relax();
		ASSERT_EQ(0, system_status(self->session.system, &status));
	} while (!status.daemons[DAEMON_WMS].n_restarts);
	session_play(&self->session, "dialog ask context=inbox");
	ASSERT_FALSE(player_finish(&self->session.player));
	EXPECT_HAS(self->stage->failure.problem, "wms was killed by SIGABRT");
}

TEST_F(player, an_app_that_dies_unbidden_is_noticed)
{
	struct tessera_peer_args peer;
	uint64_t id = self->session.player.cast.actors->peer;

	kill(self->app, SIGKILL);
	while (!tessera_peer_get(self->stage->conn, id, &peer))
		relax();
	session_play(&self->session, "clear");
	session_play(&self->session, "expect state inbox: gone");
	session_play(&self->session, "expect windows 0: -");
}

static int call(struct tessera_conn *conn, const char *name,
		const struct tessera_interface *interface, uint32_t method)
{
	struct tessera_parcel *request = tessera_parcel_new(conn, interface);
	uint64_t handle;

	must(!tessera_lookup(conn, name, &handle));
	return tessera_call(conn, handle, method, request, NULL, TESSERA_FOREVER);
}

/* The outsider has the scripted app's own uid. */
TEST_F(player, only_the_scripted_app_is_heard)
{
	struct tessera_conn *conn;
	pid_t child;

	if (in_child(&child)) {
		become_user(PACKAGE_FIRST_UID);
		must(!tessera_open(&conn));
		for (uint32_t method = RUNNER_HELLO; method <= RUNNER_IDLE; method++)
			must_equal(-EPERM, call(conn, RUNNER_NAME, &runner_interface, method));
		_exit(0);
	}
	for (uint32_t method = RUNNER_HELLO; method <= RUNNER_IDLE; method++)
		ASSERT_EQ(0, tessera_serve_one(self->stage->conn, TESSERA_FOREVER));
	join_child(child);
	session_play(&self->session, "expect calls inbox: onCreate onStart onResume");
}

TEST_F(player, an_app_can_neither_pose_as_the_runner_nor_steer_another)
{
	struct tessera_token_spec spec = { .name = "runner" };
	char name[SCRIPTED_NAME_SIZE];
	struct tessera_conn *conn;
	struct tessera_ref token;
	uint64_t handle;
	pid_t child;

	snprintf(name, sizeof(name), SCRIPTED_NAME_FORMAT, self->app);
	ASSERT_EQ(0, tessera_token_drop(self->stage->conn, self->session.player.cast.token, 0));
	if (in_child(&child)) {
		become_user(PACKAGE_FIRST_UID);
		must(!tessera_open(&conn) && !tessera_token_create(conn, &spec, &token));
		must(!tessera_lookup_wait(conn, name, TESSERA_FOREVER, &handle));
		must_equal(-EPERM, tessera_publish(conn, RUNNER_NAME, token.handle));
		must_equal(-EPERM, call(conn, name, &scripted_interface, SCRIPTED_BECKON));
		_exit(0);
	}
	join_child(child);
}

TEST_F(player, each_kind_of_word_is_completed)
{
	static const char *const cases[][2] = {
		{ "di", "display |dialog |" },
		{ "EXPECT w", "windows |" },
		{ "expect state ", "inbox: |" },
		{ "expect state inbox: ST", "STOPPING |STOPPED |" },
		{ "expect order i", "inbox.|" },
		{ "expect order inbox.onP", "onPause |" },
		{ "start x com", "com.example.mail/.Inbox |" },
		{ "start x a/.B from=inbox f", "flags=|" },
		{ "start x a/.B flags=NEW_TASK,clear_to", "CLEAR_TOP |" },
		{ "dialog d context=", "inbox |system |com.example.mail |" },
		{ "add w token=inbox.", "inbox.window |" },
		{ "add w type=WALL", "WALLPAPER |" },
		{ "on inbox onD", "onDestroy |" },
		{ "on inbox onDestroy fini", "finish |" },
		{ "back => Sec", "SecurityException |" },
		{ "install /proc/cpui", "/proc/cpuinfo |" },
		{ "nonsense ", "" },
	};
	struct pool *pool = &self->session.steps;

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct completion found = completion_find(pool, &self->session.player.names,
							  cases[i][0]);
		const char *words = "";

		for (const struct candidate *each = found.candidates; each; each = each->next)
			words = pool_print(pool, "%s%s%s|", words, each->word, each->ending);
		EXPECT_STREQ(cases[i][1], words);
	}
}

TEST_HARNESS_MAIN
