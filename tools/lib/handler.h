/* SPDX-License-Identifier: MIT */
/* From a received message to its handler. The usual way is inline, for the serving loop's sake. */
#ifndef TSR_HANDLER_H
#define TSR_HANDLER_H

#include "message.h"

/* Runs the handler for the request, which @header describes, and returns what that returned. */
int tsr_handler_run(struct tsr_message *message, const struct tessera_header *header);

static __always_inline void tsr_handler_take_header(struct tsr_message *message,
						    const struct tessera_header *header)
{
	message->id = header->id;
	message->chain = header->id;
	message->public.token = header->token;
	message->public.cookie = header->cookie;
	message->public.deadline = header->deadline;
	message->public.method = header->code;
	message->public.pid = header->pid;
	message->public.uid = header->uid;
	message->public.gid = header->gid;
	message->public.one_way = header->kind == TESSERA_MSG_POST;
}

static __always_inline bool tsr_handler_has_method(const struct tessera_interface *interface,
						   uint32_t method)
{
	if (likely(method < interface->n_methods))
		return interface->methods[method];
	return !interface->n_methods;
}

/* Steps over the name of the service's interface, if the request opens with that. */
static __always_inline bool tsr_handler_skip_interface(struct tessera_parcel *request,
						       const struct tsr_binding *binding)
{
	const uint64_t __attribute__((may_alias)) *words = (const uint64_t *)request->data;
	const uint32_t size = binding->n_words * sizeof(*words);

	/* A tag and a word of the name are always there. */
	if (unlikely(request->size < size || words[0] != binding->words[0] ||
		     words[1] != binding->words[1]))
		return false;
	for (size_t i = binding->n_words - 1; i > 1; i--) {
		if (unlikely(words[i] != binding->words[i]))
			return false;
	}
	request->start = size;
	request->cursor = size;
	return true;
}

static __always_inline int tsr_handler_call(struct tsr_message *message,
					    const struct tessera_conn *conn,
					    const struct tessera_service *service, void *context)
{
	int status;

	message->public.context = context;
	message->outer = tsr_current;
	tsr_current = message;
	status = service->handler(&message->public);
	tsr_current = message->outer;
	if (conn && unlikely(conn->before_reply))
		conn->before_reply(conn->before_reply_context);
	return status;
}

/* Like tsr_handler_run() without tracing, and quick for a good message to the last one's token. */
static __always_inline int tsr_handler_run_again(struct tsr_message *message,
						 const struct tessera_conn *conn,
						 const struct tessera_header *header)
{
	struct tsr_binding *binding = message->binding;
	int status;

	if (unlikely(!tsr_binding_reenter(binding, header->token)))
		return tsr_handler_run(message, header);
	if (likely(tsr_handler_skip_interface(&message->request, binding) &&
		   tsr_handler_has_method(binding->service->interface, header->code))) {
		tsr_handler_take_header(message, header);
		status = tsr_handler_call(message, conn, binding->service, binding->context);
	} else {
		status = tsr_handler_run(message, header);
	}
	tsr_binding_leave(binding);
	return status;
}

#endif /* TSR_HANDLER_H */
