// SPDX-License-Identifier: MIT
#include "local.h"

#include <fcntl.h>
#include <unistd.h>

#include "failure.h"
#include "handler.h"

static int copy_token(struct tessera_conn *conn, struct tessera_item *item)
{
	/* A handle that stands in for a proof must not get out, whichever thread has it. */
	const uint32_t withheld = item->type == TESSERA_ITEM_SHOW ? TESSERA_RIGHT_GIVE : 0;
	struct tessera_describe_args info = {};
	uint64_t derived;
	int error = tessera_describe(conn, item->handle, &info);

	if (!error && item->type == TESSERA_ITEM_GIVE && !(info.rights & TESSERA_RIGHT_GIVE) &&
	    !(info.state & (TESSERA_STATE_PROOF | TESSERA_STATE_REVOKED)))
		error = -EACCES;
	if (item->rights == TESSERA_RIGHTS_SAME)
		item->rights = info.rights;
	if (!error && item->rights & ~info.rights && !(info.state & TESSERA_STATE_REVOKED))
		error = item->rights & ~TESSERA_RIGHTS_ALL ? -EINVAL : -EACCES;
	if (!error)
		error = tessera_derive(conn, item->handle, item->rights & ~withheld, &derived);
	if (error)
		return error;
	item->handle = derived;
	item->token = info.token;
	item->state = info.state & (TESSERA_STATE_DEAD | TESSERA_STATE_OWN);
	if (item->type == TESSERA_ITEM_SHOW)
		item->state |= TESSERA_STATE_PROOF;
	return 0;
}

static int copy_fd(struct tessera_item *item)
{
	item->fd = fcntl(item->fd, F_DUPFD_CLOEXEC, 3);
	return item->fd < 0 ? -errno : 0;
}

static int copy_parcel(struct tessera_parcel *to, const struct tessera_parcel *from)
{
	int error = tsr_parcel_fill(to, from->data, from->size);

	for (uint32_t i = 0; !error && i < from->n_items; i++) {
		struct tessera_item item = from->items[i];

		error = item.type == TESSERA_ITEM_FD ? copy_fd(&item) : copy_token(to->conn, &item);
		if (!error)
			error = tsr_parcel_add_item(to, &item, true);
	}
	return error;
}

bool tsr_local_is_proof(const struct tessera_conn *conn, uint64_t handle)
{
	for (const struct tsr_message *message = tsr_current; message; message = message->outer) {
		const struct tessera_parcel *request = &message->request;

		if (message->origin != TSR_FROM_PROCESS || request->conn != conn)
			continue;
		for (uint32_t i = 0; i < request->n_items; i++) {
			if (request->items[i].type == TESSERA_ITEM_SHOW &&
			    request->items[i].handle == handle)
				return true;
		}
	}
	return false;
}

static unsigned int depth(void)
{
	unsigned int n_messages = 0;

	for (const struct tsr_message *message = tsr_current; message; message = message->outer)
		n_messages++;
	return n_messages;
}

static bool is_past(uint64_t deadline)
{
	return deadline && deadline <= tessera_now();
}

static int make_header(struct tessera_conn *conn, const struct tessera_transfer_args *call,
		       struct tessera_header *header)
{
	struct tessera_describe_args info = {};
	struct tessera_record record = {};
	int error = tessera_describe(conn, call->target, &info);

	if (!error)
		error = tessera_token_resolve(conn, call->target, &record, NULL, 0);
	/* The driver never sees this call, so those made for it join the chain of its parent. */
	*header = (struct tessera_header){ .kind = TESSERA_MSG_CALL,
					   .id = call->parent,
					   .token = info.token,
					   .cookie = record.cookie,
					   .deadline = call->deadline,
					   .code = call->code,
					   .pid = getpid(),
					   .uid = geteuid(),
					   .gid = getegid() };
	return error;
}

int tsr_local_start(struct tessera_conn *conn, const struct tessera_transfer_args *call,
		    const struct tessera_parcel *request, struct tessera_parcel *reply)
{
	struct tessera_header header;
	struct tsr_message *message;
	int error;

	if (depth() >= TESSERA_MAX_DEPTH)
		return -ELOOP;
	if (is_past(call->deadline))
		return -ETIMEDOUT;
	message = tsr_message_new(conn, TSR_FROM_PROCESS);
	if (!message)
		return -ENOMEM;
	error = make_header(conn, call, &header) ?: copy_parcel(&message->request, request);
	if (error) {
		tsr_message_put(message);
		return error;
	}
	message->local = (struct tsr_local_call){ .lock = PTHREAD_MUTEX_INITIALIZER,
						  .ended = PTHREAD_COND_INITIALIZER,
						  .reply = reply };
	reply->local = message;
	tsr_message_answer(message, tsr_handler_run(message, &header));
	return 0;
}

static int copy_reply(struct tessera_parcel *to, const struct tessera_parcel *from)
{
	for (uint32_t i = 0; i < from->n_items; i++) {
		if (from->items[i].type == TESSERA_ITEM_SHOW)
			return -EINVAL;
		if (from->items[i].type == TESSERA_ITEM_FD &&
		    !(to->call_flags & TESSERA_XFER_ACCEPT_FDS))
			return -EOPNOTSUPP;
	}
	return copy_parcel(to, from);
}

int tsr_local_reply(struct tsr_message *message, int status)
{
	struct tsr_local_call *call = &message->local;
	int error;

	pthread_mutex_lock(&call->lock);
	if (call->reply && is_past(message->public.deadline))
		call->result = -ETIMEDOUT;
	else if (call->reply)
		call->result = copy_reply(call->reply, &message->reply);
	call->reply = NULL;
	error = call->result;
	pthread_cond_signal(&call->ended);
	pthread_mutex_unlock(&call->lock);
	return error ? tsr_fail(error) : 0;
}

int tsr_local_finish(struct tessera_parcel *reply, bool cancel, uint32_t *code)
{
	struct tsr_message *message = reply->local;
	struct tsr_local_call *call = &message->local;
	const uint64_t deadline = message->public.deadline;
	const struct timespec end = { .tv_sec = (time_t)(deadline / TSR_NS_PER_SECOND),
				      .tv_nsec = (long)(deadline % TSR_NS_PER_SECOND) };
	int result;

	pthread_mutex_lock(&call->lock);
	while (call->reply && !cancel && !is_past(deadline)) {
		if (deadline)
			pthread_cond_clockwait(&call->ended, &call->lock, CLOCK_MONOTONIC, &end);
		else
			pthread_cond_wait(&call->ended, &call->lock);
	}
	if (call->reply)
		call->result = cancel ? -ECANCELED : -ETIMEDOUT;
	call->reply = NULL;
	result = call->result;
	*code = result ? 0 : -message->status;
	pthread_mutex_unlock(&call->lock);

	reply->local = NULL;
	tsr_message_put(message);
	return result;
}
