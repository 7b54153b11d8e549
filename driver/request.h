/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A request is one ioctl in progress. Its arguments are copied in once, and the
 * handler works on that copy alone. A handler that makes something stores its
 * answer before it publishes the thing, so that a bad pointer changes nothing.
 */
#ifndef _TESSERA_REQUEST_H
#define _TESSERA_REQUEST_H

#include <linux/sched/signal.h>
#include <linux/uaccess.h>

#include "../uapi/tessera.h"

struct tessera_request {
	struct tessera_peer *peer;
	struct file *file;
	void __user *args;
	size_t size;
};

static __always_inline int tessera_request_store(const struct tessera_request *request,
						 const void *args, size_t size)
{
	return copy_to_user(request->args, args, size) ? -EFAULT : 0;
}

/*
 * Under a lock that others need, a page fault could stall them for ever. So the
 * store fails instead; the handler unlocks, and starts over if
 * tessera_request_fault_in() succeeds.
 */
static inline int tessera_request_store_locked(const struct tessera_request *request,
					       const void *args, size_t size)
{
	return copy_to_user_nofault(request->args, args, size);
}

/* @args are the arguments as they came in, so writing them changes nothing. */
static __always_inline bool tessera_request_fault_in(const struct tessera_request *request,
						     const void *args, size_t size)
{
	return !fatal_signal_pending(current) && !tessera_request_store(request, args, size);
}

/* Copies @size bytes that hold no zero, and ends them with one. */
static inline int tessera_copy_text(char *text, u64 address, size_t size)
{
	if (copy_from_user(text, u64_to_user_ptr(address), size))
		return -EFAULT;
	text[size] = '\0';
	return strlen(text) == size ? 0 : -EINVAL;
}

#endif /* _TESSERA_REQUEST_H */
