// SPDX-License-Identifier: GPL-2.0-only
#include <linux/cred.h>
#include <linux/pid.h>

#include "call.h"
#include "clock.h"
#include "domain.h"
#include "handle.h"
#include "inspect.h"
#include "token.h"
#include "watch.h"

int tessera_ioctl_info(struct tessera_request *request, struct tessera_info_args *args)
{
	if (args->flags)
		return -EINVAL;

	args->version = TESSERA_ABI_VERSION;
	args->domain = request->peer->domain->id;
	args->peer = request->peer->id;
	return tessera_request_store(request, args, sizeof(*args));
}

static bool is_visible(struct tessera_peer *peer, const struct tessera_peer *viewer)
{
	kuid_t uid;

	if (peer == viewer)
		return true;

	tessera_peer_lock(peer);
	uid = peer->process.uid;
	tessera_peer_unlock(peer);
	return tessera_domain_may_see(peer->domain, uid);
}

/* Returns a reference to the visible peer with this id, where zero is the viewer, or NULL. */
static struct tessera_peer *get_visible(struct tessera_peer *viewer, u64 id)
{
	struct tessera_peer *peer;

	if (!id)
		return tessera_peer_get(viewer);

	peer = tessera_domain_next_peer(viewer->domain, id - 1);
	if (!peer || (peer->id == id && is_visible(peer, viewer)))
		return peer;
	tessera_peer_put(peer);
	return NULL;
}

static struct tessera_peer *get_next_visible(struct tessera_peer *viewer, u64 id)
{
	struct tessera_peer *peer;

	while ((peer = tessera_domain_next_peer(viewer->domain, id)) && !is_visible(peer, viewer)) {
		id = peer->id;
		tessera_peer_put(peer);
		cond_resched();
	}
	return peer;
}

/* Sets all fields but the flags. */
void tessera_describe_peer(struct tessera_peer *peer, struct tessera_peer_args *args)
{
	struct hlist_node *receiver;

	memset_after(args, 0, flags);
	args->peer = peer->id;
	args->n_handles = atomic_long_read(&peer->n_handles);
	args->n_watches = atomic_long_read(&peer->n_watches);

	tessera_peer_lock(peer);
	args->pid = pid_vnr(peer->process.pid);
	args->uid = from_kuid_munged(current_user_ns(), peer->process.uid);
	strscpy(args->comm, peer->process.comm, sizeof(args->comm));
	hlist_for_each(receiver, &peer->receivers)
		args->n_receivers++;
	args->n_records = peer->n_records;
	args->n_queued = peer->n_queued;
	args->queued_bytes = peer->queued_bytes;
	args->n_open = peer->open.count;
	args->n_calls = peer->calls.count;
	args->n_received = peer->n_received;
	args->pinned_bytes = peer->pinned_bytes;
	tessera_peer_unlock(peer);
}

int tessera_ioctl_peer_get(struct tessera_request *request, struct tessera_peer_args *args)
{
	struct tessera_peer *peer;

	if (args->flags & ~TESSERA_GET_NEXT)
		return -EINVAL;

	peer = args->flags ? get_next_visible(request->peer, args->peer) :
			     get_visible(request->peer, args->peer);
	if (!peer)
		return -ESRCH;
	tessera_describe_peer(peer, args);
	tessera_peer_put(peer);
	return tessera_request_store(request, args, sizeof(*args));
}

/* Sets the out fields. The state belongs to the callee's lock, and is only a glimpse. */
void tessera_describe_call(const struct tessera_message *message, struct tessera_call_args *args)
{
	tessera_peer_assert_locked(message->sender);

	if (tessera_call_has_result(message))
		args->state = TESSERA_CALL_ENDED;
	else if (READ_ONCE(message->delivery.seen))
		args->state = TESSERA_CALL_SERVED;
	else
		args->state = TESSERA_CALL_QUEUED;
	args->message = message->header.id;
	args->callee = message->receiver->id;
	args->token = message->header.token;
	args->deadline = tessera_time_to_user(message->header.deadline);
	args->code = message->header.code;
	args->depth = message->call.depth;
}

/* By message id: the caller's own ids are nobody else's business. */
static const struct tessera_message *find_call(struct tessera_peer *peer, u64 id, bool next)
{
	const struct tessera_message *message;

	if (next)
		return id == U64_MAX ? NULL : tessera_call_from(peer, id + 1);
	message = tessera_call_from(peer, id);
	return message && message->header.id == id ? message : NULL;
}

int tessera_ioctl_call_get(struct tessera_request *request, struct tessera_call_args *args)
{
	const struct tessera_message *message;
	struct tessera_peer *peer;

	if (args->flags & ~TESSERA_GET_NEXT)
		return -EINVAL;

	peer = get_visible(request->peer, args->peer);
	if (!peer)
		return -ESRCH;

	tessera_peer_lock(peer);
	message = find_call(peer, args->message, args->flags);
	if (message)
		tessera_describe_call(message, args);
	tessera_peer_unlock(peer);
	tessera_peer_put(peer);
	return message ? tessera_request_store(request, args, sizeof(*args)) : -ESRCH;
}

static void describe_hold(const struct tessera_hold *hold, const struct tessera_peer *holder,
			  bool own_peer, struct tessera_describe_args *args)
{
	struct tessera_handle *handle = hold->handle;
	struct tessera_token *token = handle->token;

	memset_after(args, 0, handle);
	args->rights = hold->rights;
	args->token = token->id;
	args->owner = token->owner_id;
	strscpy(args->name, token->name, sizeof(args->name));

	mutex_lock(&token->lock);
	args->state = tessera_handle_state(handle, holder, hold->proof);
	if (handle->watch && !hold->proof) {
		args->state |= TESSERA_STATE_WATCHED;
		args->watch_cookie = own_peer ? handle->watch->cookie : 0;
	}
	tessera_history_describe(token, args);
	mutex_unlock(&token->lock);
}

static int find_hold(struct tessera_hold *hold, struct tessera_peer *peer,
		     struct tessera_describe_args *args)
{
	if (!(args->flags & TESSERA_GET_NEXT))
		return tessera_hold_find(hold, peer, args->handle);

	*hold = (struct tessera_hold){ .handle = tessera_handle_next(peer, args->handle) };
	if (!hold->handle)
		return -ENOENT;
	hold->rights = hold->handle->rights;
	args->handle = hold->handle->number;
	return 0;
}

int tessera_ioctl_handle_get(struct tessera_request *request, struct tessera_describe_args *args)
{
	struct tessera_peer *peer;
	struct tessera_hold hold;
	int err;

	if (args->flags & ~TESSERA_GET_NEXT)
		return -EINVAL;

	peer = get_visible(request->peer, args->peer);
	if (!peer)
		return -ESRCH;

	err = find_hold(&hold, peer, args);
	if (!err) {
		describe_hold(&hold, peer, peer == request->peer, args);
		tessera_hold_put(&hold);
	}
	tessera_peer_put(peer);
	return err ?: tessera_request_store(request, args, sizeof(*args));
}
