/* SPDX-License-Identifier: MIT */
/*
 * The window manager's messages, for its client stubs and for the daemon. Each struct's writer and
 * reader stand side by side in wms_wire.c. A reader leaves its errors in the parcel, and the strings
 * that it yields are the parcel's.
 */
#ifndef ANDROID_WMS_WIRE_H
#define ANDROID_WMS_WIRE_H

#include "android/wms_control.h"
#include "android/wms_inspect.h"
#include "android/wms_session.h"
#include "util/wire.h"

enum wms_method {
	WMS_OPEN_SESSION = 1, /* -> token */
	WMS_ADD_WINDOW_TOKEN, /* serial, token, display, type */
	WMS_REMOVE_WINDOW_TOKEN, /* serial, token, display */
	WMS_GET_SNAPSHOT, /* -> sessions, tasks, displays, each with its tokens and windows */
	WMS_GET_REFUSALS, /* -> refusals */
	WMS_SET_PACKAGE, /* package; this and all below are for administrators */
	WMS_REMOVE_PACKAGE, /* name */
	WMS_ADD_DISPLAY, /* display */
	WMS_REMOVE_DISPLAY, /* id */
	WMS_SET_TASK, /* task */
	WMS_REMOVE_TASK, /* id */
	WMS_ADD_APP_TOKEN, /* serial, app token */
	WMS_UPDATE_APP_TOKEN, /* token's id, app state */
};

enum wms_session_method {
	WMS_ADD_TO_DISPLAY = 1, /* serial, window -> verdict */
	WMS_REMOVE, /* client */
	WMS_ENQUEUE_TOAST, /* serial, display, duration -> token */
	WMS_REPORT_REFUSAL, /* serial, explanation */
};

extern const struct tessera_interface wms_interface;
extern const struct tessera_interface wms_session_interface;

/* Calls, and calls again if WMS crashed meanwhile. @reply may be NULL. */
int wms_call(struct tessera_conn *conn, uint64_t handle, uint32_t method,
	     struct tessera_parcel *request, struct tessera_parcel *reply);

/* A string of at most WMS_MAX_NAME bytes. */
const char *wms_name_read(struct tessera_parcel *parcel);

void wms_window_write(struct tessera_parcel *parcel, const struct wms_window *window);
void wms_window_read(struct tessera_parcel *parcel, struct wms_window *window,
		     struct tessera_ref *client, struct tessera_ref *layout_token);
void wms_verdict_write(struct tessera_parcel *parcel, const struct wms_verdict *verdict);
void wms_verdict_read(struct tessera_parcel *parcel, struct wms_verdict *verdict);

/* The verdict and the pid do not travel: WMS knows them better. */
void wms_explanation_write(struct tessera_parcel *parcel, const struct explanation *explanation);
void wms_explanation_read(struct tessera_parcel *parcel, struct explanation *explanation);

void wms_package_write(struct tessera_parcel *parcel, const struct wms_package *package);
void wms_package_read(struct tessera_parcel *parcel, struct wms_package *package);
void wms_display_write(struct tessera_parcel *parcel, const struct wms_display *display);
void wms_display_read(struct tessera_parcel *parcel, struct wms_display *display);
void wms_task_write(struct tessera_parcel *parcel, const struct wms_task *task);
void wms_task_read(struct tessera_parcel *parcel, struct wms_task *task);
void wms_app_state_write(struct tessera_parcel *parcel, const struct wms_app_state *state);
void wms_app_state_read(struct tessera_parcel *parcel, struct wms_app_state *state);
void wms_app_token_write(struct tessera_parcel *parcel, const struct wms_app_token *token);
void wms_app_token_read(struct tessera_parcel *parcel, struct wms_app_token *token, uint64_t *id);

void wms_token_info_write(struct tessera_parcel *parcel, const struct wms_token_info *token);
void wms_token_info_read(struct tessera_parcel *parcel, struct wms_token_info *token);
void wms_window_info_write(struct tessera_parcel *parcel, const struct wms_window_info *window);
void wms_window_info_read(struct tessera_parcel *parcel, struct wms_window_info *window);
void wms_refusal_write(struct tessera_parcel *parcel, const struct wms_refusal *refusal);
void wms_refusal_read(struct tessera_parcel *parcel, struct wms_refusal *refusal);

#endif /* ANDROID_WMS_WIRE_H */
