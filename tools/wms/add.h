/* SPDX-License-Identifier: MIT */
/*
 * addWindow. Android's checks alternate between policy, which is WMS's, and structure, which is the
 * driver's. So WMS asks the driver in a dry run how far the window would come, makes its own checks
 * up to that point, and only then has the window inserted.
 */
#ifndef WMS_ADD_H
#define WMS_ADD_H

#include "android/wms_session.h"
#include "wms/mirror.h"

/* WMS's own reasons to refuse a window, in the order of their checks. */
enum cause {
	CAUSE_NONE,
	CAUSE_ROUNDED_CORNERS,
	CAUSE_INVALID_TYPE,
	CAUSE_INTERNAL_TYPE,
	CAUSE_ALERT_UNKNOWN_PACKAGE,
	CAUSE_ALERT_OLD_TYPE,
	CAUSE_ALERT_FOREIGN_PACKAGE,
	CAUSE_ALERT_OP_ERRORED,
	CAUSE_ALERT_PERMISSION,
	CAUSE_PRIVATE_DISPLAY,
	CAUSE_PUBLIC_DISPLAY,
	CAUSE_TOAST_FOREIGN_PACKAGE,
	CAUSE_SCREEN_DECOR,
	CAUSE_BAR_TYPE,
	CAUSE_SECOND_TOAST,
	CAUSE_WINDOW_LIMIT,
	CAUSE_TABLE, /* the driver refused, and says why */
};

struct attempt {
	struct caller caller;
	uint64_t session;
	struct wms_window window;
	struct tessera_ref client;
	struct tessera_ref token;

	/* What the checks have found so far. */
	const struct package *package; /* the one that the window names, if it is installed */
	struct tessera_window_args table;
	enum cause cause;
};

/* Returns 0 with a @verdict, or the errno of a driver that could give none. */
int add_window(struct wms *wms, struct attempt *attempt, struct wms_verdict *verdict);

#endif /* WMS_ADD_H */
