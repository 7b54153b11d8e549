/* SPDX-License-Identifier: MIT */
/*
 * Toasts have two clocks. A toast token, which Android's notification manager would hand out, dies
 * when the toast's time is up; the app then removes its window, or else WMS does so later. And any
 * toast window is hidden for good after a while, unless it may last and its uid keeps the focus.
 */
#ifndef WMS_TOAST_H
#define WMS_TOAST_H

#include "wms/mirror.h"

struct toast_data {
	uint64_t serial;
	uid_t uid;
};

struct toast {
	struct toast_data data;
	struct tessera_ref token;
	LIST_ENTRY(toast) in_user;
};

/* Makes and registers a token. @handle stays WMS's. */
int toast_enqueue(struct wms *wms, const struct caller *caller, uint32_t display,
		  enum tessera_toast_duration duration, uint64_t *handle);

/* Ends a token: its time is up, or the app has let go of it. */
void toast_end(struct wms *wms, uint64_t token);
void toast_recover(struct wms *wms, const struct tessera_describe_args *token);

/* For the mirror, with a window of any type. A toast's timer starts when it is first restored. */
void toast_withdraw(struct wms *wms, struct window *window);
void toast_restore(struct wms *wms, struct window *window);

/* Starts the timers of the toasts whose uid has lost the focus. */
void toasts_follow_focus(struct wms *wms);

void toast_timer_expired(struct wms *wms, enum timer_kind kind, uint64_t id);

#endif /* WMS_TOAST_H */
