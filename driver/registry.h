/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The registry is the one token of a domain that any peer can get a handle to,
 * and so the way to all others. The names that it serves are userspace's business.
 */
#ifndef _TESSERA_REGISTRY_H
#define _TESSERA_REGISTRY_H

#include "request.h"

struct tessera_token;

void tessera_registry_forget(struct tessera_token *token);

int tessera_ioctl_registry_claim(struct tessera_request *request, struct tessera_handle_args *args);
int tessera_ioctl_registry_get(struct tessera_request *request, struct tessera_handle_args *args);

#endif /* _TESSERA_REGISTRY_H */
