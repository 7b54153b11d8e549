/* SPDX-License-Identifier: MIT */
/* Watches, and the delivery of the driver's notices to the program's callbacks. */
#ifndef TSR_NOTICE_H
#define TSR_NOTICE_H

#include "base.h"

void tsr_notice_deliver(struct tessera_conn *conn, const struct tessera_header *header);

/* Releases a handle with its watch, and leaves the thread's latest failure alone. */
int tsr_release(struct tessera_conn *conn, uint64_t handle);
void tsr_watch_drain(struct tessera_conn *conn);

/* Ends one thread's wait for a message. It makes only system calls, as a signal handler must. */
int tsr_wake(struct tessera_conn *conn);

#endif /* TSR_NOTICE_H */
