// SPDX-License-Identifier: MIT
#include "table.h"

#include "must.h"

struct table claim_table(int peer)
{
	struct table table = { .peer = peer, .handle = make_token(peer, "table").handle };

	must_equal(0, IOCTL(peer, TABLE_CLAIM, handle, .handle = table.handle));
	return table;
}

int add_display(struct table table, __u32 display)
{
	return IOCTL(table.peer, DISPLAY_ADD, object, .table = table.handle,
		     .type = TESSERA_OBJECT_DISPLAY, .id = display);
}

int try_entry(struct table table, __u32 display, __u64 handle, __u32 flags)
{
	return IOCTL(table.peer, ENTRY_ADD, entry, .table = table.handle, .display = display,
		     .handle = handle, .flags = flags);
}

__u64 add_entry(struct table table, __u32 display, __u64 handle, __u32 flags, __u32 type)
{
	struct tessera_entry_args args = {
		.flags = flags,
		.type = type,
		.table = table.handle,
		.handle = handle,
		.display = display,
	};

	must_equal(0, issue(table.peer, TESSERA_IOC_ENTRY_ADD, &args));
	return args.entry;
}

int move_entry(struct table table, __u64 entry, __u32 display)
{
	return IOCTL(table.peer, ENTRY_MOVE, object, .table = table.handle,
		     .type = TESSERA_OBJECT_ENTRY, .id = entry, .display = display);
}

int remove_object(struct table table, enum tessera_object_type type, __u64 id, __u32 flags)
{
	return IOCTL(table.peer, TABLE_REMOVE, object, .table = table.handle, .type = type,
		     .id = id, .flags = flags);
}

struct tessera_window_args ask_window(struct table table, struct tessera_window_args args)
{
	int result;

	args.table = table.handle;
	result = issue(table.peer, TESSERA_IOC_WINDOW_ADD, &args);
	must_equal(args.refusal ? -EKEYREJECTED : 0, result);
	return args;
}

int find_object(struct table table, enum tessera_object_type type, __u64 id)
{
	return IOCTL(table.peer, TABLE_GET, lookup, .table = table.handle, .type = type, .id = id);
}

struct tessera_lookup_args get_object(struct table table, enum tessera_object_type type, __u64 id)
{
	struct tessera_lookup_args args = { .table = table.handle, .type = type, .id = id };

	must_equal(0, issue(table.peer, TESSERA_IOC_TABLE_GET, &args));
	return args;
}

bool next_object(struct table table, struct tessera_lookup_args *cursor)
{
	int result;

	cursor->table = table.handle;
	cursor->flags = cursor->flags ? TESSERA_GET_NEXT : TESSERA_GET_FIRST;
	cursor->data_size = cursor->data ? TESSERA_MAX_TABLE_DATA : 0;
	result = issue(table.peer, TESSERA_IOC_TABLE_GET, cursor);
	if (result)
		must_equal(cursor->type == TESSERA_OBJECT_DISPLAY ? -ENODEV : -ESRCH, result);
	return !result;
}

unsigned int count_objects(struct table table, enum tessera_object_type type, __u64 handle)
{
	struct tessera_lookup_args cursor = { .type = type, .handle = handle };
	unsigned int count = 0;

	while (next_object(table, &cursor))
		count++;
	return count;
}
