/* SPDX-License-Identifier: GPL-2.0-only */
/* All that differs between the kernels which the driver builds for. */
#ifndef _TESSERA_COMPAT_H
#define _TESSERA_COMPAT_H

#include <linux/fcntl.h>
#include <linux/file.h>
#include <linux/uaccess.h>
#include <linux/version.h>

static inline int tessera_receive_fd(struct file *file)
{
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 8, 0)
	return receive_fd(file, NULL, O_CLOEXEC);
#else
	return receive_fd(file, O_CLOEXEC);
#endif
}

/*
 * copy_*_user() looks up the slab of each buffer whose size is not a constant, which
 * costs more than a small copy. Their _ forms do all the rest, and are for a caller
 * that has checked the size against its array. Not every architecture has them.
 */
#ifdef INLINE_COPY_FROM_USER
#define tessera_copy_bounded_from_user copy_from_user
#define tessera_copy_bounded_to_user   copy_to_user
#else
#define tessera_copy_bounded_from_user _copy_from_user
#define tessera_copy_bounded_to_user   _copy_to_user
#endif

/* Early releases of 6.1 lack these two. Both only save time. */
#ifndef __flatten
#define __flatten
#endif
#ifndef __uninitialized
#define __uninitialized
#endif

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 10, 0)
#define tessera_assign_str(field, ...) __assign_str(field)
#else
#define tessera_assign_str(field, source) __assign_str(field, source)
#endif

#endif /* _TESSERA_COMPAT_H */
