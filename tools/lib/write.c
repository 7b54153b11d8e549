// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <string.h>

#include "message.h"

/* Appends a tag and room for @size bytes after it. Returns that room, or NULL on error. */
static __always_inline void *append(struct tessera_parcel *parcel, enum tsr_type type,
				    uint32_t value, size_t size)
{
	struct tsr_tag *tag;
	size_t start, end;

	if (unlikely(!parcel || parcel->error))
		return NULL;
	/* Loaded and received bytes can end anywhere. */
	start = tsr_pad(parcel->size);
	end = size > TESSERA_MAX_DATA ? SIZE_MAX : start + sizeof(*tag) + tsr_pad(size);
	if (unlikely(end > parcel->capacity)) {
		tessera_parcel_fail(parcel, tsr_parcel_reserve(parcel, end, 0));
		if (parcel->error)
			return NULL;
	}
	if (unlikely(start != parcel->size))
		memset(parcel->data + parcel->size, 0, start - parcel->size);
	if (size % 8)
		memset(parcel->data + end - 8, 0, 8);
	tag = (struct tsr_tag *)(parcel->data + start);
	*tag = (struct tsr_tag){ .type = type, .value = value };
	parcel->size = end;
	return tag + 1;
}

static void append_tag(struct tessera_parcel *parcel, enum tsr_type type, uint32_t value)
{
	append(parcel, type, value, 0);
}

static __attribute__((noinline)) void append_copy(struct tessera_parcel *parcel, enum tsr_type type,
						  const void *bytes, size_t size)
{
	void *room = append(parcel, type, size, size);

	if (room && size)
		memcpy(room, bytes, size);
}

void tsr_write_interface(struct tessera_parcel *parcel, const char *name)
{
	const size_t length = strlen(name);

	if (length > TESSERA_MAX_NAME)
		tessera_parcel_fail(parcel, -EMSGSIZE);
	append_copy(parcel, TSR_INTERFACE, name, length + 1);
	parcel->start = parcel->size;
	parcel->cursor = parcel->size;
}

void tessera_write_bool(struct tessera_parcel *parcel, bool value)
{
	append_tag(parcel, TSR_BOOL, value);
}

void tessera_write_i32(struct tessera_parcel *parcel, int32_t value)
{
	append_tag(parcel, TSR_I32, value);
}

void tessera_write_u32(struct tessera_parcel *parcel, uint32_t value)
{
	append_tag(parcel, TSR_U32, value);
}

void tessera_write_i64(struct tessera_parcel *parcel, int64_t value)
{
	append_copy(parcel, TSR_I64, &value, sizeof(value));
}

void tessera_write_u64(struct tessera_parcel *parcel, uint64_t value)
{
	append_copy(parcel, TSR_U64, &value, sizeof(value));
}

void tessera_write_double(struct tessera_parcel *parcel, double value)
{
	append_copy(parcel, TSR_DOUBLE, &value, sizeof(value));
}

void tessera_write_count(struct tessera_parcel *parcel, size_t count)
{
	if (count > TESSERA_MAX_DATA / sizeof(struct tsr_tag))
		tessera_parcel_fail(parcel, -EMSGSIZE);
	append_tag(parcel, TSR_COUNT, count);
}

void tessera_write_string(struct tessera_parcel *parcel, const char *string)
{
	if (string)
		append_copy(parcel, TSR_STRING, string, strlen(string) + 1);
	else
		append_tag(parcel, TSR_NULL_STRING, 0);
}

/* If @bytes are the request's last read value, an empty reply can point at it, tag and all. */
static __always_inline bool borrow(struct tessera_parcel *reply, const void *bytes, size_t size)
{
	struct tessera_parcel *request = reply->partner;
	const struct tsr_tag *tag;

	if (!request || reply->size | request->state || size > TESSERA_MAX_DATA)
		return false;
	if (tsr_pad(size) >= request->cursor ||
	    bytes != request->data + request->cursor - tsr_pad(size))
		return false;
	tag = (const struct tsr_tag *)bytes - 1;
	if (tag->type != TSR_BYTES || tag->value != size)
		return false;
	request->state = TSR_PARCEL_LENT;
	reply->state = TSR_PARCEL_BORROWING;
	reply->data = (unsigned char *)tag;
	reply->capacity = 0;
	reply->size = sizeof(*tag) + tsr_pad(size);
	return true;
}

void tessera_write_bytes(struct tessera_parcel *parcel, const void *bytes, size_t size)
{
	if (parcel && !borrow(parcel, bytes, size))
		append_copy(parcel, TSR_BYTES, bytes, size);
}

void *tessera_reserve_bytes(struct tessera_parcel *parcel, size_t size)
{
	return append(parcel, TSR_BYTES, size, size);
}

static void append_item(struct tessera_parcel *parcel, enum tsr_type type,
			const struct tessera_item *item, bool owned)
{
	if (parcel && !tsr_parcel_add_item(parcel, item, owned))
		append_tag(parcel, type, parcel->n_items - 1);
}

static void append_token(struct tessera_parcel *parcel, enum tessera_item_type type,
			 uint64_t handle, uint32_t rights, bool owned)
{
	const struct tessera_item item = { .type = type, .rights = rights, .handle = handle };

	if (parcel && tsr_local_is_proof(parcel->conn, handle))
		tessera_parcel_fail(parcel, -EPERM);
	else if (handle)
		append_item(parcel, TSR_TOKEN, &item, owned);
	else
		append_tag(parcel, TSR_NULL_TOKEN, 0);
}

void tessera_give_token(struct tessera_parcel *parcel, uint64_t handle, uint32_t rights)
{
	append_token(parcel, TESSERA_ITEM_GIVE, handle, rights, false);
}

void tessera_show_token(struct tessera_parcel *parcel, uint64_t handle, uint32_t rights)
{
	append_token(parcel, TESSERA_ITEM_SHOW, handle, rights, false);
}

void tessera_move_token(struct tessera_parcel *parcel, uint64_t handle, uint32_t rights)
{
	append_token(parcel, TESSERA_ITEM_GIVE, handle, rights, true);
}

void tessera_write_fd(struct tessera_parcel *parcel, int fd)
{
	const struct tessera_item item = { .type = TESSERA_ITEM_FD,
					   .fd = parcel ? fcntl(fd, F_DUPFD_CLOEXEC, 3) : -1 };

	if (item.fd < 0)
		tessera_parcel_fail(parcel, -errno);
	else
		append_item(parcel, TSR_FD, &item, true);
}
