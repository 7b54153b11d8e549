/* SPDX-License-Identifier: GPL-2.0-only */
/* All that differs between the kernels which the driver builds for. */
#ifndef _TESSERA_COMPAT_H
#define _TESSERA_COMPAT_H

#include <linux/fcntl.h>
#include <linux/file.h>
#include <linux/version.h>

static inline int tessera_receive_fd(struct file *file)
{
#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 8, 0)
	return receive_fd(file, NULL, O_CLOEXEC);
#else
	return receive_fd(file, O_CLOEXEC);
#endif
}

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 10, 0)
#define tessera_assign_str(field, source) __assign_str(field)
#else
#define tessera_assign_str(field, source) __assign_str(field, source)
#endif

#endif /* _TESSERA_COMPAT_H */
