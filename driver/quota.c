// SPDX-License-Identifier: GPL-2.0-only
#include <linux/capability.h>
#include <linux/nospec.h>
#include <linux/sizes.h>

#include "domain.h"
#include "handle.h"
#include "share.h"
#include "token.h"

static const unsigned long default_limits[TESSERA_N_RESOURCES] = {
	[TESSERA_RES_POST_BYTES] = SZ_4M,      [TESSERA_RES_POST_MESSAGES] = SZ_4K,
	[TESSERA_RES_CALL_BYTES] = SZ_64M,     [TESSERA_RES_CALL_MESSAGES] = SZ_4K,
	[TESSERA_RES_QUEUED_HANDLES] = SZ_16K, [TESSERA_RES_QUEUED_FDS] = SZ_1K,
	[TESSERA_RES_HANDLES] = SZ_256K,       [TESSERA_RES_WATCHES] = SZ_256K,
	[TESSERA_RES_CALLS] = SZ_4K,	       [TESSERA_RES_OPEN] = SZ_64K,
	[TESSERA_RES_BUFFERS] = SZ_1K,	       [TESSERA_RES_TABLE_OBJECTS] = SZ_2M,
};

void tessera_quota_set_defaults(struct tessera_domain *domain)
{
	memcpy(domain->limits, default_limits, sizeof(domain->limits));
}

static unsigned long use_by_peer(struct tessera_peer *peer, enum tessera_resource resource)
{
	switch (resource) {
	case TESSERA_RES_HANDLES:
		return atomic_long_read(&peer->n_handles);
	case TESSERA_RES_WATCHES:
		return atomic_long_read(&peer->n_watches);
	case TESSERA_RES_CALLS:
		return READ_ONCE(peer->calls.count);
	case TESSERA_RES_OPEN:
		return READ_ONCE(peer->open.count);
	case TESSERA_RES_BUFFERS:
		return READ_ONCE(peer->buffers.count);
	case TESSERA_RES_TABLE_OBJECTS:
		return tessera_table_size(&peer->domain->table);
	default:
		return 0;
	}
}

static int use_of_share(struct tessera_peer *peer, struct tessera_quota_args *args)
{
	struct tessera_peer *receiver;
	struct tessera_hold hold;
	int err;

	err = tessera_hold_get(&hold, peer, args->handle, 0);
	if (err)
		return err;
	receiver = tessera_token_get_owner(hold.handle->token);
	tessera_hold_put(&hold);
	if (!receiver)
		return -EOWNERDEAD;

	args->used = tessera_share_use(receiver, args->resource);
	tessera_peer_put(receiver);
	return 0;
}

int tessera_ioctl_quota_get(struct tessera_request *request, struct tessera_quota_args *args)
{
	struct tessera_peer *peer = request->peer;
	int err = 0;

	if (args->flags || args->resource >= TESSERA_N_RESOURCES ||
	    (args->handle && args->resource >= TESSERA_N_SHARE_RESOURCES))
		return -EINVAL;
	args->resource = array_index_nospec(args->resource, TESSERA_N_RESOURCES);

	args->limit = tessera_limit(peer->domain, args->resource);
	if (args->handle)
		err = use_of_share(peer, args);
	else
		args->used = use_by_peer(peer, args->resource);
	return err ?: tessera_request_store(request, args, sizeof(*args));
}

/* Senders that wait for room try again under the new limit. */
static void wake_senders(struct tessera_domain *domain)
{
	struct tessera_peer *peer;
	u64 id = 0;

	while ((peer = tessera_domain_next_peer(domain, id))) {
		id = peer->id;
		tessera_peer_lock(peer);
		tessera_shares_wake(peer);
		tessera_peer_unlock(peer);
		tessera_peer_put(peer);
		cond_resched();
	}
}

int tessera_ioctl_quota_set(struct tessera_request *request, struct tessera_quota_args *args)
{
	struct tessera_domain *domain = request->peer->domain;
	u32 resource;

	if (args->flags || args->resource >= TESSERA_N_RESOURCES || args->handle)
		return -EINVAL;
	resource = array_index_nospec(args->resource, TESSERA_N_RESOURCES);

	/* Anyone can administer a domain of their own, so raising a limit takes more. */
	if (!tessera_domain_may_administer(domain) ||
	    (args->limit > default_limits[resource] && !capable(CAP_SYS_RESOURCE)))
		return -EPERM;

	WRITE_ONCE(domain->limits[resource], min_t(u64, args->limit, LONG_MAX));
	if (resource < TESSERA_N_SHARE_RESOURCES)
		wake_senders(domain);
	return 0;
}
