/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A watch tells a handle's holder, once, that the token died or the handle was
 * revoked. It belongs to the handle, and the token's lock guards it.
 */
#ifndef _TESSERA_WATCH_H
#define _TESSERA_WATCH_H

#include <linux/list.h>

#include "request.h"

struct tessera_token;

struct tessera_watch {
	struct hlist_node link; /* in token->watches until it fires */
	struct tessera_handle *handle;
	struct tessera_notice *notice;
	u64 cookie;
};

void tessera_watch_fire(struct tessera_handle *handle);
void tessera_watches_fire(struct tessera_token *token);
bool tessera_watch_cancel(struct tessera_handle *handle);

int tessera_ioctl_handle_watch(struct tessera_request *request, struct tessera_watch_args *args);

#endif /* _TESSERA_WATCH_H */
