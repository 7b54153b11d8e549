/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A stall remembers that a send on some handle got EAGAIN, so that poll() can say
 * when to try again. It waits on the share in the sender's place. A peer is
 * writable if it has no stall or one of its stalls is ready: one receiver that
 * never reads must not hide the others.
 */
#ifndef _TESSERA_STALL_H
#define _TESSERA_STALL_H

#include "peer.h"

struct tessera_handle;
struct tessera_share;

int tessera_stall_begin(struct tessera_peer *sender, const struct tessera_handle *handle,
			struct tessera_peer *receiver, struct tessera_share *share,
			unsigned int n_wakes);
void tessera_stall_end(struct tessera_peer *sender, u64 number);

static inline bool tessera_peer_writable(const struct tessera_peer *peer)
{
	return !READ_ONCE(peer->stalls.count) || atomic_read(&peer->n_ready_stalls);
}

#endif /* _TESSERA_STALL_H */
