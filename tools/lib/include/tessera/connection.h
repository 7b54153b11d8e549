/* SPDX-License-Identifier: MIT */
/*
 * A connection is one peer of the driver: it owns records and holds handles, and closing it drops
 * them all. It survives neither exec nor fork. In a forked child its descriptor is already closed,
 * all that needs the driver fails with -ENOTCONN, and the parent is not affected.
 */
#ifndef TESSERA_CONNECTION_H
#define TESSERA_CONNECTION_H

#include <tessera/types.h>

TESSERA_BEGIN_DECLS

/* Connects to the domain of the calling thread's network namespace. */
int tessera_open(struct tessera_conn **conn);

/*
 * Takes over a peer that a supervisor keeps open across restarts, and on success owns @fd. The peer
 * is reset: calls that it was serving fail with ECONNRESET, while records, handles and queued
 * messages stay. Find them with tessera_handle_next(), and call tessera_token_bind() and
 * tessera_watch() again before serving.
 */
int tessera_adopt(int fd, struct tessera_conn **conn);

/* No other thread may be using @conn. Its parcels and deferred messages can still be freed. */
void tessera_close(struct tessera_conn *conn);

/* For poll(): POLLIN asks for tessera_dispatch(), POLLOUT for another tessera_try_post(). */
int tessera_fd(const struct tessera_conn *conn);

/* Makes any ioctl of the ABI. Returns its result, or a negative errno. */
int tessera_ioctl(struct tessera_conn *conn, unsigned long request, void *args);

/* The library's release, such as "1.0.0". */
const char *tessera_version(void);

/* The time on the clock of deadlines, and the deadline that lies @milliseconds ahead. */
uint64_t tessera_now(void);
uint64_t tessera_deadline_in(uint64_t milliseconds);

TESSERA_END_DECLS

#endif /* TESSERA_CONNECTION_H */
