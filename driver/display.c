// SPDX-License-Identifier: GPL-2.0-only
#include "census.h"
#include "trace.h"

struct tessera_display *tessera_display_find(struct tessera_table *table, u32 number)
{
	lockdep_assert_held(&table->lock);

	return tessera_node_entry(tessera_index_find(&table->displays, number),
				  struct tessera_display, object.node);
}

void tessera_display_remove(struct tessera_table *table, struct tessera_display *display)
{
	struct tessera_entry *entry, *next;

	lockdep_assert_held(&table->lock);

	list_for_each_entry_safe(entry, next, &display->entries, display_link) {
		tessera_entry_unmap(table, entry, true);
		cond_resched();
	}

	trace_tessera_display_remove(table->key->domain, display);
	tessera_index_remove(&table->displays, &display->object.node);
	table->generation++;
	tessera_object_free(&display->object);
}

static int insert(struct tessera_peer *peer, u64 table_handle, struct tessera_display *display)
{
	struct tessera_table *table = tessera_table_lock(peer, table_handle, TESSERA_RIGHT_ATTACH);
	int err = 0;

	if (IS_ERR(table))
		return PTR_ERR(table);

	if (tessera_display_find(table, tessera_display_number(display))) {
		err = -EEXIST;
	} else if (!tessera_table_has_room(table, 1)) {
		err = -EDQUOT;
	} else {
		tessera_index_add(&table->displays, &display->object.node);
		table->generation++;
		trace_tessera_display_add(peer->domain, display);
	}
	mutex_unlock(&table->lock);
	return err;
}

int tessera_ioctl_display_add(struct tessera_request *request, struct tessera_object_args *args)
{
	struct tessera_display *display;
	int err;

	if (args->flags || args->type != TESSERA_OBJECT_DISPLAY || args->id > U32_MAX ||
	    args->display)
		return -EINVAL;

	display = tessera_zalloc(TESSERA_TABLE_OBJECTS, sizeof(*display));
	if (!display)
		return -ENOMEM;
	display->object.node.key = args->id;
	INIT_LIST_HEAD(&display->entries);

	err = tessera_object_init(&display->object, args->data, args->data_size, NULL) ?:
		      insert(request->peer, args->table, display);
	if (err)
		tessera_object_free(&display->object);
	return err;
}
