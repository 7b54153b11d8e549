// SPDX-License-Identifier: GPL-2.0-only
/* A peer's handles by number: looking them up, issuing and releasing them. */
#include "call.h"
#include "item.h"
#include "stall.h"
#include "trace.h"
#include "watch.h"

static unsigned long slot_of(u64 number)
{
	return lower_32_bits(number);
}

static noinline int find_proof(struct tessera_hold *hold, struct tessera_peer *peer, u64 number)
{
	u64 id = (number & ~TESSERA_PROOF_BIT) >> TESSERA_PROOF_ITEM_BITS;
	u32 item = number & GENMASK(TESSERA_PROOF_ITEM_BITS - 1, 0);
	struct tessera_message *message;
	int err = -ENOENT;

	static_assert(BIT(TESSERA_PROOF_ITEM_BITS) >= TESSERA_MAX_ITEMS);

	tessera_peer_lock(peer);
	message = tessera_message_find_open(peer, id);
	/* A reset leaves a message open for a reply that is under way, but ends its proofs. */
	if (message && message->delivery.state == TESSERA_REPLYING &&
	    tessera_call_has_result(message))
		message = NULL;
	if (message && tessera_items_get_proof(message, item, hold))
		err = 0;
	tessera_peer_unlock(peer);
	return err;
}

/* Looks up a handle or proof in any state. */
int tessera_hold_find(struct tessera_hold *hold, struct tessera_peer *peer, u64 number)
{
	XA_STATE(slots, &peer->handles, slot_of(number));
	struct tessera_handle *handle;

	if (number & TESSERA_PROOF_BIT)
		return find_proof(hold, peer, number);

	rcu_read_lock();
	do {
		handle = xas_load(&slots);
		if (xa_is_zero(handle))
			handle = NULL;
	} while (xas_retry(&slots, handle));
	if (handle && (handle->number != number || !refcount_inc_not_zero(&handle->ref)))
		handle = NULL;
	rcu_read_unlock();
	if (!handle)
		return -ENOENT;

	*hold = (struct tessera_hold){ .handle = handle, .rights = handle->rights };
	return 0;
}

/* Looks up a handle or proof that is not revoked and has @rights. Its token may be dead. */
int tessera_hold_get(struct tessera_hold *hold, struct tessera_peer *peer, u64 number, u32 rights)
{
	int err = tessera_hold_find(hold, peer, number);

	if (err)
		return err;

	if (tessera_handle_revoked(hold->handle))
		err = -EKEYREVOKED;
	else if (rights & ~hold->rights)
		err = -EACCES;
	if (err)
		tessera_hold_put(hold);
	return err;
}

/* Checks that the peer may pass on @rights, and spells out TESSERA_RIGHTS_SAME. */
int tessera_hold_narrow(const struct tessera_hold *hold, u32 *rights)
{
	if (*rights == TESSERA_RIGHTS_SAME)
		*rights = hold->rights;
	if (*rights & ~TESSERA_RIGHTS_ALL)
		return -EINVAL;
	if (hold->proof)
		return -EPERM;
	return *rights & ~hold->rights ? -EACCES : 0;
}

u32 tessera_handle_state(const struct tessera_handle *handle, const struct tessera_peer *holder,
			 bool proof)
{
	u32 state = 0;

	if (tessera_token_owned_by(handle->token, holder))
		state |= TESSERA_STATE_OWN;
	else if (!tessera_token_alive(handle->token))
		state |= TESSERA_STATE_DEAD;
	if (tessera_handle_revoked(handle))
		state |= TESSERA_STATE_REVOKED;
	if (proof)
		state |= TESSERA_STATE_PROOF;
	else if (handle->root)
		state |= TESSERA_STATE_ROOT;
	return state;
}

/**
 * tessera_handle_reserve() - give a new handle its number
 * @peer: the holder
 * @handle: the handle, which lookups do not find before tessera_handle_publish()
 * @limited: whether the peer's limit applies. A received handle met it when it was
 *	sent, and refusing it now would block the queue.
 *
 * Return: 0, -EDQUOT or -ENOMEM.
 */
int tessera_handle_reserve(struct tessera_peer *peer, struct tessera_handle *handle, bool limited)
{
	long n_handles = atomic_long_inc_return(&peer->n_handles);
	int ret = -EDQUOT;
	u32 slot;

	if (!limited || n_handles <= tessera_limit(peer->domain, TESSERA_RES_HANDLES)) {
		xa_lock(&peer->handles);
		ret = __xa_alloc_cyclic(&peer->handles, &slot, NULL, XA_LIMIT(1, U32_MAX),
					&peer->next_slot, GFP_KERNEL_ACCOUNT);
		if (ret >= 0) {
			peer->n_wraps += ret;
			WRITE_ONCE(handle->number, (u64)peer->n_wraps << 32 | slot);
		}
		xa_unlock(&peer->handles);
	}
	if (ret >= 0)
		return 0;

	atomic_long_dec(&peer->n_handles);
	return ret == -ENOMEM ? ret : -EDQUOT;
}

void tessera_handle_unreserve(struct tessera_peer *peer, struct tessera_handle *handle)
{
	xa_release(&peer->handles, slot_of(handle->number));
	WRITE_ONCE(handle->number, 0);
	atomic_long_dec(&peer->n_handles);
}

/* Takes over the caller's reference. The slot is reserved, so this allocates nothing. */
void tessera_handle_publish(struct tessera_peer *peer, struct tessera_handle *handle)
{
	WARN_ON_ONCE(xa_store(&peer->handles, slot_of(handle->number), handle, GFP_NOWAIT));
}

/* Returns a reference to the peer's handle in the next used slot, or NULL. */
struct tessera_handle *tessera_handle_next(struct tessera_peer *peer, u64 after)
{
	unsigned long slot = slot_of(after);
	struct tessera_handle *handle;

	rcu_read_lock();
	do {
		handle = xa_find_after(&peer->handles, &slot, U32_MAX, XA_PRESENT);
	} while (handle && !refcount_inc_not_zero(&handle->ref));
	rcu_read_unlock();
	return handle;
}

/* Gives the peer a child of @source, and writes its number at @answer_offset of the arguments. */
int tessera_handle_issue(struct tessera_request *request, struct tessera_handle *source, u32 rights,
			 enum tessera_origin origin, size_t answer_offset)
{
	struct tessera_peer *peer = request->peer;
	struct tessera_handle *handle;
	u64 number;
	int err;

	handle = tessera_handle_new_child(source, peer, rights);
	if (IS_ERR(handle))
		return PTR_ERR(handle);

	err = tessera_handle_reserve(peer, handle, true);
	if (err)
		goto put_handle;
	number = handle->number;
	if (copy_to_user(request->args + answer_offset, &number, sizeof(number))) {
		err = -EFAULT;
		goto unreserve;
	}

	tessera_handle_hand_out(handle);
	if (origin != TESSERA_ORIGIN_DERIVED)
		tessera_handle_note_gift(handle);
	trace_tessera_token_give(peer, source->holder_id, 0, handle->token, number, rights, origin);
	tessera_handle_publish(peer, handle);
	return 0;

unreserve:
	tessera_handle_unreserve(peer, handle);
put_handle:
	tessera_handle_put(handle);
	return err;
}

int tessera_ioctl_handle_derive(struct tessera_request *request, struct tessera_derive_args *args)
{
	struct tessera_hold hold;
	int err;

	if (args->flags)
		return -EINVAL;

	err = tessera_hold_get(&hold, request->peer, args->handle, 0);
	if (err)
		return err;
	err = tessera_hold_narrow(&hold, &args->rights);
	if (!err)
		err = tessera_handle_issue(request, hold.handle, args->rights,
					   TESSERA_ORIGIN_DERIVED,
					   offsetof(struct tessera_derive_args, derived));
	tessera_hold_put(&hold);
	return err;
}

/* Drops the holder's reference. */
int tessera_handle_release(struct tessera_peer *peer, struct tessera_handle *handle)
{
	struct tessera_token *token = handle->token;
	int err = 0;

	mutex_lock(&token->lock);
	if (handle->released) {
		err = -ENOENT;
	} else if (handle->root && token->record) {
		err = -EBUSY;
	} else {
		WRITE_ONCE(handle->released, true);
		tessera_watch_cancel(handle);
	}
	mutex_unlock(&token->lock);
	if (err)
		return err;

	xa_erase(&peer->handles, slot_of(handle->number));
	atomic_long_dec(&peer->n_handles);
	tessera_stall_end(peer, handle->number);
	trace_tessera_token_release(handle, 0);
	tessera_handle_put(handle);
	return 0;
}

int tessera_ioctl_handle_release(struct tessera_request *request, struct tessera_handle_args *args)
{
	struct tessera_hold hold;
	int err;

	if (args->flags || args->reason)
		return -EINVAL;

	err = tessera_hold_find(&hold, request->peer, args->handle);
	if (err)
		return err;
	err = hold.proof ? -EPERM : tessera_handle_release(request->peer, hold.handle);
	tessera_hold_put(&hold);
	return err;
}
