/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A notice is a message from the driver itself. It is allocated when a program
 * asks to be told, so that telling cannot fail and needs no room in a share.
 *
 * Whatever it is about owns it, and takes it back out of the queue on going away.
 * A table object, whose going is the news, leaves it to the queue instead.
 */
#ifndef _TESSERA_NOTICE_H
#define _TESSERA_NOTICE_H

#include "peer.h"

struct tessera_news {
	enum tessera_message_kind kind;
	u32 code;
	u64 id;
	u64 token;
	u64 cookie;
};

struct tessera_notice {
	struct tessera_peer *peer;

	/* Under the peer's lock. */
	struct tessera_queued queued;
	struct tessera_news news;
	bool orphan; /* freed when it leaves the queue */
};

struct tessera_notice *tessera_notice_new(struct tessera_peer *peer);
void tessera_notice_destroy(struct tessera_notice *notice);
void tessera_notice_post_locked(struct tessera_notice *notice, const struct tessera_news *news);
void tessera_notice_post(struct tessera_notice *notice, const struct tessera_news *news);
void tessera_notice_post_last(struct tessera_notice *notice, const struct tessera_news *news);
void tessera_notice_consume(struct tessera_notice *notice);

#endif /* _TESSERA_NOTICE_H */
