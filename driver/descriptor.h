/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Descriptors in flight must not keep each other alive: AF_UNIX's collector cannot
 * see our queues. Two rules make a collector needless. A one-way message, which
 * nobody waits for, carries only files that cannot hold files. And a call, with all
 * that it and its reply carry, ends when its process no longer has the peer open.
 */
#ifndef _TESSERA_DESCRIPTOR_H
#define _TESSERA_DESCRIPTOR_H

#include <linux/types.h>

struct file;
struct files_struct;

bool tessera_file_may_hold_files(struct file *file);
bool tessera_file_is_open_in(struct file *file, struct files_struct *files);

#endif /* _TESSERA_DESCRIPTOR_H */
