// SPDX-License-Identifier: GPL-2.0-only
/* The module and its device. domain.h has the lock order; each other header opens with its idea. */
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/poll.h>

#include "call.h"
#include "census.h"
#include "domain.h"
#include "ioctl.h"
#include "report.h"
#include "stall.h"

static int tessera_open(struct inode *inode, struct file *file)
{
	file->private_data = tessera_peer_open();
	return file->private_data ? stream_open(inode, file) : -ENOMEM;
}

static int tessera_flush(struct file *file, fl_owner_t files)
{
	tessera_calls_flush(file->private_data, file, files);
	return 0;
}

static int tessera_release(struct inode *inode, struct file *file)
{
	tessera_peer_close(file->private_data);
	return 0;
}

static __poll_t tessera_poll(struct file *file, poll_table *wait)
{
	struct tessera_peer *peer = file->private_data;
	__poll_t events = 0;

	poll_wait(file, &peer->poll, wait);

	tessera_peer_lock(peer);
	if (!list_empty(&peer->queue))
		events |= EPOLLIN | EPOLLRDNORM;
	if (tessera_peer_writable(peer))
		events |= EPOLLOUT | EPOLLWRNORM;
	tessera_peer_unlock(peer);
	return events;
}

static void tessera_show_fdinfo(struct seq_file *seq, struct file *file)
{
	tessera_report_peer(seq, file->private_data);
}

static const struct file_operations tessera_fops = {
	.owner = THIS_MODULE,
	.open = tessera_open,
	.flush = tessera_flush,
	.release = tessera_release,
	.poll = tessera_poll,
	.unlocked_ioctl = tessera_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.show_fdinfo = tessera_show_fdinfo,
};

static struct miscdevice tessera_device = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "tessera",
	.fops = &tessera_fops,
	.mode = 0666,
};

static int __init tessera_init(void)
{
	int err;

	tessera_wake_init();
	err = tessera_messages_init();
	if (err)
		return err;
	err = tessera_domains_init();
	if (err)
		goto exit_messages;
	err = misc_register(&tessera_device);
	if (err)
		goto exit_domains;
	tessera_debugfs_init();
	return 0;

exit_domains:
	tessera_domains_exit();
exit_messages:
	tessera_messages_exit();
	return err;
}

static void __exit tessera_exit(void)
{
	tessera_debugfs_exit();
	misc_deregister(&tessera_device);
	tessera_domains_exit();
	tessera_census_check();
	tessera_messages_exit();
}

module_init(tessera_init);
module_exit(tessera_exit);

MODULE_DESCRIPTION("Unforgeable tokens, calls on them, and a table of their windows");
MODULE_LICENSE("GPL");
