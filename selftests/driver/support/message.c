// SPDX-License-Identifier: MIT
#include "message.h"

#include <string.h>
#include <unistd.h>

#include "process.h"

int transfer(int peer, struct tessera_transfer_args *args)
{
	return issue(peer, TESSERA_IOC_TRANSFER, args);
}

static void lend_room(struct tessera_transfer_args *args, struct message *message)
{
	if (!(args->flags & TESSERA_XFER_RECEIVE))
		return;
	if (!args->rx_data) {
		args->rx_data = address_of(message->data);
		args->rx_data_size = sizeof(message->data);
	}
	if (!args->rx_items) {
		args->rx_items = address_of(message->items);
		args->rx_n_items = ARRAY_SIZE(message->items);
	}
}

int transfer_into(int peer, struct tessera_transfer_args args, struct message *message)
{
	int result;

	lend_room(&args, message);
	result = transfer(peer, &args);
	message->header = args.header;
	return result;
}

int peek(int peer, __u64 call, struct message *message)
{
	return exchange(peer, message, .flags = PEEK, .call = call);
}

struct message next_for(int peer, __u64 call)
{
	struct message message = {};

	must_equal(0, peek(peer, call, &message));
	return message;
}

struct message next_message(int peer)
{
	return next_for(peer, ANY_MESSAGE);
}

struct message next_closed(int peer)
{
	struct message message = next_message(peer);

	must_equal(0, send_reply(peer, message.header.id));
	return message;
}

struct message wait_for(int peer, __u64 call)
{
	struct message message = {};

	must_equal(0, exchange(peer, &message, .flags = WAIT, .call = call));
	return message;
}

int try_receive(int peer, __u64 call)
{
	struct message message;

	return peek(peer, call, &message);
}

__u32 outcome(int peer, __u64 call)
{
	struct tessera_header header = next_for(peer, call).header;

	must_equal(call, header.id);
	if (header.kind == TESSERA_MSG_REPLY)
		return 0;
	must_equal(TESSERA_MSG_FAILURE, header.kind);
	must(header.code);
	return header.code;
}

struct message show(int from, __u64 way_in, __u64 call, __u64 handle, __u32 rights, int to)
{
	must_equal(0, send_call(from, way_in, call, ITEMS(SHOW(handle, rights))));
	return next_message(to);
}

static void *run_waiter(void *argument)
{
	struct waiter *waiter = argument;

	waiter->tid = gettid();
	waiter->result = transfer(waiter->peer, &waiter->args);
	waiter->message.header = waiter->args.header;
	return NULL;
}

void start_transfer(struct waiter *waiter, int peer, struct tessera_transfer_args args)
{
	memset(waiter, 0, sizeof(*waiter));
	waiter->peer = peer;
	waiter->args = args;
	lend_room(&waiter->args, &waiter->message);
	must_equal(0, pthread_create(&waiter->thread, NULL, run_waiter, waiter));
}

void block_transfer(struct waiter *waiter, int peer, struct tessera_transfer_args args)
{
	start_transfer(waiter, peer, args);
	while (!waiter->tid)
		relax();
	wait_until_blocked(waiter->tid);
}

int join_waiter(struct waiter *waiter)
{
	must_equal(0, pthread_join(waiter->thread, NULL));
	return waiter->result;
}
