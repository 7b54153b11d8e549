// SPDX-License-Identifier: GPL-2.0-only
#include <linux/user_namespace.h>

#include "census.h"
#include "clock.h"
#include "message.h"
#include "share.h"

static bool is_ancestor(const struct user_namespace *ns, const struct user_namespace *of)
{
	while (of->level > ns->level)
		of = of->parent;
	return of == ns;
}

/*
 * A user can make a namespace with many uids in it, so all of them count as its
 * maker. The namespaces from the domain's own upwards are the ones to trust.
 */
noinline kuid_t tessera_foreign_account(const struct user_namespace *home)
{
	kuid_t account = current_euid();

	for (const struct user_namespace *ns = current_user_ns(); !is_ancestor(ns, home);
	     ns = ns->parent)
		account = ns->owner;
	return account;
}

noinline int tessera_share_create(struct tessera_peer *receiver, kuid_t account)
{
	struct tessera_share *share = tessera_zalloc(TESSERA_SHARES, sizeof(*share));
	bool added;

	if (!share)
		return -ENOMEM;
	share->node.key = __kuid_val(account);
	INIT_LIST_HEAD(&share->awaited_link);
	init_waitqueue_head(&share->room);

	tessera_peer_lock(receiver);
	added = tessera_index_add(&receiver->shares, &share->node);
	tessera_peer_unlock(receiver);
	if (!added)
		tessera_free(TESSERA_SHARES, share);
	return 0;
}

void tessera_shares_free(struct tessera_peer *receiver)
{
	struct tessera_share *share, *next;

	rbtree_postorder_for_each_entry_safe(share, next, &receiver->shares.root, node.rb)
		tessera_free(TESSERA_SHARES, share);
}

static enum tessera_resource bytes_of(const struct tessera_message *message)
{
	return tessera_message_is_call(message) ? TESSERA_RES_CALL_BYTES : TESSERA_RES_POST_BYTES;
}

static enum tessera_resource count_of(const struct tessera_message *message)
{
	return tessera_message_is_call(message) ? TESSERA_RES_CALL_MESSAGES :
						  TESSERA_RES_POST_MESSAGES;
}

static noinline int refuse(struct tessera_share *share, struct tessera_peer *receiver,
			   enum tessera_resource resource, bool could_fit,
			   struct tessera_shortage *shortage)
{
	shortage->resource = resource;
	shortage->limit = tessera_limit(receiver->domain, resource);
	shortage->used = share->used[resource];
	if (!could_fit)
		return -EDQUOT;

	__set_bit(resource, &share->awaited);
	list_move(&share->awaited_link, &receiver->awaited_shares);
	return -EAGAIN;
}

static __always_inline int admit_count(struct tessera_share *share, struct tessera_peer *receiver,
				       enum tessera_resource resource, unsigned long n,
				       struct tessera_shortage *shortage)
{
	unsigned long limit = tessera_limit(receiver->domain, resource);

	if (likely(!n || share->used[resource] + n <= limit))
		return 0;
	return refuse(share, receiver, resource, n <= limit, shortage);
}

/* Returns -EAGAIN if the message must wait for room, and -EDQUOT if it could never fit. */
int tessera_share_admit(struct tessera_share *share, const struct tessera_message *message,
			struct tessera_shortage *shortage)
{
	struct tessera_peer *receiver = message->receiver;
	enum tessera_resource bytes = bytes_of(message);
	u32 size = message->header.data_size;
	int err;

	tessera_peer_assert_locked(receiver);

	err = admit_count(share, receiver, count_of(message), 1, shortage);
	if (!err && message->header.n_items)
		err = admit_count(share, receiver, TESSERA_RES_QUEUED_HANDLES, message->header.n_items - message->n_fds, shortage) ?:
			      admit_count(share, receiver, TESSERA_RES_QUEUED_FDS, message->n_fds,
					  shortage);
	if (!err && share->used[bytes] && size &&
	    share->used[bytes] + size > tessera_limit(receiver->domain, bytes))
		err = refuse(share, receiver, bytes, true, shortage);
	return err;
}

static __always_inline void add_use(struct tessera_share *share,
				    const struct tessera_message *message, long sign)
{
	struct tessera_peer *receiver = message->receiver;
	long size = sign * (long)message->header.data_size;

	tessera_peer_assert_locked(receiver);

	share->used[count_of(message)] += sign;
	share->used[bytes_of(message)] += size;
	if (message->header.n_items) {
		share->used[TESSERA_RES_QUEUED_HANDLES] +=
			sign * (long)(message->header.n_items - message->n_fds);
		share->used[TESSERA_RES_QUEUED_FDS] += sign * message->n_fds;
	}
	receiver->n_queued += sign;
	receiver->queued_bytes += size;
}

void tessera_share_charge(struct tessera_share *share, struct tessera_message *message)
{
	message->delivery.share = share;
	add_use(share, message, 1);
}

static void wake(struct tessera_share *share)
{
	share->awaited = 0;
	list_del_init(&share->awaited_link);
	WRITE_ONCE(share->n_wakes, share->n_wakes + 1);
	wake_up_all(&share->room);
}

/* Waking at half the limit spares a fast sender two context switches for each message. */
static noinline void wake_if_drained(struct tessera_share *share,
				     const struct tessera_domain *domain)
{
	unsigned int resource;

	for_each_set_bit(resource, &share->awaited, TESSERA_N_SHARE_RESOURCES) {
		if (share->used[resource] <= tessera_limit(domain, resource) / 2) {
			wake(share);
			return;
		}
	}
}

void tessera_share_refund(struct tessera_message *message)
{
	struct tessera_share *share = message->delivery.share;

	add_use(share, message, -1);
	if (unlikely(share->awaited))
		wake_if_drained(share, message->receiver->domain);
}

/* Makes all waiting senders try again: a token has died, or a limit has changed. */
void tessera_shares_wake(struct tessera_peer *receiver)
{
	struct tessera_share *share, *next;

	tessera_peer_assert_locked(receiver);

	list_for_each_entry_safe(share, next, &receiver->awaited_shares, awaited_link)
		wake(share);
}

/* @n_wakes is share->n_wakes as it was when the share refused. */
noinline int tessera_share_wait(struct tessera_share *share, unsigned int n_wakes, ktime_t deadline)
{
	DEFINE_WAIT(wait);
	int err = 0;

	for (;;) {
		prepare_to_wait(&share->room, &wait, TASK_INTERRUPTIBLE);
		if (READ_ONCE(share->n_wakes) != n_wakes)
			break;
		if (tessera_expired(deadline))
			err = -ETIMEDOUT;
		else if (signal_pending(current))
			err = -ERESTARTSYS;
		if (err)
			break;
		tessera_sleep_until(deadline);
	}
	finish_wait(&share->room, &wait);
	return err;
}

unsigned long tessera_share_use(struct tessera_peer *receiver, enum tessera_resource resource)
{
	kuid_t account = tessera_account(receiver->domain);
	struct tessera_share *share;
	unsigned long used;

	tessera_peer_lock(receiver);
	share = tessera_share_find(receiver, account);
	used = share ? share->used[resource] : 0;
	tessera_peer_unlock(receiver);
	return used;
}
