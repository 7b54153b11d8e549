// SPDX-License-Identifier: GPL-2.0-only
/* The life of a handle in its token's tree: being made, revoked and freed. */
#include <linux/slab.h>

#include "census.h"
#include "record.h"
#include "trace.h"
#include "watch.h"

static bool is_outside(const struct tessera_handle *handle)
{
	return handle->holder_id != handle->token->owner_id;
}

static struct tessera_handle *handle_new(struct tessera_token *token, u64 holder_id, u32 rights)
{
	struct tessera_handle *handle = tessera_zalloc(TESSERA_HANDLES, sizeof(*handle));

	if (!handle)
		return NULL;
	refcount_set(&handle->ref, 1);
	handle->rights = rights;
	INIT_LIST_HEAD(&handle->sibling);
	INIT_LIST_HEAD(&handle->children);
	handle->token = tessera_token_get(token);
	handle->holder_id = holder_id;
	return handle;
}

struct tessera_handle *tessera_handle_new_root(struct tessera_token *token)
{
	struct tessera_handle *handle = handle_new(token, token->owner_id, TESSERA_RIGHTS_ALL);

	if (handle)
		handle->root = true;
	return handle;
}

/* The child is in the tree at once, so a revocation also reaches it in flight. */
struct tessera_handle *tessera_handle_new_child(struct tessera_handle *source,
						const struct tessera_peer *holder, u32 rights)
{
	struct tessera_token *token = source->token;
	struct tessera_handle *handle;
	bool revoked;

	if (tessera_history_prepare(token))
		return ERR_PTR(-ENOMEM);
	handle = handle_new(token, holder->id, rights);
	if (!handle)
		return ERR_PTR(-ENOMEM);

	mutex_lock(&token->lock);
	revoked = source->revoked;
	if (revoked) {
		handle->revoked = true;
	} else {
		list_add_tail(&handle->sibling, &source->children);
		token->n_outside += is_outside(handle);
	}
	mutex_unlock(&token->lock);

	if (revoked) {
		tessera_handle_put(handle);
		return ERR_PTR(-EKEYREVOKED);
	}
	return handle;
}

/* The step that made the handle can no longer fail. Takes no lock. */
void tessera_handle_hand_out(struct tessera_handle *handle)
{
	if (is_outside(handle) && !tessera_handle_revoked(handle))
		WRITE_ONCE(handle->token->handed_out, true);
}

/* The current process has received the handle. */
void tessera_handle_note_gift(struct tessera_handle *handle)
{
	mutex_lock(&handle->token->lock);
	tessera_history_add(handle->token, TESSERA_EVENT_GIVEN, handle->rights);
	mutex_unlock(&handle->token->lock);
}

/* Takes an unrevoked handle out of the tree; its children move up into its place. */
static void leave_tree(struct tessera_handle *handle)
{
	struct tessera_token *token = handle->token;

	lockdep_assert_held(&token->lock);

	list_splice_init(&handle->children, &handle->sibling);
	list_del_init(&handle->sibling);
	if (is_outside(handle) && !--token->n_outside)
		tessera_record_unheld(token);
}

void tessera_handle_free(struct tessera_handle *handle)
{
	struct tessera_token *token = handle->token;

	mutex_lock(&token->lock);
	if (!handle->revoked)
		leave_tree(handle);
	mutex_unlock(&token->lock);

	tessera_token_put(token);
	tessera_census_add(TESSERA_HANDLES, -1);
	kfree_rcu(handle, rcu);
}

static void revoke_below(struct tessera_handle *top, u32 reason)
{
	struct tessera_handle *handle;

	lockdep_assert_held(&top->token->lock);

	if (list_empty(&top->children))
		return;
	tessera_history_add(top->token, TESSERA_EVENT_REVOKED, reason);

	/* Each handle that leaves hands its children to @top, so this needs no recursion. */
	while ((handle = list_first_entry_or_null(&top->children, typeof(*handle), sibling))) {
		/* A gift whose send is still under way will arrive revoked, so it counts. */
		tessera_handle_hand_out(handle);
		handle->revoke_reason = reason;
		WRITE_ONCE(handle->revoked, true);
		trace_tessera_token_revoke(handle, reason);
		tessera_watch_fire(handle);
		leave_tree(handle);
		cond_resched();
	}
}

int tessera_ioctl_handle_revoke(struct tessera_request *request, struct tessera_handle_args *args)
{
	struct tessera_hold hold;
	int err;

	if (args->flags)
		return -EINVAL;

	err = tessera_hold_get(&hold, request->peer, args->handle, 0);
	if (err)
		return err;

	if (hold.proof) {
		err = -EPERM;
	} else {
		mutex_lock(&hold.handle->token->lock);
		revoke_below(hold.handle, args->reason);
		mutex_unlock(&hold.handle->token->lock);
	}
	tessera_hold_put(&hold);
	return err;
}
