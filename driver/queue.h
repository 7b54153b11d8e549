/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A peer's queue, and the way of a call or post through it.
 *
 * Calls, posts and notices wait in one list, in the order in which they came. A
 * message that finds it empty and a thread asleep goes straight to that thread. A
 * nested call waits in its host's list instead. Posts to one token are served one
 * at a time, so a post whose predecessor is still open steps out of the list, and
 * returns to its head when that one is closed.
 */
#ifndef _TESSERA_QUEUE_H
#define _TESSERA_QUEUE_H

#include <linux/poll.h>

#include "domain.h"
#include "message.h"

struct tessera_record;

/* Ids are unique in the domain. Peers take them in blocks, so that they share no counter. */
#define TESSERA_ID_BLOCK 1024

static inline u64 tessera_new_message_id(struct tessera_peer *peer)
{
	tessera_peer_assert_locked(peer);

	if (unlikely(!(peer->last_message_id % TESSERA_ID_BLOCK)))
		peer->last_message_id = atomic64_fetch_add(TESSERA_ID_BLOCK,
							   &peer->domain->last_message_id);
	return ++peer->last_message_id;
}

static inline struct tessera_receiver *tessera_wake_receiver(struct tessera_peer *peer, bool sync)
{
	struct tessera_receiver *receiver = hlist_entry(peer->receivers.first,
							struct tessera_receiver, link);

	hlist_del_init(&receiver->link);
	tessera_wake(receiver->task, sync);
	return receiver;
}

static inline bool tessera_may_open(const struct tessera_peer *peer)
{
	return peer->open.count < tessera_limit(peer->domain, TESSERA_RES_OPEN);
}

/* Wakes one receiver, and all that poll. @sync says that this thread is about to sleep. */
static inline void tessera_queue_wake(struct tessera_peer *peer, bool sync)
{
	tessera_peer_assert_locked(peer);

	/* Both kinds of sleeper look at the queue under the peer's lock. */
	if (!hlist_empty(&peer->receivers))
		tessera_wake_receiver(peer, sync);
	if (!list_empty_careful(&peer->poll.head)) {
		if (sync)
			wake_up_interruptible_sync_poll(&peer->poll, EPOLLIN | EPOLLRDNORM);
		else
			wake_up_interruptible_poll(&peer->poll, EPOLLIN | EPOLLRDNORM);
	}
}

void tessera_queue_wake_all(struct tessera_peer *peer);
void tessera_queue_add(struct tessera_message *message, struct tessera_record *record,
		       struct tessera_message *host, bool sync);
struct tessera_queued *tessera_queue_peek(struct tessera_peer *peer, struct list_head *list);
void tessera_queue_take(struct tessera_message *message);
void tessera_queue_put_back(struct tessera_message *message, struct list_head *list);
void tessera_queue_open(struct tessera_message *message);
void tessera_queue_close_locked(struct tessera_message *message);
void tessera_queue_finish(struct tessera_message *message);
void tessera_queue_close_all(struct tessera_peer *peer, int error);
void tessera_queue_withdraw(struct tessera_message *message);
void tessera_queue_purge(struct tessera_peer *peer, struct tessera_record *record,
			 struct list_head *undelivered);
void tessera_queue_discard_all(struct list_head *undelivered, int error);

#endif /* _TESSERA_QUEUE_H */
