// SPDX-License-Identifier: MIT
#include "android/activity_dump.h"

#include <stdlib.h>

#include "android/am_wire.h"

void activity_entry_write(struct tessera_parcel *parcel, const struct activity_entry *entry)
{
	tessera_write_u64(parcel, entry->token);
	tessera_write_u64(parcel, entry->task);
	tessera_write_u64(parcel, entry->result_to);
	tessera_write_string(parcel, entry->component);
	tessera_write_string(parcel, entry->intent_component);
	tessera_write_string(parcel, entry->package);
	tessera_write_string(parcel, entry->process);
	tessera_write_string(parcel, entry->affinity);
	tessera_write_u32(parcel, entry->uid);
	tessera_write_u32(parcel, entry->launched_from_uid);
	tessera_write_i32(parcel, entry->pid);
	tessera_write_u32(parcel, entry->display);
	tessera_write_u32(parcel, entry->intent_flags);
	tessera_write_i32(parcel, entry->request);
	tessera_write_u32(parcel, entry->n_results);
	tessera_write_u32(parcel, entry->n_intents);
	tessera_write_u32(parcel, entry->launch_count);
	tessera_write_u32(parcel, entry->state);
	tessera_write_u32(parcel, entry->launch_mode);
	tessera_write_bool(parcel, entry->finishing);
	tessera_write_bool(parcel, entry->visible);
	tessera_write_bool(parcel, entry->idle);
	tessera_write_bool(parcel, entry->translucent);
	tessera_write_bool(parcel, entry->have_state);
}

static void activity_entry_read(struct tessera_parcel *parcel, struct activity_entry *entry)
{
	entry->token = tessera_read_u64(parcel);
	entry->task = tessera_read_u64(parcel);
	entry->result_to = tessera_read_u64(parcel);
	entry->component = tessera_read_string(parcel);
	entry->intent_component = tessera_read_string(parcel);
	entry->package = tessera_read_string(parcel);
	entry->process = tessera_read_string(parcel);
	entry->affinity = tessera_read_string(parcel);
	entry->uid = tessera_read_u32(parcel);
	entry->launched_from_uid = tessera_read_u32(parcel);
	entry->pid = tessera_read_i32(parcel);
	entry->display = tessera_read_u32(parcel);
	entry->intent_flags = tessera_read_u32(parcel);
	entry->request = tessera_read_i32(parcel);
	entry->n_results = tessera_read_u32(parcel);
	entry->n_intents = tessera_read_u32(parcel);
	entry->launch_count = tessera_read_u32(parcel);
	entry->state = wire_read_enum(parcel, ACTIVITY_RESTARTING_PROCESS);
	entry->launch_mode = wire_read_enum(parcel, LAUNCH_SINGLE_INSTANCE);
	entry->finishing = tessera_read_bool(parcel);
	entry->visible = tessera_read_bool(parcel);
	entry->idle = tessera_read_bool(parcel);
	entry->translucent = tessera_read_bool(parcel);
	entry->have_state = tessera_read_bool(parcel);
}

void process_entry_write(struct tessera_parcel *parcel, const struct process_entry *entry)
{
	tessera_write_string(parcel, entry->name);
	tessera_write_string(parcel, entry->package);
	tessera_write_u32(parcel, entry->uid);
	tessera_write_i32(parcel, entry->pid);
	tessera_write_u32(parcel, entry->n_activities);
	tessera_write_bool(parcel, entry->attached);
}

static void process_entry_read(struct tessera_parcel *parcel, struct process_entry *entry)
{
	entry->name = tessera_read_string(parcel);
	entry->package = tessera_read_string(parcel);
	entry->uid = tessera_read_u32(parcel);
	entry->pid = tessera_read_i32(parcel);
	entry->n_activities = tessera_read_u32(parcel);
	entry->attached = tessera_read_bool(parcel);
}

static void task_entry_read(struct tessera_parcel *parcel, struct task_entry *task)
{
	task->id = tessera_read_u64(parcel);
	task->affinity = tessera_read_string(parcel);
	task->root_component = tessera_read_string(parcel);
	task->activities = wire_read_list(parcel, sizeof(*task->activities), &task->n_activities);
	for (size_t i = 0; i < task->n_activities; i++)
		activity_entry_read(parcel, &task->activities[i]);
}

static void display_entry_read(struct tessera_parcel *parcel, struct display_entry *display)
{
	display->id = tessera_read_u32(parcel);
	display->rotation = tessera_read_u32(parcel);
	display->owner = tessera_read_optional_string(parcel);
	display->resumed = tessera_read_u64(parcel);
	display->tasks = wire_read_list(parcel, sizeof(*display->tasks), &display->n_tasks);
	for (size_t i = 0; i < display->n_tasks; i++)
		task_entry_read(parcel, &display->tasks[i]);
}

int am_dump_activities(const struct activity_manager *am, struct activity_dump *dump)
{
	struct tessera_parcel *parcel;
	int error = am_ask(am, AM_DUMP_ACTIVITIES, am_request_new(am), &parcel);

	*dump = (struct activity_dump){ .parcel = parcel };
	if (!error) {
		dump->displays = wire_read_list(parcel, sizeof(*dump->displays), &dump->n_displays);
		for (size_t i = 0; i < dump->n_displays; i++)
			display_entry_read(parcel, &dump->displays[i]);
		dump->processes = wire_read_list(parcel, sizeof(*dump->processes),
						 &dump->n_processes);
		for (size_t i = 0; i < dump->n_processes; i++)
			process_entry_read(parcel, &dump->processes[i]);
		for (size_t i = 0; i < AM_N_TIMEOUTS; i++)
			dump->timeouts[i] = tessera_read_u64(parcel);
		error = tessera_read_end(parcel);
	}
	if (error)
		activity_dump_deinit(dump);
	return error;
}

void activity_dump_deinit(struct activity_dump *dump)
{
	for (size_t i = 0; i < dump->n_displays; i++) {
		for (size_t j = 0; j < dump->displays[i].n_tasks; j++)
			free(dump->displays[i].tasks[j].activities);
		free(dump->displays[i].tasks);
	}
	free(dump->displays);
	free(dump->processes);
	tessera_parcel_free(dump->parcel);
	*dump = (struct activity_dump){};
}

static const struct activity_entry *find_in_task(const struct task_entry *task, uint64_t token)
{
	for (size_t i = 0; i < task->n_activities; i++)
		if (task->activities[i].token == token)
			return &task->activities[i];
	return NULL;
}

const struct activity_entry *activity_dump_find(const struct activity_dump *dump, uint64_t token)
{
	for (size_t i = 0; i < dump->n_displays; i++) {
		const struct display_entry *display = &dump->displays[i];

		for (size_t j = 0; j < display->n_tasks; j++) {
			const struct activity_entry *entry = find_in_task(&display->tasks[j],
									  token);

			if (entry)
				return entry;
		}
	}
	return NULL;
}

int am_dump_task(const struct activity_manager *am, uint64_t token, bool whole,
		 struct task_dump *dump)
{
	struct tessera_parcel *request = am_request_new(am), *parcel;
	int error;

	tessera_write_u64(request, token);
	tessera_write_bool(request, whole);
	error = am_ask(am, AM_DUMP_TASK, request, &parcel);
	*dump = (struct task_dump){ .parcel = parcel };
	if (!error) {
		if (tessera_read_bool(parcel))
			task_entry_read(parcel, &dump->task);
		error = tessera_read_end(parcel);
	}
	if (error)
		task_dump_deinit(dump);
	return error;
}

void task_dump_deinit(struct task_dump *dump)
{
	free(dump->task.activities);
	tessera_parcel_free(dump->parcel);
	*dump = (struct task_dump){};
}

int am_dump_packages(const struct activity_manager *am, const char *package,
		     struct package_dump *dump)
{
	struct tessera_parcel *request = am_request_new(am), *parcel;
	int error;

	tessera_write_string(request, package);
	error = am_ask(am, AM_DUMP_PACKAGES, request, &parcel);
	*dump = (struct package_dump){ .parcel = parcel };
	if (!error) {
		dump->packages = wire_read_list(parcel, sizeof(*dump->packages), &dump->n_packages);
		for (size_t i = 0; i < dump->n_packages; i++)
			package_info_read(parcel, &dump->packages[i]);
		error = tessera_read_end(parcel);
	}
	if (error)
		package_dump_deinit(dump);
	return error;
}

void package_dump_deinit(struct package_dump *dump)
{
	for (size_t i = 0; i < dump->n_packages; i++)
		package_info_deinit(&dump->packages[i]);
	free(dump->packages);
	tessera_parcel_free(dump->parcel);
	*dump = (struct package_dump){};
}
