// SPDX-License-Identifier: GPL-2.0-only
/* SIGKILL to the daemons while they work. TEST_KILLS and TEST_SEED change the run. */
#include "ams/harness.h"
#include "ams/relay.h"
#include "android/am_wire.h"
#include "android/wms_inspect.h"

#define N_RELAYS 2

static const char *const relays[N_RELAYS] = { "relay.one", "relay.two" };

static uint64_t start_relay(uint32_t display, const char *package)
{
	struct start_request request = { .request = ACTIVITY_NO_REQUEST, .display = display };
	struct start_result result;

	stage_install(&stage, package, "relay");
	must(component_join(package, ".Single", request.intent.component));
	must_equal(0, am_start_activity(admin, &request, &result));
	return result.activity;
}

/* Dies unless @package's process is still @pid, so that a failed check of its ends the wait. */
static void await_rest(const char *package, pid_t pid)
{
	struct tessera_name name;

	while (tessera_name_get(admin->conn, package, &name)) {
		must_equal(0, kill(pid, 0));
		relax();
	}
	must_equal(pid, name.pid);
}

TEST_F(ams, random_kills_lose_no_window_task_or_token)
{
	const struct tessera_token_spec spec = { .name = RELAY_STOP };
	unsigned int seed = number_from_environment("TEST_SEED", 1);
	uint64_t n_kills = number_from_environment("TEST_KILLS", 200);
	uint64_t bystander = stage_launch(&stage, POLITE_MAIN);
	struct wms_snapshot snapshot;
	struct system_status status;
	struct tessera_peer_args peer;
	uint64_t bases[N_RELAYS];
	struct tessera_ref stop;
	struct wms_client wms;
	pid_t pids[N_RELAYS];

	ASSERT_EQ(0, am_add_display(admin, 1, NULL));
	for (uint32_t i = 0; i < N_RELAYS; i++) {
		bases[i] = start_relay(i, relays[i]);
		stage_await(&stage, bystander, ACTIVITY_STOPPED);
		pids[i] = stage_pid(&stage, relays[i]);
	}
	for (uint64_t i = 0; i < n_kills; i++) {
		/* The delay only picks the moment; no result depends on it. */
		sleep_until(now() + rand_r(&seed) % (20 * MILLISECOND));
		ASSERT_EQ(0, system_kill_daemon(stage.system, rand_r(&seed) % N_DAEMONS));
	}
	ASSERT_EQ(0, tessera_token_create(admin->conn, &spec, &stop));
	ASSERT_EQ(0, tessera_publish(admin->conn, RELAY_STOP, stop.handle));
	for (size_t i = 0; i < N_RELAYS; i++)
		await_rest(relays[i], pids[i]);
	while (count_activities(admin) != N_RELAYS + 1)
		relax();

	ASSERT_EQ(0, wms_connect(&wms, admin->conn));
	ASSERT_EQ(0, wms_get_snapshot(&wms, &snapshot));
	EXPECT_EQ(N_RELAYS + 1, snapshot.n_tasks);
	EXPECT_EQ(bystander, snapshot.displays[0].tokens[0].token);
	for (size_t i = 0; i < N_RELAYS; i++) {
		const struct wms_display_info *display = &snapshot.displays[i];

		EXPECT_EQ(ACTIVITY_RESUMED, stage_state(&stage, bases[i]));
		EXPECT_EQ(i ? 1 : 2, display->n_tokens);
		ASSERT_EQ(2, display->n_windows);
		EXPECT_EQ(bases[i], display->windows[0].token);
		EXPECT_STREQ("dialog", display->windows[1].title);
		EXPECT_TRUE(display->windows[1].focused);
	}
	wms_snapshot_deinit(&snapshot);

	/* Beside the activities' tokens it has its service and init's control token. */
	ASSERT_EQ(0, system_status(stage.system, &status));
	ASSERT_EQ(0, tessera_peer_get(admin->conn, status.daemons[DAEMON_AMS].peer, &peer));
	EXPECT_EQ(N_RELAYS + 1 + 2, peer.n_records);
	EXPECT_EQ(n_kills,
		  status.daemons[DAEMON_AMS].n_restarts + status.daemons[DAEMON_WMS].n_restarts);
}

TEST_F(ams, a_call_that_is_repeated_after_a_crash_is_applied_once)
{
	struct tessera_parcel *request = am_request_new(admin);
	uint64_t below = stage_launch(&stage, POLITE_MAIN);
	uint64_t top = stage_launch(&stage, "polite/.Single");
	pid_t pid = stage_pid(&stage, PUPPET_POLITE);

	stage_await(&stage, below, ACTIVITY_STOPPED);
	kill(pid, SIGSTOP);
	tessera_write_u32(request, 0);
	ASSERT_EQ(0, tessera_call(admin->conn, admin->handle, AM_BACK, request, NULL,
				  TESSERA_FOREVER));
	ASSERT_EQ(0, system_kill_daemon(stage.system, DAEMON_AMS));
	ASSERT_EQ(0, am_call(admin, AM_BACK, request, NULL));
	kill(pid, SIGCONT);
	stage_await(&stage, top, STAGE_GONE);
	EXPECT_EQ(ACTIVITY_RESUMED, stage_state(&stage, below));
}

TEST_HARNESS_MAIN
