// SPDX-License-Identifier: MIT
/* Starting an activity, through the real init, daemons and app, until its window is added. */
#include "activity.h"

#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "android/activity_manager.h"
#include "bench.h"
#include "init/system.h"
#include "util/paths.h"

#define PACKAGE	    "tessera.bench"
#define N_STARTS    5
#define PATIENCE_MS 60000

struct stage {
	struct system *system;
	struct tessera_conn *conn;
	struct activity_manager am;
	uint64_t stopped_at;
	size_t n_activities;
};

static int on_stop(struct tessera_message *message)
{
	struct stage *stage = message->context;

	stage->stopped_at = tessera_read_u64(message->request);
	return 0;
}

static void set_up(struct stage *stage)
{
	static const struct tessera_service service = { &stopwatch_interface, on_stop };
	const struct tessera_token_spec spec = { "stopwatch", &service, stage };
	struct component_info components[] = { { .name = ".Root" }, { .name = ".Page" } };
	char *program = path_of_helper("tessera-bench-app");
	const struct package_info package = { .name = PACKAGE,
					      .program = program,
					      .uid = PACKAGE_ANY_UID,
					      .target_sdk = PACKAGE_DEFAULT_SDK,
					      .components = components,
					      .n_components = ARRAY_SIZE(components) };
	struct tessera_ref stopwatch;

	if (!program)
		err(EXIT_FAILURE, "tessera-bench-app");
	check(system_up(&(struct system_config){ .new_domain = true }, &stage->system),
	      "start init and the daemons, which takes root");
	stage->conn = system_conn(stage->system);
	check(tessera_token_create(stage->conn, &spec, &stopwatch), "make the stopwatch");
	check(tessera_publish(stage->conn, STOPWATCH_NAME, stopwatch.handle), "publish");
	check(am_connect(&stage->am, stage->conn), "find the activity manager");
	check(am_install_package(&stage->am, &package, NULL), "install the app");
	free(program);
}

/* Returns the time until the window was added. */
static uint64_t start(struct stage *stage)
{
	struct start_request request = { .request = ACTIVITY_NO_REQUEST,
					 .display = AM_ANY_DISPLAY };
	struct launch_report launch;
	struct start_result result;
	uint64_t started_at;

	/* Starting the task's root again would only bring the task to the front. */
	snprintf(request.intent.component, sizeof(request.intent.component), PACKAGE "/%s",
		 stage->n_activities ? ".Page" : ".Root");
	stage->stopped_at = 0;
	started_at = tessera_now();
	check(am_start_activity(&stage->am, &request, &result), "start an activity");
	if (result.outcome != START_SUCCESS ||
	    result.launch_state != (stage->n_activities ? LAUNCH_STATE_WARM : LAUNCH_STATE_COLD))
		errx(EXIT_FAILURE, "the start was not of the kind to be measured");
	while (!stage->stopped_at)
		check(tessera_serve_one(stage->conn, tessera_deadline_in(PATIENCE_MS)),
		      "wait for the window");
	check(am_wait_launched(&stage->am, result.top, &launch), "wait for the activity");
	stage->n_activities++;
	return stage->stopped_at - started_at;
}

static uint64_t start_cold(struct stage *stage)
{
	uint64_t best = UINT64_MAX;

	for (int i = 0; i < N_STARTS; i++) {
		settle();
		best = least(best, start(stage));
		check(am_force_stop(&stage->am, PACKAGE), "stop the app");
		check(system_await_quiet(stage->system, TESSERA_FOREVER),
		      "wait for the app to end");
		stage->n_activities = 0;
	}
	return best;
}

static uint64_t start_warm(struct stage *stage, size_t n_alive)
{
	uint64_t best = UINT64_MAX;

	while (stage->n_activities < n_alive)
		start(stage);
	for (int i = 0; i < N_STARTS; i++) {
		settle();
		best = least(best, start(stage));
		check(am_back(&stage->am, 0), "finish the activity");
		stage->n_activities--;
	}
	settle();
	return best;
}

void count_activities(void)
{
	const struct row cold = { "cold-start", 1, "tessera" };
	struct stage stage = {};

	if (results_want(cold)) {
		set_up(&stage);
		results_add(SHEET_INSTRUCTIONS, cold, "%" PRIu64, start_cold(&stage));
	}
	for (size_t n_alive = 10; n_alive <= 1000; n_alive *= 10) {
		const struct row warm = { "start-activity", n_alive, "tessera" };

		if (!results_want(warm))
			continue;
		if (!stage.system)
			set_up(&stage);
		results_add(SHEET_INSTRUCTIONS, warm, "%" PRIu64, start_warm(&stage, n_alive));
	}
	if (stage.system) {
		am_disconnect(&stage.am);
		check(system_down(stage.system), "bring the system down");
	}
}
