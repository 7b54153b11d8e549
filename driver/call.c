// SPDX-License-Identifier: GPL-2.0-only
#include "call.h"
#include "descriptor.h"
#include "queue.h"
#include "trace.h"

static struct tessera_message *message_of(struct tessera_node *node)
{
	return tessera_node_entry(node, struct tessera_message, call.node);
}

static noinline int link_parent(struct tessera_message *message, u64 id)
{
	struct tessera_message *parent = tessera_message_find_open(message->sender, id);

	if (!parent)
		return -ESRCH;
	/* Nobody waits for a one-way message, so a chain starts afresh there. */
	if (!tessera_message_is_call(parent))
		return 0;
	if (parent->call.depth >= TESSERA_MAX_DEPTH)
		return -ELOOP;

	message->call.parent = tessera_message_get(parent);
	message->call.depth = parent->call.depth + 1;
	return 0;
}

/**
 * tessera_call_list() - list a new call at its caller, and give its message an id
 * @message: the call, whose one reference becomes the list's
 * @id: the caller's id for it
 * @parent: the id of the open message on whose behalf it is made, or zero
 * @shortage: filled in for -EDQUOT
 *
 * Return: 0, and the current thread has the call claimed; or an error.
 */
int tessera_call_list(struct tessera_message *message, u64 id, u64 parent,
		      struct tessera_shortage *shortage)
{
	struct tessera_peer *peer = message->sender;
	unsigned long limit = tessera_limit(peer->domain, TESSERA_RES_CALLS);
	struct tessera_call *call = &message->call;
	int err = 0;

	call->node.key = id;

	tessera_peer_lock(peer);
	if (peer->calls.count >= limit) {
		*shortage = (struct tessera_shortage){ TESSERA_RES_CALLS, limit,
						       peer->calls.count };
		err = -EDQUOT;
	} else if (parent) {
		err = link_parent(message, parent);
	}
	if (!err && !tessera_index_add(&peer->calls, &call->node))
		err = -EEXIST;
	if (!err) {
		call->listed = true;
		call->claimed = true;
		message->header.id = tessera_new_message_id(peer);
	}
	tessera_peer_unlock(peer);
	return err;
}

/* The call further up the chain in which the receiver of @message waits, or NULL. */
noinline struct tessera_message *tessera_call_find_host(const struct tessera_message *message)
{
	tessera_peer_assert_locked(message->receiver);

	for (struct tessera_message *host = message->call.parent; host; host = host->call.parent) {
		if (host->sender == message->receiver && host->call.listed &&
		    !tessera_call_has_result(host))
			return host;
	}
	return NULL;
}

static void sort_calls(struct tessera_peer *peer)
{
	struct tessera_message *message, *next;

	rbtree_postorder_for_each_entry_safe(message, next, &peer->calls.root, call.node.rb) {
		message->call.sorted_node.key = message->header.id;
		tessera_index_add(&peer->sorted_calls, &message->call.sorted_node);
	}
}

static noinline void unsort_call(struct tessera_peer *peer, struct tessera_message *message)
{
	if (tessera_index_find(&peer->sorted_calls, message->header.id))
		tessera_index_remove(&peer->sorted_calls, &message->call.sorted_node);
}

/*
 * The peer's call with the lowest message id at or above @message_id, or NULL.
 *
 * Only inspection needs this order, so it is not kept up as calls are made. A peer's
 * message ids rise, which puts all unsorted calls after the sorted ones.
 */
struct tessera_message *tessera_call_from(struct tessera_peer *peer, u64 message_id)
{
	struct tessera_node *node;

	tessera_peer_assert_locked(peer);

	node = tessera_index_from(&peer->sorted_calls, message_id);
	if (!node && peer->sorted_calls.count < peer->calls.count) {
		sort_calls(peer);
		node = tessera_index_from(&peer->sorted_calls, message_id);
	}
	return tessera_node_entry(node, struct tessera_message, call.sorted_node);
}

struct tessera_message *tessera_call_claim(struct tessera_peer *peer, u64 id)
{
	struct tessera_message *message;

	tessera_peer_lock(peer);
	message = message_of(tessera_index_find(&peer->calls, id));
	if (!message)
		message = ERR_PTR(-ESRCH);
	else if (message->call.claimed)
		message = ERR_PTR(-EBUSY);
	else
		message->call.claimed = true;
	tessera_peer_unlock(peer);
	return message;
}

/* Gives up the claim on a call that goes on. */
noinline void tessera_call_park(struct tessera_message *message, struct file *file)
{
	struct tessera_peer *peer = message->sender;

	tessera_peer_lock(peer);
	message->call.claimed = false;
	message->call.files = current->files;
	tessera_peer_unlock(peer);

	/* Another thread may have closed the peer while this one had the call claimed. */
	if (!tessera_file_is_open_in(file, current->files))
		tessera_calls_flush(peer, file, current->files);
}

/* Unlists a claimed call that has a result, or that was never queued. */
void tessera_call_end(struct tessera_message *message)
{
	struct tessera_peer *peer = message->sender;
	struct tessera_call *call = &message->call;

	tessera_peer_lock(peer);
	tessera_index_remove(&peer->calls, &call->node);
	if (unlikely(peer->sorted_calls.count))
		unsort_call(peer, message);
	call->listed = false;
	/* Calls back that came too late for this wait are for whoever serves the peer. */
	if (unlikely(!list_empty(&call->nested))) {
		list_splice_tail_init(&call->nested, &peer->queue);
		tessera_queue_wake_all(peer);
	}
	tessera_peer_unlock(peer);

	/* The callee can hold on to the call, but must not keep the reply's descriptors alive. */
	if (call->reply)
		tessera_message_put(call->reply);
	tessera_message_put(message);
}

/* Gives the call @error as its result, unless it has one. */
noinline void tessera_call_fail_locked(struct tessera_message *message, int error)
{
	struct tessera_call *call = &message->call;

	lockdep_assert_held(&call->lock);

	if (call->has_result)
		return;
	call->error = error;
	/* Whoever sees the result without the lock sees the error; see tessera_call_has_result(). */
	smp_store_release(&call->has_result, true);
	trace_tessera_fail(message, error);
	tessera_call_wake_locked(call, false);
}

noinline void tessera_call_fail(struct tessera_message *message, int error)
{
	spin_lock(&message->call.lock);
	tessera_call_fail_locked(message, error);
	spin_unlock(&message->call.lock);
}

/* Fails the call from the caller's side, and takes it back if it is still queued. */
void tessera_call_abort(struct tessera_message *message, int error)
{
	tessera_call_fail(message, error);
	tessera_queue_withdraw(message);
}

noinline int tessera_call_cancel(struct tessera_peer *peer, u64 id)
{
	struct tessera_message *message;

	tessera_peer_lock(peer);
	message = message_of(tessera_index_find(&peer->calls, id));
	if (message)
		tessera_message_get(message);
	tessera_peer_unlock(peer);
	if (!message)
		return -ESRCH;

	tessera_call_abort(message, -ECANCELED);
	tessera_message_put(message);
	return 0;
}

/*
 * Fails and ends the parked calls that @files left, or with NULL all of them. In
 * that case the claimed ones fail too, and their threads end them.
 */
static void abandon(struct tessera_peer *peer, const struct files_struct *files, int error)
{
	struct tessera_message *message;
	u64 id = 0;

	tessera_peer_lock(peer);
	while ((message = message_of(tessera_index_after(&peer->calls, id)))) {
		bool parked = !message->call.claimed;

		id = message->call.node.key;
		if (files && (!parked || message->call.files != files))
			continue;
		message->call.claimed = true;
		tessera_message_get(message);
		tessera_peer_unlock(peer);

		tessera_call_abort(message, error);
		if (parked)
			tessera_call_end(message);
		tessera_message_put(message);
		cond_resched();
		tessera_peer_lock(peer);
	}
	tessera_peer_unlock(peer);
}

void tessera_calls_abandon(struct tessera_peer *peer, int error)
{
	abandon(peer, NULL, error);
}

/* @files has closed a descriptor of the peer. If it was its last, nobody can wait there again. */
void tessera_calls_flush(struct tessera_peer *peer, struct file *file, struct files_struct *files)
{
	bool has_calls;

	/* The lock orders this against a thread that parks a call and then looks for the file. */
	tessera_peer_lock(peer);
	has_calls = peer->calls.count;
	tessera_peer_unlock(peer);

	if (has_calls && files && !tessera_file_is_open_in(file, files))
		abandon(peer, files, -ECANCELED);
}
