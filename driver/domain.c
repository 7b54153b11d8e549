// SPDX-License-Identifier: GPL-2.0-only
#include <linux/capability.h>
#include <linux/cred.h>
#include <net/net_namespace.h>
#include <net/netns/generic.h>

#include "domain.h"
#include "peer.h"

static unsigned int domain_slot __read_mostly;

static int __net_init domain_init(struct net *net)
{
	struct tessera_domain *domain = net_generic(net, domain_slot);

	domain->net = net;
	domain->id = net->ns.inum;
	tessera_quota_set_defaults(domain);
	mutex_init(&domain->lock);
	mutex_init(&domain->table.lock);
	return 0;
}

static void __net_exit domain_exit(struct net *net)
{
	struct tessera_domain *domain = net_generic(net, domain_slot);

	WARN_ON_ONCE(domain->peers.count || domain->registry || domain->table.key);
	mutex_destroy(&domain->table.lock);
	mutex_destroy(&domain->lock);
}

static struct pernet_operations domain_ops = {
	.init = domain_init,
	.exit = domain_exit,
	.id = &domain_slot,
	.size = sizeof(struct tessera_domain),
};

int tessera_domains_init(void)
{
	return register_pernet_subsys(&domain_ops);
}

void tessera_domains_exit(void)
{
	unregister_pernet_subsys(&domain_ops);
}

struct tessera_domain *tessera_domain_get(struct net *net)
{
	return net_generic(get_net(net), domain_slot);
}

void tessera_domain_put(struct tessera_domain *domain)
{
	put_net(domain->net);
}

bool tessera_domain_may_administer(const struct tessera_domain *domain)
{
	return ns_capable(domain->net->user_ns, CAP_NET_ADMIN);
}

/* Whether the current task may look at what concerns the user @uid. */
bool tessera_domain_may_see(const struct tessera_domain *domain, kuid_t uid)
{
	return uid_eq(uid, current_euid()) ||
	       ns_capable_noaudit(domain->net->user_ns, CAP_NET_ADMIN);
}

/* Returns a reference to the peer with the lowest id above @after, or NULL. */
struct tessera_peer *tessera_domain_next_peer(struct tessera_domain *domain, u64 after)
{
	struct tessera_peer *peer;

	mutex_lock(&domain->lock);
	peer = tessera_node_entry(tessera_index_after(&domain->peers, after), struct tessera_peer,
				  node);
	if (peer)
		tessera_peer_get(peer);
	mutex_unlock(&domain->lock);
	return peer;
}
