/* SPDX-License-Identifier: GPL-2.0-only */
/* The way from an ioctl's number to its handler. */
#ifndef _TESSERA_IOCTL_H
#define _TESSERA_IOCTL_H

struct file;

long tessera_ioctl(struct file *file, unsigned int cmd, unsigned long arg);

#endif /* _TESSERA_IOCTL_H */
