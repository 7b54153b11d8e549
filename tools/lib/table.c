// SPDX-License-Identifier: MIT
#include "base.h"

int tessera_table_claim(struct tessera_conn *conn, uint64_t handle)
{
	struct tessera_handle_args args = { .handle = handle };

	return tessera_ioctl(conn, TESSERA_IOC_TABLE_CLAIM, &args);
}

static int store(struct tessera_conn *conn, unsigned long request, uint64_t table,
		 enum tessera_object_type type, uint64_t id, const void *data, size_t size)
{
	struct tessera_object_args args = { .type = type,
					    .table = table,
					    .id = id,
					    .data = (uintptr_t)data,
					    .data_size = tsr_size32(size) };

	return tessera_ioctl(conn, request, &args);
}

int tessera_display_add(struct tessera_conn *conn, uint64_t table, uint32_t display,
			const void *data, size_t size)
{
	return store(conn, TESSERA_IOC_DISPLAY_ADD, table, TESSERA_OBJECT_DISPLAY, display, data,
		     size);
}

int tessera_table_set_data(struct tessera_conn *conn, uint64_t table, enum tessera_object_type type,
			   uint64_t id, const void *data, size_t size)
{
	return store(conn, TESSERA_IOC_TABLE_SET_DATA, table, type, id, data, size);
}

int tessera_entry_move(struct tessera_conn *conn, uint64_t table, uint64_t entry, uint32_t display)
{
	struct tessera_object_args args = { .type = TESSERA_OBJECT_ENTRY,
					    .table = table,
					    .id = entry,
					    .display = display };

	return tessera_ioctl(conn, TESSERA_IOC_ENTRY_MOVE, &args);
}

int tessera_table_remove(struct tessera_conn *conn, uint64_t table, enum tessera_object_type type,
			 uint64_t id, uint32_t flags)
{
	struct tessera_object_args args = { .flags = flags,
					    .type = type,
					    .table = table,
					    .id = id };

	return tessera_ioctl(conn, TESSERA_IOC_TABLE_REMOVE, &args);
}
