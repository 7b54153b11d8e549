/* SPDX-License-Identifier: MIT */
/*
 * What an app asks of the window manager. A session is one process's connection, and owns the
 * windows that were added through it. Tokens are only shown, so WMS keeps none of an app's.
 */
#ifndef ANDROID_WMS_SESSION_H
#define ANDROID_WMS_SESSION_H

#include "android/exception.h"
#include "android/explanation.h"
#include "android/wms.h"

struct wms_session {
	struct wms_client service;
	uint64_t handle; /* zero until first needed */
};

/* The arguments of addToDisplay. */
struct wms_window {
	uint64_t client; /* a handle; the token's name is the window's title */
	uint64_t layout_token; /* a handle, or zero for null */
	const char *package;
	int32_t type;
	uint32_t flags;
	uint32_t private_flags;
	uint32_t display;
};

struct wms_verdict {
	int32_t result; /* an enum tessera_add_result; on success with flags */
	uint32_t display; /* on success, where the window went */
	uint64_t layout_token; /* the id of that token, or zero */
	struct exception exception; /* if WMS threw; @result is then TESSERA_ADD_NO_ANSWER */
	char explanation[EXPLANATION_MAX_TEXT + 1]; /* empty on success */
};

int wms_session_init(struct wms_session *session, struct tessera_conn *conn);
void wms_session_deinit(struct wms_session *session);

/* Returns 0 if WMS gave a @verdict, whichever that is. */
int wms_add_window(struct wms_session *session, const struct wms_window *window,
		   struct wms_verdict *verdict);

/* A window that is unknown, or another session's, is ignored. */
int wms_remove_window(struct wms_session *session, uint64_t client);

/* Gives a handle to a registered toast token, which dies when the toast's time is up. */
int wms_enqueue_toast(struct wms_session *session, uint32_t display,
		      enum tessera_toast_duration duration, uint64_t *token);

/* Has WMS keep the explanation of a window that the driver would not even send. */
int wms_report_refusal(struct wms_session *session, const struct explanation *explanation);

/* -EPERM without MANAGE_APP_TOKENS, and -EINVAL for a null token. */
int wms_add_window_token(struct wms_client *wms, uint64_t token, int32_t type, uint32_t display);
int wms_remove_window_token(struct wms_client *wms, uint64_t token, uint32_t display);

#endif /* ANDROID_WMS_SESSION_H */
