// SPDX-License-Identifier: GPL-2.0-only
#include <linux/poll.h>

#include "census.h"
#include "handle.h"
#include "share.h"
#include "stall.h"

/* The receiver wakes them all under its lock, so a sender must not be able to pile them up. */
#define MAX_STALLS_ON_SHARE 1024

struct tessera_stall {
	struct tessera_node node; /* in sender->stalls */
	struct tessera_peer *sender;
	struct tessera_peer *receiver; /* held, for the share's sake */
	struct tessera_share *share;
	struct wait_queue_entry wait; /* ready once it is off share->room */
};

static void wake_writers(struct tessera_peer *sender)
{
	wake_up_interruptible_poll(&sender->poll, EPOLLOUT | EPOLLWRNORM);
}

static int become_ready(struct wait_queue_entry *wait, unsigned int mode, int flags, void *key)
{
	struct tessera_stall *stall = container_of(wait, struct tessera_stall, wait);

	list_del_init(&wait->entry);
	stall->share->n_stalls--;
	if (atomic_inc_return(&stall->sender->n_ready_stalls) == 1)
		wake_writers(stall->sender);
	return 0;
}

static void stall_free(struct tessera_stall *stall)
{
	spin_lock_irq(&stall->share->room.lock);
	if (list_empty(&stall->wait.entry)) {
		atomic_dec(&stall->sender->n_ready_stalls);
	} else {
		__remove_wait_queue(&stall->share->room, &stall->wait);
		stall->share->n_stalls--;
	}
	spin_unlock_irq(&stall->share->room.lock);

	tessera_peer_put(stall->receiver);
	tessera_free(TESSERA_STALLS, stall);
}

/**
 * tessera_stall_begin() - note that a send got EAGAIN
 * @sender: the peer that sent
 * @handle: the handle that it sent on
 * @receiver: the peer that it sent to
 * @share: the share that refused
 * @n_wakes: share->n_wakes at that moment
 *
 * Return: 0 or -ENOMEM.
 */
int tessera_stall_begin(struct tessera_peer *sender, const struct tessera_handle *handle,
			struct tessera_peer *receiver, struct tessera_share *share,
			unsigned int n_wakes)
{
	struct tessera_stall *stall;
	bool added;

	stall = tessera_zalloc(TESSERA_STALLS, sizeof(*stall));
	if (!stall)
		return -ENOMEM;
	stall->node.key = handle->number;
	stall->sender = sender;
	stall->receiver = tessera_peer_get(receiver);
	stall->share = share;
	init_waitqueue_func_entry(&stall->wait, become_ready);

	spin_lock_irq(&share->room.lock);
	__add_wait_queue(&share->room, &stall->wait);
	if (++share->n_stalls > MAX_STALLS_ON_SHARE || READ_ONCE(share->n_wakes) != n_wakes)
		become_ready(&stall->wait, 0, 0, NULL);
	spin_unlock_irq(&share->room.lock);

	/* A release that got here first has already looked for the handle's stall. */
	tessera_peer_lock(sender);
	added = !READ_ONCE(handle->released) && tessera_index_add(&sender->stalls, &stall->node);
	tessera_peer_unlock(sender);
	if (!added)
		stall_free(stall);
	return 0;
}

void tessera_stall_end(struct tessera_peer *sender, u64 number)
{
	struct tessera_stall *stall;

	tessera_peer_lock(sender);
	stall = tessera_node_entry(tessera_index_find(&sender->stalls, number),
				   struct tessera_stall, node);
	if (stall)
		tessera_index_remove(&sender->stalls, &stall->node);
	tessera_peer_unlock(sender);
	if (!stall)
		return;

	stall_free(stall);
	if (tessera_peer_writable(sender))
		wake_writers(sender);
}
