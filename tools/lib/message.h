/* SPDX-License-Identifier: MIT */
/*
 * A message on its way through a handler. It comes from the driver, from a call within the process
 * or from tessera_feed(), and its origin decides how the reply travels. A serving thread uses one
 * message again and again, until a handler defers it.
 */
#ifndef TSR_MESSAGE_H
#define TSR_MESSAGE_H

#include "binding.h"
#include "local.h"
#include "parcel.h"

enum tsr_origin {
	TSR_FROM_DRIVER,
	TSR_FROM_PROCESS,
	TSR_FROM_FEED,
};

struct tsr_message {
	struct tessera_message public;
	enum tsr_origin origin;
	atomic_uint refs; /* the handler's thread has one, and a deferral another */
	uint64_t id; /* the driver's */
	uint64_t chain; /* the parent of the calls that its handler makes */
	struct tsr_message *outer; /* what the thread was handling when this one came */
	struct tsr_binding *binding; /* a cache of the last one used */
	bool deferred; /* only the handler's thread writes it */
	bool unusual; /* the handler deferred, answered or refused; likewise */
	bool answered;
	bool explained; /* the reply holds the words of a refusal */
	int status; /* once it is answered */
	struct tsr_local_call local;
	struct tessera_parcel request;
	struct tessera_parcel reply;
};

/* The message that this thread is handling, or NULL. */
extern _Thread_local struct tsr_message *tsr_current __attribute__((tls_model("initial-exec")));

struct tsr_message *tsr_message_new(struct tessera_conn *conn, enum tsr_origin origin);
void tsr_message_put(struct tsr_message *message);

/* Turns what a handler returned into the status to send, and makes the reply fit that. */
int tsr_message_settle(struct tsr_message *message, int status);

/* Sends the reply for what a handler returned, unless that has deferred or answered. */
int tsr_message_answer(struct tsr_message *message, int status);

/* Closes a message whose reply the driver refused with @error. */
tsr_cold int tsr_message_reply_failed(struct tsr_message *message, int error);

static inline void tsr_message_as_reply(const struct tsr_message *message, int status,
					struct tessera_transfer_args *transfer)
{
	transfer->op = TESSERA_OP_REPLY;
	transfer->target = message->id;
	transfer->code = -status;
	tsr_parcel_as_source(&message->reply, transfer);
}

/* The open message on whose behalf this thread now calls through @conn, or zero. */
static inline uint64_t tsr_current_chain(const struct tessera_conn *conn)
{
	for (const struct tsr_message *message = tsr_current; message; message = message->outer) {
		if (message->request.conn == conn)
			return message->public.one_way ? 0 : message->chain;
	}
	return 0;
}

#endif /* TSR_MESSAGE_H */
