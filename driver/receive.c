// SPDX-License-Identifier: GPL-2.0-only
/* The receiving half of a transfer: waiting for any message, or for one call. */
#include "call.h"
#include "clock.h"
#include "export.h"
#include "notice.h"
#include "priority.h"
#include "queue.h"
#include "share.h"
#include "trace.h"

/* Nothing was received after all, and the wait goes on. */
#define LOOK_AGAIN	     1
#define LOOKS_BETWEEN_CHECKS 1024

/* Its owner may take a notice back at any moment, so it is copied out under the lock. */
static noinline int receive_notice(struct tessera_transfer *transfer, struct tessera_notice *notice)
	__releases(&transfer->peer->lock)
{
	struct tessera_header __user *user_header = &transfer->user_args->header;
	struct tessera_peer *peer = transfer->peer;
	const struct tessera_header header = {
		.kind = notice->news.kind,
		.id = notice->news.id,
		.token = notice->news.token,
		.cookie = notice->news.cookie,
		.code = notice->news.code,
	};
	bool stored = !copy_to_user_nofault(user_header, &header, sizeof(header));

	if (stored) {
		tessera_notice_consume(notice);
		peer->n_received++;
		trace_tessera_receive(peer, 0, header.id, &header);
	} else {
		tessera_queue_wake(peer, false);
	}
	tessera_peer_unlock(peer);

	if (stored)
		return 0;
	if (fatal_signal_pending(current) || clear_user(user_header, sizeof(header)))
		return -EFAULT;
	return LOOK_AGAIN;
}

/* A call that has ended is not worth serving. */
static bool has_ended(struct tessera_message *message)
{
	if (tessera_expired(message->header.deadline))
		tessera_call_fail(message, -ETIMEDOUT);
	return tessera_call_has_result(message);
}

/* Receives a message that this thread has taken from @list. */
static int receive_taken(struct tessera_transfer *transfer, struct tessera_message *message,
			 struct list_head *list)
{
	bool is_call = tessera_message_is_call(message);
	int err;

	if (is_call && has_ended(message))
		err = -ESTALE;
	else
		err = tessera_export(transfer, message, message->header.id);
	if (unlikely(err)) {
		tessera_queue_put_back(message, list);
		return err == -ESTALE ? LOOK_AGAIN : err;
	}

	if (is_call && transfer->args.flags & TESSERA_XFER_INHERIT_NICE)
		tessera_boost_begin(transfer->peer, &message->delivery.boost, message->call.nice);
	tessera_queue_open(message);
	return 0;
}

/* Receives @queued, the head of @list, and unlocks the peer. */
static int receive_queued(struct tessera_transfer *transfer, struct tessera_queued *queued,
			  struct list_head *list) __releases(&transfer->peer->lock)
{
	struct tessera_peer *peer = transfer->peer;
	struct tessera_message *message;

	if (queued->is_notice)
		return receive_notice(transfer,
				      container_of(queued, struct tessera_notice, queued));
	if (unlikely(!tessera_may_open(peer))) {
		tessera_queue_wake(peer, false);
		tessera_peer_unlock(peer);
		return -EDQUOT;
	}

	message = container_of(queued, struct tessera_message, delivery.queued);
	tessera_queue_take(message);
	tessera_peer_unlock(peer);
	return receive_taken(transfer, message, list);
}

static int reason_not_to_sleep(const struct tessera_transfer *transfer)
{
	if (transfer->args.flags & TESSERA_XFER_RECEIVE_NOWAIT)
		return -EAGAIN;
	if (tessera_expired(transfer->deadline))
		return -ETIMEDOUT;
	return signal_pending(current) ? -ERESTARTSYS : 0;
}

/* Senders can keep a thread looking, with calls that end before they are received. */
static noinline int look_again(const struct tessera_transfer *transfer, unsigned int n_looks)
{
	if (n_looks % LOOKS_BETWEEN_CHECKS)
		return LOOK_AGAIN;
	cond_resched();
	return reason_not_to_sleep(transfer) ?: LOOK_AGAIN;
}

/* Returns the message that was handed to this thread while it slept, if any. */
static struct tessera_message *sleep_as_receiver(struct tessera_peer *peer, ktime_t deadline)
{
	struct tessera_receiver receiver = { .task = current };

	hlist_add_head(&receiver.link, &peer->receivers);
	tessera_sleep_locked(&peer->lock, deadline);
	hlist_del_init(&receiver.link);
	return receiver.message;
}

static int try_receive(struct tessera_transfer *transfer)
{
	struct tessera_peer *peer = transfer->peer;
	struct tessera_message *handed = NULL;
	int err = 0;

	tessera_peer_lock(peer);
	while (!err && !handed) {
		struct tessera_queued *queued = tessera_queue_peek(peer, &peer->queue);

		if (queued)
			return receive_queued(transfer, queued, &peer->queue);
		err = reason_not_to_sleep(transfer);
		if (!err)
			handed = sleep_as_receiver(peer, transfer->deadline);
	}
	tessera_peer_unlock(peer);
	return err ?: receive_taken(transfer, handed, &peer->queue);
}

int tessera_receive(struct tessera_transfer *transfer)
{
	unsigned int n_looks = 0;
	int ret;

	do {
		ret = try_receive(transfer);
		if (unlikely(ret == LOOK_AGAIN))
			ret = look_again(transfer, ++n_looks);
	} while (ret == LOOK_AGAIN);
	return ret;
}

static noinline int receive_nested(struct tessera_transfer *transfer)
{
	struct list_head *nested = &transfer->call->call.nested;
	struct tessera_peer *peer = transfer->peer;
	struct tessera_queued *queued;

	/* A stream of calls back must not keep the caller past its deadline. */
	if (has_ended(transfer->call))
		return LOOK_AGAIN;

	tessera_peer_lock(peer);
	/* The next call back may be admitted as soon as this one is taken. */
	tessera_shares_wake(peer);
	queued = tessera_queue_peek(peer, nested);
	if (queued)
		return receive_queued(transfer, queued, nested);
	tessera_peer_unlock(peer);
	return LOOK_AGAIN;
}

static noinline int receive_failure(struct tessera_transfer *transfer)
{
	struct tessera_message *message = transfer->call;
	struct tessera_header header = {
		.kind = TESSERA_MSG_FAILURE,
		.id = transfer->args.call,
		.token = message->header.token,
		.code = -message->call.error,
	};
	int err;

	tessera_queue_withdraw(message);
	tessera_peer_lock(message->receiver);
	if (message->delivery.state == TESSERA_DONE && !message->delivery.seen)
		header.flags = TESSERA_MSG_F_UNSEEN;
	tessera_peer_unlock(message->receiver);

	err = tessera_export_header(transfer, &header);
	if (!err)
		trace_tessera_receive(transfer->peer, message->receiver->id, message->header.id,
				      &header);
	return err;
}

static int receive_result(struct tessera_transfer *transfer)
{
	struct tessera_message *reply = transfer->call->call.reply;
	int err;

	err = reply ? tessera_export(transfer, reply, transfer->args.call) :
		      receive_failure(transfer);
	if (err)
		return err;

	tessera_call_end(transfer->call);
	transfer->call = NULL;
	return 0;
}

static ktime_t earlier(ktime_t a, ktime_t b)
{
	return a && (!b || a < b) ? a : b;
}

/* Returns 0 with a result or a nested call at hand. The window is open just for this long. */
static int wait_for_call(struct tessera_transfer *transfer, bool *has_result)
{
	struct tessera_message *message = transfer->call;
	ktime_t call_deadline = message->header.deadline;
	struct tessera_call *call = &message->call;
	int err = 0;

	spin_lock(&call->lock);
	tessera_call_open_window(call, transfer);
	/* Whoever adds a nested call takes this lock afterwards, to wake the thread. */
	while (!call->has_result && list_empty(&call->nested)) {
		err = reason_not_to_sleep(transfer);
		/* Second, so that a deadline which both share always ends the call. */
		if (tessera_expired(call_deadline)) {
			tessera_call_fail_locked(message, -ETIMEDOUT);
			err = 0;
		}
		if (err || call->has_result)
			break;
		call->sleeper = current;
		tessera_sleep_locked(&call->lock, earlier(call_deadline, transfer->deadline));
		call->sleeper = NULL;
	}
	tessera_call_close_window(call);
	*has_result = call->has_result;
	spin_unlock(&call->lock);
	return err;
}

int tessera_await(struct tessera_transfer *transfer)
{
	unsigned int n_looks = 0;
	bool has_result;
	int ret;

	do {
		ret = wait_for_call(transfer, &has_result);
		if (!ret)
			ret = has_result ? receive_result(transfer) : receive_nested(transfer);
		if (unlikely(ret == LOOK_AGAIN))
			ret = look_again(transfer, ++n_looks);
	} while (ret == LOOK_AGAIN);
	return ret;
}
