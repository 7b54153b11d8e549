// SPDX-License-Identifier: GPL-2.0-only
#include <linux/cred.h>
#include <linux/pid.h>
#include <linux/user_namespace.h>

#include "clock.h"
#include "direct.h"
#include "export.h"
#include "trace.h"

/* Field by field, so that the header never has to exist in memory. */
int tessera_export_header(struct tessera_transfer *transfer, const struct tessera_header *header)
{
	struct tessera_header __user *user = &transfer->user_args->header;
	const struct tessera_header value = *header;

	if (!user_write_access_begin(user, sizeof(*user)))
		return -EFAULT;
	unsafe_put_user(value.kind, &user->kind, fault);
	unsafe_put_user(value.flags, &user->flags, fault);
	unsafe_put_user(value.id, &user->id, fault);
	unsafe_put_user(value.token, &user->token, fault);
	unsafe_put_user(value.cookie, &user->cookie, fault);
	unsafe_put_user(value.deadline, &user->deadline, fault);
	unsafe_put_user(value.code, &user->code, fault);
	unsafe_put_user(value.data_size, &user->data_size, fault);
	unsafe_put_user(value.n_items, &user->n_items, fault);
	unsafe_put_user(value.pid, &user->pid, fault);
	unsafe_put_user(value.uid, &user->uid, fault);
	unsafe_put_user(value.gid, &user->gid, fault);
	user_write_access_end();
	return 0;

fault:
	user_write_access_end();
	return -EFAULT;
}

static void describe_sender(struct tessera_header *header, const struct tessera_message *message)
{
	struct user_namespace *ns = current_user_ns();

	if (message->pid)
		header->pid = pid_vnr(message->pid);
	else
		header->pid = task_pid(current)->level ? 0 : message->initial_pid;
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
	void __user *user = u64_to_user_ptr(transfer->args.rx_data);
	u32 size = message->header.data_size;

	if (likely(message->data == message->inline_data && size <= sizeof(message->inline_data)))
		return tessera_copy_bounded_to_user(user, message->inline_data, size) ? -EFAULT : 0;
	if (message->buffer && tessera_message_is_call(message))
		return tessera_direct_read(message, transfer->args.rx_data);
	/* The replier wrote it in place. */
	if (message->data == transfer->window.start)
		return 0;
	return copy_to_user(user, message->data, size) ? -EFAULT : 0;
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
	trace_tessera_receive(transfer->peer, message->sender->id, message->header.id,
			      &message->header);
	return 0;
}
