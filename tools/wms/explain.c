// SPDX-License-Identifier: MIT
#include "wms/explain.h"

#include "android/window.h"
#include "wms/refusals.h"
#include "wms/token.h"
#include "wms/user.h"

/* WMS sees every gift of a token. The caller is told no more than the driver would tell it. */
static void describe(struct wms *wms, const struct caller *caller, uint64_t handle,
		     struct tessera_describe_args *token)
{
	const struct tessera_event *made;
	uint32_t n_kept = 0;

	if (!handle || tessera_describe(wms->conn, handle, token)) {
		*token = (struct tessera_describe_args){ 0 };
		return;
	}
	made = token_event(token, TESSERA_EVENT_MADE);
	if (daemon_is_admin(caller->uid) || (made && made->uid == caller->uid))
		return;
	for (uint32_t i = 0; i < token->n_events; i++) {
		if (token->events[i].kind != TESSERA_EVENT_GIVEN ||
		    token->events[i].uid == caller->uid)
			token->events[n_kept++] = token->events[i];
	}
	token->n_events = n_kept;
}

void explain_add_window(const struct inquiry *inquiry, struct explanation_line *line,
			struct window *window)
{
	if (window->data.own_client)
		explanation_add(line, "the system's starting window");
	else if (window->data.uid == inquiry->attempt->caller.uid)
		explanation_add(line, "window \"%s\"", window_title(inquiry->wms, window));
	else
		explanation_add(line, "a window of %s",
				user_label(inquiry->wms, window->data.uid, NULL).text);
}

static void say_entry(struct inquiry *inquiry, const struct entry *entry)
{
	if (entry_is_activity(entry))
		say_token(inquiry, "; an activity's token");
	else if (entry->flags & TESSERA_ENTRY_IMPLICIT)
		say_token(inquiry, "; an implicit %s token", window_type_label(entry->type).text);
	else
		say_token(inquiry, "; registered for %s", window_type_label(entry->type).text);
	say_token(inquiry, " on display %u", entry->display->data.id);
}

static void say_removal(struct inquiry *inquiry, const struct removal *removal)
{
	if (removal->with_display)
		say_token(inquiry, "; removed together with display %u ", removal->display);
	else
		say_token(inquiry, "; removed from display %u by %s (pid %d) ", removal->display,
			  user_label(inquiry->wms, removal->uid, NULL).text, removal->pid);
	explanation_add_age(&inquiry->explanation.token, removal->time);
}

/* Where the token came from, and what it is to the table now. */
static void say_story(struct inquiry *inquiry)
{
	const struct tessera_describe_args *token = &inquiry->token;
	const struct removal *removal = token_removal(inquiry->wms, token->token);
	struct entry *entry = token_next_entry(inquiry->wms, token->handle, NULL);
	struct window *window = window_of_client(inquiry->wms, token->token);

	if (!token->token) {
		say_token(inquiry, "null");
		return;
	}
	explanation_add_history(&inquiry->explanation.token, token);
	if (token->state & TESSERA_STATE_DEAD)
		return;

	if (window)
		say_token(inquiry, "; the client of a window of type %s on display %u",
			  window_type_label(window->type).text, window->entry->display->data.id);
	if (entry)
		say_entry(inquiry, entry);
	else if (removal)
		say_removal(inquiry, removal);
	else if (!window)
		say_token(inquiry, "; not in the table");
}

void explain_window(struct wms *wms, const struct attempt *attempt, const char *verdict,
		    char text[EXPLANATION_MAX_TEXT + 1])
{
	const struct window_type_label type = window_type_label(attempt->window.type);
	struct inquiry inquiry = { .wms = wms, .attempt = attempt, .type = type.text };
	struct explanation *explanation = &inquiry.explanation;
	struct tessera_describe_args client;

	describe(wms, &attempt->caller, attempt->client.handle, &client);
	describe(wms, &attempt->caller, attempt->token.handle, &inquiry.token);
	explanation->verdict = verdict;
	explanation->title = client.name;
	explanation->package = attempt->window.package;
	explanation->type = attempt->window.type;
	explanation->display = attempt->table.display;
	explanation->token_id = attempt->token.id;
	explanation->token_name = inquiry.token.name;

	say_story(&inquiry);
	if (attempt->cause == CAUSE_TABLE)
		explain_table(&inquiry);
	else
		explain_policy(&inquiry);
	if (attempt->cause == CAUSE_TABLE &&
	    attempt->table.refusal == TESSERA_REFUSED_CLIENT_DEAD) {
		say_token(&inquiry, "; the client is ");
		explanation_add_history(&explanation->token, &client);
	}
	refusal_record(wms, &attempt->caller, attempt->client.id, explanation, text);
}

void explain_token_call(struct wms *wms, const struct caller *caller,
			const struct tessera_ref *token, int32_t type, uint32_t display)
{
	struct inquiry inquiry = { .wms = wms };
	char text[EXPLANATION_MAX_TEXT + 1];

	describe(wms, caller, token->handle, &inquiry.token);
	inquiry.explanation = (struct explanation){
		.verdict = exception_name(TESSERA_SECURITY_EXCEPTION),
		.about_token = true,
		.title = inquiry.token.name,
		.type = type,
		.display = display,
		.token_id = token->id,
		.token_name = inquiry.token.name,
	};
	say_rule(&inquiry, "adding or removing a window token needs MANAGE_APP_TOKENS");
	say_story(&inquiry);
	say_try(&inquiry, "have a system service register the token and hand it to the app");
	refusal_record(wms, caller, 0, &inquiry.explanation, text);
}
