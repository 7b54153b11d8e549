// SPDX-License-Identifier: GPL-2.0-only
#include "census.h"
#include "notice.h"
#include "trace.h"

#define ENTRY_FLAGS (TESSERA_ENTRY_ACTIVITY | TESSERA_ENTRY_PERSIST | TESSERA_ENTRY_NOTIFY)

static bool is_mapped(const struct tessera_entry *entry)
{
	return !(entry->flags & TESSERA_ENTRY_UNMAPPED);
}

/* The entry that @token is the key of on @display, or with NULL the oldest on any. */
struct tessera_entry *tessera_entry_find(const struct tessera_token *token,
					 const struct tessera_display *display)
{
	struct tessera_entry *entry, *found = NULL;

	lockdep_assert_held(&token->domain->table.lock);

	hlist_for_each_entry(entry, &token->entries, token_link) {
		if (is_mapped(entry) && (!display || entry->display == display))
			found = entry;
	}
	return found;
}

static bool is_mapped_activity(const struct tessera_token *token)
{
	struct tessera_entry *entry;

	hlist_for_each_entry(entry, &token->entries, token_link) {
		if (is_mapped(entry) && entry->flags & TESSERA_ENTRY_ACTIVITY)
			return true;
	}
	return false;
}

struct tessera_entry *tessera_entry_new(u32 type, u32 flags, u64 data, u32 data_size,
					struct tessera_peer *peer)
{
	struct tessera_entry *entry = tessera_zalloc(TESSERA_TABLE_OBJECTS, sizeof(*entry));
	int err;

	if (!entry)
		return ERR_PTR(-ENOMEM);
	entry->type = type;
	entry->flags = flags;
	INIT_LIST_HEAD(&entry->windows);

	err = tessera_object_init(&entry->object, data, data_size,
				  flags & TESSERA_ENTRY_NOTIFY ? peer : NULL);
	if (!err)
		return entry;
	tessera_object_free(&entry->object);
	return ERR_PTR(err);
}

static void notify_unmapped(struct tessera_entry *entry)
{
	tessera_notice_post_last(entry->object.notice, &(struct tessera_news){
							       .kind = TESSERA_MSG_ENTRY_UNMAPPED,
							       .id = entry->object.node.key,
							       .token = entry->token->id,
						       });
	entry->object.notice = NULL;
}

/* The entry gets the table's next id. @token is enlisted. */
void tessera_entry_insert(struct tessera_table *table, struct tessera_entry *entry,
			  struct tessera_token *token, struct tessera_display *display)
{
	lockdep_assert_held(&table->lock);

	entry->object.node.key = ++table->last_id;
	tessera_index_add(&table->entries, &entry->object.node);
	entry->display = display;
	list_add_tail(&entry->display_link, &display->entries);
	entry->token = tessera_token_get(token);
	hlist_add_head(&entry->token_link, &token->entries);
	table->generation++;
	trace_tessera_entry_add(entry);
	if (!is_mapped(entry))
		notify_unmapped(entry);
}

/* Frees the entry if that leaves it without windows. */
void tessera_entry_unmap(struct tessera_table *table, struct tessera_entry *entry,
			 bool with_windows)
{
	struct tessera_window *window, *next;

	lockdep_assert_held(&table->lock);

	if (with_windows) {
		list_for_each_entry_safe(window, next, &entry->windows, sibling)
			tessera_window_destroy(table, window);
	}
	if (is_mapped(entry)) {
		entry->flags |= TESSERA_ENTRY_UNMAPPED;
		table->generation++;
		trace_tessera_entry_unmap(entry);
		notify_unmapped(entry);
	}
	if (!list_empty(&entry->windows))
		return;

	trace_tessera_entry_remove(entry);
	tessera_index_remove(&table->entries, &entry->object.node);
	list_del(&entry->display_link);
	hlist_del(&entry->token_link);
	tessera_token_put(entry->token);
	tessera_object_free(&entry->object);
}

void tessera_entry_lost_window(struct tessera_table *table, struct tessera_entry *entry)
{
	bool persists = is_mapped(entry) && entry->flags & TESSERA_ENTRY_PERSIST;

	if (list_empty(&entry->windows) && !persists)
		tessera_entry_unmap(table, entry, false);
}

static int try_add(struct tessera_request *request, struct tessera_entry_args args,
		   struct tessera_entry *entry, struct tessera_token *token)
{
	struct tessera_display *display;
	struct tessera_table *table;
	int err;

	table = tessera_table_lock(request->peer, args.table, TESSERA_RIGHT_ATTACH);
	if (IS_ERR(table))
		return PTR_ERR(table);

	display = tessera_display_find(table, args.display);
	args.entry = table->last_id + 1;
	if (!tessera_token_enlist(token))
		err = -EOWNERDEAD;
	else if (!display)
		err = -ENODEV;
	else if (tessera_entry_find(token, display) ||
		 (args.flags & TESSERA_ENTRY_ACTIVITY && is_mapped_activity(token)))
		err = -EEXIST;
	else if (!tessera_table_has_room(table, 1))
		err = -EDQUOT;
	else
		err = tessera_request_store_locked(request, &args, sizeof(args));
	if (!err)
		tessera_entry_insert(table, entry, token, display);

	mutex_unlock(&table->lock);
	return err;
}

int tessera_ioctl_entry_add(struct tessera_request *request, struct tessera_entry_args *args)
{
	struct tessera_entry *entry;
	struct tessera_hold hold;
	int err;

	if (args->flags & ~ENTRY_FLAGS)
		return -EINVAL;

	entry = tessera_entry_new(args->type, args->flags, args->data, args->data_size,
				  request->peer);
	if (IS_ERR(entry))
		return PTR_ERR(entry);

	err = tessera_hold_get(&hold, request->peer, args->handle, TESSERA_RIGHT_ATTACH);
	if (!err) {
		do {
			err = try_add(request, *args, entry, hold.handle->token);
		} while (err == -EFAULT && tessera_request_fault_in(request, args, sizeof(*args)));
		tessera_hold_put(&hold);
	}
	if (err)
		tessera_object_free(&entry->object);
	return err;
}

/* The first display slot from @node on that a window of @entry fills, or NULL. */
static struct tessera_node *own_slot(const struct tessera_entry *entry, struct tessera_node *node)
{
	for (; node; node = tessera_index_next(node)) {
		cond_resched();
		if (container_of(node, struct tessera_slot, node)->window->entry == entry)
			break;
	}
	return node;
}

static int move(struct tessera_table *table, struct tessera_entry *entry,
		struct tessera_display *to)
{
	struct tessera_index *slots = &entry->display->slots;
	struct tessera_node *first, *node, *next;

	if (to == entry->display)
		return 0;
	if (is_mapped(entry) && tessera_entry_find(entry->token, to))
		return -EEXIST;
	first = own_slot(entry, tessera_index_first(slots));
	for (node = first; node; node = own_slot(entry, tessera_index_next(node))) {
		if (tessera_index_find(&to->slots, node->key))
			return -EBUSY;
	}

	for (node = first; node; node = next) {
		next = own_slot(entry, tessera_index_next(node));
		tessera_index_remove(slots, node);
		tessera_index_add(&to->slots, node);
	}
	entry->display = to;
	list_move_tail(&entry->display_link, &to->entries);
	hlist_del(&entry->token_link);
	hlist_add_head(&entry->token_link, &entry->token->entries);
	table->generation++;
	trace_tessera_entry_move(entry);
	return 0;
}

int tessera_ioctl_entry_move(struct tessera_request *request, struct tessera_object_args *args)
{
	struct tessera_display *display;
	struct tessera_table *table;
	struct tessera_entry *entry;
	int err;

	if (args->flags || args->type != TESSERA_OBJECT_ENTRY || args->data || args->data_size)
		return -EINVAL;

	table = tessera_table_lock(request->peer, args->table, TESSERA_RIGHT_ATTACH);
	if (IS_ERR(table))
		return PTR_ERR(table);

	entry = tessera_node_entry(tessera_index_find(&table->entries, args->id),
				   struct tessera_entry, object.node);
	display = tessera_display_find(table, args->display);
	if (!entry)
		err = -ESRCH;
	else if (!display)
		err = -ENODEV;
	else
		err = move(table, entry, display);

	mutex_unlock(&table->lock);
	return err;
}
