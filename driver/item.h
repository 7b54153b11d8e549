/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The items of a message: given handles, shown handles and descriptors.
 *
 * Receiving them has two steps. The first can fail and can be undone: it reserves
 * handle numbers and writes the array. The second, once the message counts as
 * received, publishes the handles and installs the descriptors.
 */
#ifndef _TESSERA_ITEM_H
#define _TESSERA_ITEM_H

#include "../uapi/tessera.h"

struct tessera_hold;
struct tessera_message;
struct tessera_peer;

/* What an item holds a reference to, or NULL once the receiver has taken it. */
union tessera_cargo {
	struct tessera_handle *handle;
	struct file *file;
};

struct tessera_items {
	u32 count;
	union tessera_cargo *cargo; /* behind @wire, in the same allocation */
	struct tessera_item wire[];
};

int tessera_items_load(struct tessera_message *message, u64 address, struct tessera_peer *receiver,
		       bool accepts_fds);
void tessera_items_hand_out(struct tessera_message *message);
int tessera_items_store(struct tessera_message *message, struct tessera_peer *receiver,
			u64 address);
void tessera_items_unstore(struct tessera_message *message, struct tessera_peer *receiver);
void tessera_items_deliver(struct tessera_message *message, struct tessera_peer *receiver,
			   u64 address);
bool tessera_items_get_proof(struct tessera_message *message, u32 index, struct tessera_hold *hold);
void tessera_items_free(struct tessera_message *message);

#endif /* _TESSERA_ITEM_H */
