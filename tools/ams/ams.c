// SPDX-License-Identifier: MIT
#include "ams/ams.h"

#include <stdlib.h>
#include <string.h>

#include "ams/activities.h"
#include "ams/death.h"
#include "ams/displays.h"
#include "ams/lifecycle.h"
#include "ams/outbox.h"
#include "ams/packages.h"
#include "ams/processes.h"
#include "ams/stack.h"
#include "ams/tasks.h"
#include "ams/waits.h"
#include "util/log.h"

static void set_up(struct ams *ams)
{
	const char *permissions[__builtin_popcount(PERMISSIONS_ALL)];
	struct package_info system = {
		.name = PACKAGE_SYSTEM,
		.uid = PACKAGE_SYSTEM_UID,
		.target_sdk = PACKAGE_DEFAULT_SDK,
		.permissions = permissions,
	};

	*globals_edit(ams) = (struct globals_image){
		.next_uid = PACKAGE_FIRST_UID,
		.timeouts[AM_TIMEOUT_PAUSE] = 500 * NS_PER_MS,
		.timeouts[AM_TIMEOUT_IDLE] = 10 * NS_PER_S,
		.timeouts[AM_TIMEOUT_STOP] = 11 * NS_PER_S,
		.timeouts[AM_TIMEOUT_DESTROY] = 10 * NS_PER_S,
		.timeouts[AM_TIMEOUT_ATTACH] = 10 * NS_PER_S,
	};
	for (uint32_t bit = 1; bit & PERMISSIONS_ALL; bit <<= 1)
		permissions[system.n_permissions++] = permission_name(bit);
	package_install(ams, &system);
	display_add(ams, DEFAULT_DISPLAY, NULL);
}

static uint64_t rank_of(const struct store_value *value)
{
	if (value->kind == KIND_TASK)
		return ((const struct task_image *)value->data)->order;
	if (value->kind == KIND_ACTIVITY)
		return ((const struct activity_image *)value->data)->position;
	return value->id;
}

static int compare_for_loading(const void *left_item, const void *right_item)
{
	const struct store_value *left = left_item;
	const struct store_value *right = right_item;

	if (left->kind != right->kind)
		return left->kind < right->kind ? -1 : 1;
	return (rank_of(left) > rank_of(right)) - (rank_of(left) < rank_of(right));
}

static void load_value(struct ams *ams, const struct store_value *value)
{
	switch (value->kind) {
	case KIND_GLOBALS:
		memcpy(&ams->saved, value->data, sizeof(ams->saved));
		break;
	case KIND_PACKAGE:
		package_load(ams, value->id, value->data);
		break;
	case KIND_COMPONENT:
		component_load(ams, value->id, value->data);
		break;
	case KIND_PROCESS:
		process_load(ams, value->id, value->data);
		break;
	case KIND_DISPLAY:
		display_load(ams, value->id, value->data);
		break;
	case KIND_TASK:
		task_load(ams, value->id, value->data);
		break;
	default:
		activity_load(ams, value->id, store_get(ams->store, KIND_ORIGIN, value->id, NULL),
			      value->data);
	}
}

void ams_init(struct ams *ams, struct store *store, struct timers *timers, struct port *port)
{
	size_t n_values;
	struct store_value *values = store_list(store, KIND_GLOBALS, KIND_ACTIVITY, &n_values);

	*ams = (struct ams){ .store = store, .timers = timers, .port = port };
	TAILQ_INIT(&ams->packages);
	TAILQ_INIT(&ams->displays);
	TAILQ_INIT(&ams->unsettled);
	TAILQ_INIT(&ams->edited_tasks);
	TAILQ_INIT(&ams->edited_activities);
	TAILQ_INIT(&ams->waits);
	ams->outbox = outbox_new(ams);
	if (n_values)
		qsort(values, n_values, sizeof(*values), compare_for_loading);
	else
		set_up(ams);
	for (size_t i = 0; i < n_values; i++)
		load_value(ams, &values[i]);
	free(values);
}

void ams_deinit(struct ams *ams)
{
	struct activity *activity;

	waits_answer(ams, true);
	outbox_free(ams->outbox);
	while ((activity = activities_first(ams)))
		activity_unload(ams, activity);
	while (!TAILQ_EMPTY(&ams->displays)) {
		struct display *display = TAILQ_FIRST(&ams->displays);

		while (!TAILQ_EMPTY(&display->tasks))
			task_unload(ams, TAILQ_FIRST(&display->tasks));
		display_unload(ams, display);
	}
	while (!TAILQ_EMPTY(&ams->packages)) {
		struct package *package = TAILQ_FIRST(&ams->packages);

		while (!TAILQ_EMPTY(&package->processes))
			process_unload(ams, TAILQ_FIRST(&package->processes));
		package_unload(ams, package);
	}
	map_deinit(&ams->map);
}

void ams_timer_expired(struct ams *ams, uint16_t kind, uint64_t id)
{
	if (kind == AM_TIMEOUT_ATTACH)
		death_before_attach(ams, map_get(&ams->map, KIND_PROCESS, id));
	else if (kind != TIMER_BACKLOG)
		lifecycle_timed_out(ams, activity_find(ams, id), kind);
}

void ams_process_exited(struct ams *ams, uint64_t id, int wait_status)
{
	struct process *process = map_get(&ams->map, KIND_PROCESS, id);

	if (process)
		death_of_process(ams, process, death_from_status(wait_status));
}

bool ams_save(struct ams *ams)
{
	bool changed;

	stacks_settle(ams);
	changed = ams->edited || !TAILQ_EMPTY(&ams->edited_activities);
	activities_save(ams);
	tasks_save(ams);
	if (ams->edited)
		store_put(ams->store, KIND_GLOBALS, 0, &ams->saved, sizeof(ams->saved));
	ams->edited = false;
	return changed;
}

void ams_flush(struct ams *ams)
{
	struct outbox_failure failure;

	while (!outbox_flush(ams, &failure)) {
		struct process *process = failure.process;

		log_warning("cannot %s process %s: %s", process->saved.pid ? "reach" : "start",
			    process->saved.name, tessera_strerror(failure.error));
		outbox_add(ams, EFFECT_KILL_PROCESS, process->id);
		death_of_process(ams, process, DEATH_CRASHED);
		ams_save(ams);
		store_commit(ams->store);
	}
	waits_answer(ams, false);
}

void ams_commit(struct ams *ams)
{
	ams_save(ams);
	store_commit(ams->store);
	ams_flush(ams);
}
