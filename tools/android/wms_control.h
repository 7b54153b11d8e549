/* SPDX-License-Identifier: MIT */
/*
 * What the activity manager tells the window manager. Only an administrator is heard (-EPERM).
 *
 * Each call sets some state, and so can be repeated after a crash of either side. None costs more
 * when there are more activities. An activity's token is removed by dropping its record: the driver
 * takes it out of the table, with its windows.
 */
#ifndef ANDROID_WMS_CONTROL_H
#define ANDROID_WMS_CONTROL_H

#include "android/permission.h"
#include "android/wms.h"

struct wms_package {
	const char *name;
	uid_t uid;
	uint32_t target_sdk;
	uint32_t permissions; /* bits of enum permission */
	enum alert_op alert_op;
};

struct wms_display {
	uint32_t id;
	bool is_private;
	uid_t owner; /* if private */
};

struct wms_task {
	uint64_t id;
	uint32_t display;
	int64_t order; /* higher is nearer the front; gaps are fine */
};

/* Where an activity stands. */
struct wms_app_state {
	uint64_t task;
	int64_t position; /* in its task, higher is nearer the front; gaps are fine */
	bool visible;
	bool resumed; /* only for the advice in explanations */
};

struct wms_app_token {
	uint64_t handle; /* shown to WMS; the token's name is the component's */
	uid_t uid;
	struct wms_app_state state;
	bool starting_window; /* shown until the main window comes or the token is hidden */
};

/* Installs or replaces. */
int wms_set_package(struct wms_client *wms, const struct wms_package *package);
int wms_remove_package(struct wms_client *wms, const char *name);

/* Display 0 is there from the start. -EEXIST if the id is in use with other settings. */
int wms_add_display(struct wms_client *wms, const struct wms_display *display);

/* Removes all that is still on it, so move its tasks first. -EINVAL for display 0. */
int wms_remove_display(struct wms_client *wms, uint32_t display);

/* Makes, reorders or moves a task; its tokens and their windows follow. No display, no move. */
int wms_set_task(struct wms_client *wms, const struct wms_task *task);

/* WMS forgets the task once its last token is gone. */
int wms_remove_task(struct wms_client *wms, uint64_t task);

/* -EEXIST: the token is registered already, and nothing changed. A dead one is ignored. */
int wms_add_app_token(struct wms_client *wms, const struct wms_app_token *token);

/*
 * @token is an id. One that is not in the table is ignored, since removeWindowToken may have taken
 * it out. So is a state that names no task.
 */
int wms_update_app_token(struct wms_client *wms, uint64_t token, const struct wms_app_state *state);

#endif /* ANDROID_WMS_CONTROL_H */
