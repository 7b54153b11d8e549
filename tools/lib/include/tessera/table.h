/* SPDX-License-Identifier: MIT */
/*
 * The table says which token may carry which window: displays, on each its entries, and under each
 * entry its windows. The ABI describes the rules. @table is a handle to the token that the table
 * was claimed with, and its notices go to the callback of tessera_on_notice().
 */
#ifndef TESSERA_TABLE_H
#define TESSERA_TABLE_H

#include <tessera/inspect.h>

TESSERA_BEGIN_DECLS

/* Makes a token of this connection the key of the domain's table. It takes an administrator. */
int tessera_table_claim(struct tessera_conn *conn, uint64_t handle);

/* Adds a display, with some bytes to keep for the table's editor. */
int tessera_display_add(struct tessera_conn *conn, uint64_t table, uint32_t display,
			const void *data, size_t size);

/* Moves an entry and its windows to another display. */
int tessera_entry_move(struct tessera_conn *conn, uint64_t table, uint64_t entry, uint32_t display);

/* Removes a display or window, or unmaps an entry; @flags is 0 or TESSERA_REMOVE_WINDOWS. */
int tessera_table_remove(struct tessera_conn *conn, uint64_t table, enum tessera_object_type type,
			 uint64_t id, uint32_t flags);

/* Replaces the bytes that are kept with an object. */
int tessera_table_set_data(struct tessera_conn *conn, uint64_t table, enum tessera_object_type type,
			   uint64_t id, const void *data, size_t size);

/* Registers a token on a display. -EEXIST if it is there already. */
static inline int tessera_entry_add(struct tessera_conn *conn, struct tessera_entry_args *entry)
{
	return tessera_ioctl(conn, TESSERA_IOC_ENTRY_ADD, entry);
}

/* Checks and inserts a window. -EKEYREJECTED if a check failed, which @window then names. */
static inline int tessera_window_add(struct tessera_conn *conn, struct tessera_window_args *window)
{
	return tessera_ioctl(conn, TESSERA_IOC_WINDOW_ADD, window);
}

/* Describes the object that @object selects. Its bytes go to @data, unless that is NULL. */
static inline int tessera_table_get(struct tessera_conn *conn, struct tessera_lookup_args *object,
				    void *data, uint32_t room)
{
	object->data = (uintptr_t)data;
	object->data_size = data ? room : 0;
	return tessera_ioctl(conn, TESSERA_IOC_TABLE_GET, object);
}

/* Lists objects. Set @object's table, type and perhaps handle, and zero the rest at first. */
static inline int tessera_table_next(struct tessera_conn *conn, struct tessera_lookup_args *object,
				     void *data, uint32_t room)
{
	int result;

	object->flags = object->flags ? TESSERA_GET_NEXT : TESSERA_GET_FIRST;
	result = tessera_table_get(conn, object, data, room);
	return tessera_listed(result == -ENODEV ? -ESRCH : result, -ESRCH);
}

TESSERA_END_DECLS

#endif /* TESSERA_TABLE_H */
