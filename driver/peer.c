// SPDX-License-Identifier: GPL-2.0-only
#include <linux/memcontrol.h>
#include <linux/nsproxy.h>
#include <linux/slab.h>

#include "buffer.h"
#include "call.h"
#include "census.h"
#include "notice.h"
#include "queue.h"
#include "record.h"
#include "share.h"
#include "trace.h"
#include "watch.h"

struct tessera_peer *tessera_peer_open(void)
{
	struct tessera_peer *peer = tessera_zalloc(TESSERA_PEERS, sizeof(*peer));
	struct tessera_domain *domain;

	if (!peer)
		return NULL;
	domain = tessera_domain_get(current->nsproxy->net_ns);

	refcount_set(&peer->ref, 1);
	peer->domain = domain;
	peer->memcg = get_mem_cgroup_from_mm(current->mm);
	spin_lock_init(&peer->lock);
	INIT_LIST_HEAD(&peer->queue);
	INIT_LIST_HEAD(&peer->awaited_shares);
	tessera_actor_init_current(&peer->process);
	init_waitqueue_head(&peer->poll);
	xa_init_flags(&peer->handles, XA_FLAGS_ALLOC1 | XA_FLAGS_ACCOUNT);

	mutex_lock(&domain->lock);
	peer->id = ++domain->last_peer_id;
	peer->node.key = peer->id;
	tessera_index_add(&domain->peers, &peer->node);
	mutex_unlock(&domain->lock);

	trace_tessera_peer_open(peer);
	return peer;
}

void tessera_peer_free(struct tessera_peer *peer)
{
	WARN_ON_ONCE(peer->n_queued || peer->stalls.count || atomic_long_read(&peer->n_handles));

	xa_destroy(&peer->handles);
	tessera_message_free_spare(peer);
	tessera_shares_free(peer);
	tessera_actor_destroy(&peer->process);
	mem_cgroup_put(peer->memcg);
	tessera_domain_put(peer->domain);
	tessera_census_add(TESSERA_PEERS, -1);
	kfree_rcu(peer, rcu);
}

/* Ends what belongs to the process that used the peer, rather than to the peer. */
static void end_work(struct tessera_peer *peer, int error)
{
	tessera_calls_abandon(peer, error);
	tessera_queue_close_all(peer, error);
	tessera_buffers_unregister_all(peer);
}

int tessera_ioctl_peer_reset(struct tessera_request *request, struct tessera_reset_args *args)
{
	struct tessera_peer *peer = request->peer;
	struct tessera_actor process;

	if (args->flags || args->pad)
		return -EINVAL;

	tessera_actor_init_current(&process);
	tessera_peer_lock(peer);
	swap(peer->process, process);
	tessera_peer_unlock(peer);
	tessera_actor_destroy(&process);

	trace_tessera_peer_reset(peer);
	end_work(peer, -ECONNRESET);
	return 0;
}

/* With its records and watches gone, only the table's notices can be left in the queue. */
static void close_queue(struct tessera_peer *peer)
{
	tessera_peer_lock(peer);
	peer->closed = true;
	while (!list_empty(&peer->queue)) {
		tessera_notice_consume(
			list_first_entry(&peer->queue, struct tessera_notice, queued.link));
		cond_resched_lock(&peer->lock);
	}
	tessera_peer_unlock(peer);
}

/* The file's last reference is gone, so no ioctl runs on the peer and its handles stand still. */
void tessera_peer_close(struct tessera_peer *peer)
{
	struct tessera_handle *handle;
	unsigned long slot;

	/* All its tokens die before any watcher hears of one. */
	xa_for_each(&peer->handles, slot, handle) {
		if (handle->root)
			tessera_record_end(peer, handle->token, &peer->process, 0);
		cond_resched();
	}
	end_work(peer, -EOWNERDEAD);

	xa_for_each(&peer->handles, slot, handle) {
		if (handle->root)
			tessera_watches_fire(handle->token);
		tessera_handle_release(peer, handle);
		cond_resched();
	}
	close_queue(peer);

	trace_tessera_peer_close(peer);
	mutex_lock(&peer->domain->lock);
	tessera_index_remove(&peer->domain->peers, &peer->node);
	mutex_unlock(&peer->domain->lock);
	tessera_peer_put(peer);
}
