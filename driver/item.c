// SPDX-License-Identifier: GPL-2.0-only
#include <linux/fdtable.h>
#include <linux/nospec.h>
#include <linux/slab.h>

#include "descriptor.h"
#include "trace.h"

static int load_token(struct tessera_message *message, struct tessera_item *item,
		      union tessera_cargo *cargo, struct tessera_peer *receiver)
{
	bool gives = item->type == TESSERA_ITEM_GIVE;
	struct tessera_handle *handle;
	struct tessera_hold hold;
	int err;

	if (item->fd || (!gives && message->header.kind == TESSERA_MSG_REPLY))
		return -EINVAL;

	err = tessera_hold_get(&hold, message->sender, item->handle, 0);
	if (err)
		return err;
	err = tessera_hold_narrow(&hold, &item->rights);
	if (!err && gives && !(hold.rights & TESSERA_RIGHT_GIVE))
		err = -EACCES;

	if (err)
		handle = ERR_PTR(err);
	else if (gives)
		handle = tessera_handle_new_child(hold.handle, receiver, item->rights);
	else
		handle = tessera_handle_get(hold.handle);
	tessera_hold_put(&hold);
	if (IS_ERR(handle))
		return PTR_ERR(handle);

	cargo->handle = handle;
	item->token = handle->token->id;
	return 0;
}

static int load_fd(struct tessera_message *message, struct tessera_item *item,
		   union tessera_cargo *cargo, bool accepts_fds)
{
	if (item->rights || item->handle)
		return -EINVAL;
	if (!accepts_fds)
		return -EOPNOTSUPP;

	cargo->file = fget_raw(item->fd);
	if (!cargo->file)
		return -EBADF;
	if (message->header.kind == TESSERA_MSG_POST && tessera_file_may_hold_files(cargo->file))
		return -ETOOMANYREFS;

	message->n_fds++;
	item->token = 0;
	item->state = 0;
	item->fd = -EBADF;
	return 0;
}

/* On failure what was loaded goes with the message. */
int tessera_items_load(struct tessera_message *message, u64 address, struct tessera_peer *receiver,
		       bool accepts_fds)
{
	u32 count = message->header.n_items;
	struct tessera_items *items;
	long n_gifts = 0;

	items = kzalloc(struct_size(items, wire, count) + count * sizeof(*items->cargo),
			GFP_KERNEL_ACCOUNT);
	if (!items)
		return -ENOMEM;
	items->count = count;
	items->cargo = (union tessera_cargo *)&items->wire[count];
	message->items = items;

	if (copy_from_user(items->wire, u64_to_user_ptr(address),
			   flex_array_size(items, wire, count)))
		return -EFAULT;

	for (u32 i = 0; i < count; i++) {
		struct tessera_item *item = &items->wire[i];
		int err = -EINVAL;

		if (item->type == TESSERA_ITEM_FD)
			err = load_fd(message, item, &items->cargo[i], accepts_fds);
		else if (item->type == TESSERA_ITEM_GIVE || item->type == TESSERA_ITEM_SHOW)
			err = load_token(message, item, &items->cargo[i], receiver);
		if (err)
			return err;
		n_gifts += item->type == TESSERA_ITEM_GIVE;
	}

	if (n_gifts && atomic_long_read(&receiver->n_handles) + n_gifts >
			       tessera_limit(receiver->domain, TESSERA_RES_HANDLES))
		return -EXFULL;
	return 0;
}

/* The send can no longer fail. */
void tessera_items_hand_out(struct tessera_message *message)
{
	struct tessera_items *items = message->items;

	for (u32 i = 0; i < items->count; i++) {
		if (items->wire[i].type == TESSERA_ITEM_GIVE)
			tessera_handle_hand_out(items->cargo[i].handle);
	}
}

void tessera_items_unstore(struct tessera_message *message, struct tessera_peer *receiver)
{
	struct tessera_items *items = message->items;

	for (u32 i = 0; i < items->count; i++) {
		if (items->wire[i].type == TESSERA_ITEM_GIVE && items->cargo[i].handle->number)
			tessera_handle_unreserve(receiver, items->cargo[i].handle);
	}
}

/* Success or not, tessera_items_unstore() undoes this. */
int tessera_items_store(struct tessera_message *message, struct tessera_peer *receiver, u64 address)
{
	struct tessera_items *items = message->items;

	for (u32 i = 0; i < items->count; i++) {
		struct tessera_item *item = &items->wire[i];
		struct tessera_handle *handle = items->cargo[i].handle;
		bool proof = item->type == TESSERA_ITEM_SHOW;

		if (item->type == TESSERA_ITEM_FD)
			continue;
		if (proof) {
			item->handle = tessera_proof_number(message->header.id, i);
		} else {
			int err = tessera_handle_reserve(receiver, handle, false);

			if (err)
				return err;
			item->handle = handle->number;
		}
		item->state = tessera_handle_state(handle, receiver, proof);
	}

	if (copy_to_user(u64_to_user_ptr(address), items->wire,
			 flex_array_size(items, wire, items->count)))
		return -EFAULT;
	return 0;
}

static void install_fd(struct file *file, struct tessera_item __user *item)
{
	int fd = tessera_receive_fd(file);

	/* The array was written a moment ago. It fails only if the program unmaps it meanwhile. */
	if (put_user(fd, &item->fd) && fd >= 0)
		close_fd(fd);
	fput(file);
}

void tessera_items_deliver(struct tessera_message *message, struct tessera_peer *receiver,
			   u64 address)
{
	struct tessera_item __user *user_items = u64_to_user_ptr(address);
	struct tessera_items *items = message->items;

	for (u32 i = 0; i < items->count; i++) {
		const struct tessera_item *item = &items->wire[i];
		union tessera_cargo *cargo = &items->cargo[i];
		bool gives = item->type == TESSERA_ITEM_GIVE;

		if (item->type == TESSERA_ITEM_FD) {
			install_fd(cargo->file, &user_items[i]);
			cargo->file = NULL;
			continue;
		}

		trace_tessera_token_give(receiver, message->sender->id, message->header.id,
					 cargo->handle->token, item->handle, item->rights,
					 gives ? TESSERA_ORIGIN_GIVEN : TESSERA_ORIGIN_SHOWN);
		if (gives) {
			tessera_handle_note_gift(cargo->handle);
			tessera_handle_publish(receiver, cargo->handle);
			cargo->handle = NULL;
		}
	}
}

/* The message is open, and the receiver's lock keeps it so. */
bool tessera_items_get_proof(struct tessera_message *message, u32 index, struct tessera_hold *hold)
{
	struct tessera_items *items = message->items;

	tessera_peer_assert_locked(message->receiver);

	if (!items || index >= items->count)
		return false;
	index = array_index_nospec(index, items->count);
	if (items->wire[index].type != TESSERA_ITEM_SHOW)
		return false;

	hold->handle = tessera_handle_get(items->cargo[index].handle);
	hold->rights = items->wire[index].rights;
	hold->proof = true;
	return true;
}

void tessera_items_free(struct tessera_message *message)
{
	struct tessera_items *items = message->items;

	for (u32 i = 0; i < items->count; i++) {
		if (items->wire[i].type != TESSERA_ITEM_FD)
			tessera_handle_put(items->cargo[i].handle);
		else if (items->cargo[i].file)
			fput(items->cargo[i].file);
	}
	kfree(items);
	message->items = NULL;
}
