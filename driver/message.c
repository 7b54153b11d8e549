// SPDX-License-Identifier: GPL-2.0-only
#include <linux/cred.h>
#include <linux/pid.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>

#include "census.h"
#include "compat.h"
#include "message.h"

static struct kmem_cache *message_cache __ro_after_init;

int __init tessera_messages_init(void)
{
	message_cache = kmem_cache_create_usercopy("tessera_message",
						   sizeof(struct tessera_message), 0,
						   SLAB_ACCOUNT | SLAB_HWCACHE_ALIGN,
						   offsetof(struct tessera_message, inline_data),
						   TESSERA_INLINE_DATA, NULL);
	return message_cache ? 0 : -ENOMEM;
}

void tessera_messages_exit(void)
{
	kmem_cache_destroy(message_cache);
}

static void cache_free(struct tessera_message *message)
{
	if (!message)
		return;
	tessera_census_add(TESSERA_MESSAGES, -1);
	kmem_cache_free(message_cache, message);
}

void tessera_message_free_spare(struct tessera_peer *peer)
{
	cache_free(peer->spare);
}

/*
 * Sets up the part that all kinds have, without data or items. Takes over the
 * caller's reference to @receiver, which is NULL for a reply.
 */
struct tessera_message *tessera_message_new(struct tessera_peer *sender,
					    struct tessera_peer *receiver,
					    enum tessera_message_kind kind,
					    const struct tessera_transfer_args *args)
{
	struct tessera_message *message = xchg(&sender->spare, NULL);

	if (!message) {
		message = kmem_cache_alloc(message_cache, GFP_KERNEL);
		if (!message) {
			tessera_peer_put(receiver);
			return NULL;
		}
		tessera_census_add(TESSERA_MESSAGES, 1);
	}

	refcount_set(&message->ref, 1);
	message->n_fds = 0;
	message->sender = tessera_peer_get(sender);
	message->receiver = receiver;
	message->header = (struct tessera_header){
		.kind = kind,
		.code = args->code,
		.data_size = args->data_size,
		.n_items = args->n_items,
	};
	message->pid = task_pid(current)->level ? get_pid(task_tgid(current)) : NULL;
	message->initial_pid = task_tgid_nr(current);
	current_euid_egid(&message->uid, &message->gid);
	message->data = message->inline_data;
	message->buffer = NULL;
	message->items = NULL;
	return message;
}

/*
 * A reply waits for as long as its caller likes, so the caller's cgroup pays for it,
 * and a cgroup that is full fails the reply rather than making the server wait.
 */
static noinline u8 *alloc_data(const struct tessera_message *message, struct mem_cgroup *payer)
{
	struct mem_cgroup *previous;
	u8 *data;

	if (!payer)
		return kvmalloc(message->header.data_size, GFP_KERNEL_ACCOUNT);

	previous = set_active_memcg(payer);
	data = kvmalloc(message->header.data_size,
			GFP_KERNEL_ACCOUNT | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
	set_active_memcg(previous);
	return data;
}

/* @payer is NULL for the sender. */
int tessera_message_load_data(struct tessera_message *message, u64 address,
			      struct mem_cgroup *payer)
{
	const void __user *user = u64_to_user_ptr(address);
	u32 size = message->header.data_size;
	u8 *data;

	if (likely(size <= sizeof(message->inline_data)))
		return tessera_copy_bounded_from_user(message->inline_data, user, size) ? -EFAULT :
											  0;

	data = alloc_data(message, payer);
	if (!data)
		return -ENOMEM;
	message->data = data;
	return copy_from_user(data, user, size) ? -EFAULT : 0;
}

noinline void tessera_message_free_data(struct tessera_message *message)
{
	if (message->buffer)
		tessera_buffer_put(message->buffer);
	else
		kvfree(message->data);
	message->buffer = NULL;
	message->data = message->inline_data;
}

/* A loop, not recursion: a call holds its parent, and that one its own. */
void tessera_message_free(struct tessera_message *message)
{
	do {
		struct tessera_peer *sender = message->sender;
		struct tessera_message *parent = NULL;

		if (tessera_message_is_call(message))
			parent = message->call.parent;
		tessera_message_empty(message);
		if (message->pid)
			put_pid(message->pid);
		tessera_peer_put(message->receiver);
		cache_free(xchg(&sender->spare, message));
		tessera_peer_put(sender);
		message = parent;
	} while (message && refcount_dec_and_test(&message->ref));
}
