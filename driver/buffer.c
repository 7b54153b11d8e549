// SPDX-License-Identifier: GPL-2.0-only
#include <linux/capability.h>
#include <linux/cred.h>
#include <linux/mm.h>
#include <linux/sched/user.h>
#include <linux/slab.h>
#include <linux/user_namespace.h>
#include <linux/vmalloc.h>

#include "buffer.h"
#include "census.h"
#include "domain.h"
#include "peer.h"

static unsigned long n_pages(const struct tessera_buffer *buffer)
{
	return buffer->size >> PAGE_SHIFT;
}

static int charge(struct tessera_buffer *buffer)
{
	unsigned long limit = rlimit(RLIMIT_MEMLOCK) >> PAGE_SHIFT;
	atomic_long_t *locked = &current_user()->locked_vm;
	long old = atomic_long_read(locked);

	if (ns_capable_noaudit(&init_user_ns, CAP_IPC_LOCK))
		return 0;

	do {
		if (old + n_pages(buffer) > limit)
			return -EPERM;
	} while (!atomic_long_try_cmpxchg(locked, &old, old + n_pages(buffer)));
	buffer->payer = get_current_cred();
	return 0;
}

void tessera_buffer_free(struct tessera_buffer *buffer)
{
	vunmap(buffer->mapping);
	unpin_user_pages_dirty_lock(buffer->pages, buffer->n_pinned, buffer->mapping);
	kvfree(buffer->pages);
	if (buffer->payer) {
		atomic_long_sub(n_pages(buffer), &buffer->payer->user->locked_vm);
		put_cred(buffer->payer);
	}
	tessera_free(TESSERA_BUFFERS, buffer);
}

static int pin_and_map(struct tessera_buffer *buffer)
{
	int pinned;

	buffer->pages = kvmalloc_array(n_pages(buffer), sizeof(*buffer->pages), GFP_KERNEL_ACCOUNT);
	if (!buffer->pages)
		return -ENOMEM;

	pinned = pin_user_pages_fast(buffer->address, n_pages(buffer), FOLL_WRITE | FOLL_LONGTERM,
				     buffer->pages);
	buffer->n_pinned = max(pinned, 0);
	if (pinned != n_pages(buffer))
		return pinned == -ENOMEM ? -ENOMEM : -EFAULT;

	buffer->mapping = vmap(buffer->pages, pinned, VM_MAP, PAGE_KERNEL);
	return buffer->mapping ? 0 : -ENOMEM;
}

static struct tessera_buffer *find(struct tessera_peer *peer, u32 id)
{
	tessera_peer_assert_locked(peer);

	return tessera_node_entry(tessera_index_find(&peer->buffers, id), struct tessera_buffer,
				  node);
}

static int try_publish(struct tessera_request *request, struct tessera_buffer_args args,
		       struct tessera_buffer *buffer)
{
	struct tessera_peer *peer = request->peer;
	int err = -EDQUOT;

	tessera_peer_lock(peer);
	if (peer->buffers.count < tessera_limit(peer->domain, TESSERA_RES_BUFFERS)) {
		do {
			args.buffer = ++peer->last_buffer_id;
		} while (!args.buffer || find(peer, args.buffer));
		err = tessera_request_store_locked(request, &args, sizeof(args));
	}
	if (!err) {
		buffer->node.key = args.buffer;
		tessera_index_add(&peer->buffers, &buffer->node);
		peer->pinned_bytes += buffer->size;
	}
	tessera_peer_unlock(peer);
	return err;
}

int tessera_ioctl_buffer_register(struct tessera_request *request, struct tessera_buffer_args *args)
{
	struct tessera_buffer *buffer;
	int err;

	if (args->flags || !args->size || !IS_ALIGNED(args->address | args->size, PAGE_SIZE))
		return -EINVAL;
	if (args->size > TESSERA_MAX_BUFFER)
		return -EMSGSIZE;
	if (args->address > ULONG_MAX - args->size)
		return -EFAULT;

	buffer = tessera_zalloc(TESSERA_BUFFERS, sizeof(*buffer));
	if (!buffer)
		return -ENOMEM;
	refcount_set(&buffer->ref, 1);
	buffer->address = args->address;
	buffer->size = args->size;

	err = charge(buffer) ?: pin_and_map(buffer);
	if (!err) {
		do {
			err = try_publish(request, *args, buffer);
		} while (err == -EFAULT && tessera_request_fault_in(request, args, sizeof(*args)));
	}
	if (err)
		tessera_buffer_put(buffer);
	return err;
}

/* Unregisters buffer @id, or any one if it is zero. Returns false if there is none. */
static bool unregister(struct tessera_peer *peer, u32 id)
{
	struct tessera_buffer *buffer;

	tessera_peer_lock(peer);
	buffer = id ? find(peer, id) :
		      tessera_node_entry(tessera_index_first(&peer->buffers), typeof(*buffer),
					 node);
	if (buffer) {
		tessera_index_remove(&peer->buffers, &buffer->node);
		peer->pinned_bytes -= buffer->size;
	}
	tessera_peer_unlock(peer);
	if (!buffer)
		return false;

	tessera_buffer_put(buffer);
	return true;
}

void tessera_buffers_unregister_all(struct tessera_peer *peer)
{
	while (unregister(peer, 0))
		cond_resched();
}

int tessera_ioctl_buffer_unregister(struct tessera_request *request,
				    struct tessera_buffer_args *args)
{
	if (args->flags || args->address || args->size)
		return -EINVAL;
	return args->buffer && unregister(request->peer, args->buffer) ? 0 : -ENXIO;
}

int tessera_span_get(struct tessera_span *span, struct tessera_peer *peer, u32 id, u64 address,
		     u32 size)
{
	struct tessera_buffer *buffer;
	int err = -ENXIO;

	tessera_peer_lock(peer);
	buffer = find(peer, id);
	if (buffer && size <= buffer->size && address - buffer->address <= buffer->size - size) {
		refcount_inc(&buffer->ref);
		span->buffer = buffer;
		span->start = buffer->mapping + (address - buffer->address);
		err = 0;
	}
	tessera_peer_unlock(peer);
	return err;
}
