/* SPDX-License-Identifier: MIT */
/*
 * Peers, records and handles at the raw ioctl, with no library in between.
 *
 * Here and in the headers beside this one, a function that returns int hands on the ioctl's
 * result or -errno, for the test to judge. All others, and open_peer(), succeed or die.
 */
#ifndef SELFTESTS_PEER_H
#define SELFTESTS_PEER_H

#include <linux/tessera.h>
#include <stdint.h>

#define address_of(pointer) ((__u64)(uintptr_t)(pointer))

#define NO_SUCH_ID 0x7fffdead0000beefULL

int issue(int peer, unsigned long command, void *args);

/* IOCTL(peer, RECORD_DROP, handle, .handle = 1): @type is the middle of the struct's name. */
#define IOCTL(peer, command, type, ...) \
	issue(peer, TESSERA_IOC_##command, &(struct tessera_##type##_args){ __VA_ARGS__ })

struct token {
	__u64 handle; /* the root handle */
	__u64 id;
};

int open_peer(void);
__u64 peer_id(int peer);
struct tessera_peer_args peer_state(int peer);
int reset_peer(int peer);
/* What poll() reports at once. */
short poll_events(int peer);

struct token make_token(int peer, const char *name);
struct token make_token_with(int peer, const char *name, __u32 flags, __u64 cookie);
int drop_record(int peer, __u64 handle);
int resolve_record(int peer, __u64 handle);

struct tessera_describe_args describe(int peer, __u64 handle);
__u64 derive(int peer, __u64 handle, __u32 rights);
int release_handle(int peer, __u64 handle);
int revoke_handle(int peer, __u64 handle);
int watch_handle(int peer, __u64 handle, __u64 cookie);
int look_at_handle(int peer, __u64 handle);

int claim_registry(int peer, __u64 handle);
__u64 get_registry(int peer);
/*
 * Gives a token to another peer, and returns that peer's handle. The two meet through the
 * registry, which must be free, and nothing may be queued for @to.
 */
__u64 give(int from, __u64 handle, int to, __u32 rights);

int set_limit(int peer, enum tessera_resource resource, __u64 limit);
struct tessera_quota_args get_quota(int peer, enum tessera_resource resource, __u64 handle);

#endif
