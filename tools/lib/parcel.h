/* SPDX-License-Identifier: MIT */
/*
 * A parcel's private side, and the format of its bytes, which never changes.
 *
 * Each value begins with a tag of 8 bytes, in the machine's byte order. A small value lies in the
 * tag itself. For any other the tag gives the size of the bytes that follow, which are padded with
 * zeros to a multiple of 8. The tag of a token or descriptor gives its place among the message's
 * items, which are in the order of their tags. A request opens with its interface's name.
 */
#ifndef TSR_PARCEL_H
#define TSR_PARCEL_H

#include "buffer.h"

/* Up to this size two copies cost less than a registered buffer. */
#define TSR_INLINE_BYTES 1024
#define TSR_INLINE_ITEMS 4

enum tsr_type {
	TSR_INTERFACE = 1,
	TSR_BOOL,
	TSR_I32,
	TSR_U32,
	TSR_I64,
	TSR_U64,
	TSR_DOUBLE,
	TSR_COUNT,
	TSR_STRING, /* with its final zero byte */
	TSR_NULL_STRING,
	TSR_BYTES,
	TSR_TOKEN,
	TSR_NULL_TOKEN,
	TSR_FD,
};

struct __attribute__((may_alias)) tsr_tag {
	uint32_t type;
	uint32_t value;
};

enum tsr_parcel_state {
	TSR_PARCEL_PLAIN,
	TSR_PARCEL_PENDING = 1 << 0, /* it awaits the reply to a call */
	TSR_PARCEL_LENT = 1 << 1, /* its partner's data lies in it */
	TSR_PARCEL_BORROWING = 1 << 2,
};

struct tessera_parcel {
	unsigned char *data; /* @home, or in the partner */
	struct tessera_item *items;
	uint32_t capacity; /* zero while @data is the partner's */
	uint32_t item_capacity;
	uint32_t size;
	uint32_t n_items;
	uint32_t start; /* where the values begin, after the interface */
	uint32_t cursor;
	uint32_t item_cursor;
	int error;
	uint32_t n_owned;
	enum tsr_parcel_state state;
	unsigned char *home; /* @inline_data, or that of @buffer */
	uint32_t home_capacity;
	uint64_t owned[TESSERA_MAX_ITEMS / 64]; /* a bit for each item that we must release */

	struct tessera_conn *conn;
	const struct tessera_interface *interface;
	struct tessera_parcel *partner; /* of a message's reply its request, and the reverse */
	struct tsr_buffer buffer;

	/* What the reader wanted and met, if that is the error; NULL otherwise. */
	const char *expected;
	const char *found;

	/* As the reply to a call. */
	struct tessera_transfer_args call; /* kept, since much of it is the same for the next */
	bool call_is_set; /* for a small request, and for the room that the parcel has now */
	uint32_t call_flags;
	struct tsr_message *local; /* the pending call, if that stays in the process */

	struct tessera_item inline_items[TSR_INLINE_ITEMS];
	_Alignas(8) unsigned char inline_data[TSR_INLINE_BYTES];
};

static inline size_t tsr_pad(size_t size)
{
	return (size + 7) & ~(size_t)7;
}

/* For a parcel inside another object, which keeps @conn alive. */
void tsr_parcel_init(struct tessera_parcel *parcel, struct tessera_conn *conn);
void tsr_parcel_deinit(struct tessera_parcel *parcel);

/* Makes room for so many bytes and items in all, and keeps those that are there. */
tsr_cold int tsr_parcel_reserve(struct tessera_parcel *parcel, size_t size, size_t n_items);

/* Gives back the buffer of a parcel whose bytes would fit inline. That moves them. */
tsr_cold void tsr_parcel_shrink(struct tessera_parcel *parcel);

/* Adds an item, which the parcel is to release if it is @owned, even if this fails. */
int tsr_parcel_add_item(struct tessera_parcel *parcel, const struct tessera_item *item, bool owned);

/* Returns whether the item was still the parcel's to release. */
bool tsr_parcel_disown(struct tessera_parcel *parcel, uint32_t index);
void tsr_parcel_own_received(struct tessera_parcel *parcel);

/* Cancels the call that the parcel awaits, ends any loan, and releases its items. */
void tsr_parcel_let_go(struct tessera_parcel *parcel);

/* Appends bytes that are already encoded. */
int tsr_parcel_fill(struct tessera_parcel *parcel, const void *data, size_t size);

/* Makes the parcel's error the thread's latest failure. */
tsr_cold int tsr_parcel_report(const struct tessera_parcel *parcel);

void tsr_write_interface(struct tessera_parcel *parcel, const char *name);
const char *tsr_read_interface(struct tessera_parcel *parcel);

static inline void tsr_parcel_go_home(struct tessera_parcel *parcel)
{
	parcel->data = parcel->home;
	parcel->capacity = parcel->home_capacity;
}

/* Empties a parcel that has nothing to cancel, take back or release. */
static __always_inline void tsr_parcel_forget(struct tessera_parcel *parcel)
{
	parcel->size = 0;
	parcel->n_items = 0;
	parcel->start = 0;
	parcel->cursor = 0;
	parcel->item_cursor = 0;
	parcel->error = 0;
	parcel->n_owned = 0;
	parcel->state = TSR_PARCEL_PLAIN;
}

/* Forgets all, the interface's name too. The bytes stay where they are until the next write. */
static __always_inline void tsr_parcel_empty(struct tessera_parcel *parcel)
{
	if (unlikely(parcel->n_owned | parcel->state))
		tsr_parcel_let_go(parcel);
	tsr_parcel_forget(parcel);
}

static inline void tsr_parcel_as_source(const struct tessera_parcel *parcel,
					struct tessera_transfer_args *transfer)
{
	transfer->data = (uintptr_t)parcel->data;
	transfer->items = (uintptr_t)parcel->items;
	transfer->data_size = parcel->size;
	transfer->n_items = parcel->n_items;
}

static inline void tsr_parcel_as_room(const struct tessera_parcel *parcel,
				      struct tessera_transfer_args *transfer)
{
	transfer->rx_data = (uintptr_t)parcel->data;
	transfer->rx_items = (uintptr_t)parcel->items;
	transfer->rx_data_size = parcel->capacity;
	transfer->rx_n_items = parcel->item_capacity;
}

/* Takes what the driver has put into the room of an empty parcel. */
static inline void tsr_parcel_received(struct tessera_parcel *parcel,
				       const struct tessera_header *header)
{
	if (unlikely(header->flags & TESSERA_MSG_F_TRUNCATED)) {
		tessera_parcel_fail(parcel, -ENOMEM);
		return;
	}
	parcel->size = header->data_size;
	if (header->n_items) {
		parcel->n_items = header->n_items;
		tsr_parcel_own_received(parcel);
	}
}

#endif /* TSR_PARCEL_H */
