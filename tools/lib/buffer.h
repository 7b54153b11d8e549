/* SPDX-License-Identifier: MIT */
/*
 * The memory of large parcels. A buffer is registered with the driver when a call first uses it, so
 * that its bytes are copied once. Mapping and pinning cost more than one message saves, so each
 * connection keeps a few idle buffers, still registered, for the next parcel.
 */
#ifndef TSR_BUFFER_H
#define TSR_BUFFER_H

#include "base.h"

#define TSR_IDLE_BUFFERS 8

struct tsr_buffer {
	unsigned char *data; /* NULL if there is no buffer */
	uint32_t size;
	uint32_t id; /* zero unless it is registered */
	bool refused; /* registering failed; it is tried again for its next parcel */
};

struct tsr_buffer_cache {
	struct tsr_buffer idle[TSR_IDLE_BUFFERS]; /* oldest first */
	unsigned int n_idle;
	size_t size;
};

/* @conn may be NULL. */
bool tsr_buffer_get(struct tessera_conn *conn, size_t size, struct tsr_buffer *buffer);
void tsr_buffer_put(struct tessera_conn *conn, struct tsr_buffer *buffer);

void tsr_buffer_flush(struct tessera_conn *conn);
tsr_cold void tsr_buffer_register(struct tessera_conn *conn, struct tsr_buffer *buffer);

/* The id under which the driver knows @buffer, or zero if it has to copy twice. */
static inline uint32_t tsr_buffer_id(struct tessera_conn *conn, struct tsr_buffer *buffer)
{
	if (unlikely(!buffer->id && !buffer->refused))
		tsr_buffer_register(conn, buffer);
	return buffer->id;
}

#endif /* TSR_BUFFER_H */
