/* SPDX-License-Identifier: MIT */
/*
 * A call sends a request to a token and waits for the reply; a one-way message does not wait. The
 * request is left as it was and can be sent again.
 *
 * A call that a handler makes belongs to the chain of the call that it serves, and a call back into
 * a waiting process runs on the thread that waits. A call on one of the connection's own tokens
 * runs the handler at once, on the calling thread. That handler may be passed descriptors whether or
 * not its token accepts them, and no signal ends the wait for its reply.
 */
#ifndef TESSERA_CALL_H
#define TESSERA_CALL_H

#include <tessera/types.h>

TESSERA_BEGIN_DECLS

/*
 * Calls @method and waits until @deadline, through any signals. @reply is another parcel than
 * @request, or NULL to discard the values. Returns 0, an error of the transport, or the handler's
 * error. A handler cannot fake EOWNERDEAD, EKEYREVOKED, ETIMEDOUT, ECONNRESET, ECANCELED, ENOTCONN
 * or EINTR: those arrive as -EREMOTEIO. After a failure @reply has that error too.
 */
int tessera_call(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		 struct tessera_parcel *request, struct tessera_parcel *reply, uint64_t deadline);

/*
 * The same in two steps, for a caller that wants to hear of signals or has other work. @reply
 * stands for the call until a wait has returned anything but -EINTR. Cancelling ends the call: it
 * returns -ECANCELED, or the result if that came first. Freeing @reply cancels too.
 */
int tessera_call_start(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		       struct tessera_parcel *request, struct tessera_parcel *reply,
		       uint64_t deadline);
int tessera_call_wait(struct tessera_parcel *reply);
int tessera_call_cancel(struct tessera_parcel *reply);

/* Queues a one-way message. While the sender's share is full it waits, until @deadline. */
int tessera_post(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		 struct tessera_parcel *request, uint64_t deadline);

/* The same, but a full share is -EAGAIN, and POLLOUT on tessera_fd() says when to go on. */
int tessera_try_post(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		     struct tessera_parcel *request);

TESSERA_END_DECLS

#endif /* TESSERA_CALL_H */
