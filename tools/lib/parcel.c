// SPDX-License-Identifier: MIT
#include "parcel.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "conn.h"
#include "failure.h"
#include "notice.h"

void tsr_parcel_init(struct tessera_parcel *parcel, struct tessera_conn *conn)
{
	memset(parcel, 0, offsetof(struct tessera_parcel, inline_items));
	parcel->conn = conn;
	parcel->call_flags = TESSERA_XFER_NOT_OWN | TESSERA_XFER_RECEIVE;
	parcel->items = parcel->inline_items;
	parcel->item_capacity = TSR_INLINE_ITEMS;
	parcel->home = parcel->inline_data;
	parcel->home_capacity = TSR_INLINE_BYTES;
	tsr_parcel_go_home(parcel);
}

void tsr_parcel_deinit(struct tessera_parcel *parcel)
{
	tsr_parcel_empty(parcel);
	tsr_buffer_put(parcel->conn, &parcel->buffer);
	if (parcel->items != parcel->inline_items)
		free(parcel->items);
}

struct tessera_parcel *tessera_parcel_new(struct tessera_conn *conn,
					  const struct tessera_interface *interface)
{
	struct tessera_parcel *parcel = malloc(sizeof(*parcel));

	if (!parcel)
		return NULL;
	tsr_parcel_init(parcel, tsr_conn_get(conn));
	parcel->interface = interface;
	tessera_parcel_clear(parcel);
	return parcel;
}

void tessera_parcel_free(struct tessera_parcel *parcel)
{
	if (!parcel)
		return;
	tsr_parcel_deinit(parcel);
	tsr_conn_put(parcel->conn);
	free(parcel);
}

void tessera_parcel_clear(struct tessera_parcel *parcel)
{
	if (!parcel)
		return;
	tsr_parcel_empty(parcel);
	if (parcel->interface)
		tsr_write_interface(parcel, parcel->interface->name);
}

int tsr_parcel_report(const struct tessera_parcel *parcel)
{
	if (!parcel)
		return tsr_fail(-ENOMEM);
	if (!parcel->expected)
		return tsr_fail(parcel->error);
	return tsr_fail_because(parcel->error, "bad parcel: expected %s, but found %s",
				parcel->expected, parcel->found);
}

int tessera_parcel_error(const struct tessera_parcel *parcel)
{
	if (likely(parcel && !parcel->error))
		return 0;
	/* The particulars of a failed call are better than what its reply could say. */
	if (parcel && !parcel->expected && parcel->error == tessera_last_failure()->error)
		return parcel->error;
	return tsr_parcel_report(parcel);
}

void tessera_parcel_fail(struct tessera_parcel *parcel, int error)
{
	if (parcel && !parcel->error) {
		parcel->error = error > 0 ? -error : error;
		parcel->expected = NULL;
	}
}

void tessera_parcel_accept_fds(struct tessera_parcel *reply)
{
	if (reply)
		reply->call_flags |= TESSERA_XFER_ACCEPT_FDS;
}

const void *tessera_parcel_data(const struct tessera_parcel *parcel, size_t *size)
{
	*size = parcel ? parcel->size - parcel->start : 0;
	return parcel ? parcel->data + parcel->start : (const unsigned char *)"";
}

int tsr_parcel_fill(struct tessera_parcel *parcel, const void *data, size_t size)
{
	int error = -EMSGSIZE;

	if (size <= TESSERA_MAX_DATA)
		error = tsr_parcel_reserve(parcel, parcel->size + size, 0);
	if (error) {
		tessera_parcel_fail(parcel, error);
		return error;
	}
	if (size)
		memmove(parcel->data + parcel->size, data, size);
	parcel->size += size;
	return 0;
}

int tessera_parcel_load(struct tessera_parcel *parcel, const void *data, size_t size)
{
	tessera_parcel_clear(parcel);
	if (parcel && !parcel->error)
		tsr_parcel_fill(parcel, data, size);
	return tessera_parcel_error(parcel);
}

static int reserve_bytes(struct tessera_parcel *parcel, size_t size)
{
	const unsigned char *bytes = parcel->data;
	struct tsr_buffer old = {};

	if (size > parcel->home_capacity) {
		const size_t doubled = 2 * (size_t)parcel->size;

		/* Doubling keeps the cost of many small writes linear. */
		if (size < doubled)
			size = doubled < TESSERA_MAX_DATA ? doubled : TESSERA_MAX_DATA;
		old = parcel->buffer;
		if (!tsr_buffer_get(parcel->conn, size, &parcel->buffer))
			return -ENOMEM;
		parcel->call_is_set = false;
		parcel->home = parcel->buffer.data;
		parcel->home_capacity = parcel->buffer.size;
	}
	tsr_parcel_go_home(parcel);
	parcel->state &= ~TSR_PARCEL_BORROWING;
	memcpy(parcel->data, bytes, parcel->size);
	tsr_buffer_put(parcel->conn, &old);
	return 0;
}

/* Has the partner copy what it borrowed, before that moves or is overwritten. */
static void end_loan(struct tessera_parcel *lender)
{
	struct tessera_parcel *borrower = lender->partner;

	lender->state = TSR_PARCEL_PLAIN;
	if (borrower->state == TSR_PARCEL_BORROWING && reserve_bytes(borrower, borrower->size)) {
		tessera_parcel_fail(borrower, -ENOMEM);
		tsr_parcel_go_home(borrower);
		borrower->state = TSR_PARCEL_PLAIN;
		borrower->size = 0;
		borrower->cursor = 0;
	}
}

static int reserve_items(struct tessera_parcel *parcel)
{
	struct tessera_item *items = malloc(TESSERA_MAX_ITEMS * sizeof(*items));

	if (!items)
		return -ENOMEM;
	parcel->items = memcpy(items, parcel->items, parcel->n_items * sizeof(*items));
	parcel->item_capacity = TESSERA_MAX_ITEMS;
	parcel->call_is_set = false;
	return 0;
}

int tsr_parcel_reserve(struct tessera_parcel *parcel, size_t size, size_t n_items)
{
	if (size > TESSERA_MAX_DATA || n_items > TESSERA_MAX_ITEMS)
		return -EMSGSIZE;
	if (n_items > parcel->item_capacity && reserve_items(parcel))
		return -ENOMEM;
	if (size <= parcel->capacity)
		return 0;
	if (parcel->state == TSR_PARCEL_LENT)
		end_loan(parcel);
	return reserve_bytes(parcel, size);
}

void tsr_parcel_shrink(struct tessera_parcel *parcel)
{
	if (!parcel->buffer.data || parcel->size > TSR_INLINE_BYTES || parcel->state)
		return;
	parcel->call_is_set = false;
	parcel->home = memcpy(parcel->inline_data, parcel->data, parcel->size);
	parcel->home_capacity = TSR_INLINE_BYTES;
	tsr_parcel_go_home(parcel);
	tsr_buffer_put(parcel->conn, &parcel->buffer);
}

static void release_item(struct tessera_conn *conn, const struct tessera_item *item)
{
	if (item->type == TESSERA_ITEM_FD)
		close(item->fd);
	else
		tsr_release(conn, item->handle);
}

static void own(struct tessera_parcel *parcel, uint32_t index)
{
	parcel->owned[index / 64] |= UINT64_C(1) << index % 64;
	parcel->n_owned++;
}

bool tsr_parcel_disown(struct tessera_parcel *parcel, uint32_t index)
{
	const uint64_t bit = UINT64_C(1) << index % 64;

	if (!(parcel->owned[index / 64] & bit))
		return false;
	parcel->owned[index / 64] &= ~bit;
	parcel->n_owned--;
	return true;
}

int tsr_parcel_add_item(struct tessera_parcel *parcel, const struct tessera_item *item, bool owned)
{
	if (!parcel->error && parcel->n_items == parcel->item_capacity)
		tessera_parcel_fail(parcel, tsr_parcel_reserve(parcel, 0, parcel->n_items + 1));
	if (parcel->error) {
		if (owned)
			release_item(parcel->conn, item);
		return parcel->error;
	}
	if (owned)
		own(parcel, parcel->n_items);
	parcel->items[parcel->n_items++] = *item;
	return 0;
}

void tsr_parcel_own_received(struct tessera_parcel *parcel)
{
	for (uint32_t i = 0; i < parcel->n_items; i++) {
		const struct tessera_item *item = &parcel->items[i];

		if (item->type != TESSERA_ITEM_SHOW && item->fd >= 0)
			own(parcel, i);
	}
}

void tsr_parcel_let_go(struct tessera_parcel *parcel)
{
	if (parcel->state == TSR_PARCEL_PENDING)
		tessera_call_cancel(parcel);
	else if (parcel->state == TSR_PARCEL_LENT)
		end_loan(parcel);
	tsr_parcel_go_home(parcel);
	for (uint32_t i = 0; parcel->n_owned; i++) {
		if (tsr_parcel_disown(parcel, i))
			release_item(parcel->conn, &parcel->items[i]);
	}
}
