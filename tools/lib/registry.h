/* SPDX-License-Identifier: MIT */
/*
 * The registry's protocol, and its server apart from the driver.
 *
 *	PUBLISH		name, token
 *	UNPUBLISH	name
 *	LOOKUP		name			-> token
 *	WAIT		name, token		-> token
 *	GET, NEXT	name			-> name, u64 token id, u32 uid, i32 pid
 *
 * The token that a WAIT gives lives as long as its caller waits. Its death is how the server learns
 * that the wait is over, also if the caller was killed.
 */
#ifndef TSR_REGISTRY_H
#define TSR_REGISTRY_H

#include "base.h"

#define TSR_NAME_RIGHTS (TESSERA_RIGHT_CALL | TESSERA_RIGHT_GIVE)

enum tsr_registry_method {
	TSR_REGISTRY_PUBLISH = 1,
	TSR_REGISTRY_UNPUBLISH,
	TSR_REGISTRY_LOOKUP,
	TSR_REGISTRY_WAIT,
	TSR_REGISTRY_GET,
	TSR_REGISTRY_NEXT,
};

/* All that the server asks of the driver. */
struct tsr_registry_ops {
	int (*watch)(struct tessera_conn *conn, uint64_t handle, tessera_notice_fn callback,
		     void *context);
	bool (*is_usable)(struct tessera_conn *conn, uint64_t handle);
};

extern const struct tessera_interface tsr_registry_interface;
extern const struct tessera_service tsr_registry_service;

/* Makes a context for that service, whose release function frees it. */
struct tessera_registry *tsr_registry_new(const struct tsr_registry_ops *ops);

#endif /* TSR_REGISTRY_H */
