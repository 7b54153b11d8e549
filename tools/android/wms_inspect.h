/* SPDX-License-Identifier: MIT */
/*
 * Looking at the window manager. An administrator sees everything; another user sees the displays
 * and their own tokens, windows and refusals. Names come from apps, so print them as text.
 */
#ifndef ANDROID_WMS_INSPECT_H
#define ANDROID_WMS_INSPECT_H

#include "android/wms.h"

enum wms_token_kind {
	WMS_TOKEN_ACTIVITY,
	WMS_TOKEN_REGISTERED, /* by addWindowToken, or for a toast */
	WMS_TOKEN_IMPLICIT,
};

struct wms_window_info {
	uint64_t id; /* in the driver's table */
	uint64_t client; /* a token's id */
	uint64_t entry;
	uint64_t token; /* the id of its entry's key */
	uint64_t parent; /* its parent's id in the table, or zero */
	const char *title; /* its client's name */
	const char *package;
	uid_t uid;
	pid_t pid;
	int32_t type;
	uint32_t flags;
	uint32_t private_flags;
	int32_t base_layer;
	int32_t sub_layer;
	bool visible;
	bool focused;
	bool system_starting; /* the starting window that WMS itself added */
};

struct wms_token_info {
	uint64_t entry; /* in the driver's table */
	uint64_t token; /* the id of its key */
	const char *name;
	enum wms_token_kind kind;
	int32_t type;
	uid_t uid; /* the activity's, or whoever brought it about */
	uint64_t task; /* for an activity */
	uint32_t n_windows;
	bool mapped; /* otherwise it is removed and only waits for its windows to go */
	bool visible;
};

struct wms_display_info {
	uint32_t id;
	bool is_private;
	uid_t owner;
	size_t n_tokens;
	struct wms_token_info *tokens; /* bottom to top */
	size_t n_windows;
	struct wms_window_info *windows; /* bottom to top, hidden ones too */
};

struct wms_snapshot {
	uint32_t n_sessions;
	uint32_t n_tasks;
	size_t n_displays;
	struct wms_display_info *displays; /* by rising id */
	struct tessera_parcel *strings;
};

struct wms_refusal {
	uint64_t time; /* as tessera_now() */
	uint64_t token; /* the id of the token in its layout parameters, or zero */
	uint64_t client;
	const char *token_name; /* or "" */
	const char *title;
	uid_t uid;
	pid_t pid;
	const char *text; /* the explanation: lines that end in \n, safe for a terminal */
};

struct wms_refusals {
	size_t n_refusals;
	struct wms_refusal *refusals; /* oldest first */
	struct tessera_parcel *strings;
};

int wms_get_snapshot(struct wms_client *wms, struct wms_snapshot *snapshot);
void wms_snapshot_deinit(struct wms_snapshot *snapshot);

/* The latest refused windows, within WMS_MAX_REFUSALS and WMS_MAX_USER_REFUSALS. */
int wms_get_refusals(struct wms_client *wms, struct wms_refusals *refusals);
void wms_refusals_deinit(struct wms_refusals *refusals);

/* "activity", "registered" or "implicit". */
const char *wms_token_kind_name(enum wms_token_kind kind);

#endif /* ANDROID_WMS_INSPECT_H */
