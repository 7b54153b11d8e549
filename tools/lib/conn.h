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
#include <sys/syscall.h>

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

/* ioctl() with a negative errno. The C library's wrapper is a tenth of a small call's cost here. */
static __always_inline int tsr_raw_ioctl(int fd, unsigned long request, void *args)
{
#if defined(__x86_64__) && !defined(__ILP32__) && !defined(__clang_analyzer__)
	long result = SYS_ioctl;

	__asm__ volatile("syscall"
			 : "+a"(result)
			 : "D"(fd), "S"(request), "d"(args)
			 : "rcx", "r11", "memory");
	return (int)result;
#else
	const int result = ioctl(fd, request, args);

	return result < 0 ? -errno : result;
#endif
}

static inline int tsr_ioctl_result(const struct tessera_conn *conn, int result)
{
	return result < 0 && conn->fd < 0 ? -ENOTCONN : result;
}

/* Like tessera_ioctl(), but leaves the thread's latest failure alone. */
static inline int tsr_ioctl(const struct tessera_conn *conn, unsigned long request, void *args)
{
	if (unlikely(!conn))
		return -ENOTCONN;
	return tsr_ioctl_result(conn, tsr_raw_ioctl(conn->fd, request, args));
}

#endif /* TSR_CONN_H */
