// SPDX-License-Identifier: MIT
#include "handler.h"

#include <stdio.h>

#include "failure.h"

static tsr_cold void note_method(const struct tessera_message *message,
				 const struct tessera_interface *interface)
{
	const char *name = message->method < interface->n_methods ?
				   interface->methods[message->method] :
				   NULL;
	char text[TESSERA_MAX_NOTE + 1];

	snprintf(text, sizeof(text), "%u\t%s\t%s", message->method, interface->name, name ?: "");
	tessera_note(message->conn, "method", message->token, text);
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

static int call_method(struct tsr_message *message, const struct tessera_service *service,
		       void *context)
{
	if (!tsr_handler_has_method(service->interface, message->public.method))
		return tessera_refuse(&message->public, -ENOSYS, "%s has no method %u",
				      service->interface->name, message->public.method);
	return tsr_handler_call(message, message->request.conn, service, context);
}

int tsr_handler_run(struct tsr_message *message, const struct tessera_header *header)
{
	struct tsr_binding *binding = tsr_binding_enter(message->request.conn, header->token);
	int status;

	tsr_handler_take_header(message, header);
	if (binding && binding->n_words && tsr_handler_skip_interface(&message->request, binding)) {
		if (header->flags & TESSERA_MSG_F_TRACED)
			note_method(&message->public, binding->service->interface);
		tsr_binding_cache(&message->binding, binding);
		status = call_method(message, binding->service, binding->context);
	} else {
		status = refuse_stranger(message, binding);
	}
	tsr_binding_leave(binding);
	return status;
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
	tsr_handler_take_header(message, header);
	message->chain = 0;
	status = tsr_parcel_fill(&message->request, data, header->data_size);
	for (uint32_t i = 0; !status && i < header->n_items; i++)
		status = tsr_parcel_add_item(&message->request, &items[i], false);
	if (!status)
		status = call_method(message, service, context);

	if (message->deferred) {
		status = -EINPROGRESS;
	} else {
		status = message->answered ? message->status : tsr_message_settle(message, status);
		if (reply)
			tessera_parcel_load(reply, message->reply.data, message->reply.size);
	}
	tsr_message_put(message);
	return status;
}
