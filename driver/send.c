// SPDX-License-Identifier: GPL-2.0-only
/* The sending half of a transfer, for a call or a post. */
#include "call.h"
#include "queue.h"
#include "record.h"
#include "share.h"
#include "stall.h"
#include "trace.h"
#include "transfer.h"

static void init_delivery(struct tessera_delivery *delivery)
{
	INIT_LIST_HEAD(&delivery->queued.link);
	delivery->queued.is_notice = false;
	delivery->state = TESSERA_UNSENT;
	delivery->seen = false;
	delivery->boost.task = NULL;
}

static void init_call(struct tessera_message *message, const struct tessera_transfer *transfer)
{
	struct tessera_call *call = &message->call;

	message->header.deadline = transfer->deadline;
	if (transfer->args.flags & TESSERA_XFER_ACCEPT_FDS)
		message->header.flags = TESSERA_MSG_F_ACCEPT_FDS;

	call->parent = NULL;
	call->depth = 1;
	call->nice = task_nice(current);
	INIT_LIST_HEAD(&call->nested);
	spin_lock_init(&call->lock);
	call->sleeper = NULL;
	call->has_result = false;
	call->reply = NULL;
	call->window_serial = 0;
	/* Open from the start: on another CPU the reply can come before this thread waits. */
	tessera_call_open_window(call, transfer);
}

static int load_contents(struct tessera_message *message, const struct tessera_transfer_args *args,
			 const struct tessera_token *token)
{
	struct tessera_span span;
	int err;

	if (args->data_buffer) {
		err = tessera_span_get(&span, message->sender, args->data_buffer, args->data,
				       args->data_size);
		if (!err) {
			message->buffer = span.buffer;
			message->data = span.start;
		}
	} else {
		err = tessera_message_load_data(message, args->data, NULL);
	}
	if (!err && args->n_items)
		err = tessera_items_load(message, args->items, message->receiver,
					 token->accepts_fds);
	return err;
}

static noinline int report_shortage(struct tessera_transfer *transfer,
				    const struct tessera_shortage *shortage, int err)
{
	const size_t start = offsetof(struct tessera_transfer_args, quota_resource);
	const size_t end = offsetofend(struct tessera_transfer_args, quota_used);
	struct tessera_transfer_args *args = &transfer->args;

	args->quota_resource = shortage->resource;
	args->quota_pad = 0;
	args->quota_limit = shortage->limit;
	args->quota_used = shortage->used;
	if (copy_to_user((u8 __user *)transfer->user_args + start, (u8 *)args + start, end - start))
		return -EFAULT;
	return err;
}

/* Why an attempt to queue a message came to nothing. */
struct obstacle {
	struct tessera_share *share; /* NULL if the sender has none yet */
	unsigned int n_wakes;
	struct tessera_shortage shortage;
};

/* On success the queue has a reference to a call, and the only one to a post. */
static int try_queue(struct tessera_message *message, const struct tessera_handle *handle,
		     kuid_t account, bool sync, struct obstacle *obstacle)
{
	struct tessera_peer *receiver = message->receiver;
	struct tessera_record *record = handle->token->record;
	bool is_call = tessera_message_is_call(message);
	struct tessera_message *host = NULL;
	struct tessera_share *share;

	tessera_peer_assert_locked(receiver);

	/* Cancelled or reset before it found room: all that is left is to receive the failure. */
	if (is_call && tessera_call_has_result(message)) {
		message->delivery.state = TESSERA_DONE;
		return 0;
	}
	if (tessera_handle_revoked(handle))
		return -EKEYREVOKED;
	if (!record)
		return -EOWNERDEAD;

	share = tessera_share_find(receiver, account);
	obstacle->share = share;
	if (!share)
		return -EAGAIN;

	if (is_call && message->call.parent)
		host = tessera_call_find_host(message);
	/* A receiver that waits for this very call cannot make room for it. */
	if (!host || !list_empty(&host->call.nested)) {
		int err = tessera_share_admit(share, message, &obstacle->shortage);

		if (err) {
			obstacle->n_wakes = share->n_wakes;
			return err;
		}
	}

	if (is_call)
		tessera_message_get(message);
	else
		message->header.id = tessera_new_message_id(receiver);
	message->header.cookie = record->cookie;
	if (message->items)
		tessera_items_hand_out(message);
	trace_tessera_call(message, handle->token);
	tessera_share_charge(share, message);
	tessera_queue_add(message, record, host, sync);
	return 0;
}

/* Returns 0 if it is worth trying again. */
static noinline int overcome(struct tessera_transfer *transfer, struct tessera_peer *receiver,
			     const struct tessera_hold *hold, kuid_t account,
			     const struct obstacle *obstacle)
{
	int err;

	if (!obstacle->share)
		return tessera_share_create(receiver, account);
	if (!(transfer->args.flags & TESSERA_XFER_SEND_NOWAIT))
		return tessera_share_wait(obstacle->share, obstacle->n_wakes, transfer->deadline);

	err = report_shortage(transfer, &obstacle->shortage, 0);
	if (!err && !hold->proof)
		err = tessera_stall_begin(transfer->peer, hold->handle, receiver, obstacle->share,
					  obstacle->n_wakes);
	return err ?: -EAGAIN;
}

static int queue(struct tessera_transfer *transfer, struct tessera_message *message,
		 const struct tessera_hold *hold)
{
	struct tessera_peer *receiver = message->receiver;
	kuid_t account = tessera_account(receiver->domain);
	bool sync = tessera_transfer_will_sleep(transfer);
	struct obstacle obstacle __uninitialized;
	int err;

	do {
		tessera_peer_lock(receiver);
		err = try_queue(message, hold->handle, account, sync, &obstacle);
		tessera_peer_unlock(receiver);
		if (likely(err != -EAGAIN))
			break;
		err = overcome(transfer, receiver, hold, account, &obstacle);
	} while (!err);

	return err == -EDQUOT ? report_shortage(transfer, &obstacle.shortage, err) : err;
}

static int start_call(struct tessera_transfer *transfer, struct tessera_message *message,
		      const struct tessera_hold *hold)
{
	struct tessera_shortage shortage __uninitialized;
	int err;

	err = tessera_call_list(message, transfer->args.call, transfer->args.parent, &shortage);
	if (err) {
		tessera_message_put(message);
		return err == -EDQUOT ? report_shortage(transfer, &shortage, err) : err;
	}

	err = queue(transfer, message, hold);
	if (err) {
		tessera_call_end(message);
		return err;
	}

	transfer->call = message;
	return 0;
}

static int send_on(struct tessera_transfer *transfer, const struct tessera_hold *hold)
{
	const struct tessera_transfer_args *args = &transfer->args;
	const struct tessera_token *token = hold->handle->token;
	bool is_call = args->op == TESSERA_OP_CALL;
	struct tessera_message *message;
	struct tessera_peer *receiver;
	int err;

	if (is_call && args->flags & TESSERA_XFER_NOT_OWN &&
	    tessera_token_owned_by(token, transfer->peer))
		return -EDEADLK;
	receiver = tessera_token_get_owner(token);
	if (!receiver)
		return -EOWNERDEAD;

	message = tessera_message_new(transfer->peer, receiver,
				      is_call ? TESSERA_MSG_CALL : TESSERA_MSG_POST, args);
	if (!message)
		return -ENOMEM;
	message->header.token = token->id;
	init_delivery(&message->delivery);
	if (is_call)
		init_call(message, transfer);

	err = load_contents(message, args, token);
	if (!err && is_call)
		return start_call(transfer, message, hold);
	if (!err)
		err = queue(transfer, message, hold);
	if (err)
		tessera_message_put(message);
	return err;
}

int tessera_send(struct tessera_transfer *transfer)
{
	struct tessera_hold hold;
	int err;

	if (unlikely(READ_ONCE(transfer->peer->stalls.count)))
		tessera_stall_end(transfer->peer, transfer->args.target);

	err = tessera_hold_get(&hold, transfer->peer, transfer->args.target, TESSERA_RIGHT_CALL);
	if (err)
		return err;
	err = send_on(transfer, &hold);
	tessera_hold_put(&hold);
	return err;
}
