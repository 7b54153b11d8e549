// SPDX-License-Identifier: MIT
#include "ams/stage.h"

#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "driver/support/must.h"
#include "driver/support/process.h"

void stage_up(struct stage *stage)
{
	const struct system_config config = { .new_domain = true, .manual_clock = true };

	claim_failures();
	must_equal(0, system_up(&config, &stage->system));
	must_equal(0, am_connect(&stage->am, system_conn(stage->system)));
}

void stage_down(struct stage *stage)
{
	if (stage->system)
		must_equal(0, system_down(stage->system));
}

uid_t stage_install(const struct stage *stage, const char *package, const char *program)
{
	struct component_info components[] = {
		{ .name = ".Main" },
		{ .name = ".Single", .launch_mode = LAUNCH_SINGLE_TASK },
	};
	char *self = realpath("/proc/self/exe", NULL);
	char path[PATH_MAX];
	const struct package_info info = {
		.name = package,
		.program = path,
		.uid = PACKAGE_ANY_UID,
		.target_sdk = PACKAGE_DEFAULT_SDK,
		.components = components,
		.n_components = ARRAY_SIZE(components),
	};
	uid_t uid;

	must(self);
	snprintf(path, sizeof(path), "%s/%s", dirname(self), program);
	free(self);
	must_equal(0, am_install_package(&stage->am, &info, &uid));
	return uid;
}

int try_start(const struct activity_manager *am, const char *component, uint32_t flags,
	      struct start_result *result)
{
	struct start_request request = { .request = ACTIVITY_NO_REQUEST,
					 .display = AM_ANY_DISPLAY };

	must_equal(0, intent_init(&request.intent, component, flags, NULL));
	return am_start_activity(am, &request, result);
}

uint64_t stage_launch(const struct stage *stage, const char *component)
{
	struct launch_report report;
	struct start_result result;

	must_equal(0, try_start(&stage->am, component, 0, &result));
	must_equal(0, am_wait_launched(&stage->am, result.top, &report));
	must_equal(LAUNCH_END_DRAWN, report.end);
	return result.activity;
}

int stage_state(const struct stage *stage, uint64_t activity)
{
	const struct activity_entry *entry;
	struct activity_dump dump;
	int state;

	must_equal(0, am_dump_activities(&stage->am, &dump));
	entry = activity_dump_find(&dump, activity);
	state = entry ? (int)entry->state : STAGE_GONE;
	activity_dump_deinit(&dump);
	return state;
}

void stage_await(const struct stage *stage, uint64_t activity, int state)
{
	while (stage_state(stage, activity) != state)
		relax();
}

size_t count_activities(const struct activity_manager *am)
{
	struct activity_dump dump;
	size_t count = 0;

	must_equal(0, am_dump_activities(am, &dump));
	for (size_t i = 0; i < dump.n_displays; i++)
		for (size_t j = 0; j < dump.displays[i].n_tasks; j++)
			count += dump.displays[i].tasks[j].n_activities;
	activity_dump_deinit(&dump);
	return count;
}

pid_t stage_pid(const struct stage *stage, const char *package)
{
	pid_t pid;

	must_equal(0, am_start_process(&stage->am, package, NULL, &pid));
	return pid;
}

void stage_await_name(const struct stage *stage, const char *name)
{
	uint64_t handle;

	must_equal(0, tessera_lookup_wait(stage->am.conn, name, TESSERA_FOREVER, &handle));
}

bool in_stranger(pid_t *child, uid_t uid, struct activity_manager *am, uint64_t activity,
		 uint64_t *token)
{
	struct tessera_conn *conn;
	struct tessera_ref ref;

	if (!in_child(child))
		return false;
	must_equal(0, tessera_open(&conn));
	must_equal(0, am_connect(am, conn));
	if (activity) {
		must_equal(0, am_get_token(am, activity, &ref));
		*token = ref.handle;
	}
	become_user(uid);
	return true;
}
