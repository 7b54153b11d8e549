/* SPDX-License-Identifier: MIT */
/* Registered buffers. */
#ifndef SELFTESTS_BUFFER_H
#define SELFTESTS_BUFFER_H

#include "must.h"
#include "peer.h"
#include "process.h"

struct buffer {
	char *bytes;
	__u32 id;
};

static inline int try_register(int peer, __u64 address, __u64 size)
{
	return IOCTL(peer, BUFFER_REGISTER, buffer, .address = address, .size = size);
}

static inline struct buffer make_buffer(int peer, size_t size)
{
	char *bytes = map_pages(size);
	struct tessera_buffer_args args = { .address = address_of(bytes), .size = size };

	must_equal(0, issue(peer, TESSERA_IOC_BUFFER_REGISTER, &args));
	return (struct buffer){ .bytes = bytes, .id = args.buffer };
}

static inline int unregister_buffer(int peer, __u32 id)
{
	return IOCTL(peer, BUFFER_UNREGISTER, buffer, .buffer = id);
}

#endif
