// SPDX-License-Identifier: MIT
#include "message.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "failure.h"

_Thread_local struct tsr_message *tsr_current __attribute__((tls_model("initial-exec")));

static struct tsr_message *private_side(struct tessera_message *message)
{
	return container_of(message, struct tsr_message, public);
}

struct tsr_message *tsr_message_new(struct tessera_conn *conn, enum tsr_origin origin)
{
	struct tsr_message *message = malloc(sizeof(*message));

	if (!message)
		return NULL;
	memset(message, 0, offsetof(struct tsr_message, request));
	message->origin = origin;
	atomic_init(&message->refs, 1);
	tsr_parcel_init(&message->request, conn);
	tsr_parcel_init(&message->reply, conn);
	message->request.partner = &message->reply;
	message->reply.partner = &message->request;
	message->public.conn = tsr_conn_get(conn);
	message->public.request = &message->request;
	message->public.reply = &message->reply;
	return message;
}

void tsr_message_put(struct tsr_message *message)
{
	if (!message || --message->refs)
		return;
	/* Emptied first, so that neither parcel copies what it borrowed from the other. */
	tsr_parcel_empty(&message->reply);
	tsr_parcel_deinit(&message->request);
	tsr_parcel_deinit(&message->reply);
	tsr_binding_cache(&message->binding, NULL);
	tsr_conn_put(message->request.conn);
	free(message);
}

int tessera_refuse(struct tessera_message *message, int error, const char *format, ...)
{
	char words[TSR_MAX_SENTENCE];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(words, sizeof(words), format, arguments);
	va_end(arguments);
	tsr_parcel_empty(message->reply);
	tessera_write_string(message->reply, words);
	private_side(message)->explained = true;
	if (!private_side(message)->deferred)
		private_side(message)->unusual = true;
	return error > 0 ? -error : error;
}

/* A refusal carries its words or nothing, never what the handler had begun to write. */
static tsr_cold int settle_refusal(struct tsr_message *message, int status)
{
	const struct tessera_parcel *request = &message->request;

	if (!status)
		status = request->error ?: message->reply.error;
	if (status > 0 || status < -TSR_MAX_ERRNO)
		status = -EREMOTEIO;
	if (message->explained)
		return status;
	if (request->error && request->expected)
		return tessera_refuse(&message->public, status,
				      "bad request: the service expected %s, but found %s",
				      request->expected, request->found);
	tsr_parcel_empty(&message->reply);
	return status;
}

int tsr_message_settle(struct tsr_message *message, int status)
{
	if (message->public.one_way && message->origin == TSR_FROM_DRIVER) {
		tsr_parcel_empty(&message->reply);
		return 0;
	}
	if (unlikely(status | message->request.error | message->reply.error))
		return settle_refusal(message, status);
	return 0;
}

static int send_reply(struct tsr_message *message, int status)
{
	struct tessera_transfer_args transfer = {};

	tsr_message_as_reply(message, status, &transfer);
	return tsr_ioctl(message->request.conn, TESSERA_IOC_TRANSFER, &transfer);
}

int tsr_message_reply_failed(struct tsr_message *message, int error)
{
	tsr_fail(error);
	/* These close the message, or say that it is closed. */
	if (error == -ETIMEDOUT || error == -ECANCELED || error == -ESRCH || error == -ENOTCONN)
		return error;
	tessera_refuse(&message->public, error, "the service could not send its reply: %s",
		       tessera_strerror(error));
	if (send_reply(message, error)) {
		tsr_parcel_empty(&message->reply);
		send_reply(message, message->public.one_way ? 0 : error);
	}
	return error;
}

static int deliver(struct tsr_message *message, int status)
{
	int error = 0;

	status = tsr_message_settle(message, status);
	message->answered = true;
	message->status = status;
	if (message->origin == TSR_FROM_PROCESS)
		return tsr_local_reply(message, status);
	if (message->origin == TSR_FROM_DRIVER)
		error = send_reply(message, status);
	return error ? tsr_message_reply_failed(message, error) : 0;
}

int tsr_message_answer(struct tsr_message *message, int status)
{
	return message->deferred || message->answered ? 0 : deliver(message, status);
}

void tessera_defer(struct tessera_message *public)
{
	struct tsr_message *message = private_side(public);

	if (message->deferred)
		return;
	if (!message->reply.size)
		tsr_parcel_shrink(&message->reply);
	message->deferred = true;
	message->unusual = true;
	message->chain = 0;
	message->refs++;
}

int tessera_reply(struct tessera_message *public, int status)
{
	struct tsr_message *message = private_side(public);
	int error;

	if (message->answered)
		error = tsr_fail_because(-EALREADY, "the message has been answered already");
	else
		error = deliver(message, status);
	if (message->deferred) {
		tsr_message_put(message);
	} else {
		message->unusual = true;
		message->chain = 0;
	}
	return error;
}
