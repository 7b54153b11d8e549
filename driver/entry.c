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
		if (!display || entry->display == display)
			found = entry;
	}
	return found;
}

static struct tessera_entry *unmapped_entry(const struct rb_node *node)
{
	return rb_entry_safe(node, struct tessera_entry, unmapped_node);
}

static bool lies_before(const struct tessera_entry *entry, const struct tessera_token *token,
			u64 id)
{
	return entry->token == token ? entry->object.node.key < id : entry->token->id < token->id;
}

static bool unmapped_less(struct rb_node *node, const struct rb_node *other)
{
	const struct tessera_entry *entry = unmapped_entry(other);

	return lies_before(unmapped_entry(node), entry->token, entry->object.node.key);
}

static struct tessera_entry *unmapped_from(const struct tessera_token *token, u64 id)
{
	struct rb_node *node = token->domain->table.unmapped.rb_node;
	struct tessera_entry *best = NULL;

	while (node) {
		if (lies_before(unmapped_entry(node), token, id)) {
			node = node->rb_right;
		} else {
			best = unmapped_entry(node);
			node = node->rb_left;
		}
	}
	return best && best->token == token ? best : NULL;
}

/* The entry of @token, mapped or not, with the lowest id at or above @id. */
struct tessera_entry *tessera_entry_from(const struct tessera_token *token, u64 id)
{
	struct tessera_entry *entry, *best = unmapped_from(token, id);

	lockdep_assert_held(&token->domain->table.lock);

	hlist_for_each_entry(entry, &token->entries, token_link) {
		u64 key = entry->object.node.key;

		if (key >= id && (!best || key < best->object.node.key))
			best = entry;
	}
	return best;
}

static void link_to_token(struct tessera_table *table, struct tessera_entry *entry)
{
	if (is_mapped(entry))
		hlist_add_head(&entry->token_link, &entry->token->entries);
	else
		rb_add(&entry->unmapped_node, &table->unmapped, unmapped_less);
}

static void unlink_from_token(struct tessera_table *table, struct tessera_entry *entry)
{
	if (is_mapped(entry))
		hlist_del(&entry->token_link);
	else
		rb_erase(&entry->unmapped_node, &table->unmapped);
}

static bool is_mapped_activity(const struct tessera_token *token)
{
	struct tessera_entry *entry;

	hlist_for_each_entry(entry, &token->entries, token_link) {
		if (entry->flags & TESSERA_ENTRY_ACTIVITY)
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
	INIT_LIST_HEAD(&entry->display_slots);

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
	link_to_token(table, entry);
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
	unlink_from_token(table, entry);
	if (is_mapped(entry)) {
		entry->flags |= TESSERA_ENTRY_UNMAPPED;
		table->generation++;
		trace_tessera_entry_unmap(entry);
		notify_unmapped(entry);
	}
	if (!list_empty(&entry->windows)) {
		link_to_token(table, entry);
		return;
	}

	trace_tessera_entry_remove(entry);
	tessera_index_remove(&table->entries, &entry->object.node);
	list_del(&entry->display_link);
	tessera_token_put(entry->token);
	tessera_object_free(&entry->object);
}

/* The token has died. An activity's windows go with it, and the others stay. */
void tessera_entries_forget(struct tessera_table *table, struct tessera_token *token)
{
	struct tessera_entry *entry;
	struct hlist_node *next;
	u64 id = 0;

	while ((entry = unmapped_from(token, id))) {
		id = entry->object.node.key + 1;
		tessera_entry_unmap(table, entry, entry->flags & TESSERA_ENTRY_ACTIVITY);
		cond_resched();
	}
	hlist_for_each_entry_safe(entry, next, &token->entries, token_link) {
		tessera_entry_unmap(table, entry, entry->flags & TESSERA_ENTRY_ACTIVITY);
		cond_resched();
	}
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

static int move(struct tessera_table *table, struct tessera_entry *entry,
		struct tessera_display *to)
{
	struct tessera_window *window;

	if (to == entry->display)
		return 0;
	if (is_mapped(entry) && tessera_entry_find(entry->token, to))
		return -EEXIST;
	list_for_each_entry(window, &entry->display_slots, display_slot_link) {
		if (tessera_slot_find(&to->slots, window->type))
			return -EBUSY;
		cond_resched();
	}

	list_for_each_entry(window, &entry->display_slots, display_slot_link) {
		tessera_index_remove(&entry->display->slots, &window->display_slot.node);
		tessera_index_add(&to->slots, &window->display_slot.node);
		cond_resched();
	}
	entry->display = to;
	list_move_tail(&entry->display_link, &to->entries);
	/* It is now its token's latest. */
	unlink_from_token(table, entry);
	link_to_token(table, entry);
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
