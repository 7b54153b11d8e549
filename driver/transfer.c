// SPDX-License-Identifier: GPL-2.0-only
#include <linux/fs.h>

#include "call.h"
#include "clock.h"
#include "transfer.h"

#define TRANSFER_FLAGS ((TESSERA_XFER_NOT_OWN << 1) - 1)

static int load_args(struct tessera_transfer_args *args, const struct tessera_request *request)
{
	if (unlikely(request->size != sizeof(*args))) {
		if (request->size < sizeof(*args))
			return -EINVAL;
		return copy_struct_from_user(args, sizeof(*args), request->args, request->size);
	}
	if (copy_from_user(args, request->args, offsetofend(struct tessera_transfer_args, pad)))
		return -EFAULT;
	return 0;
}

/* Whether the fields that the operation has no use for are zero, and those that it needs not. */
static bool is_well_formed(const struct tessera_transfer_args *args)
{
	bool receives = args->flags & TESSERA_XFER_RECEIVE;

	if ((args->flags & ~TRANSFER_FLAGS) | args->pad)
		return false;
	if (args->rx_buffer && !(receives && args->call))
		return false;
	if (args->op == TESSERA_OP_CALL)
		return args->call;
	if (args->parent | args->data_buffer)
		return false;

	switch (args->op) {
	case TESSERA_OP_POST:
	case TESSERA_OP_REPLY:
		return receives || !args->call;
	case TESSERA_OP_NONE:
	case TESSERA_OP_CANCEL:
		if (args->target || args->data_size || args->n_items || args->code)
			return false;
		return args->op == TESSERA_OP_NONE ? receives : args->call;
	default:
		return false;
	}
}

static int send_half(struct tessera_transfer *transfer)
{
	switch (transfer->args.op) {
	case TESSERA_OP_CALL:
	case TESSERA_OP_POST:
		return tessera_send(transfer);
	case TESSERA_OP_REPLY:
		return tessera_reply(transfer);
	case TESSERA_OP_CANCEL:
		return tessera_call_cancel(transfer->peer, transfer->args.call);
	default:
		return 0;
	}
}

static int receive_half(struct tessera_transfer *transfer)
{
	if (!transfer->args.call)
		return tessera_receive(transfer);

	if (!transfer->call) {
		struct tessera_message *call;

		call = tessera_call_claim(transfer->peer, transfer->args.call);
		if (IS_ERR(call))
			return PTR_ERR(call);
		transfer->call = call;
	}
	return tessera_await(transfer);
}

static int run(struct tessera_transfer *transfer)
{
	int err = send_half(transfer);

	if (err || !(transfer->args.flags & TESSERA_XFER_RECEIVE))
		return err;

	err = receive_half(transfer);
	if (likely(!err) || transfer->args.op == TESSERA_OP_NONE)
		return err;
	/* A restart would send again. */
	return err == -ERESTARTSYS ? EINTR : -err;
}

int tessera_ioctl_transfer(struct tessera_request *request)
{
	struct tessera_transfer transfer __uninitialized;
	struct tessera_transfer_args *args = &transfer.args;
	int ret;

	ret = load_args(args, request);
	if (ret)
		return ret;
	if (!is_well_formed(args))
		return -EINVAL;
	if (args->data_size > TESSERA_MAX_DATA || args->n_items > TESSERA_MAX_ITEMS)
		return -EMSGSIZE;
	if (request->file->f_flags & O_NONBLOCK)
		args->flags |= TESSERA_XFER_SEND_NOWAIT | TESSERA_XFER_RECEIVE_NOWAIT;

	transfer.peer = request->peer;
	transfer.file = request->file;
	transfer.user_args = request->args;
	transfer.deadline = tessera_time_from_user(args->deadline);
	transfer.call = NULL;
	transfer.window = (struct tessera_span){};
	if (args->rx_buffer) {
		ret = tessera_span_get(&transfer.window, transfer.peer, args->rx_buffer,
				       args->rx_data, args->rx_data_size);
		if (ret)
			return ret;
	}

	ret = run(&transfer);

	if (transfer.call)
		tessera_call_park(transfer.call, transfer.file);
	tessera_buffer_put(transfer.window.buffer);
	return ret;
}
