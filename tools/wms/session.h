/* SPDX-License-Identifier: MIT */
/*
 * A session is a token that WMS gives to one process. It ends when that lets go of it. Windows name
 * their session by its id alone, since they end with their clients and not with it.
 */
#ifndef WMS_SESSION_H
#define WMS_SESSION_H

#include "wms/wms.h"

struct session {
	struct wms *wms;
	struct tessera_ref token;
	uid_t uid;
	LIST_ENTRY(session) in_user;
};

/* Its context is the struct session. */
extern const struct tessera_service session_service;

int session_open(struct wms *wms, const struct caller *caller, struct session **session);
void session_close(struct session *session);
void session_recover(struct wms *wms, const struct tessera_describe_args *token);

#endif /* WMS_SESSION_H */
