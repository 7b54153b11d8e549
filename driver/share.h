/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A share is what one user has queued at one peer. Since each sender fills only
 * its own, a flood blocks the flooder alone.
 *
 * The receiver's lock guards it. It stays until the receiver is freed, so a
 * reference to the receiver is enough to wait on it.
 */
#ifndef _TESSERA_SHARE_H
#define _TESSERA_SHARE_H

#include <linux/cred.h>
#include <linux/wait.h>
#include <net/net_namespace.h>

#include "domain.h"
#include "peer.h"

struct tessera_share {
	struct tessera_node node;
	unsigned long used[TESSERA_N_SHARE_RESOURCES];
	unsigned long awaited; /* a bit for each resource that has refused a sender */
	struct list_head awaited_link;
	unsigned int n_wakes;
	wait_queue_head_t room;
	unsigned int n_stalls; /* those on @room, under its lock */
};

kuid_t tessera_foreign_account(const struct user_namespace *home);

/* The user whose share the current task's messages are charged to. */
static inline kuid_t tessera_account(const struct tessera_domain *domain)
{
	const struct user_namespace *home = domain->net->user_ns;

	return likely(current_user_ns() == home) ? current_euid() : tessera_foreign_account(home);
}

static inline struct tessera_share *tessera_share_find(struct tessera_peer *receiver,
						       kuid_t account)
{
	tessera_peer_assert_locked(receiver);

	return tessera_node_entry(tessera_index_find(&receiver->shares, __kuid_val(account)),
				  struct tessera_share, node);
}

int tessera_share_create(struct tessera_peer *receiver, kuid_t account);
void tessera_shares_free(struct tessera_peer *receiver);
int tessera_share_admit(struct tessera_share *share, const struct tessera_message *message,
			struct tessera_shortage *shortage);
void tessera_share_charge(struct tessera_share *share, struct tessera_message *message);
void tessera_share_refund(struct tessera_message *message);
void tessera_shares_wake(struct tessera_peer *receiver);
int tessera_share_wait(struct tessera_share *share, unsigned int n_wakes, ktime_t deadline);
unsigned long tessera_share_use(struct tessera_peer *receiver, enum tessera_resource resource);

#endif /* _TESSERA_SHARE_H */
