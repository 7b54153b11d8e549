/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The table says which token may carry which window. It holds displays, on each
 * display entries, and under each entry windows. It knows no window system: types
 * are just numbers, and the editor brings the rule with each window.
 *
 * A token points to its window and to its mapped entries, of which each display has at
 * most one, so adding a window searches nothing that grows with the table. The table
 * holds tokens but no handles, and so grants nothing. One mutex guards all of it.
 */
#ifndef _TESSERA_TABLE_H
#define _TESSERA_TABLE_H

#include <linux/list.h>
#include <linux/mutex.h>

#include "index.h"
#include "request.h"

struct tessera_token;

struct tessera_table {
	struct mutex lock; /* guards the whole table */
	struct tessera_token *key; /* handles to it open the table; NULL if unclaimed */
	struct tessera_index displays;
	struct tessera_index entries;
	struct tessera_index windows;
	struct rb_root unmapped; /* entries that only their windows keep, by token and id */
	u64 last_id;
	u64 generation;
};

/* What displays, entries and windows have in common. */
struct tessera_object {
	struct tessera_node node;
	struct tessera_blob *data;
	struct tessera_notice *notice;
};

struct tessera_display {
	struct tessera_object object;
	struct list_head entries;
	struct tessera_index slots;
};

struct tessera_entry {
	struct tessera_object object;
	struct tessera_display *display;
	struct list_head display_link;
	struct tessera_token *token;
	union {
		struct hlist_node token_link; /* while it is mapped */
		struct rb_node unmapped_node;
	};
	struct list_head windows; /* without the sub-windows */
	struct tessera_index slots;
	struct list_head display_slots; /* those that its windows fill */
	u32 type;
	u32 flags;
};

/* An exclusive window's place in its entry or on its display. */
struct tessera_slot {
	struct tessera_node node; /* by the window's type */
	struct tessera_window *window; /* NULL if the window is not exclusive there */
};

struct tessera_window {
	struct tessera_object object;
	struct tessera_entry *entry;
	struct tessera_window *parent;
	struct list_head sibling; /* in the parent's children, or else the entry's windows */
	struct list_head children;
	struct tessera_token *client;
	struct tessera_token *layout_token; /* what its sub-windows are judged by, or NULL */
	struct tessera_slot entry_slot;
	struct tessera_slot display_slot;
	struct list_head display_slot_link;
	u32 type;
	u32 flags;
	enum tessera_rule child_rule;
};

static inline u32 tessera_display_number(const struct tessera_display *display)
{
	return display->object.node.key;
}

static inline unsigned long tessera_table_size(const struct tessera_table *table)
{
	return READ_ONCE(table->displays.count) + READ_ONCE(table->entries.count) +
	       READ_ONCE(table->windows.count);
}

/* table.c */
struct tessera_table *tessera_table_lock(struct tessera_peer *peer, u64 handle, u32 rights);
bool tessera_table_has_room(struct tessera_table *table, unsigned int n_objects);
void tessera_table_forget(struct tessera_token *token);
int tessera_object_init(struct tessera_object *object, u64 data, u32 data_size,
			struct tessera_peer *notified);
void tessera_object_free(struct tessera_object *object);
struct tessera_index *tessera_table_index(struct tessera_table *table,
					  enum tessera_object_type type);
int tessera_ioctl_table_claim(struct tessera_request *request, struct tessera_handle_args *args);
int tessera_ioctl_table_set_data(struct tessera_request *request, struct tessera_object_args *args);
int tessera_ioctl_table_remove(struct tessera_request *request, struct tessera_object_args *args);

/* display.c */
struct tessera_display *tessera_display_find(struct tessera_table *table, u32 number);
void tessera_display_remove(struct tessera_table *table, struct tessera_display *display);
int tessera_ioctl_display_add(struct tessera_request *request, struct tessera_object_args *args);

/* entry.c */
struct tessera_entry *tessera_entry_find(const struct tessera_token *token,
					 const struct tessera_display *display);
struct tessera_entry *tessera_entry_from(const struct tessera_token *token, u64 id);
struct tessera_entry *tessera_entry_new(u32 type, u32 flags, u64 data, u32 data_size,
					struct tessera_peer *peer);
void tessera_entry_insert(struct tessera_table *table, struct tessera_entry *entry,
			  struct tessera_token *token, struct tessera_display *display);
void tessera_entry_unmap(struct tessera_table *table, struct tessera_entry *entry,
			 bool with_windows);
void tessera_entries_forget(struct tessera_table *table, struct tessera_token *token);
void tessera_entry_lost_window(struct tessera_table *table, struct tessera_entry *entry);
int tessera_ioctl_entry_add(struct tessera_request *request, struct tessera_entry_args *args);
int tessera_ioctl_entry_move(struct tessera_request *request, struct tessera_object_args *args);

/* window.c */
struct tessera_window *tessera_slot_find(const struct tessera_index *slots, u32 type);
void tessera_window_destroy(struct tessera_table *table, struct tessera_window *window);
void tessera_window_remove(struct tessera_table *table, struct tessera_window *window);
int tessera_ioctl_window_add(struct tessera_request *request, struct tessera_window_args *args);

/* lookup.c */
int tessera_ioctl_table_get(struct tessera_request *request, struct tessera_lookup_args *args);

#endif /* _TESSERA_TABLE_H */
