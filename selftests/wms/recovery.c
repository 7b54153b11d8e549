// SPDX-License-Identifier: GPL-2.0-only
/* WMS is killed, between requests and at each system call within them, and nothing is lost. */
#include <pthread.h>
#include <stdatomic.h>
#include <sys/ptrace.h>

#include "wms/harness.h"

static struct system_status status_now(void)
{
	struct system_status status;

	must_equal(0, system_status(world.system, &status));
	return status;
}

static void kill_wms(void)
{
	must_equal(0, system_kill_daemon(world.system, DAEMON_WMS));
}

TEST_F(wms, policy_and_timers_go_on)
{
	struct actor *old = actor_new((struct wms_package){ "old", .target_sdk = 25 });
	struct actor *bars = actor_new((struct wms_package){ "bars", 0, 0, PERMISSIONS_ALL });
	struct wms_window first = { .type = TESSERA_TYPE_SYSTEM_ALERT };
	struct wms_refusals kept;
	char *before;

	ASSERT_EQ(0, wms_add_display(&world.wms, &(struct wms_display){ 2, true, old->uid }));
	actor_add(bars, "first", &first);
	ADD(bars, "bar", .type = TESSERA_TYPE_STATUS_BAR);
	ADD(old, "toast", .type = TESSERA_TYPE_TOAST);
	ADD(mail, "mistake", .type = TESSERA_TYPE_APPLICATION);
	world_pass_time(3000);
	before = describe_state();

	kill_wms();
	EXPECT_STREQ(before, describe_state());
	ASSERT_EQ(0, wms_get_refusals(&world.wms, &kept));
	ASSERT_EQ(1, kept.n_refusals);
	EXPECT_STREQ(mail->verdict.explanation, kept.refusals[0].text);
	EXPECT_EQ(TESSERA_ADD_MULTIPLE_SINGLETON,
		  ADD(bars, "bar", .type = TESSERA_TYPE_STATUS_BAR));
	EXPECT_EQ(TESSERA_ADD_DUPLICATE_ADD, ADD(old, "second", .type = TESSERA_TYPE_TOAST));
	EXPECT_EQ(TESSERA_ADD_INVALID_DISPLAY, ADD(mail, "guest", .type = 2037, .display = 2));
	actor_remove(bars, first.client);
	world_pass_time(499);
	EXPECT_STREQ("toast *bar", stack_of(0));
	world_pass_time(1);
	kill_wms();
	EXPECT_STREQ("(toast) *bar", stack_of(0));
}

struct ambush {
	pid_t victim;
	unsigned int n_calls; /* that it lets the victim make */
	int ready;
	atomic_bool sprung;
};

static void *kill_and_wait(void *unused)
{
	kill_wms();
	return NULL;
}

/* Stops WMS as it enters a system call and has init kill it there, so that init does not back off. */
static void *spring_ambush(void *context)
{
	struct ambush *ambush = context;
	struct __ptrace_syscall_info call = { 0 };
	pid_t victim = ambush->victim;
	unsigned int n_calls = 0;
	pthread_t killer;
	int status;

	must_equal(0, ptrace(PTRACE_SEIZE, victim, 0, PTRACE_O_TRACESYSGOOD));
	must_equal(0, ptrace(PTRACE_INTERRUPT, victim, 0, 0));
	must_equal(victim, waitpid(victim, &status, __WALL));
	open_gate(ambush->ready);
	while (call.op != PTRACE_SYSCALL_INFO_ENTRY || n_calls++ < ambush->n_calls) {
		must_equal(0, ptrace(PTRACE_SYSCALL, victim, 0, 0));
		must_equal(victim, waitpid(victim, &status, __WALL));
		must(ptrace(PTRACE_GET_SYSCALL_INFO, victim, sizeof(call), &call) > 0);
	}
	ambush->sprung = true;
	must_equal(0, pthread_create(&killer, NULL, kill_and_wait, NULL));
	must_equal(victim, waitpid(victim, &status, __WALL));
	must(WIFSIGNALED(status));
	must_equal(0, pthread_join(killer, NULL));
	return NULL;
}

struct workload {
	struct actor *actor;
	struct tessera_ref inbox, key;
	uint64_t inbox_handle, key_handle;
};

static void prepare(struct workload *work)
{
	const struct tessera_token_spec inbox = { "mail/.Inbox" }, key = { "key" };

	work->actor = actor_clone(mail);
	must_equal(0, tessera_token_create(world.conn, &inbox, &work->inbox));
	must_equal(0, tessera_token_create(world.conn, &key, &work->key));
	work->inbox_handle = actor_give(work->actor, work->inbox.handle, TESSERA_RIGHTS_ALL);
	work->key_handle = actor_give(work->actor, work->key.handle, TESSERA_RIGHTS_ALL);
}

/* One of each request that changes something. */
static void run(struct workload *work)
{
	struct wms_app_token app = { work->inbox.handle, mail->uid, { TEST_TASK, 0, true }, true };
	struct wms_window main = { .type = 1, .layout_token = work->inbox_handle };
	struct wms_window show = { .type = TESSERA_TYPE_PRESENTATION };
	struct wms_window gone = { .type = TESSERA_TYPE_DREAM, .layout_token = work->key_handle };
	struct actor *actor = work->actor;
	uint64_t toast;

	must_equal(0, wms_add_display(&world.wms, &(struct wms_display){ 1 }));
	must_equal(0, wms_set_task(&world.wms, &(struct wms_task){ TEST_TASK }));
	must_equal(0, wms_add_app_token(&world.wms, &app));
	must_equal(0, actor_add(actor, "main", &main));
	must_equal(0, actor_add(actor, "show", &show));
	must_equal(0, ADD(actor, "menu", .type = 1000, .layout_token = main.client));
	must_equal(TESSERA_ADD_BAD_APP_TOKEN, ADD(actor, "mistake", .type = 2));
	act_as(actor);
	must_equal(0, wms_enqueue_toast(&actor->session, 0, TESSERA_TOAST_LONG, &toast));
	must_equal(0, ADD(actor, "toast", .type = TESSERA_TYPE_TOAST, .layout_token = toast));
	must_equal(0, wms_add_window_token(&world.wms, work->key.handle, TESSERA_TYPE_DREAM, 0));
	must_equal(0, actor_add(actor, "gone", &gone));
	must_equal(0, wms_remove_window_token(&world.wms, work->key.handle, 0));
	actor_remove(actor, gone.client);
	must_equal(0, wms_set_task(&world.wms, &(struct wms_task){ TEST_TASK, 1 }));
	app.state.visible = false;
	must_equal(0, wms_update_app_token(&world.wms, work->inbox.id, &app.state));
	must_equal(0, wms_remove_task(&world.wms, TEST_TASK));
}

static void clear_away(struct workload *work)
{
	actor_free(work->actor);
	must_equal(0, tessera_token_destroy(world.conn, work->inbox.handle, 0));
	must_equal(0, tessera_token_destroy(world.conn, work->key.handle, 0));
	must_equal(0, wms_remove_display(&world.wms, 1));
}

/* Returns whether the kill came during the workload. If not, it has come afterwards. */
static bool run_into_ambush(struct workload *work, unsigned int n_calls, int gate)
{
	struct ambush ambush = { status_now().daemons[DAEMON_WMS].pid, n_calls, gate };
	pthread_t tracer;
	bool sprung;

	must_equal(0, pthread_create(&tracer, NULL, spring_ambush, &ambush));
	wait_at_gate(gate);
	run(work);
	sprung = ambush.sprung;
	while (!ambush.sprung)
		must_equal(0, wms_remove_task(&world.wms, 0));
	must_equal(0, pthread_join(tracer, NULL));
	return sprung;
}

static size_t count_refusals(void)
{
	struct wms_refusals kept;
	size_t count;

	must_equal(0, wms_get_refusals(&world.wms, &kept));
	count = kept.n_refusals;
	wms_refusals_deinit(&kept);
	return count;
}

static uint64_t count_records(void)
{
	struct tessera_peer_args peer;

	must_equal(0, tessera_peer_get(world.conn, status_now().daemons[DAEMON_WMS].peer, &peer));
	return peer.n_records;
}

TEST_F(wms, a_kill_at_any_system_call_loses_nothing_and_repeats_nothing)
{
	char *empty = describe_state(), *full;
	uint64_t n_records = count_records();
	unsigned int n_kills = 0;
	int gate = make_gate();
	struct workload work;
	bool sprung = true;

	prepare(&work);
	run(&work);
	full = describe_state();
	ASSERT_STREQ("(main) (menu)", stack_of(1));
	clear_away(&work);

	for (; sprung; n_kills++) {
		size_t n_refusals = count_refusals();

		prepare(&work);
		sprung = run_into_ambush(&work, n_kills, gate);
		ASSERT_STREQ(full, describe_state())
		TH_LOG("after a kill at system call %u", n_kills);
		if (n_refusals < WMS_MAX_USER_REFUSALS)
			ASSERT_EQ(n_refusals + 1, count_refusals());
		clear_away(&work);
		ASSERT_STREQ(empty, describe_state());
		ASSERT_EQ(n_records, count_records());
	}
	TH_LOG("%u kills", n_kills);
	EXPECT_EQ(n_kills, status_now().daemons[DAEMON_WMS].n_restarts);
}

TEST_HARNESS_MAIN
