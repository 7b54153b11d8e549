// SPDX-License-Identifier: GPL-2.0-only
/* Reading the table, one object at a time. */
#include "blob.h"
#include "domain.h"
#include "handle.h"
#include "token.h"

static bool is_wanted(const struct tessera_lookup_args *args, const struct tessera_object *object)
{
	u64 id = object->node.key;

	if (args->flags & TESSERA_GET_NEXT)
		return id > args->id;
	return args->flags & TESSERA_GET_FIRST ? id >= args->id : id == args->id;
}

static struct tessera_object *find_by_token(const struct tessera_lookup_args *args,
					    const struct tessera_token *token)
{
	struct tessera_object *object;

	if (args->type == TESSERA_OBJECT_WINDOW) {
		object = token->window ? &token->window->object : NULL;
	} else {
		/* Past the highest id this wraps to the lowest, which is not wanted. */
		u64 from = args->id + !!(args->flags & TESSERA_GET_NEXT);
		struct tessera_entry *entry = tessera_entry_from(token, from);

		object = entry ? &entry->object : NULL;
	}
	return object && is_wanted(args, object) ? object : NULL;
}

static struct tessera_object *find_by_id(const struct tessera_lookup_args *args,
					 const struct tessera_index *index)
{
	struct tessera_object *object;

	object = tessera_node_entry(args->flags & TESSERA_GET_NEXT ?
					    tessera_index_after(index, args->id) :
					    tessera_index_from(index, args->id),
				    struct tessera_object, node);
	return object && is_wanted(args, object) ? object : NULL;
}

static void describe_token(struct tessera_lookup_args *args, const struct tessera_token *token)
{
	args->token = token->id;
	strscpy(args->name, token->name, sizeof(args->name));
}

static void describe_entry(struct tessera_lookup_args *args, const struct tessera_entry *entry)
{
	args->display = tessera_display_number(entry->display);
	args->object_flags = entry->flags;
	args->window_type = entry->type;
	describe_token(args, entry->token);
}

static void describe_window(struct tessera_lookup_args *args, const struct tessera_window *window)
{
	args->display = tessera_display_number(window->entry->display);
	args->object_flags = window->flags;
	args->window_type = window->type;
	args->layout_token = window->layout_token ? window->layout_token->id : 0;
	args->entry = window->entry->object.node.key;
	args->parent = window->parent ? window->parent->object.node.key : 0;
	describe_token(args, window->client);
}

/* On success returns a reference to the object's data. */
static struct tessera_blob *look_up(struct tessera_peer *peer, struct tessera_lookup_args *args,
				    const struct tessera_token *token)
{
	struct tessera_table *table = tessera_table_lock(peer, args->table, 0);
	struct tessera_object *object;
	struct tessera_blob *data;

	if (IS_ERR(table))
		return ERR_CAST(table);

	object = token ? find_by_token(args, token) :
			 find_by_id(args, tessera_table_index(table, args->type));
	if (object) {
		memset_startat(args, 0, display);
		args->id = object->node.key;
		args->generation = table->generation;
		if (args->type == TESSERA_OBJECT_ENTRY)
			describe_entry(args, container_of(object, struct tessera_entry, object));
		else if (args->type == TESSERA_OBJECT_WINDOW)
			describe_window(args, container_of(object, struct tessera_window, object));
		else
			args->display = args->id;
		data = tessera_blob_get(object->data);
	} else {
		data = ERR_PTR(args->type == TESSERA_OBJECT_DISPLAY ? -ENODEV : -ESRCH);
	}
	mutex_unlock(&table->lock);
	return data;
}

int tessera_ioctl_table_get(struct tessera_request *request, struct tessera_lookup_args *args)
{
	struct tessera_peer *peer = request->peer;
	struct tessera_hold hold = {};
	struct tessera_blob *data;
	int err;

	if ((args->flags && args->flags != TESSERA_GET_NEXT && args->flags != TESSERA_GET_FIRST) ||
	    !tessera_table_index(&peer->domain->table, args->type) ||
	    (args->handle && args->type == TESSERA_OBJECT_DISPLAY))
		return -EINVAL;

	if (args->handle) {
		err = tessera_hold_get(&hold, peer, args->handle, 0);
		if (err)
			return err;
	}
	data = look_up(peer, args, hold.handle ? hold.handle->token : NULL);
	tessera_hold_put(&hold);
	if (IS_ERR(data))
		return PTR_ERR(data);

	err = tessera_blob_to_user(data, args->data, &args->data_size);
	tessera_blob_put(data);
	return tessera_request_store(request, args, sizeof(*args)) ?: err;
}
