/* SPDX-License-Identifier: MIT */
/*
 * The registry is how strangers meet: it maps names to tokens. One program in a domain hosts it.
 * A name belongs to the user who published it, until that user withdraws it or the token dies.
 * It has 1 to TESSERA_MAX_NAME printable ASCII characters other than space and '*'.
 *
 * Each client function fails with -ECONNREFUSED while the domain has no registry.
 */
#ifndef TESSERA_REGISTRY_H
#define TESSERA_REGISTRY_H

#include <tessera/types.h>

TESSERA_BEGIN_DECLS

#define TESSERA_MAX_USER_NAMES 1024 /* names that one user has published */
#define TESSERA_MAX_USER_WAITS 1024 /* waits for a name that one user has in progress */

#define TESSERA_MAX_NAMES 16384 /* names and waits of all users; a reserved name always fits */

struct tessera_registry;

struct tessera_name {
	uint64_t token; /* the token's id */
	uid_t uid; /* the publisher, as the registry's host sees it */
	pid_t pid;
	char name[TESSERA_MAX_NAME + 1];
};

/*
 * Lets anyone who looks up @name call the token and give it on. Publishing the same token again
 * succeeds. -EPERM: the name is another user's or reserved. -EEXIST: this user has it for another
 * living token.
 */
int tessera_publish(struct tessera_conn *conn, const char *name, uint64_t handle);

/* Withdraws a name of this user. The handles that were looked up stay. */
int tessera_unpublish(struct tessera_conn *conn, const char *name);

/* Gives a new @handle for the caller to release, or -ESRCH if there is no such name. */
int tessera_lookup(struct tessera_conn *conn, const char *name, uint64_t *handle);

/* The same, but waits until @deadline for the name to appear. */
int tessera_lookup_wait(struct tessera_conn *conn, const char *name, uint64_t deadline,
			uint64_t *handle);

/* Says who published @name, or -ESRCH. */
int tessera_name_get(struct tessera_conn *conn, const char *name, struct tessera_name *entry);

/* Moves @entry, zeroed at first, to the next name in byte order. Returns 1, or 0 at the end. */
int tessera_name_next(struct tessera_conn *conn, struct tessera_name *entry);

/*
 * Hosts the domain's registry on @conn, which the program then serves; it ends with @conn. That
 * takes CAP_NET_ADMIN over the network namespace (-EPERM), and there is only one (-EBUSY).
 */
int tessera_registry_host(struct tessera_conn *conn, struct tessera_registry **registry);

/* Keeps @pattern for one user: a name, or a prefix followed by '*'. The longest match counts. */
int tessera_registry_reserve(struct tessera_registry *registry, const char *pattern, uid_t uid);

TESSERA_END_DECLS

#endif /* TESSERA_REGISTRY_H */
