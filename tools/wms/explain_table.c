// SPDX-License-Identifier: MIT
/* Explanations for the driver's checks: the display, the client, the parent and the token. */
#include "android/ending.h"
#include "android/window.h"
#include "wms/explain.h"
#include "wms/token.h"
#include "wms/user.h"

static bool token_is_dead(const struct inquiry *inquiry)
{
	return inquiry->token.state & TESSERA_STATE_DEAD;
}

static enum ending token_ending(const struct inquiry *inquiry)
{
	const struct tessera_event *dropped = token_event(&inquiry->token, TESSERA_EVENT_DROPPED);

	return dropped ? dropped->reason : ENDING_UNSPECIFIED;
}

static void say_try_an_activity(struct inquiry *inquiry)
{
	struct entry *entry;

	LIST_FOREACH(entry, &user_get(inquiry->wms, inquiry->attempt->caller.uid)->resumed,
		     in_resumed) {
		if (entry_is_mapped(entry)) {
			say_try(inquiry, "show it from %s, which is resumed",
				entry_name(inquiry->wms, entry));
			return;
		}
	}
	say_try(inquiry, "show it from an activity once one is resumed");
}

static void say_try_after_activity_ended(struct inquiry *inquiry)
{
	switch (token_ending(inquiry)) {
	case ENDING_FINISHED:
	case ENDING_DESTROY_TIMEOUT:
		say_try(inquiry, "dismiss the dialog in onDestroy, or ");
		break;
	case ENDING_PROCESS_DIED:
	case ENDING_FORCE_STOPPED:
		say_try(inquiry, "watch the token to hear when its process is killed, or ");
		break;
	default:
		say_try(inquiry, "forget this token, which never comes back, and ");
		break;
	}
}

static void explain_application_token(struct inquiry *inquiry)
{
	const struct tessera_describe_args *token = &inquiry->token;

	if (!token->token) {
		say_rule(inquiry, "an application window needs an activity's token, and has none");
		say_token(inquiry, ": an application or service context fills in no token");
	} else if (token_is_dead(inquiry)) {
		say_rule(inquiry, "an application window needs the token of a living activity");
		say_try_after_activity_ended(inquiry);
	} else if (inquiry->attempt->table.refusal == TESSERA_REFUSED_NOT_ACTIVITY) {
		say_rule(inquiry, "an application window needs an activity's token, and this is");
		say_rule(inquiry, " another kind");
		say_try(inquiry, "use a type that fits this token, or ");
	} else if (window_of_client(inquiry->wms, token->token)) {
		say_rule(inquiry, "an application window needs an activity's token, not a view's");
		say_rule(inquiry, " window token");
		say_try(inquiry, "use APPLICATION_PANEL to attach it to that window, or ");
	} else if (token_removal(inquiry->wms, token->token)) {
		say_rule(inquiry, "an application window needs a token that has not been removed");
	} else {
		say_rule(inquiry, "an application window needs a token that the activity manager");
		say_rule(inquiry, " registered");
		say_try(inquiry, "in an embedded activity use the container's token; otherwise ");
	}
	say_try_an_activity(inquiry);
}

static void explain_toast_token(struct inquiry *inquiry)
{
	const struct package *package = inquiry->attempt->package;

	say_rule(inquiry, "from target SDK 26 on, a toast needs a living toast token from the");
	say_rule(inquiry, " system, and %s targets %u", package->name, package->target_sdk);
	if (token_ending(inquiry) == ENDING_TOAST_EXPIRED)
		say_try(inquiry, "keep the main thread free, so that a toast is shown in its time");
	else
		say_try(inquiry, "use Toast.show, or APPLICATION_OVERLAY for a window that stays");
}

static void explain_own_token(struct inquiry *inquiry)
{
	const struct tessera_window_args *table = &inquiry->attempt->table;

	say_rule(inquiry, "%s needs a token that is registered for that type", inquiry->type);
	if (table->refusal == TESSERA_REFUSED_WRONG_TYPE)
		say_rule(inquiry, ", and this is one for %s",
			 window_type_label((int32_t)table->entry_type).text);
	else if (token_is_dead(inquiry))
		say_rule(inquiry, ", and a dead one is in no table");
	say_try(inquiry, "use the token that the system gave the service; a holder of");
	say_try(inquiry, " MANAGE_APP_TOKENS registers one with addWindowToken");
}

/* The parent was found, but its own token no longer passes on the chosen display. */
static void explain_parents_token(struct inquiry *inquiry)
{
	const struct window *parent = window_of_client(inquiry->wms, inquiry->token.token);
	uint32_t chosen = inquiry->attempt->table.display;
	const struct removal *removal;

	if (parent && entry_is_mapped(parent->entry) && parent->entry->display->data.id != chosen) {
		uint32_t actual = parent->entry->display->data.id;

		say_rule(inquiry,
			 "a sub-window must name its parent's display, which is %u, not %u", actual,
			 chosen);
		say_try(inquiry, "add it on display %u, through the context of its anchor", actual);
		return;
	}
	say_rule(inquiry, "a sub-window needs a parent whose own token is still in the table");
	removal = parent ? token_removal(inquiry->wms, parent->entry->token) : NULL;
	if (removal)
		say_token(inquiry, "; that window's token was removed by %s",
			  user_label(inquiry->wms, removal->uid, NULL).text);
	else
		say_token(inquiry, "; that window's token has ended");
	say_try(inquiry, "remove the parent, and add both again under a token that is registered");
}

static void explain_token(struct inquiry *inquiry)
{
	const struct attempt *attempt = inquiry->attempt;

	if (attempt->table.rule == TESSERA_RULE_PARENT)
		explain_parents_token(inquiry);
	else if (attempt->table.rule == TESSERA_RULE_ACTIVITY)
		explain_application_token(inquiry);
	else if (attempt->window.type == TESSERA_TYPE_TOAST)
		explain_toast_token(inquiry);
	else
		explain_own_token(inquiry);
}

static void explain_no_parent(struct inquiry *inquiry)
{
	if (!inquiry->token.token) {
		say_rule(inquiry, "a sub-window needs the window token of an attached view");
		say_token(inquiry, ": a view has no window token until it is attached, and an");
		say_token(inquiry, " activity's is attached only after onResume");
		say_try(inquiry, "show the popup from onAttachedToWindow or later, and before its");
		say_try(inquiry, " anchor is removed");
	} else if (token_next_entry(inquiry->wms, inquiry->token.handle, NULL)) {
		say_rule(inquiry, "a sub-window needs its parent's window token, not the token");
		say_rule(inquiry, " that carries the parent");
		say_try(inquiry, "pass a view's window token, or leave the token for the activity");
		say_try(inquiry, " to fill in");
	} else {
		say_rule(inquiry,
			 "a sub-window needs a parent, and this token is not or no longer");
		say_rule(inquiry, " a window's");
		say_try(inquiry, "anchor the popup to a view that is still attached");
	}
}

static void explain_parent_is_child(struct inquiry *inquiry)
{
	const struct window *parent = window_of_client(inquiry->wms, inquiry->token.token);

	say_rule(inquiry, "a sub-window cannot be the parent of another");
	say_try(inquiry, "show it as a drop-down, which attaches it to ");
	if (parent && parent->parent)
		explain_add_window(inquiry, &inquiry->explanation.advice, parent->parent);
	else
		say_try(inquiry, "the top-level window");
}

static void explain_no_display(struct inquiry *inquiry)
{
	say_rule(inquiry, "a window needs a display, and there is no display %u",
		 inquiry->attempt->table.display);
	say_try(inquiry, "use a display that exists, such as %d; a context made for a removed",
		WMS_DEFAULT_DISPLAY);
	say_try(inquiry, " display keeps its number");
}

static void explain_obstacle(struct inquiry *inquiry, const char *advice)
{
	struct window *obstacle = window_find(inquiry->wms, inquiry->attempt->table.window);

	if (obstacle) {
		say_rule(inquiry, ", and that is ");
		explain_add_window(inquiry, &inquiry->explanation.rule, obstacle);
	}
	say_try(inquiry, "%s", advice);
}

void explain_table(struct inquiry *inquiry)
{
	switch ((enum tessera_refusal)inquiry->attempt->table.refusal) {
	case TESSERA_REFUSED_NO_DISPLAY:
		explain_no_display(inquiry);
		break;
	case TESSERA_REFUSED_CLIENT_RIGHT:
		say_rule(inquiry, "the handle to a window's client needs the right to attach");
		say_try(inquiry, "make a client token for the window in this process");
		break;
	case TESSERA_REFUSED_CLIENT_IN_USE:
		say_rule(inquiry, "a client stands for one window");
		explain_obstacle(inquiry, "remove that window first, or use a fresh client");
		break;
	case TESSERA_REFUSED_TOKEN_REVOKED:
		say_rule(inquiry, "a revoked handle carries no window");
		say_try(inquiry, "ask whoever gave the token for a new grant");
		break;
	case TESSERA_REFUSED_TOKEN_RIGHT:
		say_rule(inquiry, "the handle to the token needs the right to attach windows");
		say_try(inquiry, "ask whoever gave the token for TESSERA_RIGHT_ATTACH");
		break;
	case TESSERA_REFUSED_NO_PARENT:
		explain_no_parent(inquiry);
		break;
	case TESSERA_REFUSED_PARENT_IS_CHILD:
		explain_parent_is_child(inquiry);
		break;
	case TESSERA_REFUSED_NO_TOKEN:
	case TESSERA_REFUSED_TOKEN_DEAD:
	case TESSERA_REFUSED_NO_ENTRY:
	case TESSERA_REFUSED_NOT_ACTIVITY:
	case TESSERA_REFUSED_WRONG_TYPE:
		explain_token(inquiry);
		break;
	case TESSERA_REFUSED_ENTRY_SLOT:
		say_rule(inquiry, "an activity has one starting window");
		explain_obstacle(inquiry, "use APPLICATION, or wait until that window is gone");
		break;
	case TESSERA_REFUSED_CLIENT_DEAD:
		say_rule(inquiry, "a window needs a living client");
		say_try(inquiry, "make a new client token for the window");
		break;
	case TESSERA_REFUSED_DISPLAY_SLOT:
		say_rule(inquiry, "a display has one %s", inquiry->type);
		explain_obstacle(inquiry, "remove that window first, or use another display");
		break;
	case TESSERA_REFUSED_NOTHING:
		break;
	}
}
