/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A peer is one open file. It owns records, handles, buffers and a queue, and any
 * number of threads may use it; the driver keeps nothing for a thread.
 *
 * Closing the file ends all of that. The struct itself stays for as long as
 * messages and notices refer to it, and for an RCU grace period more, because
 * tokens find their owner without holding it.
 */
#ifndef _TESSERA_PEER_H
#define _TESSERA_PEER_H

#include <linux/refcount.h>
#include <linux/wait.h>
#include <linux/xarray.h>

#include "history.h"
#include "index.h"
#include "request.h"
#include "wake.h"

/* The part that messages and notices have in common: a place in a queue. */
struct tessera_queued {
	struct list_head link;
	bool is_notice;
};

/* A thread that sleeps until any message comes. Whoever wakes it takes it off the list. */
struct tessera_receiver {
	struct hlist_node link;
	struct task_struct *task;
	struct tessera_message *message; /* handed over without being queued */
};

struct tessera_peer {
	refcount_t ref;
	u64 id;
	struct tessera_domain *domain;
	struct mem_cgroup *memcg; /* pays for the replies that wait for this peer */
	struct tessera_message *spare; /* saves the next send an allocation; by xchg */

	spinlock_t lock; /* guards this block */
	struct hlist_head receivers; /* the latest first, since its cache is the warmest */
	struct list_head queue;
	struct tessera_index open; /* received messages, by message id */
	struct tessera_index calls; /* its own calls in flight, by the caller's id */
	struct tessera_index sorted_calls; /* the oldest of those, by message id; see call.c */
	struct tessera_index shares; /* by the sender's account */
	struct list_head awaited_shares;
	struct tessera_index stalls; /* by handle number */
	struct rb_root boosts; /* by thread, and for each the most urgent first */
	struct tessera_index buffers;
	u32 last_buffer_id;
	u64 last_message_id;
	unsigned long n_records;
	unsigned long n_queued;
	u64 queued_bytes;
	u64 pinned_bytes;
	u64 n_received;
	struct tessera_actor process;
	bool closed;

	wait_queue_head_t poll;
	atomic_t n_ready_stalls;

	/* Read under RCU. The array's lock guards the two counters. */
	struct xarray handles;
	u32 next_slot;
	u32 n_wraps;

	atomic_long_t n_handles;
	atomic_long_t n_watches;

	struct tessera_node node; /* in domain->peers, under the domain's lock */
	struct rcu_head rcu;
};

static inline void tessera_peer_lock(struct tessera_peer *peer) __acquires(&peer->lock)
{
	spin_lock(&peer->lock);
}

static inline void tessera_peer_unlock(struct tessera_peer *peer) __releases(&peer->lock)
{
	spin_unlock(&peer->lock);
}

static inline void tessera_peer_assert_locked(struct tessera_peer *peer)
{
	lockdep_assert_held(&peer->lock);
}

static inline struct tessera_peer *tessera_peer_get(struct tessera_peer *peer)
{
	refcount_inc(&peer->ref);
	return peer;
}

void tessera_peer_free(struct tessera_peer *peer);

static inline void tessera_peer_put(struct tessera_peer *peer)
{
	if (peer && refcount_dec_and_test(&peer->ref))
		tessera_peer_free(peer);
}

struct tessera_peer *tessera_peer_open(void);
void tessera_peer_close(struct tessera_peer *peer);

int tessera_ioctl_peer_reset(struct tessera_request *request, struct tessera_reset_args *args);

#endif /* _TESSERA_PEER_H */
