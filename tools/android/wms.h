/* SPDX-License-Identifier: MIT */
/*
 * The window manager has three kinds of client, each with a header: apps (wms_session.h), the
 * activity manager (wms_control.h) and tools that look (wms_inspect.h). This is what they share.
 *
 * Functions return 0 or a negative errno, for which tessera_strerror() has WMS's own words. They
 * ride through a restart of WMS, and nothing is applied twice.
 */
#ifndef ANDROID_WMS_H
#define ANDROID_WMS_H

#include <tessera/tessera.h>

#define WMS_SERVICE_NAME    "window"
#define WMS_DEFAULT_DISPLAY 0

#define WMS_MAX_NAME	      255 /* bytes of a package's name */
#define WMS_MAX_DISPLAYS      1024
#define WMS_MAX_USER_SESSIONS 1024
#define WMS_MAX_USER_WINDOWS  8192
#define WMS_MAX_USER_TOKENS   8192 /* registered with addWindowToken */
#define WMS_MAX_USER_TOASTS   25
#define WMS_MAX_USER_REFUSALS 64 /* kept for each uid; the oldest make room */
#define WMS_MAX_REFUSALS      1024 /* kept in all */

struct wms_client {
	struct tessera_conn *conn;
	uint64_t handle;
};

/* -ESRCH or -ECONNREFUSED if no window manager is up. */
int wms_connect(struct wms_client *wms, struct tessera_conn *conn);
void wms_disconnect(struct wms_client *wms);

#endif /* ANDROID_WMS_H */
