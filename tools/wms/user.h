/* SPDX-License-Identifier: MIT */
/*
 * Permissions and limits belong to a uid. It holds the permissions of all the packages that share
 * it; the target SDK and the app-op are each package's own.
 */
#ifndef WMS_USER_H
#define WMS_USER_H

#include "android/wms_control.h"
#include "wms/wms.h"

#define ROOT_UID   0
#define SYSTEM_UID 1000
#define NO_UID	   ((uid_t)-1)

struct package {
	char name[WMS_MAX_NAME + 1]; /* first, so that a name is a key of the tree */
	uid_t uid;
	uint32_t target_sdk;
	uint32_t permissions;
	enum alert_op alert_op;
	/* The fields above are stored. */
	uint64_t id;
	LIST_ENTRY(package) in_user;
};

struct user {
	uid_t uid;
	uint32_t permissions;
	uint32_t n_sessions;
	uint32_t n_windows;
	uint32_t n_tokens;
	uint32_t n_toasts;
	uint32_t n_refusals;
	LIST_HEAD(, package) packages;
	LIST_HEAD(, session) sessions;
	LIST_HEAD(, toast) toasts;
	LIST_HEAD(, entry) resumed;
	struct refusal_queue refusals;
};

/* What a uid has on one display. */
struct presence {
	uint32_t n_activities;
	uint32_t n_toasts; /* windows that have not timed out */
};

/* Makes the user if need be. It then lasts as long as WMS. */
struct user *user_get(struct wms *wms, uid_t uid);

uid_t app_id(uid_t uid);
bool uid_has_permission(const struct wms *wms, uid_t uid, enum permission permission);

/* The package @claimed if it is the uid's, or else any of the uid's, or "uid N". */
struct user_label {
	char text[WMS_MAX_NAME + 1];
} user_label(const struct wms *wms, uid_t uid, const char *claimed);

struct presence presence_get(const struct wms *wms, uint32_t display, uid_t uid);
void presence_change(struct wms *wms, uint32_t display, uid_t uid, int activities, int toasts);

const struct package *package_find(const struct wms *wms, const char *name);
void package_set(struct wms *wms, const struct wms_package *settings);
void package_remove(struct wms *wms, const char *name);
void packages_recover(struct wms *wms);
void packages_free(struct wms *wms);

#endif /* WMS_USER_H */
