/* SPDX-License-Identifier: MIT */
/*
 * The client side of the activity manager. Each function is one call, which outlasts a crash of the
 * daemon and is applied once. When it returns, the window manager knows what changed and the apps
 * have their transactions queued.
 *
 * A function returns 0 or a negative errno, and tessera_strerror() then says why in the daemon's
 * words. Beside the library's errors there are:
 *
 *	-EPERM		the caller does not own the token, or is no administrator
 *	-ESRCH		no such package, component or activity
 *	-ENODEV		no such display
 *	-EINVAL		a value makes no sense
 *	-EEXIST		it is already there
 *	-EDQUOT		a limit would be passed
 *	-EALREADY	FORWARD_RESULT together with a request
 */
#ifndef ANDROID_ACTIVITY_MANAGER_H
#define ANDROID_ACTIVITY_MANAGER_H

#include <tessera/android.h>

#include "android/package.h"

#define AM_SERVICE_NAME "activity"
#define AM_ANY_DISPLAY	UINT32_MAX

#define AM_MAX_ACTIVITIES 4096 /* that one uid has started and that still exist */
#define AM_MAX_PENDING	  256 /* new intents, and results, that wait for one activity */
#define AM_MAX_PROCESSES  64 /* of one package */
#define AM_MAX_DISPLAYS	  256
#define AM_MAX_WAITS	  64 /* calls of am_wait_launched() that one uid has in progress */

struct activity_manager {
	struct tessera_conn *conn;
	uint64_t handle;
};

int am_connect(struct activity_manager *am, struct tessera_conn *conn);
void am_disconnect(struct activity_manager *am);

/* What Android throws where a function here returns @error. */
enum tessera_exception am_exception(int error);

/* For anyone. */

struct start_request {
	struct intent intent;
	uint64_t source; /* a handle to the caller's own activity, or zero */
	int32_t request; /* zero or more asks for a result; else ACTIVITY_NO_REQUEST */
	uint32_t display; /* or AM_ANY_DISPLAY */
};

/* Android's numbers. */
enum start_outcome {
	START_SUCCESS = 0, /* a new instance */
	START_TASK_TO_FRONT = 2,
	START_DELIVERED_TO_TOP = 3,
};

enum launch_state {
	LAUNCH_STATE_COLD, /* it needs a process */
	LAUNCH_STATE_WARM, /* it needs onCreate */
	LAUNCH_STATE_HOT,
};

/* Activities are named by the ids of their tokens. */
struct start_result {
	enum start_outcome outcome;
	enum launch_state launch_state;
	uint64_t activity; /* the new or reused instance; if the task has none, its top */
	uint64_t top; /* the top of that task, which is about to be resumed */
};

int am_start_activity(const struct activity_manager *am, const struct start_request *request,
		      struct start_result *result);

enum launch_end {
	LAUNCH_END_DRAWN,
	LAUNCH_END_TIMEOUT, /* it did not attach or go idle in time */
	LAUNCH_END_GONE, /* it ended, and nothing took its place */
};

struct launch_report {
	enum launch_end end;
	char component[ANDROID_MAX_NAME + 1]; /* what came up; empty if nothing did */
};

/* For "am start -W": waits until start_result.top, or what it starts in turn, is up and idle. */
int am_wait_launched(const struct activity_manager *am, uint64_t top, struct launch_report *report);

/* For apps. A report on a dead token succeeds and does nothing, as does a second finish. */

struct app_binding {
	char package[ANDROID_MAX_NAME + 1];
	char process[ANDROID_MAX_NAME + 1];
	uint32_t target_sdk;
};

/* @thread is the caller's own token, which serves application_thread_interface. */
int am_attach_application(const struct activity_manager *am, uint64_t thread,
			  struct app_binding *binding);

/* @token is a handle to the activity's token. Only the process that runs it may report. */
int am_activity_resumed(const struct activity_manager *am, uint64_t token);
int am_activity_paused(const struct activity_manager *am, uint64_t token);
int am_activity_stopped(const struct activity_manager *am, uint64_t token, const void *saved_state,
			size_t size);
int am_activity_destroyed(const struct activity_manager *am, uint64_t token);

/* After a LAUNCH, RELAUNCH or RESUME, once the window is added and no message is queued. */
int am_activity_idle(const struct activity_manager *am, uint64_t token);

/* Any process of the activity's uid may finish it. @data may be NULL. */
int am_finish_activity(const struct activity_manager *am, uint64_t token, int32_t code,
		       const char *data, bool whole_task);

/* For administrators. Activities are named by the ids of their tokens. */

/* Replaces a package of that name, which is force-stopped. @uid may be NULL. */
int am_install_package(const struct activity_manager *am, const struct package_info *package,
		       uid_t *uid);
int am_uninstall_package(const struct activity_manager *am, const char *package);

/* Adds to an installed package. One of the same name is replaced for later starts. */
int am_add_component(const struct activity_manager *am, const char *package,
		     const struct component_info *component);

int am_force_stop(const struct activity_manager *am, const char *package);

/* Starts @process, NULL for the main one, unless it runs. It may not have attached yet. */
int am_start_process(const struct activity_manager *am, const char *package, const char *process,
		     pid_t *pid);

/* @owner is NULL for a public display. A private one's activities end with it. */
int am_add_display(const struct activity_manager *am, uint32_t display, const char *owner);
int am_remove_display(const struct activity_manager *am, uint32_t display);
int am_rotate(const struct activity_manager *am, uint32_t display);

/* Finishes the top activity of @display, if it has one. */
int am_back(const struct activity_manager *am, uint32_t display);

/* Moves the activity's task on top of another @display, or with AM_ANY_DISPLAY of its own. */
int am_move_task(const struct activity_manager *am, uint64_t activity, uint32_t display);

enum am_timeout {
	AM_TIMEOUT_PAUSE,
	AM_TIMEOUT_IDLE,
	AM_TIMEOUT_STOP,
	AM_TIMEOUT_DESTROY,
	AM_TIMEOUT_ATTACH,
};

#define AM_N_TIMEOUTS (AM_TIMEOUT_ATTACH + 1)

/* For timers that start from now on. */
int am_set_timeout(const struct activity_manager *am, enum am_timeout timeout,
		   uint64_t nanoseconds);

/* A handle with all rights to a living activity's token, for the caller to release. */
int am_get_token(const struct activity_manager *am, uint64_t activity, struct tessera_ref *token);

#endif /* ANDROID_ACTIVITY_MANAGER_H */
