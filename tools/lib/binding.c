// SPDX-License-Identifier: MIT
#include "binding.h"

#include <stdlib.h>
#include <string.h>

#include "failure.h"
#include "parcel.h"

static bool is_complete(const struct tessera_service *service)
{
	return !service->flags &&
	       (!service->handler || (service->interface && service->interface->name));
}

int tsr_binding_new(const struct tessera_service *service, void *context,
		    struct tsr_binding **result)
{
	struct tsr_binding *binding;
	struct tessera_parcel opening;

	if (service && !is_complete(service))
		return tsr_fail_because(
			-EINVAL, "a service with a handler needs an interface, and no flags");
	/* A name always fits inline, so there is nothing to free. */
	tsr_parcel_init(&opening, NULL);
	if (service && service->handler)
		tsr_write_interface(&opening, service->interface->name);
	if (opening.error)
		return tsr_parcel_report(&opening);

	binding = malloc(sizeof(*binding) + opening.size);
	if (!binding)
		return tsr_fail(-ENOMEM);
	atomic_init(&binding->refs, 1);
	binding->service = service;
	binding->context = context;
	binding->n_words = opening.size / sizeof(*binding->words);
	memcpy(binding->words, opening.data, opening.size);
	*result = binding;
	return 0;
}

void tsr_binding_destroy(struct tsr_binding *binding)
{
	if (binding->service && binding->service->release)
		binding->service->release(binding->context);
	free(binding);
}

void tsr_binding_set(struct tessera_conn *conn, uint64_t token, struct tsr_binding *binding)
{
	struct tsr_node *old;

	pthread_mutex_lock(&conn->lock);
	old = tsr_map_remove(&conn->bindings, token);
	if (binding) {
		binding->node.key = token;
		tsr_map_add(&conn->bindings, &binding->node);
	}
	pthread_mutex_unlock(&conn->lock);
	if (old)
		tsr_binding_put(container_of(old, struct tsr_binding, node));
}

void tsr_binding_drain(struct tessera_conn *conn)
{
	for (struct tsr_node *node = tsr_map_drain(&conn->bindings), *next; node; node = next) {
		next = node->next;
		tsr_binding_put(container_of(node, struct tsr_binding, node));
	}
}

void *tessera_token_context(struct tessera_conn *conn, uint64_t id)
{
	struct tsr_binding *binding = conn ? tsr_binding_get(conn, id) : NULL;
	void *context = binding ? binding->context : NULL;

	tsr_binding_put(binding);
	return context;
}
