// SPDX-License-Identifier: MIT
#include "daemon/inheritance.h"

#include <stdlib.h>
#include <string.h>

#include "util/log.h"

struct inherited {
	uint64_t handle; /* zero once it is released */
	uint64_t owner;
	bool published;
};

struct inheritance {
	struct tessera_conn *conn;
	struct inherited *handles;
	size_t n_handles;
};

static bool is_record(const struct tessera_describe_args *info)
{
	return (info->state & TESSERA_STATE_OWN) && (info->state & TESSERA_STATE_ROOT);
}

static bool is_published(struct tessera_conn *conn, const struct tessera_describe_args *info)
{
	struct tessera_record record;

	return is_record(info) && !tessera_token_resolve(conn, info->handle, &record, NULL, 0) &&
	       record.cookie == INHERITANCE_PUBLISHED;
}

struct inheritance *inheritance_list(struct tessera_conn *conn)
{
	struct inheritance *inheritance = calloc(1, sizeof(*inheritance));
	struct tessera_describe_args info = {};
	struct tessera_peer_args peer = {};
	int result = tessera_peer_get(conn, 0, &peer);

	if (inheritance)
		inheritance->handles = calloc(peer.n_handles + 1, sizeof(struct inherited));
	if (!inheritance || !inheritance->handles)
		log_fatal("out of memory");
	inheritance->conn = conn;

	while (result >= 0 && inheritance->n_handles < peer.n_handles &&
	       (result = tessera_handle_next(conn, 0, &info)) > 0)
		inheritance->handles[inheritance->n_handles++] =
			(struct inherited){ info.handle, info.owner, is_published(conn, &info) };
	if (result < 0)
		log_fatal("cannot list the peer's handles: %s", tessera_strerror(result));
	return inheritance;
}

struct inheritance *inheritance_free(struct inheritance *inheritance)
{
	if (inheritance)
		free(inheritance->handles);
	free(inheritance);
	return NULL;
}

void inheritance_release_from(struct inheritance *inheritance, uint64_t peer)
{
	for (size_t i = 0; i < inheritance->n_handles; i++) {
		struct inherited *each = &inheritance->handles[i];

		if (each->owner == peer) {
			tessera_release(inheritance->conn, each->handle);
			each->handle = 0;
		}
	}
}

uint64_t inheritance_find_published(const struct inheritance *inheritance, const char *name)
{
	for (size_t i = 0; i < inheritance->n_handles; i++) {
		const struct inherited *each = &inheritance->handles[i];
		struct tessera_describe_args info;

		if (each->published && !tessera_describe(inheritance->conn, each->handle, &info) &&
		    !strcmp(info.name, name))
			return each->handle;
	}
	return 0;
}

void inheritance_sweep(struct inheritance *inheritance,
		       bool (*in_use)(void *context, const struct tessera_describe_args *handle),
		       void *context)
{
	for (size_t i = 0; i < inheritance->n_handles; i++) {
		struct inherited *each = &inheritance->handles[i];
		struct tessera_describe_args info;

		if (!each->handle || each->published ||
		    tessera_describe(inheritance->conn, each->handle, &info) ||
		    in_use(context, &info))
			continue;
		if (is_record(&info))
			tessera_token_destroy(inheritance->conn, each->handle, 0);
		else
			tessera_release(inheritance->conn, each->handle);
		each->handle = 0;
	}
}
