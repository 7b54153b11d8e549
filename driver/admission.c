// SPDX-License-Identifier: GPL-2.0-only
#include "admission.h"
#include "token.h"

static bool may_attach(const struct tessera_hold *hold)
{
	return !tessera_handle_revoked(hold->handle) && hold->rights & TESSERA_RIGHT_ATTACH;
}

static struct tessera_display *choose_display(struct tessera_table *table,
					      const struct tessera_window_args *args,
					      const struct tessera_token *token)
{
	struct tessera_display *asked = tessera_display_find(table, args->display);
	struct tessera_entry *oldest;

	if (!token || args->flags & TESSERA_WINDOW_FIXED_DISPLAY ||
	    (asked && tessera_entry_find(token, asked)))
		return asked;
	oldest = tessera_entry_find(token, NULL);
	return oldest ? oldest->display : asked;
}

/* Whether @token, which may be NULL or dead, meets a rule that needs an entry. */
static enum tessera_refusal check_rule(struct tessera_admission *admission, enum tessera_rule rule,
				       u32 type, const struct tessera_token *token)
{
	struct tessera_entry *entry;

	if (!token)
		return TESSERA_REFUSED_NO_TOKEN;
	if (!tessera_token_alive(token))
		return TESSERA_REFUSED_TOKEN_DEAD;

	entry = tessera_entry_find(token, admission->display);
	admission->entry = entry;
	if (!entry)
		return TESSERA_REFUSED_NO_ENTRY;
	if (rule == TESSERA_RULE_ACTIVITY && !(entry->flags & TESSERA_ENTRY_ACTIVITY))
		return TESSERA_REFUSED_NOT_ACTIVITY;
	if (rule == TESSERA_RULE_OWN_TYPE && entry->type != type)
		return TESSERA_REFUSED_WRONG_TYPE;
	return TESSERA_REFUSED_NOTHING;
}

static enum tessera_refusal place_child(struct tessera_admission *admission,
					struct tessera_token *live_token)
{
	struct tessera_window *parent = live_token ? live_token->window : NULL;

	admission->parent = parent;
	if (!parent)
		return TESSERA_REFUSED_NO_PARENT;
	if (parent->parent)
		return TESSERA_REFUSED_PARENT_IS_CHILD;

	if (parent->child_rule != TESSERA_RULE_FREE) {
		enum tessera_refusal refusal = check_rule(admission, parent->child_rule,
							  parent->type, parent->layout_token);

		if (refusal)
			return refusal;
	}
	admission->entry = parent->entry;
	return TESSERA_REFUSED_NOTHING;
}

static void place_free(struct tessera_admission *admission, struct tessera_token *live_token)
{
	struct tessera_entry *entry = NULL;

	if (live_token)
		entry = tessera_entry_find(live_token, admission->display);
	if (entry && entry->flags & TESSERA_ENTRY_ACTIVITY &&
	    admission->args->flags & TESSERA_WINDOW_NO_ACTIVITY) {
		entry = NULL;
		admission->layout_token = NULL;
	}

	admission->entry = entry;
	if (!entry)
		admission->implicit_key = admission->layout_token ?:
								    admission->client.handle->token;
}

static enum tessera_refusal place(struct tessera_admission *admission, struct tessera_token *token,
				  struct tessera_token *live_token)
{
	const struct tessera_window_args *args = admission->args;

	admission->layout_token = live_token;
	switch (args->rule) {
	case TESSERA_RULE_PARENT:
		return place_child(admission, live_token);
	case TESSERA_RULE_FREE:
		place_free(admission, live_token);
		return TESSERA_REFUSED_NOTHING;
	default:
		return check_rule(admission, args->rule, args->type, token);
	}
}

enum tessera_refusal tessera_admit(struct tessera_table *table, struct tessera_admission *admission)
{
	const struct tessera_hold *shown = &admission->token;
	const struct tessera_window_args *args = admission->args;
	struct tessera_token *client = admission->client.handle->token;
	struct tessera_token *token = shown->handle ? shown->handle->token : NULL;
	bool token_usable = token && may_attach(shown);
	/* Each token is judged once. One that dies from here on waits for the table's lock. */
	struct tessera_token *live_token = token_usable && tessera_token_enlist(token) ? token :
											 NULL;
	bool client_alive = tessera_token_enlist(client);
	struct tessera_entry *entry;
	enum tessera_refusal refusal;

	lockdep_assert_held(&table->lock);

	admission->display = choose_display(table, args, live_token);
	if (!admission->display)
		return TESSERA_REFUSED_NO_DISPLAY;

	if (!may_attach(&admission->client))
		return TESSERA_REFUSED_CLIENT_RIGHT;
	admission->obstacle = client_alive ? client->window : NULL;
	if (admission->obstacle)
		return TESSERA_REFUSED_CLIENT_IN_USE;

	if (token && !token_usable)
		return tessera_handle_revoked(shown->handle) ? TESSERA_REFUSED_TOKEN_REVOKED :
							       TESSERA_REFUSED_TOKEN_RIGHT;
	refusal = place(admission, token, live_token);
	if (refusal)
		return refusal;

	entry = admission->entry;
	if (entry && args->flags & TESSERA_WINDOW_ENTRY_SLOT)
		admission->obstacle = tessera_slot_find(&entry->slots, args->type);
	if (admission->obstacle)
		return TESSERA_REFUSED_ENTRY_SLOT;

	if (!client_alive)
		return TESSERA_REFUSED_CLIENT_DEAD;

	if (args->flags & TESSERA_WINDOW_DISPLAY_SLOT)
		admission->obstacle = tessera_slot_find(entry ? &entry->display->slots :
								&admission->display->slots,
							args->type);
	return admission->obstacle ? TESSERA_REFUSED_DISPLAY_SLOT : TESSERA_REFUSED_NOTHING;
}
