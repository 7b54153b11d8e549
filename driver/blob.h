/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A blob holds the bytes that a program keeps in a record or a table object. It
 * never changes, so a reader takes a reference under the keeper's lock and copies
 * after unlocking. NULL is the empty blob.
 */
#ifndef _TESSERA_BLOB_H
#define _TESSERA_BLOB_H

#include <linux/refcount.h>

struct tessera_blob {
	refcount_t ref;
	u32 size;
	u8 bytes[];
};

struct tessera_blob *tessera_blob_from_user(u64 address, u32 size, u32 max_size);
struct tessera_blob *tessera_blob_get(struct tessera_blob *blob);
void tessera_blob_put(struct tessera_blob *blob);
int tessera_blob_to_user(const struct tessera_blob *blob, u64 address, u32 *size);

#endif /* _TESSERA_BLOB_H */
