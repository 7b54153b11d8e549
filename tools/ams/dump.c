// SPDX-License-Identifier: MIT
#include "ams/dump.h"

#include <stdlib.h>
#include <string.h>

#include "ams/activities.h"
#include "ams/packages.h"
#include "ams/tasks.h"
#include "android/activity_dump.h"
#include "android/note.h"

static bool may_see(const struct caller *caller, const struct package *package)
{
	return caller->admin || caller->uid == package->saved.uid;
}

static void write_activity(const struct ams *ams, const struct activity *activity,
			   struct tessera_parcel *parcel)
{
	const struct activity_class *class = &activity->origin.class;
	const struct activity_image *image = &activity->saved;
	const struct activity_entry entry = {
		.token = activity->id,
		.task = image->task,
		.result_to = activity_find(ams, image->result_to) ? image->result_to : 0,
		.component = class->component,
		.intent_component = activity->origin.intent.component,
		.package = activity->package->saved.name,
		.process = class->process,
		.affinity = class->affinity,
		.uid = activity->package->saved.uid,
		.launched_from_uid = activity->origin.launched_from,
		.pid = activity->process ? activity->process->saved.pid : 0,
		.display = activity->task->display->id,
		.intent_flags = activity->origin.intent.flags,
		.request = image->request,
		.n_results = activity_count_results(ams, activity),
		.n_intents = activity_count_intents(ams, activity),
		.launch_count = image->launch_count,
		.state = image->state,
		.launch_mode = class->launch_mode,
		.finishing = image->finishing,
		.visible = image->published.visible,
		.idle = image->idle,
		.translucent = class->translucent,
		.have_state = image->have_state,
	};

	activity_entry_write(parcel, &entry);
}

static size_t count_seen(const struct caller *caller, const struct task *task)
{
	const struct activity *activity;
	size_t count = 0;

	TAILQ_FOREACH(activity, &task->activities, in_task)
		count += may_see(caller, activity->package);
	return count;
}

static void write_task_head(const struct task *task, struct tessera_parcel *parcel)
{
	tessera_write_u64(parcel, task->id);
	tessera_write_string(parcel, task->saved.affinity);
	tessera_write_string(parcel, task->saved.root);
}

static void write_task(const struct ams *ams, const struct caller *caller, const struct task *task,
		       struct tessera_parcel *parcel)
{
	const struct activity *activity;

	write_task_head(task, parcel);
	tessera_write_count(parcel, count_seen(caller, task));
	TAILQ_FOREACH(activity, &task->activities, in_task)
		if (may_see(caller, activity->package))
			write_activity(ams, activity, parcel);
}

void dump_task(const struct ams *ams, const struct activity *activity, bool whole,
	       struct tessera_parcel *parcel)
{
	tessera_write_bool(parcel, activity);
	if (activity && whole) {
		write_task(ams, &(struct caller){ .admin = true }, activity->task, parcel);
	} else if (activity) {
		write_task_head(activity->task, parcel);
		tessera_write_count(parcel, 1);
		write_activity(ams, activity, parcel);
	}
}

static void write_display(const struct ams *ams, const struct caller *caller,
			  const struct display *display, struct tessera_parcel *parcel)
{
	const struct activity *top = display_top_running(display);
	bool resumed = top && top->saved.state == ACTIVITY_RESUMED && may_see(caller, top->package);
	const struct task *task;
	size_t count = 0;

	tessera_write_u32(parcel, display->id);
	tessera_write_u32(parcel, display->saved.rotation);
	tessera_write_string(parcel, display->saved.owner[0] ? display->saved.owner : NULL);
	tessera_write_u64(parcel, resumed ? top->id : 0);
	TAILQ_FOREACH(task, &display->tasks, in_display)
		count += count_seen(caller, task) > 0;
	tessera_write_count(parcel, count);
	TAILQ_FOREACH(task, &display->tasks, in_display)
		if (count_seen(caller, task))
			write_task(ams, caller, task, parcel);
}

static void write_processes(const struct package *package, struct tessera_parcel *parcel)
{
	const struct process *process;

	TAILQ_FOREACH(process, &package->processes, in_package) {
		const struct process_entry entry = {
			.name = process->saved.name,
			.package = package->saved.name,
			.uid = package->saved.uid,
			.pid = process->saved.pid,
			.n_activities = process->n_activities,
			.attached = process->saved.thread,
		};

		process_entry_write(parcel, &entry);
	}
}

void dump_activities(const struct ams *ams, const struct caller *caller,
		     struct tessera_parcel *parcel)
{
	const struct display *display;
	const struct package *package;
	size_t n_processes = 0;

	tessera_write_count(parcel, ams->n_displays);
	TAILQ_FOREACH(display, &ams->displays, in_ams)
		write_display(ams, caller, display, parcel);
	TAILQ_FOREACH(package, &ams->packages, in_ams)
		if (may_see(caller, package))
			n_processes += package->n_processes;
	tessera_write_count(parcel, n_processes);
	TAILQ_FOREACH(package, &ams->packages, in_ams)
		if (may_see(caller, package))
			write_processes(package, parcel);
	for (size_t i = 0; i < AM_N_TIMEOUTS; i++)
		tessera_write_u64(parcel, ams->saved.timeouts[i]);
}

/* A class's name in full. It is as long as its component's at most. */
struct full_name {
	char text[NAME_SIZE];
};

static const char *expand(const char *component, struct full_name *name)
{
	const char *slash = strchrnul(component, '/');

	if (slash[1] != '.')
		return slash + 1;
	stpcpy(mempcpy(name->text, component, slash - component), slash + 1);
	return name->text;
}

static void describe_component(const struct component_image *image, struct full_name names[2],
			       struct component_info *info)
{
	const struct activity_class *class = &image->class;
	bool alias = strcmp(image->name, class->component) != 0;

	*info = (struct component_info){
		.name = expand(image->name, &names[0]),
		.target = alias ? expand(class->component, &names[1]) : NULL,
		.affinity = class->affinity,
		.process = class->process,
		.launch_mode = class->launch_mode,
		.disabled = image->disabled,
		.launcher = image->launcher,
		.translucent = class->translucent,
		.no_history = class->no_history,
		.state_not_needed = class->state_not_needed,
		.handles_orientation = class->handles_orientation,
	};
}

static void write_package(const struct ams *ams, const struct package *package,
			  struct tessera_parcel *parcel)
{
	struct full_name *names = must_alloc(2 * package->n_components, sizeof(*names));
	const char *permissions[PACKAGE_MAX_PERMISSIONS];
	struct package_info info = {
		.name = package->saved.name,
		.program = package_program(ams, package),
		.uid = package->saved.uid,
		.target_sdk = package->saved.target_sdk,
		.alert_op = package->saved.alert_op,
		.permissions = permissions,
		.components = must_alloc(package->n_components, sizeof(*info.components)),
	};
	const struct component *component;
	size_t size;
	const char *stored = store_get(ams->store, KIND_PERMISSIONS, package->id, &size);

	for (size_t at = 0; stored && at < size; at += strlen(stored + at) + 1)
		permissions[info.n_permissions++] = stored + at;
	TAILQ_FOREACH(component, &package->components, in_package) {
		describe_component(&component->saved, &names[2 * info.n_components],
				   &info.components[info.n_components]);
		info.n_components++;
	}
	package_info_write(parcel, &info);
	free(info.components);
	free(names);
}

void dump_packages(const struct ams *ams, const struct package *only, struct tessera_parcel *parcel)
{
	const struct package *package;

	tessera_write_count(parcel, only ? 1 : ams->n_packages);
	if (only) {
		write_package(ams, only, parcel);
		return;
	}
	TAILQ_FOREACH(package, &ams->packages, in_ams)
		write_package(ams, package, parcel);
}

static void note_whole_task(struct note *note, const struct task *task)
{
	const struct activity *activity;

	note_task(note, task->id, task->saved.affinity);
	TAILQ_FOREACH(activity, &task->activities, in_task) {
		const struct note_activity line = {
			.token = activity->id,
			.component = activity->origin.class.component,
			.state = activity_state_name(activity->saved.state),
			.visible = activity->saved.published.visible,
		};

		note_activity(note, &line);
	}
}

void dump_note(const struct ams *ams, int fd)
{
	const struct display *display;
	const struct task *task;
	struct note note;

	if (!note_begin(&note, fd, NOTE_TASKS, 0))
		return;
	TAILQ_FOREACH(display, &ams->displays, in_ams) {
		note_display(&note, display->id);
		TAILQ_FOREACH(task, &display->tasks, in_display)
			note_whole_task(&note, task);
	}
	note_end(&note);
}
