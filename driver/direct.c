// SPDX-License-Identifier: GPL-2.0-only
#include <linux/highmem.h>
#include <linux/pagemap.h>
#include <linux/sizes.h>

#include "call.h"
#include "direct.h"

/* How much is copied between two chances for the caller to take the lock. */
#define CHUNK_SIZE SZ_64K

/* Returns how many bytes were not copied, because a page is missing. */
static size_t copy_chunk(u8 *pinned, u8 __user *user, size_t size, bool to_user)
{
	size_t left;

	pagefault_disable();
	if (to_user) {
		invalidate_kernel_vmap_range(pinned, size);
		left = __copy_to_user_inatomic(user, pinned, size);
	} else {
		left = __copy_from_user_inatomic(pinned, user, size);
		flush_kernel_vmap_range(pinned, size);
	}
	pagefault_enable();
	return left;
}

/* This is where a thread may stall, holding nothing. */
static bool fault_in(u8 __user *user, size_t size, bool to_user)
{
	if (fatal_signal_pending(current))
		return false;
	return (to_user ? fault_in_writeable(user, size) : fault_in_readable(user, size)) < size;
}

/*
 * Copies for as long as the call has no result and, for a reply, the window with
 * @serial is open. Returns 0, -EFAULT, or -ESTALE if the caller has shut it out.
 */
static int copy(struct tessera_call *call, u8 *pinned, u8 __user *user, size_t size,
		const u32 *serial)
{
	bool to_user = !serial;

	if (!access_ok(user, size))
		return -EFAULT;

	for (size_t done = 0; done < size;) {
		size_t chunk = min_t(size_t, size - done, CHUNK_SIZE);
		size_t left = 0;
		bool stale;

		spin_lock(&call->lock);
		stale = call->has_result || (serial && *serial != call->window_serial);
		if (!stale)
			left = copy_chunk(pinned + done, user + done, chunk, to_user);
		spin_unlock(&call->lock);
		if (stale)
			return -ESTALE;

		done += chunk - left;
		if (left && !fault_in(user + done, left, to_user))
			return -EFAULT;
		if (done < size)
			cond_resched();
	}
	return 0;
}

/* Returns 0, -EFAULT, or -ESTALE if the call has ended meanwhile. */
int tessera_direct_read(struct tessera_message *message, u64 address)
{
	return copy(&message->call, message->data, u64_to_user_ptr(address),
		    message->header.data_size, NULL);
}

/**
 * tessera_direct_write() - write a reply's bytes into the caller's window
 * @message: the call
 * @reply: the reply, whose data is the window on success
 * @address: the bytes
 * @serial: set to that of the window. They count only if it is still open when the
 *	reply becomes the call's result.
 *
 * Return: 0, -EFAULT, or -ESTALE if the reply has to travel through the kernel.
 */
int tessera_direct_write(struct tessera_message *message, struct tessera_message *reply,
			 u64 address, u32 *serial)
{
	struct tessera_call *call = &message->call;
	u32 size = reply->header.data_size;
	int err;

	spin_lock(&call->lock);
	if (call->window.buffer && size <= call->window_size) {
		refcount_inc(&call->window.buffer->ref);
		reply->buffer = call->window.buffer;
		reply->data = call->window.start;
		*serial = call->window_serial;
	}
	spin_unlock(&call->lock);
	if (!reply->buffer)
		return -ESTALE;

	err = copy(call, reply->data, u64_to_user_ptr(address), size, serial);
	if (err)
		tessera_message_drop_data(reply);
	return err;
}
