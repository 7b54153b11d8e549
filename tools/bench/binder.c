// SPDX-License-Identifier: MIT
/*
 * The kernel's binder at its best, with no library in between. Commands are gathered, so that one
 * ioctl frees the last buffer, sends and waits. A server replies straight from the buffer that it
 * received, and keeps a reference to a carried object, so that none is made for each call.
 */
#include <err.h>
#include <fcntl.h>
#include <linux/android/binder.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "pair.h"

#define DEVICE	      "/dev/binder"
#define MAP_SIZE      (4 << 20) /* the most that binder takes */
#define BROKER_HANDLE 0
#define MAX_SERVERS   256

static const binder_size_t first_offset;

static int binder;
static unsigned char commands[512];
static size_t commands_size;
static struct binder_transaction_data outgoing, incoming;

static void open_binder(void)
{
	binder = (int)check_errno(open(DEVICE, O_RDWR | O_CLOEXEC), DEVICE);
	if (mmap(NULL, MAP_SIZE, PROT_READ, MAP_PRIVATE, binder, 0) == MAP_FAILED)
		err(EXIT_FAILURE, "map " DEVICE);
}

static __always_inline void queue(uint32_t command, const void *argument)
{
	memcpy(commands + commands_size, &command, sizeof(command));
	if (_IOC_SIZE(command))
		memcpy(commands + commands_size + sizeof(command), argument, _IOC_SIZE(command));
	commands_size += sizeof(command) + _IOC_SIZE(command);
}

static void acknowledge(uint32_t notice, const void *argument)
{
	if (notice == BR_INCREFS)
		queue(BC_INCREFS_DONE, argument);
	else if (notice == BR_ACQUIRE)
		queue(BC_ACQUIRE_DONE, argument);
	else if (notice != BR_RELEASE && notice != BR_DECREFS && notice != BR_SPAWN_LOOPER)
		errx(EXIT_FAILURE, "binder: unexpected answer %#x", notice);
}

/* Sends the gathered commands, and reads until @awaited has come. */
static __always_inline void flush_until(uint32_t awaited)
{
	unsigned char answers[256];

	for (bool has_come = false; !has_come;) {
		struct binder_write_read io = { .write_size = commands_size,
						.write_buffer = (uintptr_t)commands,
						.read_size = sizeof(answers),
						.read_buffer = (uintptr_t)answers };
		uint32_t answer;

		if (ioctl(binder, BINDER_WRITE_READ, &io))
			err(EXIT_FAILURE, "BINDER_WRITE_READ");
		commands_size = 0;
		for (size_t at = 0; at < io.read_consumed; at += _IOC_SIZE(answer)) {
			memcpy(&answer, answers + at, sizeof(answer));
			at += sizeof(answer);
			if (answer == awaited) {
				memcpy(&incoming, answers + at, _IOC_SIZE(awaited));
				has_come = true;
			} else if (answer != BR_NOOP && answer != BR_TRANSACTION_COMPLETE) {
				acknowledge(answer, answers + at);
			}
		}
	}
}

static __always_inline void free_incoming(void)
{
	queue(BC_FREE_BUFFER, &incoming.data.ptr.buffer);
}

static const void *incoming_data(void)
{
	return (const void *)(uintptr_t)incoming.data.ptr.buffer;
}

static void set_data(const void *data, size_t size, bool opens_with_object)
{
	outgoing.data_size = size;
	outgoing.data.ptr.buffer = (uintptr_t)data;
	outgoing.offsets_size = opens_with_object ? sizeof(first_offset) : 0;
	outgoing.data.ptr.offsets = (uintptr_t)&first_offset;
}

static uint32_t keep_incoming_object(void)
{
	const struct flat_binder_object *object = incoming_data();

	queue(BC_ACQUIRE, &object->handle);
	return object->handle;
}

static struct flat_binder_object local_object(void)
{
	return (struct flat_binder_object){ .hdr.type = BINDER_TYPE_BINDER,
					    .binder = (uintptr_t)&binder };
}

/* A call with an object registers a server under its code. One without asks for that server. */
static _Noreturn void run_broker(void)
{
	static struct flat_binder_object servers[MAX_SERVERS];

	queue(BC_ENTER_LOOPER, NULL);
	for (;;) {
		struct flat_binder_object *server;

		flush_until(BR_TRANSACTION);
		server = &servers[incoming.code % MAX_SERVERS];
		if (incoming.offsets_size) {
			server->hdr.type = BINDER_TYPE_HANDLE;
			server->handle = keep_incoming_object();
			set_data(NULL, 0, false);
		} else {
			set_data(server, sizeof(*server), true);
		}
		free_incoming();
		queue(BC_REPLY, &outgoing);
	}
}

static pid_t start_broker(void)
{
	const int ready = make_gate();
	pid_t pid = -1;

	if (access(DEVICE, R_OK | W_OK)) {
		warn("binder is left out; as root, try 'modprobe binder_linux': " DEVICE);
	} else if (in_child("bench-broker", &pid)) {
		open_binder();
		check_errno(ioctl(binder, BINDER_SET_CONTEXT_MGR, &(int32_t){ 0 }),
			    "become binder's context manager");
		open_gate(ready);
		run_broker();
	} else {
		wait_at_gate(ready);
	}
	close(ready);
	return pid;
}

static void call_broker(const struct pair *pair, const struct flat_binder_object *object)
{
	outgoing = (struct binder_transaction_data){ .target.handle = BROKER_HANDLE,
						     .code = pair->number };
	set_data(object, object ? sizeof(*object) : 0, object);
	queue(BC_TRANSACTION, &outgoing);
	flush_until(BR_REPLY);
}

/*
 * A buffer that is never freed keeps the first page off binder's LRU list, which makes small calls
 * cheaper. It would push a large message onto one page more.
 */
static void end_broker_call(const struct pair *pair)
{
	if (pair->size >= (size_t)getpagesize())
		free_incoming();
}

static size_t object_size(const struct pair *pair)
{
	const bool has_object = pair->exchange == EXCHANGE_SHOW || pair->exchange == EXCHANGE_GIVE;

	return has_object ? sizeof(struct flat_binder_object) : 0;
}

static void serve(const struct pair *pair)
{
	const struct flat_binder_object self = local_object();
	const size_t skipped = object_size(pair);
	bool is_to_keep = pair->exchange == EXCHANGE_SHOW;

	open_binder();
	call_broker(pair, &self);
	end_broker_call(pair);
	queue(BC_ENTER_LOOPER, NULL);
	set_data(NULL, 0, false);
	open_gate(pair->ready);
	for (;;) {
		flush_until(BR_TRANSACTION);
		if (is_to_keep) {
			keep_incoming_object();
			is_to_keep = false;
		}
		if (pair->exchange == EXCHANGE_ONE_WAY) {
			pair_count_arrival(pair);
		} else {
			outgoing.data.ptr.buffer = incoming.data.ptr.buffer + skipped;
			outgoing.data_size = incoming.data_size - skipped;
			queue(BC_REPLY, &outgoing);
		}
		free_incoming();
	}
}

static void connect_client(const struct pair *pair)
{
	const struct flat_binder_object carried = local_object();
	const size_t size = object_size(pair) + pair->size;
	void *request = memset(allocate(size), PAYLOAD_BYTE, size);

	open_binder();
	call_broker(pair, NULL);
	outgoing.target.handle = keep_incoming_object();
	outgoing.flags = pair->exchange == EXCHANGE_ONE_WAY ? TF_ONE_WAY : 0;
	end_broker_call(pair);
	memcpy(request, &carried, object_size(pair));
	set_data(request, size, object_size(pair));
}

static void send_messages(const struct pair *pair, unsigned int n_messages)
{
	while (n_messages--) {
		queue(BC_TRANSACTION, &outgoing);
		if (pair->exchange == EXCHANGE_ONE_WAY) {
			flush_until(BR_TRANSACTION_COMPLETE);
			continue;
		}
		flush_until(BR_REPLY);
		if (incoming.data_size != pair->size)
			errx(EXIT_FAILURE, "binder: the reply has the wrong size");
		free_incoming();
	}
}

const struct transport binder_transport = {
	"binder", start_broker, serve, connect_client, send_messages, incoming_data,
};
