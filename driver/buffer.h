/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A buffer is memory of a caller that is pinned and mapped into the kernel once.
 * The callee's own thread copies a request straight out of it and a reply straight
 * into it, so a large message costs one copy and no work for each page. The driver
 * keeps the pages alone, never an mm or a VMA. See call.h for when they may be touched.
 */
#ifndef _TESSERA_BUFFER_H
#define _TESSERA_BUFFER_H

#include <linux/refcount.h>

#include "index.h"
#include "request.h"

struct tessera_buffer {
	refcount_t ref; /* the peer while it is registered, and each call that uses it */
	struct tessera_node node;
	u64 address;
	size_t size;
	u8 *mapping;
	struct page **pages;
	unsigned long n_pinned;
	const struct cred *payer; /* NULL if it is not charged */
};

/* Some bytes of a buffer, with a reference to it. All zero is none. */
struct tessera_span {
	struct tessera_buffer *buffer;
	u8 *start;
};

void tessera_buffer_free(struct tessera_buffer *buffer);

/* May sleep. */
static inline void tessera_buffer_put(struct tessera_buffer *buffer)
{
	if (buffer && refcount_dec_and_test(&buffer->ref))
		tessera_buffer_free(buffer);
}

int tessera_span_get(struct tessera_span *span, struct tessera_peer *peer, u32 id, u64 address,
		     u32 size);
void tessera_buffers_unregister_all(struct tessera_peer *peer);

int tessera_ioctl_buffer_register(struct tessera_request *request,
				  struct tessera_buffer_args *args);
int tessera_ioctl_buffer_unregister(struct tessera_request *request,
				    struct tessera_buffer_args *args);

#endif /* _TESSERA_BUFFER_H */
