// SPDX-License-Identifier: MIT
#include <string.h>

#include "base.h"

int tessera_quota_get(struct tessera_conn *conn, enum tessera_resource resource, uint64_t handle,
		      struct tessera_quota *quota)
{
	struct tessera_quota_args args = { .resource = resource, .handle = handle };
	const int error = tessera_ioctl(conn, TESSERA_IOC_QUOTA_GET, &args);

	*quota = (struct tessera_quota){ args.limit, args.used };
	return error;
}

int tessera_quota_set(struct tessera_conn *conn, enum tessera_resource resource, uint64_t limit)
{
	struct tessera_quota_args args = { .resource = resource, .limit = limit };

	return tessera_ioctl(conn, TESSERA_IOC_QUOTA_SET, &args);
}

int tessera_note(struct tessera_conn *conn, const char *topic, uint64_t token, const char *text)
{
	struct tessera_note_args args = {};

	if (topic)
		args = (struct tessera_note_args){ .topic = (uintptr_t)topic,
						   .topic_size = tsr_size32(strlen(topic)),
						   .text = (uintptr_t)text,
						   .text_size = text ? tsr_size32(strlen(text)) : 0,
						   .token = token };
	return tessera_ioctl(conn, TESSERA_IOC_NOTE, &args);
}
