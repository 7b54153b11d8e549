// SPDX-License-Identifier: GPL-2.0-only
#include "admission.h"
#include "census.h"
#include "notice.h"
#include "trace.h"

#define WINDOW_FLAGS  ((TESSERA_WINDOW_NOTIFY << 1) - 1)
#define PASSING_FLAGS (TESSERA_WINDOW_DRY_RUN | TESSERA_WINDOW_FIXED_DISPLAY)

struct tessera_window *tessera_slot_find(const struct tessera_index *slots, u32 type)
{
	struct tessera_node *node = tessera_index_find(slots, type);

	return node ? container_of(node, struct tessera_slot, node)->window : NULL;
}

static void slot_fill(struct tessera_slot *slot, struct tessera_window *window,
		      struct tessera_index *slots)
{
	slot->window = window;
	slot->node.key = window->type;
	tessera_index_add(slots, &slot->node);
}

static void slot_vacate(struct tessera_slot *slot, struct tessera_index *slots)
{
	if (slot->window)
		tessera_index_remove(slots, &slot->node);
}

static void destroy_one(struct tessera_table *table, struct tessera_window *window)
{
	trace_tessera_window_remove(window);
	tessera_notice_post_last(window->object.notice, &(struct tessera_news){
								.kind = TESSERA_MSG_WINDOW_GONE,
								.id = window->object.node.key,
								.token = window->client->id,
							});
	window->object.notice = NULL;

	tessera_index_remove(&table->windows, &window->object.node);
	list_del(&window->sibling);
	slot_vacate(&window->entry_slot, &window->entry->slots);
	slot_vacate(&window->display_slot, &window->entry->display->slots);
	list_del(&window->display_slot_link);
	table->generation++;

	window->client->window = NULL;
	tessera_token_put(window->client);
	tessera_token_put(window->layout_token);
	tessera_object_free(&window->object);
}

/* Destroys the window and its sub-windows, and leaves the entry to the caller. */
void tessera_window_destroy(struct tessera_table *table, struct tessera_window *window)
{
	struct tessera_window *child, *next;

	lockdep_assert_held(&table->lock);

	list_for_each_entry_safe(child, next, &window->children, sibling) {
		destroy_one(table, child);
		cond_resched();
	}
	destroy_one(table, window);
	cond_resched();
}

void tessera_window_remove(struct tessera_table *table, struct tessera_window *window)
{
	struct tessera_entry *entry = window->entry;

	tessera_window_destroy(table, window);
	tessera_entry_lost_window(table, entry);
}

static struct tessera_window *window_new(struct tessera_peer *peer,
					 const struct tessera_window_args *args)
{
	struct tessera_window *window = tessera_zalloc(TESSERA_TABLE_OBJECTS, sizeof(*window));
	int err;

	if (!window)
		return ERR_PTR(-ENOMEM);
	window->type = args->type;
	window->flags = args->flags & ~PASSING_FLAGS;
	window->child_rule = args->child_rule ?: args->rule;
	INIT_LIST_HEAD(&window->children);
	INIT_LIST_HEAD(&window->display_slot_link);

	err = tessera_object_init(&window->object, args->data, args->data_size,
				  args->flags & TESSERA_WINDOW_NOTIFY ? peer : NULL);
	if (!err)
		return window;
	tessera_object_free(&window->object);
	return ERR_PTR(err);
}

static void insert(struct tessera_table *table, struct tessera_window *window,
		   const struct tessera_admission *admission)
{
	struct tessera_entry *entry = admission->entry;

	window->object.node.key = ++table->last_id;
	tessera_index_add(&table->windows, &window->object.node);
	window->entry = entry;
	window->parent = admission->parent;
	list_add_tail(&window->sibling,
		      window->parent ? &window->parent->children : &entry->windows);
	if (window->flags & TESSERA_WINDOW_ENTRY_SLOT)
		slot_fill(&window->entry_slot, window, &entry->slots);
	if (window->flags & TESSERA_WINDOW_DISPLAY_SLOT) {
		slot_fill(&window->display_slot, window, &entry->display->slots);
		list_add(&window->display_slot_link, &entry->display_slots);
	}

	window->client = tessera_token_get(admission->client.handle->token);
	window->client->window = window;
	if (admission->layout_token)
		window->layout_token = tessera_token_get(admission->layout_token);
	table->generation++;
	trace_tessera_window_add(window);
}

/* A window never takes the key from an entry that the editor registered. */
static u32 implicit_flags(const struct tessera_admission *admission)
{
	struct tessera_entry *rival = tessera_entry_find(admission->implicit_key,
							 admission->display);
	u32 flags = TESSERA_ENTRY_IMPLICIT;

	if (admission->args->flags & TESSERA_WINDOW_NOTIFY)
		flags |= TESSERA_ENTRY_NOTIFY;
	if (rival && !(rival->flags & TESSERA_ENTRY_IMPLICIT))
		flags |= TESSERA_ENTRY_UNMAPPED;
	return flags;
}

static void describe(struct tessera_window_args *answer, const struct tessera_admission *admission)
{
	const struct tessera_entry *entry = admission->entry;

	memset_startat(answer, 0, entry_display);
	if (admission->display)
		answer->display = tessera_display_number(admission->display);
	if (entry) {
		answer->entry = entry->object.node.key;
		answer->entry_display = tessera_display_number(entry->display);
		answer->entry_flags = entry->flags;
		answer->entry_type = entry->type;
	} else if (admission->implicit_key) {
		answer->entry_display = answer->display;
		answer->entry_flags = implicit_flags(admission);
		answer->entry_type = answer->type;
	}
	if (admission->parent)
		answer->parent = admission->parent->object.node.key;
	if (admission->obstacle)
		answer->window = admission->obstacle->object.node.key;
}

/* The window is admitted. Whatever can still fail does so before the table changes. */
static int commit(struct tessera_request *request, struct tessera_table *table,
		  struct tessera_window *window, struct tessera_admission *admission,
		  struct tessera_window_args *answer)
{
	struct tessera_entry *implicit = NULL;
	u64 id = table->last_id;
	int err;

	if (!admission->entry) {
		implicit = tessera_entry_new(window->type, answer->entry_flags, 0, 0,
					     request->peer);
		if (IS_ERR(implicit))
			return PTR_ERR(implicit);
		answer->entry = ++id;
	}
	answer->window = ++id;

	err = tessera_request_store_locked(request, answer, sizeof(*answer));
	if (err) {
		if (implicit)
			tessera_object_free(&implicit->object);
		return err;
	}

	if (implicit) {
		struct tessera_entry *rival;

		rival = tessera_entry_find(admission->implicit_key, admission->display);
		if (rival && !(implicit->flags & TESSERA_ENTRY_UNMAPPED))
			tessera_entry_unmap(table, rival, false);
		tessera_entry_insert(table, implicit, admission->implicit_key, admission->display);
		admission->entry = implicit;
	}
	insert(table, window, admission);
	return 0;
}

/* @window is NULL for a dry run. @admission holds the question and no answer. */
static int try_add(struct tessera_request *request, struct tessera_window *window,
		   struct tessera_admission admission)
{
	struct tessera_window_args answer = *admission.args;
	struct tessera_table *table;
	int err;

	table = tessera_table_lock(request->peer, answer.table, TESSERA_RIGHT_ATTACH);
	if (IS_ERR(table))
		return PTR_ERR(table);

	answer.refusal = tessera_admit(table, &admission);
	describe(&answer, &admission);
	if (!answer.refusal && !tessera_table_has_room(table, admission.entry ? 1 : 2))
		err = -EDQUOT;
	else if (!answer.refusal && window)
		err = commit(request, table, window, &admission, &answer);
	else
		err = tessera_request_store_locked(request, &answer, sizeof(answer));
	mutex_unlock(&table->lock);
	if (err || !answer.refusal)
		return err;

	trace_tessera_window_refuse(request->peer, &answer, admission.client.handle->token,
				    admission.token.handle ? admission.token.handle->token : NULL);
	return -EKEYREJECTED;
}

static int add(struct tessera_request *request, struct tessera_window *window,
	       const struct tessera_window_args *args)
{
	struct tessera_admission admission = { .args = args };
	int err;

	err = tessera_hold_find(&admission.client, request->peer, args->client);
	if (!err && args->token)
		err = tessera_hold_find(&admission.token, request->peer, args->token);
	if (!err) {
		do {
			err = try_add(request, window, admission);
		} while (err == -EFAULT && tessera_request_fault_in(request, args, sizeof(*args)));
	}

	tessera_hold_put(&admission.token);
	tessera_hold_put(&admission.client);
	return err;
}

int tessera_ioctl_window_add(struct tessera_request *request, struct tessera_window_args *args)
{
	struct tessera_window *window;
	int err;

	if (args->flags & ~WINDOW_FLAGS || args->rule < TESSERA_RULE_FREE ||
	    args->rule > TESSERA_RULE_PARENT || args->child_rule >= TESSERA_RULE_PARENT)
		return -EINVAL;
	if (args->data_size > TESSERA_MAX_TABLE_DATA)
		return -EMSGSIZE;
	if (args->flags & TESSERA_WINDOW_DRY_RUN)
		return add(request, NULL, args);

	window = window_new(request->peer, args);
	if (IS_ERR(window))
		return PTR_ERR(window);
	err = add(request, window, args);
	if (err)
		tessera_object_free(&window->object);
	return err;
}
