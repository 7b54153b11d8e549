/* SPDX-License-Identifier: MIT */
/*
 * What the activity manager holds: packages and their processes, and on each display a stack of
 * tasks, each a stack of activities.
 *
 * An event (a call, a timer, a process's exit) is handled in three steps. It changes this model and
 * notes what others must be told. All of that is committed to the store. Only then are the window
 * manager, init and the apps told. So a successor that loads the store and sends what is left in
 * the outbox goes on exactly where a killed daemon stood.
 *
 * The member "saved" of each object is its image in the store. It names other objects by id, and
 * all beside it is rebuilt from the images. It is changed only through the object's *_edit().
 */
#ifndef TESSERA_AMS_MODEL_H
#define TESSERA_AMS_MODEL_H

#include <sys/queue.h>

#include "ams/index.h"
#include "android/activity_manager.h"
#include "android/ending.h"
#include "android/wms_control.h"
#include "daemon/timers.h"

#define NAME_SIZE	(ANDROID_MAX_NAME + 1)
#define DEFAULT_DISPLAY 0

/* Keys in the store and in the map. They are in the order in which a successor loads them. */
enum kind {
	KIND_GLOBALS,
	KIND_PACKAGE,
	KIND_COMPONENT,
	KIND_PROCESS,
	KIND_DISPLAY,
	KIND_TASK,
	KIND_ACTIVITY,
	KIND_ORIGIN,

	/* Only in the store, under their package's or activity's id. */
	KIND_PROGRAM,
	KIND_PERMISSIONS,
	KIND_RESULTS,
	KIND_INTENTS,
	KIND_SAVED_STATE,

	KIND_TRANSACTION,
	KIND_EFFECT, /* plus an enum effect_kind */

	/* Only in the map. */
	KIND_PID = 0x100,
	KIND_THREAD, /* a process, by the handle to its application thread */
	KIND_USER,
	KIND_PACKAGE_NAME,
	KIND_COMPONENT_NAME,
	KIND_TASK_ROOT,
	KIND_TASK_AFFINITY,
	KIND_SINGLE_INSTANCE,
};

/* The others are enum am_timeout. */
#define TIMER_BACKLOG AM_N_TIMEOUTS

/* An activity class, with all defaults filled in. */
struct activity_class {
	char component[NAME_SIZE];
	char affinity[NAME_SIZE]; /* empty for none */
	char process[NAME_SIZE];
	enum launch_mode launch_mode;
	bool translucent;
	bool no_history;
	bool state_not_needed;
	bool handles_orientation;
};

/* A name that can be started. An alias has a copy of its target's class. */
struct component {
	uint64_t id;
	struct component_image {
		uint64_t package;
		char name[NAME_SIZE];
		struct activity_class class;
		bool disabled;
		bool launcher;
	} saved;
	struct package *package;
	TAILQ_ENTRY(component) in_package;
	struct index_link by_name;
};

struct package {
	uint64_t id;
	struct package_image {
		char name[NAME_SIZE];
		uid_t uid;
		uint32_t target_sdk;
		uint32_t permissions; /* bits of enum permission */
		enum alert_op alert_op;
	} saved;
	TAILQ_HEAD(, component) components;
	TAILQ_HEAD(, process) processes;
	size_t n_components;
	size_t n_processes;
	TAILQ_ENTRY(package) in_ams;
	struct index_link by_name;
};

TAILQ_HEAD(letter_queue, letter);

/* One start of a process. A new start of the same name has a new id. */
struct process {
	uint64_t id;
	struct process_image {
		uint64_t package;
		uint64_t thread; /* a handle to its application thread, once it has attached */
		uint64_t thread_token;
		uint64_t sequence; /* of its latest transaction */
		pid_t pid; /* zero until init has started it */
		char name[NAME_SIZE];
	} saved;
	struct package *package;
	size_t n_activities;
	struct letter_queue backlog; /* transactions for which its queue had no room */
	size_t n_backlog;
	TAILQ_ENTRY(process) in_package;
	TAILQ_ENTRY(process) in_stalled;
};

/* The few activities of a display that an event may have to look at. */
enum role {
	ROLE_ACTIVE, /* resumed or pausing */
	ROLE_SHOWN, /* the window manager takes it for visible */
	ROLE_WAITING, /* to be stopped or destroyed when the top activity is idle */
	N_ROLES,
};

TAILQ_HEAD(activity_list, activity);
TAILQ_HEAD(task_list, task);

struct display {
	uint32_t id;
	struct display_image {
		uint64_t last_start; /* the activity that the latest start put on top */
		uint32_t rotation;
		uid_t owner_uid;
		char owner[NAME_SIZE]; /* the package, if it is private */
	} saved;
	struct task_list tasks; /* bottom to top */
	struct activity_list roles[N_ROLES];
	size_t n_in_role[N_ROLES];
	bool unsettled;
	TAILQ_ENTRY(display) in_ams;
	TAILQ_ENTRY(display) in_unsettled;
};

struct task {
	uint64_t id;
	struct task_image {
		uint64_t order; /* higher is nearer the front */
		uint32_t display;
		char root[NAME_SIZE]; /* the component that it was made for; it outlasts that */
		char affinity[NAME_SIZE];
	} saved;
	struct display *display;
	struct activity_list activities; /* bottom to top; an empty task ends with the event */
	TAILQ_ENTRY(task) in_display;
	struct index_link by_root; /* both indexes are in the order of the stacks, top first */
	struct index_link by_affinity;
	bool edited;
	TAILQ_ENTRY(task) in_edited;
};

struct activity {
	uint64_t id; /* its token's */
	/* What never changes, stored apart so that it is written once. */
	struct activity_origin {
		uint64_t token; /* the root handle */
		uint64_t package;
		uid_t launched_from;
		struct activity_class class;
		struct intent intent;
	} origin;
	struct activity_image {
		uint64_t task;
		uint64_t position; /* in its task, higher is nearer the front */
		uint64_t process; /* zero while none runs it */
		uint64_t result_to;
		uint64_t last_launch; /* a time */
		int32_t request;
		uint32_t launch_count; /* since it last saved its state */
		uint32_t n_failures; /* deaths of its process since it last reported resumed */
		uint32_t rotation; /* that it was created for */
		enum activity_state state;
		bool finishing;
		bool previewed; /* it got a starting window, and has not been hidden since */
		bool visible; /* it should be seen */
		bool drawn; /* it has been seen, and may still be */
		bool idle;
		bool waiting;
		bool have_state;
		bool attach_timed_out;
		bool registered; /* with the window manager, as: */
		struct wms_app_state published;
	} saved;
	struct package *package;
	struct process *process;
	struct task *task; /* NULL once it is removed; it is freed when the event ends */
	TAILQ_ENTRY(activity) in_task;
	TAILQ_ENTRY(activity) in_role[N_ROLES];
	struct display *role_display[N_ROLES];
	struct index_link by_component; /* only if singleInstance */
	uint64_t visibility_pass;
	bool edited;
	TAILQ_ENTRY(activity) in_edited;
};

/* What a uid is charged with. */
struct user {
	uint32_t n_activities;
	uint32_t n_waits;
};

/* Who made the call that is being served. */
struct caller {
	uid_t uid;
	pid_t pid;
	bool admin;
};

struct ams {
	struct store *store;
	struct timers *timers;
	struct port *port;
	struct outbox *outbox;
	struct map map;
	struct globals_image {
		uint64_t last_id; /* of packages, components and processes */
		uint64_t last_task;
		uint64_t last_order; /* of tasks and activities */
		uint64_t timeouts[AM_N_TIMEOUTS];
		uid_t next_uid;
		uint32_t last_start_display;
	} saved;
	bool edited;
	TAILQ_HEAD(, package) packages;
	size_t n_packages;
	TAILQ_HEAD(, display) displays; /* by rising number */
	size_t n_displays;
	TAILQ_HEAD(, display) unsettled;
	struct task_list edited_tasks;
	struct activity_list edited_activities;
	TAILQ_HEAD(, wait) waits;
	uint64_t visibility_pass;
	char refusal[1024]; /* why the call that is being served fails */
};

static inline struct globals_image *globals_edit(struct ams *ams)
{
	ams->edited = true;
	return &ams->saved;
}

/* Keeps the words for the caller. refuse() does that and gives @error. */
void explain(struct ams *ams, const char *format, ...) __attribute__((format(printf, 2, 3)));
#define refuse(ams, error, ...) (explain(ams, __VA_ARGS__), (error))

struct user *user_get(struct ams *ams, uid_t uid);

/* Frees @uid's entry if nothing is charged to it. */
void user_put(struct ams *ams, uid_t uid);

/* Copies a name that is known to fit, and zeroes the rest. */
void name_copy(char name[NAME_SIZE], const char *text);

#endif
