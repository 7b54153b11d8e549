/* SPDX-License-Identifier: MIT */
/*
 * What all parts of libtessera share. Flags, rights, states and limits are those of the driver's
 * ABI. A struct that the library hands out may grow at its end; one that the program fills grows
 * only together with a flag that announces the new field.
 */
#ifndef TESSERA_TYPES_H
#define TESSERA_TYPES_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/cdefs.h>
#include <sys/types.h>

#include <linux/tessera.h>

#define TESSERA_BEGIN_DECLS __BEGIN_DECLS
#define TESSERA_END_DECLS   __END_DECLS

/* A deadline is a time in nanoseconds of CLOCK_MONOTONIC, or this. */
#define TESSERA_FOREVER UINT64_C(0)

struct tessera_conn;
struct tessera_parcel;
struct tessera_service;

/* A handle, and what was true of it when it was made or received. All zero is the null token. */
struct tessera_ref {
	uint64_t handle; /* this connection's name for the token */
	uint64_t id; /* the token's id: equal ids mean the same token, in every process */
	uint32_t rights; /* TESSERA_RIGHT_* */
	uint32_t state; /* TESSERA_STATE_* */
};

/* What a service and its clients agree on. It must outlive the parcels and tokens that use it. */
struct tessera_interface {
	const char *name; /* travels with each request; at most TESSERA_MAX_NAME bytes */
	const char *const *methods; /* names for traces, indexed by method; may have gaps */
	uint32_t n_methods; /* if not zero, a method without a name is refused */
};

/* Initialises a struct tessera_interface from a name and an array of method names. */
#define TESSERA_INTERFACE(name, methods)                                \
	{                                                               \
		(name), (methods), sizeof(methods) / sizeof(*(methods)) \
	}

#endif /* TESSERA_TYPES_H */
