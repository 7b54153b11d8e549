// SPDX-License-Identifier: MIT
#include "peer.h"

#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>

#include "message.h"
#include "must.h"

int issue(int peer, unsigned long command, void *args)
{
	int result = ioctl(peer, command, args);

	return result < 0 ? -errno : result;
}

int open_peer(void)
{
	int peer = open(TESSERA_DEVICE, O_RDWR | O_CLOEXEC);

	if (peer < 0)
		die("cannot open " TESSERA_DEVICE ": %m");
	return peer;
}

__u64 peer_id(int peer)
{
	struct tessera_info_args args = {};

	must_equal(0, issue(peer, TESSERA_IOC_INFO, &args));
	return args.peer;
}

struct tessera_peer_args peer_state(int peer)
{
	struct tessera_peer_args args = {};

	must_equal(0, issue(peer, TESSERA_IOC_PEER_GET, &args));
	return args;
}

int reset_peer(int peer)
{
	return IOCTL(peer, PEER_RESET, reset, .flags = 0);
}

short poll_events(int peer)
{
	struct pollfd entry = { .fd = peer, .events = POLLIN | POLLOUT };

	must(poll(&entry, 1, 0) >= 0);
	return entry.revents;
}

struct token make_token_with(int peer, const char *name, __u32 flags, __u64 cookie)
{
	struct tessera_create_args args = {
		.flags = flags,
		.name = address_of(name),
		.name_size = strlen(name),
		.cookie = cookie,
	};

	must_equal(0, issue(peer, TESSERA_IOC_RECORD_CREATE, &args));
	return (struct token){ .handle = args.handle, .id = args.token };
}

struct token make_token(int peer, const char *name)
{
	return make_token_with(peer, name, 0, 0);
}

int drop_record(int peer, __u64 handle)
{
	return IOCTL(peer, RECORD_DROP, handle, .handle = handle);
}

int resolve_record(int peer, __u64 handle)
{
	return IOCTL(peer, RECORD_RESOLVE, record, .handle = handle);
}

struct tessera_describe_args describe(int peer, __u64 handle)
{
	struct tessera_describe_args args = { .handle = handle };

	must_equal(0, issue(peer, TESSERA_IOC_HANDLE_GET, &args));
	return args;
}

__u64 derive(int peer, __u64 handle, __u32 rights)
{
	struct tessera_derive_args args = { .handle = handle, .rights = rights };

	must_equal(0, issue(peer, TESSERA_IOC_HANDLE_DERIVE, &args));
	return args.derived;
}

int release_handle(int peer, __u64 handle)
{
	return IOCTL(peer, HANDLE_RELEASE, handle, .handle = handle);
}

int revoke_handle(int peer, __u64 handle)
{
	return IOCTL(peer, HANDLE_REVOKE, handle, .handle = handle);
}

int watch_handle(int peer, __u64 handle, __u64 cookie)
{
	return IOCTL(peer, HANDLE_WATCH, watch, .handle = handle, .cookie = cookie);
}

int look_at_handle(int peer, __u64 handle)
{
	return IOCTL(peer, HANDLE_GET, describe, .handle = handle);
}

int claim_registry(int peer, __u64 handle)
{
	return IOCTL(peer, REGISTRY_CLAIM, handle, .handle = handle);
}

__u64 get_registry(int peer)
{
	struct tessera_handle_args args = {};

	must_equal(0, issue(peer, TESSERA_IOC_REGISTRY_GET, &args));
	return args.handle;
}

__u64 give(int from, __u64 handle, int to, __u32 rights)
{
	struct token door = make_token(to, "door");
	struct message message;
	__u64 way_in;

	must_equal(0, claim_registry(to, door.handle));
	way_in = get_registry(from);
	must_equal(0, send_post(from, way_in, ITEMS(GIVE(handle, rights))));
	message = next_closed(to);
	must_equal(door.id, message.header.token);
	must_equal(0, release_handle(from, way_in));
	must_equal(0, drop_record(to, door.handle));
	must_equal(0, release_handle(to, door.handle));
	return message.items[0].handle;
}

int set_limit(int peer, enum tessera_resource resource, __u64 limit)
{
	return IOCTL(peer, QUOTA_SET, quota, .resource = resource, .limit = limit);
}

struct tessera_quota_args get_quota(int peer, enum tessera_resource resource, __u64 handle)
{
	struct tessera_quota_args args = { .resource = resource, .handle = handle };

	must_equal(0, issue(peer, TESSERA_IOC_QUOTA_GET, &args));
	return args;
}
