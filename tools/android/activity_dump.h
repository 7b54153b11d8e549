/* SPDX-License-Identifier: MIT */
/*
 * Snapshots of what the activity manager holds. Each is taken in one call, so it is consistent.
 * Others than administrators see all packages and displays, but only their own activities and
 * processes. A snapshot's strings lie in its parcel, and last until it is deinitialised.
 */
#ifndef ANDROID_ACTIVITY_DUMP_H
#define ANDROID_ACTIVITY_DUMP_H

#include "android/activity_manager.h"

struct activity_entry {
	uint64_t token;
	uint64_t task;
	uint64_t result_to; /* the activity that waits for its result, or zero */
	const char *component;
	const char *intent_component; /* differs if it was started through an alias */
	const char *package;
	const char *process;
	const char *affinity;
	uid_t uid;
	uid_t launched_from_uid;
	pid_t pid; /* zero while no process runs it */
	uint32_t display;
	uint32_t intent_flags;
	int32_t request;
	uint32_t n_results; /* that wait for its next resume */
	uint32_t n_intents;
	uint32_t launch_count;
	enum activity_state state;
	enum launch_mode launch_mode;
	bool finishing;
	bool visible;
	bool idle;
	bool translucent;
	bool have_state;
};

struct task_entry {
	uint64_t id;
	const char *affinity; /* empty for none */
	const char *root_component; /* what it was made for */
	struct activity_entry *activities; /* bottom to top, finishing ones too */
	size_t n_activities;
};

struct display_entry {
	uint32_t id;
	uint32_t rotation; /* 0 or 1: a quarter turn */
	const char *owner; /* the package, if it is private; else NULL */
	uint64_t resumed; /* the activity, or zero */
	struct task_entry *tasks; /* bottom to top */
	size_t n_tasks;
};

struct process_entry {
	const char *name;
	const char *package;
	uid_t uid;
	pid_t pid;
	uint32_t n_activities;
	bool attached;
};

struct activity_dump {
	struct display_entry *displays; /* by rising number */
	size_t n_displays;
	struct process_entry *processes;
	size_t n_processes;
	uint64_t timeouts[AM_N_TIMEOUTS]; /* nanoseconds */
	struct tessera_parcel *parcel;
};

struct task_dump {
	struct task_entry task; /* without activities if the one asked about is gone */
	struct tessera_parcel *parcel;
};

struct package_dump {
	struct package_info *packages; /* in the order of their first installation */
	size_t n_packages;
	struct tessera_parcel *parcel;
};

int am_dump_activities(const struct activity_manager *am, struct activity_dump *dump);
void activity_dump_deinit(struct activity_dump *dump);

/* NULL if the activity is gone. */
const struct activity_entry *activity_dump_find(const struct activity_dump *dump, uint64_t token);

/* For an administrator: the task of the activity with this @token, @whole or with that alone. */
int am_dump_task(const struct activity_manager *am, uint64_t token, bool whole,
		 struct task_dump *dump);
void task_dump_deinit(struct task_dump *dump);

/* One @package, or all of them for NULL. */
int am_dump_packages(const struct activity_manager *am, const char *package,
		     struct package_dump *dump);
void package_dump_deinit(struct package_dump *dump);

/* For the daemon, which writes the lists around them. */
void activity_entry_write(struct tessera_parcel *parcel, const struct activity_entry *entry);
void process_entry_write(struct tessera_parcel *parcel, const struct process_entry *entry);

#endif /* ANDROID_ACTIVITY_DUMP_H */
