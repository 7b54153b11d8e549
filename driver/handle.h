/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A handle is one peer's name for a token, with rights.
 *
 * The handles of a token form a tree by who got which from whom, and revoking
 * cuts off all that hangs below one. A handle that goes leaves its children in
 * its own place, so they stay revocable from above.
 *
 * A proof is not an object of its own: the open message refers to the handle that
 * the sender showed, and the proof's number names the message and the item.
 */
#ifndef _TESSERA_HANDLE_H
#define _TESSERA_HANDLE_H

#include <linux/list.h>
#include <linux/refcount.h>

#include "request.h"

struct tessera_token;

/*
 * A handle's number is its slot in the peer's array, and above that how often the
 * slots had wrapped around. A proof's has the top bit set.
 */
#define TESSERA_PROOF_BIT	BIT_ULL(63)
#define TESSERA_PROOF_ITEM_BITS 8

enum tessera_origin {
	TESSERA_ORIGIN_GIVEN,
	TESSERA_ORIGIN_SHOWN,
	TESSERA_ORIGIN_DERIVED,
	TESSERA_ORIGIN_REGISTRY,
};

struct tessera_handle {
	refcount_t ref; /* the holder or the message in flight, proofs, and ioctls at work */
	u8 rights;
	bool root;

	/* Under the token's lock; the flags, which are set once, can be read without it. */
	bool revoked;
	bool released;
	u32 revoke_reason;
	struct list_head sibling;
	struct list_head children;
	struct tessera_watch *watch;

	struct tessera_token *token;
	u64 holder_id;
	u64 number;
	struct rcu_head rcu;
};

/* A handle or proof that an ioctl has looked up, with the rights that its peer has by it. */
struct tessera_hold {
	struct tessera_handle *handle;
	u32 rights;
	bool proof;
};

static inline u64 tessera_proof_number(u64 message_id, u32 item)
{
	return TESSERA_PROOF_BIT | message_id << TESSERA_PROOF_ITEM_BITS | item;
}

static inline bool tessera_handle_revoked(const struct tessera_handle *handle)
{
	return READ_ONCE(handle->revoked);
}

static inline struct tessera_handle *tessera_handle_get(struct tessera_handle *handle)
{
	refcount_inc(&handle->ref);
	return handle;
}

void tessera_handle_free(struct tessera_handle *handle);

/* May sleep. */
static inline void tessera_handle_put(struct tessera_handle *handle)
{
	if (handle && refcount_dec_and_test(&handle->ref))
		tessera_handle_free(handle);
}

static inline void tessera_hold_put(struct tessera_hold *hold)
{
	tessera_handle_put(hold->handle);
}

int tessera_hold_find(struct tessera_hold *hold, struct tessera_peer *peer, u64 number);
int tessera_hold_get(struct tessera_hold *hold, struct tessera_peer *peer, u64 number, u32 rights);
int tessera_hold_narrow(const struct tessera_hold *hold, u32 *rights);

struct tessera_handle *tessera_handle_new_root(struct tessera_token *token);
struct tessera_handle *tessera_handle_new_child(struct tessera_handle *source,
						const struct tessera_peer *holder, u32 rights);
void tessera_handle_hand_out(struct tessera_handle *handle);
void tessera_handle_note_gift(struct tessera_handle *handle);
u32 tessera_handle_state(const struct tessera_handle *handle, const struct tessera_peer *holder,
			 bool proof);

int tessera_handle_reserve(struct tessera_peer *peer, struct tessera_handle *handle, bool limited);
void tessera_handle_unreserve(struct tessera_peer *peer, struct tessera_handle *handle);
void tessera_handle_publish(struct tessera_peer *peer, struct tessera_handle *handle);
struct tessera_handle *tessera_handle_next(struct tessera_peer *peer, u64 after);
int tessera_handle_issue(struct tessera_request *request, struct tessera_handle *source, u32 rights,
			 enum tessera_origin origin, size_t answer_offset);
int tessera_handle_release(struct tessera_peer *peer, struct tessera_handle *handle);

int tessera_ioctl_handle_derive(struct tessera_request *request, struct tessera_derive_args *args);
int tessera_ioctl_handle_release(struct tessera_request *request, struct tessera_handle_args *args);
int tessera_ioctl_handle_revoke(struct tessera_request *request, struct tessera_handle_args *args);

#endif /* _TESSERA_HANDLE_H */
