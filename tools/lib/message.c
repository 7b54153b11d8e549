// SPDX-License-Identifier: MIT
#include "message.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "binding.h"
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

/* Turns what a handler returned into the status to send, and makes the reply fit that. */
static tsr_inline int settle(struct tsr_message *message, int status)
{
	if (message->public.one_way && message->origin == TSR_FROM_DRIVER) {
		tsr_parcel_empty(&message->reply);
		return 0;
	}
	if (unlikely(status | message->request.error | message->reply.error))
		return settle_refusal(message, status);
	return 0;
}

static const char *method_name(const struct tessera_interface *interface, uint32_t method)
{
	return method < interface->n_methods ? interface->methods[method] : NULL;
}

static tsr_cold void note_method(const struct tessera_message *message,
				 const struct tessera_interface *interface)
{
	char text[TESSERA_MAX_NOTE + 1];

	snprintf(text, sizeof(text), "%u\t%s\t%s", message->method, interface->name,
		 method_name(interface, message->method) ?: "");
	tessera_note(message->conn, "method", message->token, text);
}

static tsr_inline int call_handler(struct tsr_message *message,
				   const struct tessera_service *service, void *context)
{
	const struct tessera_interface *interface = service->interface;
	const struct tessera_conn *conn = message->request.conn;
	int status;

	if (unlikely(!method_name(interface, message->public.method) && interface->n_methods))
		return tessera_refuse(&message->public, -ENOSYS, "%s has no method %u",
				      interface->name, message->public.method);
	message->public.context = context;
	message->outer = tsr_current;
	tsr_current = message;
	status = service->handler(&message->public);
	tsr_current = message->outer;
	if (conn && conn->before_reply)
		conn->before_reply(conn->before_reply_context);
	return status;
}

static tsr_inline bool skip_interface(struct tessera_parcel *request,
				      const struct tsr_binding *binding)
{
	const size_t size = binding->n_words * sizeof(*binding->words);

	if (unlikely(request->size < size))
		return false;
	for (size_t i = 0; i < binding->n_words; i++) {
		uint64_t word;

		memcpy(&word, request->data + i * sizeof(word), sizeof(word));
		if (unlikely(word != binding->words[i]))
			return false;
	}
	request->start = size;
	request->cursor = size;
	return true;
}

static tsr_cold int refuse_stranger(struct tsr_message *message, const struct tsr_binding *binding)
{
	if (message->request.error)
		return tessera_refuse(&message->public, message->request.error,
				      "the service has no memory for the request");
	if (!binding || !binding->n_words)
		return tessera_refuse(&message->public, -ENOSYS, "the token takes no calls");
	return tessera_refuse(&message->public, -EPROTOTYPE,
			      "the token's interface is '%s', but the request names '%s'",
			      binding->service->interface->name,
			      tsr_read_interface(&message->request));
}

static tsr_inline void take_header(struct tsr_message *message, const struct tessera_header *header)
{
	message->id = header->id;
	message->answered = false;
	message->explained = false;
	message->public.token = header->token;
	message->public.cookie = header->cookie;
	message->public.deadline = header->deadline;
	message->public.method = header->code;
	message->public.pid = header->pid;
	message->public.uid = header->uid;
	message->public.gid = header->gid;
	message->public.one_way = header->kind == TESSERA_MSG_POST;
	message->chain = header->kind == TESSERA_MSG_POST ? 0 : header->id;
}

int tsr_message_run(struct tsr_message *message, const struct tessera_header *header)
{
	struct tsr_binding *binding = tsr_binding_get(message->request.conn, header->token);
	int status;

	take_header(message, header);
	if (likely(binding && binding->n_words && skip_interface(&message->request, binding))) {
		if (unlikely(header->flags & TESSERA_MSG_F_TRACED))
			note_method(&message->public, binding->service->interface);
		status = call_handler(message, binding->service, binding->context);
	} else {
		status = refuse_stranger(message, binding);
	}
	tsr_binding_put(binding);
	return unlikely(message->deferred || message->answered) ? 0 : settle(message, status);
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
	message->deferred = true;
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
		error = deliver(message, settle(message, status));
	if (message->deferred)
		tsr_message_put(message);
	else
		message->chain = 0;
	return error;
}

int tessera_feed(struct tessera_conn *conn, const struct tessera_service *service, void *context,
		 const struct tessera_header *header, const void *data,
		 const struct tessera_item *items, struct tessera_parcel *reply)
{
	struct tsr_message *message = tsr_message_new(conn, TSR_FROM_FEED);
	int status;

	tessera_parcel_clear(reply);
	if (!message)
		return tsr_fail(-ENOMEM);
	take_header(message, header);
	message->chain = 0;
	status = tsr_parcel_fill(&message->request, data, header->data_size);
	for (uint32_t i = 0; !status && i < header->n_items; i++)
		status = tsr_parcel_add_item(&message->request, &items[i], false);
	if (!status)
		status = call_handler(message, service, context);

	if (message->deferred) {
		status = -EINPROGRESS;
	} else {
		status = message->answered ? message->status : settle(message, status);
		if (reply)
			tessera_parcel_load(reply, message->reply.data, message->reply.size);
	}
	tsr_message_put(message);
	return status;
}
