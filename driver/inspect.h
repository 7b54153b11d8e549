/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Looking at a domain without changing it. Anyone sees their own user's peers; an
 * administrator sees all. The same descriptions serve the ioctls, fdinfo and debugfs.
 */
#ifndef _TESSERA_INSPECT_H
#define _TESSERA_INSPECT_H

#include "request.h"

struct tessera_message;

void tessera_describe_peer(struct tessera_peer *peer, struct tessera_peer_args *args);
void tessera_describe_call(const struct tessera_message *message, struct tessera_call_args *args);

int tessera_ioctl_info(struct tessera_request *request, struct tessera_info_args *args);
int tessera_ioctl_peer_get(struct tessera_request *request, struct tessera_peer_args *args);
int tessera_ioctl_call_get(struct tessera_request *request, struct tessera_call_args *args);
int tessera_ioctl_handle_get(struct tessera_request *request, struct tessera_describe_args *args);

#endif /* _TESSERA_INSPECT_H */
