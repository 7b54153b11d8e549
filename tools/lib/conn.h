/* SPDX-License-Identifier: MIT */
/*
 * A connection's private side. Its memory lasts as long as any parcel or message refers to it, so
 * those can be freed after it is closed.
 *
 * Lock order: a registry's or a local call's lock, the list of connections, a connection's lock.
 * No callback of the program runs under any of them.
 */
#ifndef TSR_CONN_H
#define TSR_CONN_H

#include <pthread.h>
#include <stdatomic.h>
#include <sys/ioctl.h>
#include <sys/queue.h>

#include "buffer.h"
#include "map.h"

struct tsr_message;

struct tessera_conn {
	int fd; /* -1 once it is closed, and in a forked child */
	atomic_uint refs;
	uint64_t call_salt; /* sets our call ids apart from those of the peer's last process */
	LIST_ENTRY(tessera_conn) link;

	void (*before_reply)(void *context);
	void *before_reply_context;
	_Atomic uint32_t receive_flags; /* TESSERA_XFER_INHERIT_NICE or zero */
	atomic_bool stopping;
	atomic_uint n_serving; /* threads in tessera_serve() */
	struct tsr_message *_Atomic spare; /* saves each dispatch an allocation */

	pthread_mutex_t lock; /* guards all that follows */
	struct tsr_map bindings; /* by token id */
	struct tsr_map watches; /* by handle */
	struct tsr_buffer_cache buffers;
	tessera_notice_fn on_notice;
	void *on_notice_context;
};

/* Both accept NULL. */
struct tessera_conn *tsr_conn_get(struct tessera_conn *conn);
void tsr_conn_put(struct tessera_conn *conn);

/* The negative errno of the ioctl that has just failed. */
static inline int tsr_ioctl_error(const struct tessera_conn *conn)
{
	return conn->fd < 0 ? -ENOTCONN : -errno;
}

/* Like tessera_ioctl(), but leaves the thread's latest failure alone. */
static inline int tsr_ioctl(const struct tessera_conn *conn, unsigned long request, void *args)
{
	int result;

	if (unlikely(!conn))
		return -ENOTCONN;
	result = ioctl(conn->fd, request, args);
	return likely(result >= 0) ? result : tsr_ioctl_error(conn);
}

#endif /* TSR_CONN_H */
