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
	atomic_init(&binding->uses, TSR_BOUND);
	atomic_init(&binding->refs, 1);
	binding->service = service;
	binding->context = context;
	binding->n_words = opening.size / sizeof(*binding->words);
	memcpy(binding->words, opening.data, opening.size);
	*result = binding;
	return 0;
}

static void put(struct tsr_binding *binding)
{
	if (binding && !--binding->refs)
		free(binding);
}

void tsr_binding_release(struct tsr_binding *binding)
{
	if (binding->service && binding->service->release)
		binding->service->release(binding->context);
	put(binding);
}

void tsr_binding_cache(struct tsr_binding **cache, struct tsr_binding *binding)
{
	if (binding)
		binding->refs++;
	put(*cache);
	*cache = binding;
}

struct tsr_binding *tsr_binding_enter(struct tessera_conn *conn, uint64_t token)
{
	struct tsr_binding *binding = NULL;
	struct tsr_node *node;

	pthread_mutex_lock(&conn->lock);
	node = tsr_map_find(&conn->bindings, token);
	if (node) {
		binding = container_of(node, struct tsr_binding, node);
		binding->uses += TSR_ONE_USE;
	}
	pthread_mutex_unlock(&conn->lock);
	return binding;
}

static void unbind(struct tsr_node *node)
{
	struct tsr_binding *binding = container_of(node, struct tsr_binding, node);

	binding->uses += TSR_ONE_USE - TSR_BOUND;
	tsr_binding_leave(binding);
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
		unbind(old);
}

void tsr_binding_drain(struct tessera_conn *conn)
{
	for (struct tsr_node *node = tsr_map_drain(&conn->bindings), *next; node; node = next) {
		next = node->next;
		unbind(node);
	}
}

void *tessera_token_context(struct tessera_conn *conn, uint64_t id)
{
	struct tsr_binding *binding = conn ? tsr_binding_enter(conn, id) : NULL;
	void *context = binding ? binding->context : NULL;

	tsr_binding_leave(binding);
	return context;
}
