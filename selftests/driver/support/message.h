/* SPDX-License-Identifier: MIT */
/*
 * TESSERA_IOC_TRANSFER in few words. The macros take further fields of its struct:
 *
 *	send_call(client, handle, 1, TEXT("ping"), ITEMS(SHOW(token, SAME)), .code = 7);
 *
 * A call can be sent now and waited for later, so one thread can play both sides in a set order.
 */
#ifndef SELFTESTS_MESSAGE_H
#define SELFTESTS_MESSAGE_H

#include <pthread.h>
#include <stdatomic.h>
#include <sys/types.h>

#include "must.h"
#include "peer.h"

#define SAME	    TESSERA_RIGHTS_SAME
#define ANY_MESSAGE 0

struct message {
	struct tessera_header header;
	struct tessera_item items[8];
	char data[256];
};

/* clang-format off */
#define GIVE(source, given) { .type = TESSERA_ITEM_GIVE, .rights = (given), .handle = (source) }
#define SHOW(source, shown) { .type = TESSERA_ITEM_SHOW, .rights = (shown), .handle = (source) }
#define FD(descriptor) { .type = TESSERA_ITEM_FD, .fd = (descriptor) }
/* clang-format on */

#define ITEM_ARRAY(...) ((struct tessera_item[]){ __VA_ARGS__ })
#define ITEMS(...) \
	.items = address_of(ITEM_ARRAY(__VA_ARGS__)), .n_items = ARRAY_SIZE(ITEM_ARRAY(__VA_ARGS__))
#define BYTES(pointer, size)	 .data = address_of(pointer), .data_size = (size)
#define TEXT(literal)		 BYTES(literal, sizeof(literal))
#define RX_BYTES(pointer, size)	 .rx_data = address_of(pointer), .rx_data_size = (size)
#define RX_ITEMS(pointer, count) .rx_items = address_of(pointer), .rx_n_items = (count)

#define WAIT TESSERA_XFER_RECEIVE
#define PEEK (TESSERA_XFER_RECEIVE | TESSERA_XFER_RECEIVE_NOWAIT)

#define TRANSFER(peer, ...)		 IOCTL(peer, TRANSFER, transfer, __VA_ARGS__)
#define POST_TO(handle)			 .op = TESSERA_OP_POST, .target = (handle)
#define CALL_TO(handle, id)		 .op = TESSERA_OP_CALL, .target = (handle), .call = (id)
#define REPLY_TO(id)			 .op = TESSERA_OP_REPLY, .target = (id)
#define send_post(peer, handle, ...)	 TRANSFER(peer, POST_TO(handle), __VA_ARGS__)
#define send_call(peer, handle, id, ...) TRANSFER(peer, CALL_TO(handle, id), __VA_ARGS__)
#define send_reply(peer, id, ...)	 TRANSFER(peer, REPLY_TO(id), __VA_ARGS__)
#define cancel_call(peer, id)		 TRANSFER(peer, .op = TESSERA_OP_CANCEL, .call = (id))

int transfer(int peer, struct tessera_transfer_args *args);
/* Does @args with @message as the room. */
int transfer_into(int peer, struct tessera_transfer_args args, struct message *message);
#define exchange(peer, message, ...) \
	transfer_into(peer, (struct tessera_transfer_args){ __VA_ARGS__ }, message)

int peek(int peer, __u64 call, struct message *message);

/* What is there for the wait for @call, or for ANY_MESSAGE, which must be something. */
struct message next_for(int peer, __u64 call);
struct message next_message(int peer);
/* The next call or one-way message, already closed with an empty reply. */
struct message next_closed(int peer);
/* As next_for(), but sleeps until there is something. */
struct message wait_for(int peer, __u64 call);
/* Receives without waiting, and forgets it: -EAGAIN shows that nothing is there. */
int try_receive(int peer, __u64 call);
/* The errno with which the call has ended, or 0 if it has a reply. Takes the result. */
__u32 outcome(int peer, __u64 call);
/* Has @from show a token to @to in a call with this id, which @to receives and leaves open. */
struct message show(int from, __u64 way_in, __u64 call, __u64 handle, __u32 rights, int to);

/* One transfer on a thread of its own. */
struct waiter {
	int peer;
	struct tessera_transfer_args args;
	struct message message; /* the room, unless the arguments name another */
	int result;
	pthread_t thread;
	atomic_int tid;
};

void start_transfer(struct waiter *waiter, int peer, struct tessera_transfer_args args);
/* Starts the transfer and returns once it sleeps. */
void block_transfer(struct waiter *waiter, int peer, struct tessera_transfer_args args);
#define start_waiter(waiter, peer, ...) \
	block_transfer(waiter, peer, (struct tessera_transfer_args){ __VA_ARGS__ })
int join_waiter(struct waiter *waiter);

#endif
