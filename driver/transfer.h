/* SPDX-License-Identifier: GPL-2.0-only */
/* One TESSERA_IOC_TRANSFER: a sending half, then a receiving half. */
#ifndef _TESSERA_TRANSFER_H
#define _TESSERA_TRANSFER_H

#include "buffer.h"
#include "quota.h"

struct tessera_transfer {
	struct tessera_peer *peer;
	struct file *file;
	struct tessera_transfer_args __user *user_args;
	struct tessera_transfer_args args; /* only the fields up to @pad are read */
	ktime_t deadline;
	struct tessera_message *call; /* the call that this thread has claimed */
	struct tessera_span window; /* the room for bytes, if it is registered */
};

/* Whether the thread will sleep after its send, so that the wakee may take over its CPU. */
static inline bool tessera_transfer_will_sleep(const struct tessera_transfer *transfer)
{
	return (transfer->args.flags & (TESSERA_XFER_RECEIVE | TESSERA_XFER_RECEIVE_NOWAIT)) ==
	       TESSERA_XFER_RECEIVE;
}

int tessera_send(struct tessera_transfer *transfer);
int tessera_reply(struct tessera_transfer *transfer);
int tessera_receive(struct tessera_transfer *transfer);
int tessera_await(struct tessera_transfer *transfer);

int tessera_ioctl_transfer(struct tessera_request *request);

#endif /* _TESSERA_TRANSFER_H */
