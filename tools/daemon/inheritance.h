/* SPDX-License-Identifier: MIT */
/* The handles that a daemon found on its peer, until it has sorted them into used and stale. */
#ifndef TESSERA_DAEMON_INHERITANCE_H
#define TESSERA_DAEMON_INHERITANCE_H

#include <tessera/tessera.h>

/* The cookie of the records that daemon_publish() makes. */
#define INHERITANCE_PUBLISHED UINT64_MAX

struct inheritance;

struct inheritance *inheritance_list(struct tessera_conn *conn);
struct inheritance *inheritance_free(struct inheritance *inheritance);

/* Releases the handles to tokens of the peer with this id. */
void inheritance_release_from(struct inheritance *inheritance, uint64_t peer);

/* The root handle of the published record with this name, or zero. */
uint64_t inheritance_find_published(const struct inheritance *inheritance, const char *name);

void inheritance_sweep(struct inheritance *inheritance,
		       bool (*in_use)(void *context, const struct tessera_describe_args *handle),
		       void *context);

#endif
