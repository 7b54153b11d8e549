// SPDX-License-Identifier: GPL-2.0-only
#include "census.h"
#include "notice.h"
#include "queue.h"

struct tessera_notice *tessera_notice_new(struct tessera_peer *peer)
{
	struct tessera_notice *notice = tessera_zalloc(TESSERA_NOTICES, sizeof(*notice));

	if (!notice)
		return NULL;
	notice->peer = tessera_peer_get(peer);
	INIT_LIST_HEAD(&notice->queued.link);
	notice->queued.is_notice = true;
	return notice;
}

static void notice_free(struct tessera_notice *notice)
{
	tessera_peer_put(notice->peer);
	tessera_free(TESSERA_NOTICES, notice);
}

static void unqueue(struct tessera_notice *notice)
{
	tessera_peer_assert_locked(notice->peer);

	if (list_empty(&notice->queued.link))
		return;
	list_del_init(&notice->queued.link);
	notice->peer->n_queued--;
}

void tessera_notice_destroy(struct tessera_notice *notice)
{
	if (!notice)
		return;

	tessera_peer_lock(notice->peer);
	unqueue(notice);
	tessera_peer_unlock(notice->peer);
	notice_free(notice);
}

/* A notice that is still queued moves to the back with the later news. */
void tessera_notice_post_locked(struct tessera_notice *notice, const struct tessera_news *news)
{
	struct tessera_peer *peer = notice->peer;

	unqueue(notice);
	notice->news = *news;
	list_add_tail(&notice->queued.link, &peer->queue);
	peer->n_queued++;
	tessera_queue_wake(peer, false);
}

void tessera_notice_post(struct tessera_notice *notice, const struct tessera_news *news)
{
	tessera_peer_lock(notice->peer);
	tessera_notice_post_locked(notice, news);
	tessera_peer_unlock(notice->peer);
}

/* Posts the notice, if there is one, and gives it up. */
void tessera_notice_post_last(struct tessera_notice *notice, const struct tessera_news *news)
{
	struct tessera_peer *peer;
	bool closed;

	if (!notice)
		return;

	/* Once it is queued a receiver may free the notice, and then close the peer. */
	peer = tessera_peer_get(notice->peer);
	tessera_peer_lock(peer);
	closed = peer->closed;
	if (!closed) {
		notice->orphan = true;
		tessera_notice_post_locked(notice, news);
	}
	tessera_peer_unlock(peer);

	if (closed)
		notice_free(notice);
	tessera_peer_put(peer);
}

/* The caller holds the peer's lock, and its file's reference to the peer. */
void tessera_notice_consume(struct tessera_notice *notice)
{
	unqueue(notice);
	if (notice->orphan)
		notice_free(notice);
}
