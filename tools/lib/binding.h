/* SPDX-License-Identifier: MIT */
/*
 * A binding ties one of the connection's tokens to its service and context. It is found by the
 * token's id and not by the record's cookie: a message may have been received just before its token
 * was dropped, or sent while the peer was another process's.
 */
#ifndef TSR_BINDING_H
#define TSR_BINDING_H

#include "conn.h"

struct tsr_binding {
	struct tsr_node node;
	atomic_uint refs; /* the connection's, and one for each running callback */
	uint32_t n_words;
	const struct tessera_service *service; /* or NULL */
	void *context;
	uint64_t words[]; /* how a request for the service begins */
};

/* Makes a binding that is not yet in use, and can be given to free(). */
int tsr_binding_new(const struct tessera_service *service, void *context,
		    struct tsr_binding **binding);

/* Makes @binding, or NULL, that of @token. */
void tsr_binding_set(struct tessera_conn *conn, uint64_t token, struct tsr_binding *binding);
void tsr_binding_drain(struct tessera_conn *conn);
tsr_cold void tsr_binding_destroy(struct tsr_binding *binding);

static inline struct tsr_binding *tsr_binding_get(struct tessera_conn *conn, uint64_t token)
{
	struct tsr_binding *binding = NULL;
	struct tsr_node *node;

	pthread_mutex_lock(&conn->lock);
	node = tsr_map_find(&conn->bindings, token);
	if (likely(node)) {
		binding = container_of(node, struct tsr_binding, node);
		binding->refs++;
	}
	pthread_mutex_unlock(&conn->lock);
	return binding;
}

static inline void tsr_binding_put(struct tsr_binding *binding)
{
	if (binding && unlikely(!--binding->refs))
		tsr_binding_destroy(binding);
}

#endif /* TSR_BINDING_H */
