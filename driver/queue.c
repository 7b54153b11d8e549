// SPDX-License-Identifier: GPL-2.0-only
#include "call.h"
#include "priority.h"
#include "queue.h"
#include "record.h"
#include "share.h"
#include "trace.h"

static struct list_head *link_of(struct tessera_message *message)
{
	return &message->delivery.queued.link;
}

/* A queued post may be received only when it is the first of its token. */
static bool must_wait(const struct tessera_message *message)
{
	const struct tessera_delivery *delivery = &message->delivery;

	return !tessera_message_is_call(message) &&
	       !list_is_first(&delivery->post_link, &delivery->record->posts);
}

/* For when several messages come at once. */
noinline void tessera_queue_wake_all(struct tessera_peer *peer)
{
	do {
		tessera_queue_wake(peer, false);
	} while (!hlist_empty(&peer->receivers));
}

/* The message is charged. The queue takes over a reference from the caller. */
void tessera_queue_add(struct tessera_message *message, struct tessera_record *record,
		       struct tessera_message *host, bool sync)
{
	struct tessera_delivery *delivery = &message->delivery;
	struct tessera_peer *peer = message->receiver;

	tessera_peer_assert_locked(peer);

	delivery->state = TESSERA_QUEUED;
	delivery->record = record;
	if (tessera_message_is_call(message))
		hlist_add_head(&delivery->call_link, &record->calls);
	else
		list_add_tail(&delivery->post_link, &record->posts);

	if (host) {
		list_add_tail(link_of(message), &host->call.nested);
		spin_lock(&host->call.lock);
		tessera_call_wake_locked(&host->call, sync);
		spin_unlock(&host->call.lock);
	} else if (list_empty(&peer->queue) && must_wait(message)) {
		/* It steps aside at once, since there is nothing for it to fall behind. */
	} else if (list_empty(&peer->queue) && !hlist_empty(&peer->receivers) &&
		   tessera_may_open(peer)) {
		delivery->state = TESSERA_RECEIVING;
		tessera_wake_receiver(peer, sync)->message = message;
	} else {
		list_add_tail(link_of(message), &peer->queue);
		tessera_queue_wake(peer, sync);
	}
}

/* The first in @list that can be received now, or NULL. */
struct tessera_queued *tessera_queue_peek(struct tessera_peer *peer, struct list_head *list)
{
	struct tessera_queued *queued;

	tessera_peer_assert_locked(peer);

	while ((queued = list_first_entry_or_null(list, struct tessera_queued, link))) {
		if (queued->is_notice ||
		    !must_wait(container_of(queued, struct tessera_message, delivery.queued)))
			break;
		list_del_init(&queued->link);
	}
	return queued;
}

/* The thread that takes a message goes on to open it or to put it back. */
void tessera_queue_take(struct tessera_message *message)
{
	tessera_peer_assert_locked(message->receiver);

	list_del_init(link_of(message));
	message->delivery.state = TESSERA_RECEIVING;
}

static void leave_record(struct tessera_message *message)
{
	struct tessera_record *record = message->delivery.record;
	struct tessera_message *next;

	if (!record)
		return;
	message->delivery.record = NULL;
	if (tessera_message_is_call(message)) {
		hlist_del(&message->delivery.call_link);
		return;
	}

	list_del(&message->delivery.post_link);
	next = list_first_entry_or_null(&record->posts, typeof(*next), delivery.post_link);
	if (next && list_empty(link_of(next))) {
		list_add(link_of(next), &message->receiver->queue);
		tessera_queue_wake(message->receiver, false);
	}
}

/* Ends the delivery of a message that nobody has received. */
static void remove_unseen(struct tessera_message *message)
{
	tessera_peer_assert_locked(message->receiver);

	list_del_init(link_of(message));
	leave_record(message);
	tessera_share_refund(message);
	message->delivery.state = TESSERA_DONE;
}

/* Drops the delivery's reference to a message that is done. */
void tessera_queue_finish(struct tessera_message *message)
{
	if (unlikely(message->delivery.boost.task))
		tessera_boost_end(message->receiver, &message->delivery.boost);
	tessera_message_empty(message);
	tessera_message_put(message);
}

static void discard(struct tessera_message *message, int error)
{
	/* A caller that hears of the failure finds the proofs and descriptors gone. */
	tessera_message_empty(message);
	if (tessera_message_is_call(message))
		tessera_call_fail(message, error);
	else
		trace_tessera_fail(message, error);
	tessera_queue_finish(message);
}

/* Copying it out failed. It returns to the head of @list, unless it has ended meanwhile. */
noinline void tessera_queue_put_back(struct tessera_message *message, struct list_head *list)
{
	struct tessera_peer *peer = message->receiver;
	bool ended;

	tessera_peer_lock(peer);
	ended = !message->delivery.record ||
		(tessera_message_is_call(message) && tessera_call_has_result(message));
	if (ended) {
		remove_unseen(message);
	} else {
		message->delivery.state = TESSERA_QUEUED;
		list_add(link_of(message), list);
		if (list == &peer->queue)
			tessera_queue_wake(peer, false);
	}
	tessera_peer_unlock(peer);

	if (ended)
		discard(message, -EOWNERDEAD);
}

/* The message has been received. From here on another thread may close and free it. */
void tessera_queue_open(struct tessera_message *message)
{
	struct tessera_delivery *delivery = &message->delivery;
	struct tessera_peer *peer = message->receiver;

	tessera_peer_lock(peer);
	if (tessera_message_is_call(message))
		leave_record(message);
	tessera_share_refund(message);
	delivery->state = TESSERA_OPEN;
	WRITE_ONCE(delivery->seen, true);
	delivery->node.key = message->header.id;
	tessera_index_add(&peer->open, &delivery->node);
	peer->n_received++;
	tessera_peer_unlock(peer);
}

/* The caller goes on to tessera_queue_finish(). */
void tessera_queue_close_locked(struct tessera_message *message)
{
	tessera_peer_assert_locked(message->receiver);

	tessera_index_remove(&message->receiver->open, &message->delivery.node);
	leave_record(message);
	message->delivery.state = TESSERA_DONE;
}

/* A message whose reply is under way is left to that reply. */
void tessera_queue_close_all(struct tessera_peer *peer, int error)
{
	struct tessera_node *node;
	u64 id = 0;

	tessera_peer_lock(peer);
	while ((node = tessera_index_after(&peer->open, id))) {
		struct tessera_message *message = container_of(node, typeof(*message),
							       delivery.node);

		id = node->key;
		if (message->delivery.state == TESSERA_REPLYING) {
			tessera_call_fail(message, error);
			continue;
		}
		tessera_queue_close_locked(message);
		tessera_peer_unlock(peer);
		discard(message, error);
		cond_resched();
		tessera_peer_lock(peer);
	}
	tessera_peer_unlock(peer);
}

/* The call has failed. If a thread is copying it out just now, that thread sees to it. */
noinline void tessera_queue_withdraw(struct tessera_message *message)
{
	bool queued;

	tessera_peer_lock(message->receiver);
	queued = message->delivery.state == TESSERA_QUEUED;
	/* Its own sender may be waiting for room, or the next call back for its turn. */
	if (message->delivery.state == TESSERA_UNSENT || (queued && message->call.parent))
		tessera_shares_wake(message->receiver);
	if (queued)
		remove_unseen(message);
	tessera_peer_unlock(message->receiver);

	if (queued)
		tessera_queue_finish(message);
}

/* The record's lists go with it, so the message need not leave them. */
static void purge(struct tessera_message *message, struct list_head *undelivered)
{
	message->delivery.record = NULL;
	if (message->delivery.state == TESSERA_QUEUED) {
		remove_unseen(message);
		list_add_tail(link_of(message), undelivered);
	}
}

/* The record is going. What was queued for it moves to @undelivered; what is open stays so. */
void tessera_queue_purge(struct tessera_peer *peer, struct tessera_record *record,
			 struct list_head *undelivered)
{
	struct tessera_message *message;

	hlist_for_each_entry(message, &record->calls, delivery.call_link)
		purge(message, undelivered);
	list_for_each_entry(message, &record->posts, delivery.post_link)
		purge(message, undelivered);
	tessera_shares_wake(peer);
}

void tessera_queue_discard_all(struct list_head *undelivered, int error)
{
	struct tessera_message *message, *next;

	list_for_each_entry_safe(message, next, undelivered, delivery.queued.link) {
		discard(message, error);
		cond_resched();
	}
}
