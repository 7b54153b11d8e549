// SPDX-License-Identifier: GPL-2.0-only
/* The sending half of a transfer, for a reply. */
#include "call.h"
#include "clock.h"
#include "direct.h"
#include "queue.h"
#include "trace.h"

/* A post is closed on the spot. A call is marked, so that nobody else closes it meanwhile. */
static struct tessera_message *claim(struct tessera_peer *peer,
				     const struct tessera_transfer_args *args)
{
	struct tessera_message *message;

	tessera_peer_lock(peer);
	message = tessera_message_find_open(peer, args->target);
	if (!message)
		message = ERR_PTR(-ESRCH);
	else if (message->delivery.state == TESSERA_REPLYING)
		message = ERR_PTR(-EBUSY);
	else if (tessera_message_is_call(message))
		message->delivery.state = TESSERA_REPLYING;
	else if (args->data_size || args->n_items || args->code)
		message = ERR_PTR(-EINVAL);
	else
		tessera_queue_close_locked(message);
	tessera_peer_unlock(peer);
	return message;
}

/* Why a call that has a result takes no reply. */
static int lateness(const struct tessera_call *call)
{
	return call->error == -ETIMEDOUT ? -ETIMEDOUT : -ECANCELED;
}

/* On success the call has the reference to @reply. @serial is for a reply that lies in the window. */
static int set_result(struct tessera_message *message, struct tessera_message *reply, u32 serial,
		      bool sync)
{
	struct tessera_call *call = &message->call;
	int err = 0;

	if (tessera_expired(message->header.deadline))
		tessera_call_fail(message, -ETIMEDOUT);

	spin_lock(&call->lock);
	if (call->has_result) {
		err = lateness(call);
	} else if (reply->buffer && serial != call->window_serial) {
		err = -ESTALE;
	} else {
		if (reply->items)
			tessera_items_hand_out(reply);
		trace_tessera_reply(message, reply);
		call->reply = reply;
		WRITE_ONCE(call->has_result, true);
		tessera_call_wake_locked(call, sync);
	}
	spin_unlock(&call->lock);
	return err;
}

static int fill_and_set(struct tessera_transfer *transfer, struct tessera_message *message,
			struct tessera_message *reply)
{
	const struct tessera_transfer_args *args = &transfer->args;
	bool sync = tessera_transfer_will_sleep(transfer);
	struct tessera_peer *caller = message->sender;
	u32 serial = 0;
	int err;

	if (args->n_items) {
		err = tessera_items_load(reply, args->items, caller,
					 message->header.flags & TESSERA_MSG_F_ACCEPT_FDS);
		if (err)
			return err;
	}

	/* Receiving items can fail, and the bytes must then still be there for a second try. */
	if (args->data_size > TESSERA_INLINE_DATA && !args->n_items) {
		err = tessera_direct_write(message, reply, args->data, &serial) ?:
			      set_result(message, reply, serial, sync);
		if (err != -ESTALE)
			return err;
		tessera_message_drop_data(reply);
	}
	return tessera_message_load_data(reply, args->data, caller->memcg) ?:
		       set_result(message, reply, serial, sync);
}

static int answer(struct tessera_transfer *transfer, struct tessera_message *message)
{
	struct tessera_message *reply;
	int err;

	reply = tessera_message_new(transfer->peer, NULL, TESSERA_MSG_REPLY, &transfer->args);
	if (!reply)
		return -ENOMEM;
	reply->header.id = message->header.id;
	reply->header.token = message->header.token;

	err = fill_and_set(transfer, message, reply);
	if (err)
		tessera_message_put(reply);
	return err;
}

int tessera_reply(struct tessera_transfer *transfer)
{
	struct tessera_peer *peer = transfer->peer;
	struct tessera_message *message = claim(peer, &transfer->args);
	bool closes;
	int err;

	if (IS_ERR(message))
		return PTR_ERR(message);
	if (!tessera_message_is_call(message)) {
		trace_tessera_reply(message, NULL);
		tessera_queue_finish(message);
		return 0;
	}

	err = answer(transfer, message);

	/* A call that has ended, for whatever reason, needs no second attempt. */
	tessera_peer_lock(peer);
	closes = tessera_call_has_result(message);
	if (closes)
		tessera_queue_close_locked(message);
	else
		message->delivery.state = TESSERA_OPEN;
	tessera_peer_unlock(peer);
	if (!closes)
		return err;

	if (err)
		err = lateness(&message->call);
	tessera_queue_finish(message);
	return err;
}
