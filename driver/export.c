// SPDX-License-Identifier: GPL-2.0-only
#include <linux/cred.h>
#include <linux/pid.h>
#include <linux/user_namespace.h>

#include "clock.h"
#include "direct.h"
#include "export.h"
#include "trace.h"

static void describe_sender(struct tessera_header *header, const struct tessera_message *message)
{
	struct user_namespace *ns = current_user_ns();

	header->pid = pid_vnr(message->pid);
	if (ns == &init_user_ns) {
		header->uid = __kuid_val(message->uid);
		header->gid = __kgid_val(message->gid);
	} else {
		header->uid = from_kuid_munged(ns, message->uid);
		header->gid = from_kgid_munged(ns, message->gid);
	}
}

static int export_data(struct tessera_transfer *transfer, struct tessera_message *message)
{
	if (message->buffer && tessera_message_is_call(message))
		return tessera_direct_read(message, transfer->args.rx_data);
	/* The replier wrote it in place. */
	if (message->data == transfer->window.start)
		return 0;
	if (copy_to_user(u64_to_user_ptr(transfer->args.rx_data), message->data,
			 message->header.data_size))
		return -EFAULT;
	return 0;
}

static int export_contents(struct tessera_transfer *transfer, struct tessera_message *message)
{
	int err = export_data(transfer, message);

	if (err || !message->items)
		return err;

	err = tessera_items_store(message, transfer->peer, transfer->args.rx_items);
	if (err)
		tessera_items_unstore(message, transfer->peer);
	else
		tessera_items_deliver(message, transfer->peer, transfer->args.rx_items);
	return err;
}

/**
 * tessera_export() - copy out a message that the current thread has to itself
 * @transfer: the receiving transfer
 * @message: the message
 * @id: the id that the receiver knows it by
 *
 * Return: 0, and the receiver has its handles and descriptors. Otherwise the message
 * is as it was; -ESTALE means that its caller took it back during the copy.
 */
int tessera_export(struct tessera_transfer *transfer, struct tessera_message *message, u64 id)
{
	const struct tessera_transfer_args *args = &transfer->args;
	struct tessera_header header = message->header;
	bool fits = header.data_size <= args->rx_data_size && header.n_items <= args->rx_n_items;
	bool truncates = !fits && args->flags & TESSERA_XFER_TRUNCATE;
	int err;

	header.id = id;
	header.deadline = tessera_time_to_user(header.deadline);
	describe_sender(&header, message);
	if (truncates)
		header.flags |= TESSERA_MSG_F_TRUNCATED;
	if (trace_tessera_note_enabled() && header.kind != TESSERA_MSG_REPLY)
		header.flags |= TESSERA_MSG_F_TRACED;

	err = tessera_export_header(transfer, &header);
	if (err)
		return err;

	if (likely(fits))
		err = export_contents(transfer, message);
	else if (truncates)
		tessera_message_empty(message);
	else
		err = -ENOBUFS;
	if (err)
		return err;

	tessera_message_drop_data(message);
	trace_tessera_receive(transfer->peer, message->sender->id, message->header.id, &header);
	return 0;
}
