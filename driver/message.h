/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A message is a call, a one-way message (a post) or a reply. It is made in the
 * sender's thread and copied out in the receiver's, so no thread ever touches
 * another's address space.
 *
 * A call or post has one reference for its delivery, which passes through
 * QUEUED, RECEIVING and OPEN, and whoever moves it to DONE empties it. A call has
 * more references on the caller's side; see call.h. A reply belongs to its call.
 */
#ifndef _TESSERA_MESSAGE_H
#define _TESSERA_MESSAGE_H

#include "buffer.h"
#include "item.h"
#include "peer.h"
#include "priority.h"

/* Payloads up to this size need no allocation of their own. */
#define TESSERA_INLINE_DATA 512

enum tessera_delivery_state {
	TESSERA_UNSENT,
	TESSERA_QUEUED,
	TESSERA_RECEIVING, /* a thread is copying it out, and may yet put it back */
	TESSERA_OPEN,
	TESSERA_REPLYING, /* open, and a thread is making its reply */
	TESSERA_DONE,
};

/* The receiver's side of a call or post, under the receiver's lock. */
struct tessera_delivery {
	struct tessera_queued queued; /* unlinked while a post waits for an earlier one */
	enum tessera_delivery_state state;
	bool seen; /* it has been open */
	struct tessera_record *record; /* NULL once it is off the record's lists */
	union {
		struct hlist_node call_link;
		struct list_head post_link;
	};
	struct tessera_share *share; /* charged until it is open */
	struct tessera_node node; /* in receiver->open */
	struct tessera_boost boost;
};

/* The caller's side of a call. */
struct tessera_call {
	struct tessera_message *parent;
	u16 depth;
	s8 nice;

	/* Under the caller's lock. */
	bool claimed; /* a thread is at work on it; no other may wait for it or end it */
	bool listed;
	struct tessera_node node; /* in caller->calls */
	struct tessera_node sorted_node; /* in caller->sorted_calls, once someone has looked */
	struct list_head nested; /* calls back into the caller */
	struct files_struct *files; /* who left it unclaimed; only ever compared */

	spinlock_t lock; /* guards the rest */
	struct task_struct *sleeper;
	bool has_result; /* set once, so it can be read without the lock */
	int error;
	struct tessera_message *reply;
	struct tessera_span window; /* where a reply may be written right now */
	u32 window_size;
	u32 window_serial; /* changes when the window closes */
};

struct tessera_message {
	refcount_t ref;
	u32 n_fds;
	struct tessera_peer *sender;
	struct tessera_peer *receiver;
	struct tessera_header header; /* the deadline is the host's, and the ids are not yet set */
	struct pid *pid; /* NULL if it has a number only in the initial namespace */
	pid_t initial_pid;
	kuid_t uid;
	kgid_t gid;
	u8 *data; /* in @inline_data, in @buffer, or allocated */
	struct tessera_buffer *buffer;
	struct tessera_items *items;

	struct tessera_delivery delivery; /* not for a reply */
	struct tessera_call call; /* only for a call */

	u8 inline_data[TESSERA_INLINE_DATA];
};

static inline bool tessera_message_is_call(const struct tessera_message *message)
{
	return message->header.kind == TESSERA_MSG_CALL;
}

static inline struct tessera_message *tessera_message_find_open(struct tessera_peer *peer, u64 id)
{
	tessera_peer_assert_locked(peer);

	return tessera_node_entry(tessera_index_find(&peer->open, id), struct tessera_message,
				  delivery.node);
}

static inline struct tessera_message *tessera_message_get(struct tessera_message *message)
{
	refcount_inc(&message->ref);
	return message;
}

void tessera_message_free(struct tessera_message *message);

/* May sleep. */
static inline void tessera_message_put(struct tessera_message *message)
{
	if (refcount_dec_and_test(&message->ref))
		tessera_message_free(message);
}

int tessera_messages_init(void);
void tessera_messages_exit(void);
struct tessera_message *tessera_message_new(struct tessera_peer *sender,
					    struct tessera_peer *receiver,
					    enum tessera_message_kind kind,
					    const struct tessera_transfer_args *args);
void tessera_message_free_spare(struct tessera_peer *peer);
int tessera_message_load_data(struct tessera_message *message, u64 address,
			      struct mem_cgroup *payer);
void tessera_message_free_data(struct tessera_message *message);

static inline void tessera_message_drop_data(struct tessera_message *message)
{
	if (message->data != message->inline_data)
		tessera_message_free_data(message);
}

/* Lets go of the data, handles and descriptors. May sleep. */
static inline void tessera_message_empty(struct tessera_message *message)
{
	tessera_message_drop_data(message);
	if (message->items)
		tessera_items_free(message);
}

#endif /* _TESSERA_MESSAGE_H */
