// SPDX-License-Identifier: MIT
#include "ams/processes.h"

#include <stdlib.h>
#include <string.h>

#include "ams/outbox.h"

struct process *process_find(const struct package *package, const char *name)
{
	struct process *process;

	TAILQ_FOREACH(process, &package->processes, in_package)
		if (!strcmp(process->saved.name, name))
			return process;
	return NULL;
}

struct process *process_of_caller(const struct ams *ams, const struct caller *caller)
{
	struct process *process = map_get(&ams->map, KIND_PID, caller->pid);

	return process && process->package->saved.uid == caller->uid ? process : NULL;
}

struct process *process_find_attached(const struct package *package, const char *name)
{
	struct process *process = process_find(package, name);

	return process && process->saved.thread ? process : NULL;
}

int process_check_room(struct ams *ams, const struct package *package, const char *name)
{
	if (package->n_processes < AM_MAX_PROCESSES || process_find(package, name))
		return 0;
	return refuse(ams, -EDQUOT, "%s has %zu processes, and the limit is %d",
		      package->saved.name, package->n_processes, AM_MAX_PROCESSES);
}

static void save(struct ams *ams, const struct process *process)
{
	store_put(ams->store, KIND_PROCESS, process->id, &process->saved, sizeof(process->saved));
}

struct process *process_load(struct ams *ams, uint64_t id, const struct process_image *image)
{
	struct process *process = must_alloc(1, sizeof(*process));

	process->id = id;
	process->saved = *image;
	process->package = map_get(&ams->map, KIND_PACKAGE, image->package);
	TAILQ_INIT(&process->backlog);
	TAILQ_INSERT_TAIL(&process->package->processes, process, in_package);
	process->package->n_processes++;
	must_put(&ams->map, KIND_PROCESS, id, process);
	if (image->pid)
		must_put(&ams->map, KIND_PID, image->pid, process);
	if (image->thread)
		must_put(&ams->map, KIND_THREAD, image->thread, process);
	return process;
}

void process_unload(struct ams *ams, struct process *process)
{
	/* A later process may have been given the pid before this one's exit was reported. */
	if (map_get(&ams->map, KIND_PID, process->saved.pid) == process)
		map_remove(&ams->map, KIND_PID, process->saved.pid);
	map_remove(&ams->map, KIND_THREAD, process->saved.thread);
	map_remove(&ams->map, KIND_PROCESS, process->id);
	TAILQ_REMOVE(&process->package->processes, process, in_package);
	process->package->n_processes--;
	free(process);
}

struct process *process_ensure(struct ams *ams, struct package *package, const char *name)
{
	struct process *process = process_find(package, name);
	struct process_image image = { .package = package->id };

	if (process)
		return process;
	name_copy(image.name, name);
	process = process_load(ams, ++globals_edit(ams)->last_id, &image);
	save(ams, process);
	outbox_add(ams, EFFECT_START_PROCESS, process->id);
	timers_start(ams->timers, AM_TIMEOUT_ATTACH, process->id,
		     ams->saved.timeouts[AM_TIMEOUT_ATTACH]);
	return process;
}

void process_set_pid(struct ams *ams, struct process *process, pid_t pid)
{
	process->saved.pid = pid;
	must_put(&ams->map, KIND_PID, pid, process);
	save(ams, process);
}

void process_set_thread(struct ams *ams, struct process *process, struct tessera_ref thread)
{
	process->saved.thread = thread.handle;
	process->saved.thread_token = thread.id;
	must_put(&ams->map, KIND_THREAD, thread.handle, process);
	timers_cancel(ams->timers, AM_TIMEOUT_ATTACH, process->id);
	save(ams, process);
}

uint64_t process_next_sequence(struct ams *ams, struct process *process)
{
	process->saved.sequence++;
	save(ams, process);
	return process->saved.sequence;
}

void process_remove(struct ams *ams, struct process *process)
{
	if (process->saved.thread)
		outbox_add(ams, EFFECT_RELEASE_HANDLE, process->saved.thread);
	outbox_forget(ams, process);
	timers_cancel(ams->timers, AM_TIMEOUT_ATTACH, process->id);
	store_delete(ams->store, KIND_PROCESS, process->id);
	process_unload(ams, process);
}
