// SPDX-License-Identifier: GPL-2.0-only
#include "census.h"
#include "domain.h"
#include "handle.h"
#include "notice.h"
#include "peer.h"
#include "token.h"
#include "watch.h"

static struct tessera_watch *watch_new(struct tessera_peer *peer, u64 cookie)
{
	struct tessera_watch *watch;
	int err = -EDQUOT;

	if (atomic_long_inc_return(&peer->n_watches) >
	    tessera_limit(peer->domain, TESSERA_RES_WATCHES))
		goto uncharge;

	err = -ENOMEM;
	watch = tessera_zalloc(TESSERA_WATCHES, sizeof(*watch));
	if (!watch)
		goto uncharge;
	watch->notice = tessera_notice_new(peer);
	if (!watch->notice)
		goto free_watch;
	watch->cookie = cookie;
	return watch;

free_watch:
	tessera_free(TESSERA_WATCHES, watch);
uncharge:
	atomic_long_dec(&peer->n_watches);
	return ERR_PTR(err);
}

static void watch_free(struct tessera_watch *watch)
{
	atomic_long_dec(&watch->notice->peer->n_watches);
	tessera_notice_destroy(watch->notice);
	tessera_free(TESSERA_WATCHES, watch);
}

/* The handle is revoked or its token dead: tell the holder, if it waits to hear. */
void tessera_watch_fire(struct tessera_handle *handle)
{
	struct tessera_watch *watch = handle->watch;
	struct tessera_token *token = handle->token;

	lockdep_assert_held(&token->lock);

	if (!watch || hlist_unhashed(&watch->link))
		return;
	hlist_del_init(&watch->link);
	tessera_notice_post(watch->notice,
			    &(struct tessera_news){
				    .kind = handle->revoked ? TESSERA_MSG_REVOKED :
							      TESSERA_MSG_DEAD,
				    .code = handle->revoked ? handle->revoke_reason :
							      token->history.ended.reason,
				    .id = handle->number,
				    .token = token->id,
				    .cookie = watch->cookie,
			    });
}

void tessera_watches_fire(struct tessera_token *token)
{
	struct tessera_watch *watch;
	struct hlist_node *next;

	mutex_lock(&token->lock);
	token->announced = true;
	hlist_for_each_entry_safe(watch, next, &token->watches, link) {
		tessera_watch_fire(watch->handle);
		cond_resched();
	}
	mutex_unlock(&token->lock);
}

/* Returns false if the handle has no watch. */
bool tessera_watch_cancel(struct tessera_handle *handle)
{
	struct tessera_watch *watch = handle->watch;

	lockdep_assert_held(&handle->token->lock);

	if (!watch)
		return false;
	handle->watch = NULL;
	hlist_del_init(&watch->link);
	watch_free(watch);
	return true;
}

static int add_watch(struct tessera_peer *peer, struct tessera_handle *handle, u64 cookie)
{
	struct tessera_watch *watch = watch_new(peer, cookie);
	struct tessera_token *token = handle->token;
	int err = 0;

	if (IS_ERR(watch))
		return PTR_ERR(watch);

	mutex_lock(&token->lock);
	if (handle->released) {
		err = -ENOENT;
	} else if (handle->watch) {
		err = -EEXIST;
	} else {
		watch->handle = handle;
		handle->watch = watch;
		hlist_add_head(&watch->link, &token->watches);
		if (handle->revoked || token->announced)
			tessera_watch_fire(handle);
	}
	mutex_unlock(&token->lock);

	if (err)
		watch_free(watch);
	return err;
}

int tessera_ioctl_handle_watch(struct tessera_request *request, struct tessera_watch_args *args)
{
	struct tessera_hold hold;
	int err;

	if (args->flags & ~TESSERA_WATCH_CANCEL || args->pad)
		return -EINVAL;

	err = tessera_hold_find(&hold, request->peer, args->handle);
	if (err)
		return err;

	if (hold.proof) {
		err = -EPERM;
	} else if (args->flags & TESSERA_WATCH_CANCEL) {
		mutex_lock(&hold.handle->token->lock);
		err = tessera_watch_cancel(hold.handle) ? 0 : -ESRCH;
		mutex_unlock(&hold.handle->token->lock);
	} else {
		err = add_watch(request->peer, hold.handle, args->cookie);
	}
	tessera_hold_put(&hold);
	return err;
}
