// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <string.h>

#include "failure.h"
#include "handler.h"

/* A reply awaits one call at a time, so its address is a fit id. The salt is odd: it is not zero. */
static uint64_t call_id(const struct tessera_parcel *reply)
{
	return reply->conn->call_salt ^ (uintptr_t)reply;
}

static tsr_cold int refuse_request(const struct tessera_conn *conn,
				   const struct tessera_parcel *request)
{
	if (!conn)
		return tsr_unseen(tsr_fail(-ENOTCONN));
	if (!request || request->error)
		return tsr_unseen(tsr_parcel_report(request));
	return tsr_unseen(tsr_fail_because(
		-EINVAL, "the request and the reply must be two parcels of this connection"));
}

static bool can_send(const struct tessera_conn *conn, const struct tessera_parcel *request)
{
	return conn && request && !request->error && request->conn == conn;
}

static tsr_cold int fail_send(const struct tessera_transfer_args *transfer, int error)
{
	if (error == -EDQUOT || error == -EAGAIN)
		tsr_fail_quota(error, transfer->quota_resource, transfer->quota_limit,
			       transfer->quota_used);
	else if (error == -EPERM)
		tsr_fail_because(error, "a token that was only shown cannot be passed on");
	else
		tsr_fail(error);
	return tsr_unseen(error);
}

/* Leaves the reply of a failed call with nothing to read but the error. */
static tsr_cold int spoil(struct tessera_parcel *reply, int error)
{
	if (reply) {
		tsr_parcel_empty(reply);
		tessera_parcel_fail(reply, error);
	}
	return error;
}

/* The errors that say what became of this call, and on which a caller may act by retrying. */
static bool is_reserved(uint32_t code)
{
	return code == EOWNERDEAD || code == EKEYREVOKED || code == ETIMEDOUT ||
	       code == ECONNRESET || code == ECANCELED || code == ENOTCONN || code == EINTR;
}

static tsr_cold int fail_refused(struct tessera_parcel *reply, uint32_t code)
{
	struct tessera_describe_args callee = { .handle = reply->call.target };
	const char *words = tessera_read_string(reply);

	/* The token was dropped between the message's receipt and its handler. */
	if (code == ENOSYS && !tsr_ioctl(reply->conn, TESSERA_IOC_HANDLE_GET, &callee) &&
	    callee.state & TESSERA_STATE_DEAD)
		return spoil(reply, tsr_fail(-EOWNERDEAD));
	if (is_reserved(code) && !*words)
		words = strerrordesc_np((int)code);
	if (is_reserved(code) || code > TSR_MAX_ERRNO)
		code = EREMOTEIO;
	return spoil(reply, tsr_fail_remote(-(int)code, words));
}

static int take_reply(struct tessera_parcel *reply, const struct tessera_header *header)
{
	tsr_parcel_received(reply, header);
	if (unlikely(reply->error))
		return tsr_parcel_report(reply);
	return unlikely(header->code) ? fail_refused(reply, header->code) : 0;
}

static int take_result(struct tessera_parcel *reply, const struct tessera_header *header)
{
	int error;

	if (header->kind == TESSERA_MSG_REPLY)
		return take_reply(reply, header);
	error = spoil(reply, tsr_fail(-(int)header->code));
	return header->flags & TESSERA_MSG_F_UNSEEN ? tsr_unseen(error) : error;
}

/* A nested call has arrived in the room that was meant for the reply. */
static void serve_nested(struct tessera_parcel *room, const struct tessera_header *header)
{
	struct tsr_message *message = tsr_message_new(room->conn, TSR_FROM_DRIVER);

	tsr_parcel_received(room, header);
	if (message) {
		tessera_parcel_fail(&message->request, room->error);
		tsr_parcel_fill(&message->request, room->data, room->size);
		for (uint32_t i = 0; i < room->n_items; i++)
			tsr_parcel_add_item(&message->request, &room->items[i],
					    tsr_parcel_disown(room, i));
		tsr_message_answer(message, tsr_handler_run(message, header));
		tsr_message_put(message);
	} else {
		struct tessera_transfer_args refusal = { .op = TESSERA_OP_REPLY,
							 .target = header->id,
							 .code = ENOMEM };

		tsr_ioctl(room->conn, TESSERA_IOC_TRANSFER, &refusal);
	}
	tsr_parcel_empty(room);
}

static void set_room(struct tessera_parcel *reply, struct tessera_transfer_args *transfer)
{
	tsr_parcel_as_room(reply, transfer);
	if (reply->capacity > TSR_INLINE_BYTES)
		transfer->rx_buffer = tsr_buffer_id(reply->conn, &reply->buffer);
}

static int resume(struct tessera_parcel *reply, struct tessera_transfer_args *transfer,
		  enum tessera_op op, uint32_t flags)
{
	*transfer = (struct tessera_transfer_args){
		.op = op,
		.flags = TESSERA_XFER_RECEIVE | reply->conn->receive_flags | flags,
		.call = call_id(reply),
	};
	set_room(reply, transfer);
	return abs(tsr_ioctl(reply->conn, TESSERA_IOC_TRANSFER, transfer));
}

/* Gives up a call whose wait cannot go on, so that it does not stay in flight. */
static int abandon(struct tessera_parcel *reply, int error)
{
	struct tessera_transfer_args transfer;

	while (!resume(reply, &transfer, TESSERA_OP_CANCEL, TESSERA_XFER_TRUNCATE)) {
		if (transfer.header.kind == TESSERA_MSG_REPLY)
			return take_reply(reply, &transfer.header);
		if (transfer.header.kind != TESSERA_MSG_CALL)
			break;
		serve_nested(reply, &transfer.header);
	}
	return spoil(reply, tsr_fail(error));
}

/* Sees a call to its end, from a receiving half that gave @outcome: 0 or a positive errno. */
static int await(struct tessera_parcel *reply, struct tessera_transfer_args *transfer, int outcome,
		 bool interruptible)
{
	const struct tessera_header *header = &transfer->header;

	for (;;) {
		uint32_t flags = 0;

		if (outcome == EINTR) {
			if (interruptible)
				return tsr_fail(-EINTR);
		} else if (outcome == ENOBUFS) {
			if (tsr_parcel_reserve(reply, header->data_size, header->n_items))
				flags = TESSERA_XFER_TRUNCATE;
		} else if (outcome) {
			return abandon(reply, -outcome);
		} else if (header->kind == TESSERA_MSG_CALL) {
			serve_nested(reply, header);
		} else {
			return take_result(reply, header);
		}
		outcome = resume(reply, transfer, TESSERA_OP_NONE, flags);
	}
}

static int finish_local(struct tessera_parcel *reply, bool cancel)
{
	uint32_t code;
	const int error = tsr_local_finish(reply, cancel, &code);

	/* Not before: the thread that replies may have been filling the parcel. */
	reply->state = TSR_PARCEL_PLAIN;
	if (error)
		return spoil(reply, tsr_fail(error));
	return code ? fail_refused(reply, code) : 0;
}

/* The fields of a call that change each time. */
static __always_inline void aim(struct tessera_parcel *reply, const struct tessera_conn *conn,
				uint64_t handle, uint32_t method,
				const struct tessera_parcel *request, uint64_t deadline)
{
	struct tessera_transfer_args *call = &reply->call;

	call->flags = reply->call_flags | conn->receive_flags;
	call->target = handle;
	call->parent = tsr_current_chain(conn);
	call->deadline = deadline;
	call->code = method;
	tsr_parcel_as_source(request, call);
}

/* Empties @reply, and sets the other fields as for a call that only sends. */
static void begin_call(struct tessera_parcel *reply)
{
	tsr_parcel_empty(reply);
	reply->call_is_set = false;
	reply->call = (struct tessera_transfer_args){ .op = TESSERA_OP_CALL,
						      .call = call_id(reply) };
}

/* Goes on from a first ioctl that gave @result. Returns a negative errno if nothing was sent. */
static int send_call(struct tessera_transfer_args *transfer, int result,
		     const struct tessera_parcel *request, struct tessera_parcel *reply)
{
	while (result == -EINTR)
		result = tsr_ioctl(reply->conn, TESSERA_IOC_TRANSFER, transfer);
	if (result != -EDEADLK)
		return result < 0 ? spoil(reply, fail_send(transfer, result)) : result;
	result = tsr_local_start(reply->conn, transfer, request, reply);
	return result ? spoil(reply, tsr_unseen(tsr_fail(result))) : 0;
}

/* Sees a call to its end, from a first ioctl that gave @result. */
static __attribute__((noinline)) int finish(struct tessera_parcel *reply, int result,
					    const struct tessera_parcel *request)
{
	struct tessera_transfer_args transfer;

	result = send_call(&reply->call, tsr_ioctl_result(reply->conn, result), request, reply);
	if (result < 0)
		return result;
	if (reply->local)
		return finish_local(reply, false);
	transfer.header = reply->call.header;
	return await(reply, &transfer, result, false);
}

static __always_inline int make_call(struct tessera_parcel *reply, const struct tessera_conn *conn,
				     const struct tessera_parcel *request)
{
	const struct tessera_header *header = &reply->call.header;
	const int result = tsr_raw_ioctl(conn->fd, TESSERA_IOC_TRANSFER, &reply->call);

	/* Without TESSERA_XFER_TRUNCATE a reply is whole, and most are of plain bytes. */
	if (unlikely(result | (header->kind ^ TESSERA_MSG_REPLY) | header->code | header->n_items))
		return finish(reply, result, request);
	reply->size = header->data_size;
	return 0;
}

static bool can_call(const struct tessera_conn *conn, const struct tessera_parcel *request,
		     const struct tessera_parcel *reply)
{
	return can_send(conn, request) && reply->conn == conn && reply != request;
}

static int call_into(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		     struct tessera_parcel *request, struct tessera_parcel *reply,
		     uint64_t deadline)
{
	if (!can_call(conn, request, reply))
		return spoil(reply, refuse_request(conn, request));
	begin_call(reply);
	aim(reply, conn, handle, method, request, deadline);
	set_room(reply, &reply->call);
	if (request->size > TSR_INLINE_BYTES && request->capacity)
		reply->call.data_buffer = tsr_buffer_id(conn, &request->buffer);
	else
		reply->call_is_set = true;
	return make_call(reply, conn, request);
}

static __attribute__((noinline)) int call_afresh(struct tessera_conn *conn, uint64_t handle,
						 uint32_t method, struct tessera_parcel *request,
						 struct tessera_parcel *reply, uint64_t deadline)
{
	struct tessera_parcel discarded;
	int error;

	if (reply)
		return call_into(conn, handle, method, request, reply, deadline);
	tsr_parcel_init(&discarded, conn);
	error = call_into(conn, handle, method, request, &discarded, deadline);
	tsr_parcel_deinit(&discarded);
	return error;
}

int tessera_call(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		 struct tessera_parcel *request, struct tessera_parcel *reply, uint64_t deadline)
{
	if (unlikely(!request || !reply || !reply->call_is_set || reply->conn != conn ||
		     request->conn != conn || request == reply ||
		     request->error | reply->n_owned | reply->state ||
		     request->size > TSR_INLINE_BYTES))
		return call_afresh(conn, handle, method, request, reply, deadline);
	tsr_parcel_forget(reply);
	aim(reply, conn, handle, method, request, deadline);
	return make_call(reply, conn, request);
}

int tessera_call_start(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		       struct tessera_parcel *request, struct tessera_parcel *reply,
		       uint64_t deadline)
{
	int error;

	if (!reply)
		return tsr_unseen(tsr_fail(-ENOMEM));
	if (!can_call(conn, request, reply))
		return spoil(reply, refuse_request(conn, request));
	/* No registered buffer: the request is the program's again when this returns. */
	begin_call(reply);
	aim(reply, conn, handle, method, request, deadline);
	reply->call.flags &= ~TESSERA_XFER_RECEIVE;
	error = send_call(&reply->call, tsr_ioctl(conn, TESSERA_IOC_TRANSFER, &reply->call),
			  request, reply);
	if (!error)
		reply->state = TSR_PARCEL_PENDING;
	return error;
}

static int end_call(struct tessera_parcel *reply, enum tessera_op op)
{
	const bool cancel = op == TESSERA_OP_CANCEL;
	struct tessera_transfer_args transfer;
	int error;

	if (!reply || reply->state != TSR_PARCEL_PENDING)
		return tsr_fail_because(-ESRCH, "the parcel awaits no call");
	if (reply->local)
		return finish_local(reply, cancel);
	reply->state = TSR_PARCEL_PLAIN;
	error = await(reply, &transfer, resume(reply, &transfer, op, 0), !cancel);
	if (error == -EINTR)
		reply->state = TSR_PARCEL_PENDING;
	return error;
}

int tessera_call_wait(struct tessera_parcel *reply)
{
	return end_call(reply, TESSERA_OP_NONE);
}

int tessera_call_cancel(struct tessera_parcel *reply)
{
	return end_call(reply, TESSERA_OP_CANCEL);
}

static __always_inline int post(struct tessera_conn *conn, uint64_t handle, uint32_t method,
				const struct tessera_parcel *request, uint32_t flags,
				uint64_t deadline)
{
	struct tessera_transfer_args transfer = { .op = TESSERA_OP_POST,
						  .flags = flags,
						  .target = handle,
						  .deadline = deadline,
						  .code = method };
	int error;

	if (unlikely(!can_send(conn, request)))
		return refuse_request(conn, request);
	tsr_parcel_as_source(request, &transfer);
	do {
		error = tsr_ioctl(conn, TESSERA_IOC_TRANSFER, &transfer);
	} while (unlikely(error == -EINTR));
	return unlikely(error) ? fail_send(&transfer, error) : 0;
}

int tessera_post(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		 struct tessera_parcel *request, uint64_t deadline)
{
	return post(conn, handle, method, request, 0, deadline);
}

int tessera_try_post(struct tessera_conn *conn, uint64_t handle, uint32_t method,
		     struct tessera_parcel *request)
{
	return post(conn, handle, method, request, TESSERA_XFER_SEND_NOWAIT, TESSERA_FOREVER);
}
