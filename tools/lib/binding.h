/* SPDX-License-Identifier: MIT */
/*
 * A binding ties one of the connection's tokens to its service and context. It is found by the
 * token's id and not by the record's cookie: a message may have been received just before its token
 * was dropped, or sent while the peer was another process's.
 */
#ifndef TSR_BINDING_H
#define TSR_BINDING_H

#include "conn.h"

#define TSR_BOUND   1U
#define TSR_ONE_USE 2U

struct tsr_binding {
	struct tsr_node node;
	atomic_uint uses; /* TSR_BOUND, and TSR_ONE_USE for each callback; at zero it is released */
	atomic_uint refs; /* on its memory: one until it is released, and one for each cache */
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

/* Finds the binding of @token, and keeps its context from being released until it is left. */
struct tsr_binding *tsr_binding_enter(struct tessera_conn *conn, uint64_t token);
tsr_cold void tsr_binding_release(struct tsr_binding *binding);

/* Makes a @cache hold on to the memory of @binding, or NULL, in place of what it had. */
void tsr_binding_cache(struct tsr_binding **cache, struct tsr_binding *binding);

/* Enters a cached binding without a lock, if it is still that of @token. */
static __always_inline bool tsr_binding_reenter(struct tsr_binding *binding, uint64_t token)
{
	unsigned int uses;

	if (unlikely(!binding || binding->node.key != token))
		return false;
	uses = binding->uses | TSR_BOUND;
	return atomic_compare_exchange_strong(&binding->uses, &uses, uses + TSR_ONE_USE);
}

static __always_inline void tsr_binding_leave(struct tsr_binding *binding)
{
	if (binding && unlikely(atomic_fetch_sub(&binding->uses, TSR_ONE_USE) == TSR_ONE_USE))
		tsr_binding_release(binding);
}

#endif /* TSR_BINDING_H */
