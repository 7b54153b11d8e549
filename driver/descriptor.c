// SPDX-License-Identifier: GPL-2.0-only
#include <linux/eventfd.h>
#include <linux/fdtable.h>
#include <linux/fs.h>
#include <linux/magic.h>
#include <linux/major.h>
#include <linux/net.h>
#include <net/sock.h>

#include "descriptor.h"

static bool is_eventfd(struct file *file)
{
#ifdef CONFIG_EVENTFD
	struct eventfd_ctx *eventfd = eventfd_ctx_fileget(file);

	if (!IS_ERR(eventfd)) {
		eventfd_ctx_put(eventfd);
		return true;
	}
#endif
	return false;
}

/* Whatever is not known to be harmless may: new kinds of file appear in every release. */
bool tessera_file_may_hold_files(struct file *file)
{
	const struct inode *inode = file_inode(file);
	const struct socket *socket = sock_from_file(file);

	if (socket)
		return socket->sk->sk_family != AF_INET && socket->sk->sk_family != AF_INET6;

	switch (inode->i_sb->s_magic) {
	case DMA_BUF_MAGIC:
		return false;
	case ANON_INODE_FS_MAGIC:
		return !is_eventfd(file);
	case NSFS_MAGIC:
		return true;
	}

	if (S_ISCHR(inode->i_mode))
		return imajor(inode) != MEM_MAJOR;
	return !S_ISREG(inode->i_mode) && !S_ISDIR(inode->i_mode) && !S_ISFIFO(inode->i_mode);
}

static int is_same_file(const void *wanted, struct file *file, unsigned int fd)
{
	return file == wanted;
}

/* A table that is not the current task's any more is being torn down. */
bool tessera_file_is_open_in(struct file *file, struct files_struct *files)
{
	return files == current->files && iterate_fd(files, 0, is_same_file, file);
}
