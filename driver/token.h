/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A token is the identity that handles, messages and the table refer to. They
 * keep the token allocated, but not alive: it lives as long as its record, which
 * only the owner can end. What is left then is an id, a name and a history.
 */
#ifndef _TESSERA_TOKEN_H
#define _TESSERA_TOKEN_H

#include <linux/mutex.h>
#include <linux/rcupdate.h>
#include <linux/refcount.h>

#include "history.h"
#include "peer.h"

/**
 * struct tessera_token - an identity that refers weakly to its record
 * @ref: held by handles and by the table
 * @n_outside: unrevoked handles of other peers than the owner, also in flight
 * @id: unique in the domain
 * @owner_id: the id of the peer that made it
 * @domain: where it belongs
 * @owner: the weak reference. It holds no count, and becomes NULL for good when the
 *	record ends, which is before the owner is freed after an RCU grace period.
 * @record: NULL exactly when @owner is. Both change under @lock and the owner's
 *	lock together, so either lock keeps the record from being freed.
 * @lock: guards @n_outside, @watches, @history and the tree of the token's handles
 * @watches: those that have not fired
 * @history: what happened to it
 * @entries: its mapped entries in the table, latest first, under the table's lock
 * @window: the window whose client it is, under the table's lock
 * @accepts_fds: its messages may carry descriptors
 * @handed_out: an outside handle was issued since the last TESSERA_MSG_UNHELD
 * @announced: it is dead and out of the table, so watchers may be told; under @lock
 * @enlisted: the table or the registry may refer to it
 * @name: chosen by the owner
 */
struct tessera_token {
	refcount_t ref;
	u32 n_outside;
	u64 id;
	u64 owner_id;
	struct tessera_domain *domain;
	struct tessera_peer __rcu *owner;
	struct tessera_record *record;
	struct mutex lock; /* see above */
	struct hlist_head watches;
	struct tessera_history history;
	struct hlist_head entries;
	struct tessera_window *window;
	bool accepts_fds;
	bool handed_out;
	bool announced;
	bool enlisted;
	char name[];
};

static inline bool tessera_token_alive(const struct tessera_token *token)
{
	return rcu_access_pointer(token->owner);
}

static inline bool tessera_token_owned_by(const struct tessera_token *token,
					  const struct tessera_peer *peer)
{
	return rcu_access_pointer(token->owner) == peer;
}

/* Follows the weak reference. The record may still end before the caller locks the owner. */
static inline struct tessera_peer *tessera_token_get_owner(const struct tessera_token *token)
{
	struct tessera_peer *owner;

	rcu_read_lock();
	owner = rcu_dereference(token->owner);
	if (owner && !refcount_inc_not_zero(&owner->ref))
		owner = NULL;
	rcu_read_unlock();
	return owner;
}

static inline struct tessera_token *tessera_token_get(struct tessera_token *token)
{
	refcount_inc(&token->ref);
	return token;
}

struct tessera_token *tessera_token_new(struct tessera_peer *owner, u64 name, u32 name_size);
void tessera_token_put(struct tessera_token *token);
bool tessera_token_enlist(struct tessera_token *token);
void tessera_token_delist(struct tessera_token *token);

#endif /* _TESSERA_TOKEN_H */
