// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <string.h>

#include "failure.h"
#include "parcel.h"

static const char *const type_names[] = {
	[0] = "a value of no known type",
	[TSR_INTERFACE] = "an interface's name",
	[TSR_BOOL] = "a bool",
	[TSR_I32] = "an i32",
	[TSR_U32] = "a u32",
	[TSR_I64] = "an i64",
	[TSR_U64] = "a u64",
	[TSR_DOUBLE] = "a double",
	[TSR_COUNT] = "a count",
	[TSR_STRING] = "a string",
	[TSR_NULL_STRING] = "a null string",
	[TSR_BYTES] = "bytes",
	[TSR_TOKEN] = "a token",
	[TSR_NULL_TOKEN] = "a null token",
	[TSR_FD] = "a descriptor",
};

static tsr_cold void complain(struct tessera_parcel *parcel, int error, const char *expected,
			      const char *found)
{
	parcel->error = error;
	parcel->expected = expected;
	parcel->found = found;
}

static tsr_cold void malformed(struct tessera_parcel *parcel, enum tsr_type type)
{
	complain(parcel, -EBADMSG, type_names[type], "a malformed value");
}

static uint32_t bytes_left(const struct tessera_parcel *parcel)
{
	return parcel->size - parcel->cursor;
}

static const struct tsr_tag *peek(const struct tessera_parcel *parcel)
{
	if (unlikely(bytes_left(parcel) < sizeof(struct tsr_tag)))
		return NULL;
	return (const struct tsr_tag *)(parcel->data + parcel->cursor);
}

static tsr_cold void mismatch(struct tessera_parcel *parcel, const char *expected)
{
	const struct tsr_tag *tag = peek(parcel);
	const char *found = bytes_left(parcel) ? "stray bytes" : "the end";

	if (tag)
		found = type_names[tag->type < ARRAY_SIZE(type_names) ? tag->type : 0];
	complain(parcel, -EBADMSG, expected, found);
}

static __always_inline const struct tsr_tag *next_tag(struct tessera_parcel *parcel,
						      enum tsr_type type)
{
	const struct tsr_tag *tag;

	if (unlikely(!parcel || parcel->error))
		return NULL;
	tag = peek(parcel);
	if (unlikely(!tag || tag->type != type)) {
		mismatch(parcel, type_names[type]);
		return NULL;
	}
	parcel->cursor += sizeof(*tag);
	return tag;
}

/* Steps over the next value if it is of @type, which has no contents. */
static bool skip(struct tessera_parcel *parcel, enum tsr_type type)
{
	const struct tsr_tag *tag = parcel && !parcel->error ? peek(parcel) : NULL;

	return tag && tag->type == type && next_tag(parcel, type);
}

static uint32_t next_small(struct tessera_parcel *parcel, enum tsr_type type)
{
	const struct tsr_tag *tag = next_tag(parcel, type);

	return tag ? tag->value : 0;
}

static tsr_cold void refuse_sized(struct tessera_parcel *parcel, enum tsr_type type)
{
	if (next_tag(parcel, type))
		malformed(parcel, type);
}

/* The next value's tag, which its bytes follow. */
static __always_inline const struct tsr_tag *next_sized(struct tessera_parcel *parcel,
							enum tsr_type type)
{
	if (likely(parcel && !parcel->error)) {
		const struct tsr_tag *tag = (const struct tsr_tag *)(parcel->data + parcel->cursor);
		uint64_t end = (uint64_t)parcel->cursor + sizeof(*tag);

		if (likely(end <= parcel->size && tag->type == type)) {
			end = (end + tag->value + 7) & ~UINT64_C(7);
			if (likely(end <= parcel->size)) {
				parcel->cursor = end;
				return tag;
			}
		}
	}
	refuse_sized(parcel, type);
	return NULL;
}

static uint64_t next_wide(struct tessera_parcel *parcel, enum tsr_type type)
{
	const struct tsr_tag *tag = next_sized(parcel, type);
	uint64_t value = 0;

	if (tag && tag->value == sizeof(value))
		memcpy(&value, tag + 1, sizeof(value));
	else if (tag)
		malformed(parcel, type);
	return value;
}

static const char *next_text(struct tessera_parcel *parcel, enum tsr_type type)
{
	const struct tsr_tag *tag = next_sized(parcel, type);

	if (!tag)
		return "";
	if (strnlen((const char *)(tag + 1), tag->value) + 1 == tag->value)
		return (const char *)(tag + 1);
	malformed(parcel, type);
	return "";
}

/* Each item is read once, so no two values can name the same handle or descriptor. */
static const struct tessera_item *next_item(struct tessera_parcel *parcel, enum tsr_type type)
{
	const struct tsr_tag *tag = next_tag(parcel, type);

	if (!tag)
		return NULL;
	if (tag->value == parcel->item_cursor && tag->value < parcel->n_items &&
	    (parcel->items[tag->value].type == TESSERA_ITEM_FD) == (type == TSR_FD))
		return &parcel->items[parcel->item_cursor++];
	malformed(parcel, type);
	return NULL;
}

const char *tsr_read_interface(struct tessera_parcel *parcel)
{
	return next_text(parcel, TSR_INTERFACE);
}

bool tessera_read_bool(struct tessera_parcel *parcel)
{
	const uint32_t value = next_small(parcel, TSR_BOOL);

	if (value > 1)
		malformed(parcel, TSR_BOOL);
	return value == 1;
}

int32_t tessera_read_i32(struct tessera_parcel *parcel)
{
	return (int32_t)next_small(parcel, TSR_I32);
}

uint32_t tessera_read_u32(struct tessera_parcel *parcel)
{
	return next_small(parcel, TSR_U32);
}

int64_t tessera_read_i64(struct tessera_parcel *parcel)
{
	return (int64_t)next_wide(parcel, TSR_I64);
}

uint64_t tessera_read_u64(struct tessera_parcel *parcel)
{
	return next_wide(parcel, TSR_U64);
}

double tessera_read_double(struct tessera_parcel *parcel)
{
	const uint64_t bits = next_wide(parcel, TSR_DOUBLE);
	double value;

	memcpy(&value, &bits, sizeof(value));
	return value;
}

size_t tessera_read_count(struct tessera_parcel *parcel)
{
	const uint32_t count = next_small(parcel, TSR_COUNT);

	if (!count || count <= bytes_left(parcel) / sizeof(struct tsr_tag))
		return count;
	complain(parcel, -EBADMSG, type_names[TSR_COUNT], "a larger one than there are values");
	return 0;
}

const char *tessera_read_string(struct tessera_parcel *parcel)
{
	return next_text(parcel, TSR_STRING);
}

const char *tessera_read_optional_string(struct tessera_parcel *parcel)
{
	return skip(parcel, TSR_NULL_STRING) ? NULL : next_text(parcel, TSR_STRING);
}

const void *tessera_read_bytes(struct tessera_parcel *parcel, size_t *size)
{
	static const struct tsr_tag _Alignas(8) nothing[2];
	const struct tsr_tag *tag = next_sized(parcel, TSR_BYTES) ?: nothing;

	*size = tag->value;
	return tag + 1;
}

struct tessera_ref tessera_read_token(struct tessera_parcel *parcel)
{
	const struct tessera_item *item;

	item = skip(parcel, TSR_NULL_TOKEN) ? NULL : next_item(parcel, TSR_TOKEN);
	if (!item)
		return (struct tessera_ref){};
	return (struct tessera_ref){ item->handle, item->token, item->rights, item->state };
}

int tessera_keep_token(struct tessera_parcel *parcel, uint64_t handle)
{
	if (!handle)
		return 0;
	for (uint32_t i = parcel ? parcel->item_cursor : 0; i--;) {
		if (parcel->items[i].handle != handle)
			continue;
		if (parcel->items[i].type != TESSERA_ITEM_GIVE)
			return tsr_fail_because(-EPERM,
						"the token was shown, so it cannot be kept");
		tsr_parcel_disown(parcel, i);
		return 0;
	}
	return tsr_fail_because(-ENOENT, "no such handle was read from this parcel");
}

struct tessera_ref tessera_take_token(struct tessera_parcel *parcel)
{
	const struct tessera_ref token = tessera_read_token(parcel);

	if (!tessera_keep_token(parcel, token.handle))
		return token;
	complain(parcel, -EPERM, "a token to keep", "one that was only shown");
	return (struct tessera_ref){};
}

int tessera_read_fd(struct tessera_parcel *parcel)
{
	const struct tessera_item *item = next_item(parcel, TSR_FD);

	if (!item)
		return -1;
	if (item->fd >= 0)
		return item->fd;
	complain(parcel, item->fd, type_names[TSR_FD],
		 "one that RLIMIT_NOFILE or a security module kept out");
	return -1;
}

int tessera_take_fd(struct tessera_parcel *parcel)
{
	int fd = tessera_read_fd(parcel);

	if (fd < 0 || tsr_parcel_disown(parcel, parcel->item_cursor - 1))
		return fd;
	/* A made-up message owns none of its descriptors. */
	fd = fcntl(fd, F_DUPFD_CLOEXEC, 3);
	if (fd < 0)
		tessera_parcel_fail(parcel, -errno);
	return fd;
}

bool tessera_read_more(const struct tessera_parcel *parcel)
{
	return parcel && !parcel->error && bytes_left(parcel);
}

int tessera_read_end(struct tessera_parcel *parcel)
{
	if (likely(parcel && !parcel->error)) {
		if (likely(!bytes_left(parcel)))
			return 0;
		mismatch(parcel, "the end");
	}
	return tessera_parcel_error(parcel);
}
