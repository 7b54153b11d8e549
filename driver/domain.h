/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A domain is the driver's part of one network namespace: its peers, its limits,
 * its registry and its table. Nothing refers from one domain to another. Each peer
 * holds the namespace, and all else in a domain is held by peers, so a domain is
 * empty by the time it goes.
 *
 * Locks nest in this order, and no user memory is waited for under any of them:
 *
 *   domain->lock, table->lock	(mutexes, never both)
 *     token->lock		(mutex)
 *       peer->lock		(never two peers')
 *         call->lock, share->room.lock
 *           peer->poll.lock
 *
 * A call without items takes only its two peers' locks and its own.
 */
#ifndef _TESSERA_DOMAIN_H
#define _TESSERA_DOMAIN_H

#include <linux/cache.h>
#include <linux/mutex.h>

#include "index.h"
#include "quota.h"
#include "table.h"

struct tessera_domain {
	struct net *net;
	u64 id;
	unsigned long limits[TESSERA_N_RESOURCES];

	/* Every send reads the limits: keep what is written off their cache lines. */
	atomic64_t last_token_id ____cacheline_aligned_in_smp;
	atomic64_t last_message_id;

	struct mutex lock; /* guards the three fields below */
	u64 last_peer_id;
	struct tessera_index peers;
	struct tessera_handle *registry;

	struct tessera_table table;
};

static inline unsigned long tessera_limit(const struct tessera_domain *domain,
					  enum tessera_resource resource)
{
	return READ_ONCE(domain->limits[resource]);
}

int tessera_domains_init(void);
void tessera_domains_exit(void);
struct tessera_domain *tessera_domain_get(struct net *net);
void tessera_domain_put(struct tessera_domain *domain);
bool tessera_domain_may_administer(const struct tessera_domain *domain);
bool tessera_domain_may_see(const struct tessera_domain *domain, kuid_t uid);
struct tessera_peer *tessera_domain_next_peer(struct tessera_domain *domain, u64 after);

#endif /* _TESSERA_DOMAIN_H */
