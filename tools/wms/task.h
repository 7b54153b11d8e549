/* SPDX-License-Identifier: MIT */
/*
 * What the activity manager tells WMS: tasks, and the activity tokens in them. The functions that
 * take a request are described in android/wms_control.h, and return 0 or a negative errno.
 */
#ifndef WMS_TASK_H
#define WMS_TASK_H

#include "wms/mirror.h"

void task_set(struct wms *wms, const struct wms_task *data);
void task_remove(struct wms *wms, uint64_t id);
void tasks_recover(struct wms *wms);

/* Ends the recovery: forgets the removed tasks that no entry has joined. */
void tasks_drop_removed(struct wms *wms);

int app_token_add(struct wms *wms, const struct caller *caller, const struct wms_app_token *token,
		  uint64_t token_id);
void app_token_update(struct wms *wms, uint64_t token_id, const struct wms_app_state *state);

/* For the mirror: a withdrawn entry enters the task that its state names, or leaves its task. */
void task_join(struct wms *wms, struct entry *entry);
void task_leave(struct wms *wms, struct entry *entry);

#endif /* WMS_TASK_H */
