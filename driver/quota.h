/* SPDX-License-Identifier: GPL-2.0-only */
/* The limits of a domain: their defaults, and the ioctls that read and set them. */
#ifndef _TESSERA_QUOTA_H
#define _TESSERA_QUOTA_H

#include "request.h"

struct tessera_domain;

#define TESSERA_N_SHARE_RESOURCES (TESSERA_RES_QUEUED_FDS + 1)
#define TESSERA_N_RESOURCES	  (TESSERA_RES_TABLE_OBJECTS + 1)

/* Which limit refused a send. */
struct tessera_shortage {
	enum tessera_resource resource;
	unsigned long limit;
	unsigned long used;
};

void tessera_quota_set_defaults(struct tessera_domain *domain);

int tessera_ioctl_quota_get(struct tessera_request *request, struct tessera_quota_args *args);
int tessera_ioctl_quota_set(struct tessera_request *request, struct tessera_quota_args *args);

#endif /* _TESSERA_QUOTA_H */
