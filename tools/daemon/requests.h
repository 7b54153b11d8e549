/* SPDX-License-Identifier: MIT */
/*
 * A client whose call fails with ECONNRESET cannot know whether it was applied, and sends it again
 * with the same serial. The daemon commits each request's result with its effects, and answers a
 * repeat from that.
 *
 * A daemon replies before it takes the next request, so a crash leaves at most one in doubt: the
 * last. Only those are kept, and a client costs nothing.
 */
#ifndef TESSERA_DAEMON_REQUESTS_H
#define TESSERA_DAEMON_REQUESTS_H

#include <sys/types.h>

#include "daemon/store.h"

/* How many more crashes a client can sleep through before it repeats its call. */
#define REQUESTS_MAX_DOUBTFUL 1024
#define REQUESTS_MAX_RESULT   8192

/* The uid is the driver's word, so that nobody can ask for another user's result. */
struct request_id {
	uid_t uid;
	uint64_t serial;
};

/* The result of the request if a predecessor applied it, or NULL. @size may be NULL. */
const void *request_recall(const struct store *store, struct request_id id, size_t *size);

/* Puts the result of the request that is being served into the current commit. */
void request_remember(struct store *store, struct request_id id, const void *result, size_t size);

/* Called once as a daemon starts. */
void requests_recover(struct store *store);

#endif
