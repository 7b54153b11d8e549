/* SPDX-License-Identifier: MIT */
/*
 * A call on one of the connection's own tokens. The handler runs on the calling thread, and sees
 * what the driver would have shown it: its own copy of the bytes, new handles, new descriptors.
 */
#ifndef TSR_LOCAL_H
#define TSR_LOCAL_H

#include <pthread.h>

#include "base.h"

struct tsr_message;

/* Where the caller meets a deferred reply, which any thread may send. */
struct tsr_local_call {
	pthread_mutex_t lock;
	pthread_cond_t ended;
	struct tessera_parcel *reply; /* the caller's; NULL once the call has its result */
	int result; /* of the transport; the handler's is the message's status */
};

/* Runs the handler, and leaves the call in @reply->local. */
int tsr_local_start(struct tessera_conn *conn, const struct tessera_transfer_args *call,
		    const struct tessera_parcel *request, struct tessera_parcel *reply);

/* Ends that call. Returns an error of the transport, or 0 and the reply's @code. */
int tsr_local_finish(struct tessera_parcel *reply, bool cancel, uint32_t *code);

int tsr_local_reply(struct tsr_message *message, int status);

/* Whether a local call that this thread is handling only showed @handle. The driver cannot tell. */
bool tsr_local_is_proof(const struct tessera_conn *conn, uint64_t handle);

#endif /* TSR_LOCAL_H */
