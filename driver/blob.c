// SPDX-License-Identifier: GPL-2.0-only
#include <linux/err.h>
#include <linux/uaccess.h>

#include "blob.h"
#include "census.h"

struct tessera_blob *tessera_blob_from_user(u64 address, u32 size, u32 max_size)
{
	struct tessera_blob *blob;

	if (!size)
		return NULL;
	if (size > max_size)
		return ERR_PTR(-EMSGSIZE);

	blob = tessera_zalloc(TESSERA_BLOBS, struct_size(blob, bytes, size));
	if (!blob)
		return ERR_PTR(-ENOMEM);
	refcount_set(&blob->ref, 1);
	blob->size = size;

	if (copy_from_user(blob->bytes, u64_to_user_ptr(address), size)) {
		tessera_blob_put(blob);
		return ERR_PTR(-EFAULT);
	}
	return blob;
}

struct tessera_blob *tessera_blob_get(struct tessera_blob *blob)
{
	if (blob)
		refcount_inc(&blob->ref);
	return blob;
}

void tessera_blob_put(struct tessera_blob *blob)
{
	if (blob && refcount_dec_and_test(&blob->ref))
		tessera_free(TESSERA_BLOBS, blob);
}

/* @size is the room on entry and the blob's size on return. No @address asks for the size. */
int tessera_blob_to_user(const struct tessera_blob *blob, u64 address, u32 *size)
{
	u32 room = *size;

	*size = blob ? blob->size : 0;
	if (!blob || !address)
		return 0;
	if (blob->size > room)
		return -ENOBUFS;
	return copy_to_user(u64_to_user_ptr(address), blob->bytes, blob->size) ? -EFAULT : 0;
}
