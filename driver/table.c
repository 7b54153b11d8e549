// SPDX-License-Identifier: GPL-2.0-only
/* The table as a whole, and what applies alike to all of its objects. */
#include "blob.h"
#include "census.h"
#include "notice.h"
#include "record.h"
#include "trace.h"

/* Returns the table, locked, if the peer's @handle opens it with @rights. */
struct tessera_table *tessera_table_lock(struct tessera_peer *peer, u64 handle, u32 rights)
{
	struct tessera_table *table = &peer->domain->table;
	struct tessera_hold hold;
	int err;

	err = tessera_hold_get(&hold, peer, handle, 0);
	if (err)
		return ERR_PTR(err);

	mutex_lock(&table->lock);
	if (!tessera_token_alive(hold.handle->token))
		err = -EOWNERDEAD;
	else if (table->key != hold.handle->token)
		err = -ENOTDIR;
	else if (rights & ~hold.rights)
		err = -EACCES;
	if (err)
		mutex_unlock(&table->lock);

	tessera_hold_put(&hold);
	return err ? ERR_PTR(err) : table;
}

bool tessera_table_has_room(struct tessera_table *table, unsigned int n_objects)
{
	struct tessera_domain *domain = container_of(table, struct tessera_domain, table);

	return tessera_table_size(table) + n_objects <=
	       tessera_limit(domain, TESSERA_RES_TABLE_OBJECTS);
}

/* The object is the head of a zeroed allocation. Success or not, tessera_object_free() ends it. */
int tessera_object_init(struct tessera_object *object, u64 data, u32 data_size,
			struct tessera_peer *notified)
{
	struct tessera_blob *blob = tessera_blob_from_user(data, data_size, TESSERA_MAX_TABLE_DATA);

	if (IS_ERR(blob))
		return PTR_ERR(blob);
	object->data = blob;

	if (notified) {
		object->notice = tessera_notice_new(notified);
		if (!object->notice)
			return -ENOMEM;
	}
	return 0;
}

void tessera_object_free(struct tessera_object *object)
{
	static_assert(!offsetof(struct tessera_display, object) &&
		      !offsetof(struct tessera_entry, object) &&
		      !offsetof(struct tessera_window, object));

	tessera_notice_destroy(object->notice);
	tessera_blob_put(object->data);
	tessera_free(TESSERA_TABLE_OBJECTS, object);
}

/* NULL for an unknown type. */
struct tessera_index *tessera_table_index(struct tessera_table *table,
					  enum tessera_object_type type)
{
	switch (type) {
	case TESSERA_OBJECT_DISPLAY:
		return &table->displays;
	case TESSERA_OBJECT_ENTRY:
		return &table->entries;
	case TESSERA_OBJECT_WINDOW:
		return &table->windows;
	default:
		return NULL;
	}
}

static void unclaim(struct tessera_table *table)
{
	struct tessera_node *node;

	while ((node = tessera_index_first(&table->displays)))
		tessera_display_remove(table,
				       container_of(node, struct tessera_display, object.node));
	tessera_token_put(table->key);
	table->key = NULL;
}

/* The token has died. The caller holds a reference to it. */
void tessera_table_forget(struct tessera_token *token)
{
	struct tessera_table *table = &token->domain->table;

	mutex_lock(&table->lock);
	if (token->window)
		tessera_window_remove(table, token->window);
	tessera_entries_forget(table, token);
	if (table->key == token)
		unclaim(table);
	mutex_unlock(&table->lock);
}

int tessera_ioctl_table_claim(struct tessera_request *request, struct tessera_handle_args *args)
{
	struct tessera_table *table = &request->peer->domain->table;
	struct tessera_handle *root;
	int err = 0;

	root = tessera_record_for_claim(request->peer, args);
	if (IS_ERR(root))
		return PTR_ERR(root);

	mutex_lock(&table->lock);
	if (table->key) {
		err = -EBUSY;
	} else if (!tessera_token_enlist(root->token)) {
		err = -EOWNERDEAD;
	} else {
		table->key = tessera_token_get(root->token);
		trace_tessera_table_claim(root->token);
	}
	mutex_unlock(&table->lock);

	tessera_handle_put(root);
	return err;
}

/* On success the table is locked. */
static struct tessera_object *lock_object(struct tessera_peer *peer,
					  const struct tessera_object_args *args)
{
	struct tessera_index *index = tessera_table_index(&peer->domain->table, args->type);
	struct tessera_table *table;
	struct tessera_node *node;

	if (!index || args->display)
		return ERR_PTR(-EINVAL);

	table = tessera_table_lock(peer, args->table, TESSERA_RIGHT_ATTACH);
	if (IS_ERR(table))
		return ERR_CAST(table);
	node = tessera_index_find(index, args->id);
	if (node)
		return container_of(node, struct tessera_object, node);

	mutex_unlock(&table->lock);
	return ERR_PTR(args->type == TESSERA_OBJECT_DISPLAY ? -ENODEV : -ESRCH);
}

int tessera_ioctl_table_set_data(struct tessera_request *request, struct tessera_object_args *args)
{
	struct tessera_table *table = &request->peer->domain->table;
	struct tessera_object *object;
	struct tessera_blob *data;

	if (args->flags)
		return -EINVAL;

	data = tessera_blob_from_user(args->data, args->data_size, TESSERA_MAX_TABLE_DATA);
	if (IS_ERR(data))
		return PTR_ERR(data);

	object = lock_object(request->peer, args);
	if (!IS_ERR(object)) {
		swap(object->data, data);
		table->generation++;
		mutex_unlock(&table->lock);
	}
	tessera_blob_put(data);
	return PTR_ERR_OR_ZERO(object);
}

int tessera_ioctl_table_remove(struct tessera_request *request, struct tessera_object_args *args)
{
	u32 known_flags = args->type == TESSERA_OBJECT_ENTRY ? TESSERA_REMOVE_WINDOWS : 0;
	struct tessera_table *table = &request->peer->domain->table;
	struct tessera_object *object;

	if (args->flags & ~known_flags || args->data || args->data_size)
		return -EINVAL;

	object = lock_object(request->peer, args);
	if (IS_ERR(object))
		return PTR_ERR(object);

	if (args->type == TESSERA_OBJECT_DISPLAY)
		tessera_display_remove(table, container_of(object, struct tessera_display, object));
	else if (args->type == TESSERA_OBJECT_ENTRY)
		tessera_entry_unmap(table, container_of(object, struct tessera_entry, object),
				    args->flags & TESSERA_REMOVE_WINDOWS);
	else
		tessera_window_remove(table, container_of(object, struct tessera_window, object));
	mutex_unlock(&table->lock);
	return 0;
}
