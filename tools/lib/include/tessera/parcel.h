/* SPDX-License-Identifier: MIT */
/*
 * A parcel is a sequence of typed values. They are read in the order in which they were written,
 * and the reader checks each type and length, so a parcel from a stranger is safe to read.
 *
 * Errors are sticky. After the first, writes do nothing, reads give zero, "" or -1, and the parcel
 * cannot be sent. So write or read all the values, and check once:
 *
 *	const char *title = tessera_read_string(request);
 *	struct tessera_ref window = tessera_read_token(request);
 *
 *	if (tessera_read_end(request))
 *		return -EBADMSG;
 *
 * What is read belongs to the parcel and lasts until that is cleared, written to, received into or
 * freed. Handles and descriptors that nobody took are released then.
 */
#ifndef TESSERA_PARCEL_H
#define TESSERA_PARCEL_H

#include <tessera/types.h>

TESSERA_BEGIN_DECLS

/*
 * A request names its @interface; any other parcel passes NULL. One without a @conn can be written
 * and read but not sent. Returns NULL if memory is short, which the other functions take for a
 * parcel with the error -ENOMEM.
 */
struct tessera_parcel *tessera_parcel_new(struct tessera_conn *conn,
					  const struct tessera_interface *interface);
void tessera_parcel_free(struct tessera_parcel *parcel);

/* For __attribute__((cleanup(tessera_parcel_freep))). */
static inline void tessera_parcel_freep(struct tessera_parcel **parcel)
{
	tessera_parcel_free(*parcel);
}

/* Forgets the values and the error, and keeps the interface and the memory. */
void tessera_parcel_clear(struct tessera_parcel *parcel);

/* The first error, or 0. A value of the wrong type, or none where one is read, is -EBADMSG. */
int tessera_parcel_error(const struct tessera_parcel *parcel);

/* Sets the error unless there is one, for a reader that finds a value out of range. */
void tessera_parcel_fail(struct tessera_parcel *parcel, int error);

/* Lets the replies that are received into @reply carry descriptors. */
void tessera_parcel_accept_fds(struct tessera_parcel *reply);

/* The encoded values, and back: for keeping plain values in a record, and for fuzzing. */
const void *tessera_parcel_data(const struct tessera_parcel *parcel, size_t *size);
int tessera_parcel_load(struct tessera_parcel *parcel, const void *data, size_t size);

/* Each appends one value. */
void tessera_write_bool(struct tessera_parcel *parcel, bool value);
void tessera_write_i32(struct tessera_parcel *parcel, int32_t value);
void tessera_write_u32(struct tessera_parcel *parcel, uint32_t value);
void tessera_write_i64(struct tessera_parcel *parcel, int64_t value);
void tessera_write_u64(struct tessera_parcel *parcel, uint64_t value);
void tessera_write_double(struct tessera_parcel *parcel, double value);

/* The length of a list whose elements follow. The reader refuses one that cannot be true. */
void tessera_write_count(struct tessera_parcel *parcel, size_t count);

/* NULL is a value of its own, which only tessera_read_optional_string() accepts. */
void tessera_write_string(struct tessera_parcel *parcel, const char *string);

/* A reply that is only the bytes which its handler has just read from the request needs no copy. */
void tessera_write_bytes(struct tessera_parcel *parcel, const void *bytes, size_t size);

/* Writes @size bytes for the caller to fill in before its next write. NULL on error. */
void *tessera_reserve_bytes(struct tessera_parcel *parcel, size_t size);

/*
 * Write a token with some of the handle's @rights, or TESSERA_RIGHTS_SAME; a @handle of zero is
 * the null token. To give is to let the receiver keep it, and to show is to prove it until the
 * reply. The handle must last until the parcel is sent. To move is to give, and to leave the
 * release of @handle to the parcel, even after an error.
 */
void tessera_give_token(struct tessera_parcel *parcel, uint64_t handle, uint32_t rights);
void tessera_show_token(struct tessera_parcel *parcel, uint64_t handle, uint32_t rights);
void tessera_move_token(struct tessera_parcel *parcel, uint64_t handle, uint32_t rights);

/* Writes a duplicate of @fd, which stays the caller's. */
void tessera_write_fd(struct tessera_parcel *parcel, int fd);

/* Each gives the next value, which must have been written as that type. */
bool tessera_read_bool(struct tessera_parcel *parcel);
int32_t tessera_read_i32(struct tessera_parcel *parcel);
uint32_t tessera_read_u32(struct tessera_parcel *parcel);
int64_t tessera_read_i64(struct tessera_parcel *parcel);
uint64_t tessera_read_u64(struct tessera_parcel *parcel);
double tessera_read_double(struct tessera_parcel *parcel);
size_t tessera_read_count(struct tessera_parcel *parcel);
const char *tessera_read_string(struct tessera_parcel *parcel);
const char *tessera_read_optional_string(struct tessera_parcel *parcel);

/* The bytes are aligned to 8, and never NULL. */
const void *tessera_read_bytes(struct tessera_parcel *parcel, size_t *size);

/* Reads a given, shown or null token. A shown one has TESSERA_STATE_PROOF. */
struct tessera_ref tessera_read_token(struct tessera_parcel *parcel);

/* Makes a @handle that was read the caller's to release. -EPERM if it was only shown. */
int tessera_keep_token(struct tessera_parcel *parcel, uint64_t handle);

/* Reads and keeps in one step. */
struct tessera_ref tessera_take_token(struct tessera_parcel *parcel);

/* A descriptor that is read stays the parcel's; one that is taken is the caller's to close. */
int tessera_read_fd(struct tessera_parcel *parcel);
int tessera_take_fd(struct tessera_parcel *parcel);

/* Whether values are left, for a method that has gained arguments. False after an error. */
bool tessera_read_more(const struct tessera_parcel *parcel);

/* Ends the reading: returns the first error, -EBADMSG if values are left, or 0. */
int tessera_read_end(struct tessera_parcel *parcel);

TESSERA_END_DECLS

#endif /* TESSERA_PARCEL_H */
