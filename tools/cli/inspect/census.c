// SPDX-License-Identifier: MIT
#include "cli/inspect/census.h"

#include <stdlib.h>
#include <string.h>

#include "android/ending.h"
#include "cli/inspect/dumpsys.h"
#include "util/map.h"
#include "util/units.h"

static const struct {
	uint32_t right;
	const char *name;
} rights[] = {
	{ TESSERA_RIGHT_CALL, "call" },
	{ TESSERA_RIGHT_ATTACH, "attach" },
	{ TESSERA_RIGHT_GIVE, "give" },
	{},
};

static int count_handle(struct map *by_id, const struct tessera_peer_args *peer,
			const struct tessera_describe_args *handle)
{
	struct token_entry *token = map_get(by_id, 0, handle->token);
	struct token_holder *holder;

	if (!token) {
		token = calloc(1, sizeof(*token));
		if (!token || map_put(by_id, 0, handle->token, token)) {
			free(token);
			return -ENOMEM;
		}
		token->info = *handle;
	}
	holder = reallocarray(token->holders, token->n_holders + 1, sizeof(*holder));
	if (!holder)
		return -ENOMEM;
	token->holders = holder;
	holder += token->n_holders++;
	*holder = (struct token_holder){ peer->pid, peer->uid, handle->rights, handle->state };
	memcpy(holder->comm, peer->comm, sizeof(peer->comm));
	return 0;
}

static int count_peer(struct map *by_id, struct tessera_conn *conn,
		      const struct tessera_peer_args *peer)
{
	struct tessera_describe_args handle = {};
	int result;

	while ((result = tessera_handle_next(conn, peer->peer, &handle)) > 0) {
		if (count_handle(by_id, peer, &handle))
			return -ENOMEM;
	}
	/* The peer may have closed meanwhile. */
	return result == -ESRCH ? 0 : result;
}

static int compare_tokens(const void *left, const void *right)
{
	uint64_t a = (*(struct token_entry *const *)left)->info.token;
	uint64_t b = (*(struct token_entry *const *)right)->info.token;

	return (a > b) - (a < b);
}

static void free_token(struct token_entry *token)
{
	free(token->holders);
	free(token);
}

int census_take(struct census *census, struct tessera_conn *conn)
{
	struct tessera_peer_args peer = {};
	struct tessera_info_args self;
	struct token_entry *token;
	struct map by_id = {};
	int result = tessera_info(conn, &self);
	size_t cursor = 0;

	while (result >= 0 && (result = tessera_peer_next(conn, &peer)) > 0) {
		if (peer.peer != self.peer)
			result = count_peer(&by_id, conn, &peer);
	}

	*census = (struct census){ calloc(by_id.n_used + 1, sizeof(struct token_entry *)) };
	while ((token = map_next(&by_id, &cursor))) {
		if (census->tokens)
			census->tokens[census->n_tokens++] = token;
		else
			free_token(token);
	}
	map_deinit(&by_id);
	if (!census->tokens)
		return -ENOMEM;
	qsort(census->tokens, census->n_tokens, sizeof(struct token_entry *), compare_tokens);
	return result;
}

void census_deinit(struct census *census)
{
	for (size_t i = 0; i < census->n_tokens; i++)
		free_token(census->tokens[i]);
	free(census->tokens);
}

static const char *cause_of(const struct tessera_event *event)
{
	return event->kind == TESSERA_EVENT_DROPPED || event->kind == TESSERA_EVENT_REVOKED ?
		       ending_phrase(event->reason) :
		       NULL;
}

static void print_event(const struct tessera_event *event, const char *indent)
{
	say("%s  %-7s %s %.*s (pid %d) %.2f s ago", indent, tessera_event_name(event->kind),
	    event->kind == TESSERA_EVENT_GIVEN	? "to" :
	    event->kind == TESSERA_EVENT_CLOSED ? "with" :
						  "by",
	    TESSERA_COMM_SIZE, event->comm, event->pid,
	    (double)(tessera_now() - event->time) / NS_PER_S);
	if (cause_of(event))
		say(" because %s", cause_of(event));
	say("\n");
}

static bool look_alike(const struct token_holder *a, const struct token_holder *b)
{
	return a->pid == b->pid && a->uid == b->uid && a->rights == b->rights &&
	       !((a->state ^ b->state) & (TESSERA_STATE_OWN | TESSERA_STATE_REVOKED));
}

static void print_holder(const struct token_holder *holder, size_t n_handles, const char *indent)
{
	say("%s  %-7s by %s (pid %d, uid %u):", indent,
	    holder->state & TESSERA_STATE_OWN ? "owned" : "held", holder->comm, holder->pid,
	    holder->uid);
	for (size_t i = 0; rights[i].name; i++) {
		if (holder->rights & rights[i].right)
			say(" %s", rights[i].name);
	}
	say("%s%s", holder->rights ? "" : " no rights",
	    holder->state & TESSERA_STATE_REVOKED ? ", revoked" : "");
	if (n_handles > 1)
		say(" (%zu handles)", n_handles);
	say("\n");
}

void token_print(const struct token_entry *token, const char *indent, bool with_gifts)
{
	bool dead = token->info.state & TESSERA_STATE_DEAD;

	say("%sToken{%llu %s} ", indent, token->info.token, token->info.name);
	text_print(stdout, dead ? TEXT_RED : TEXT_GREEN, "%s\n", dead ? "dead" : "alive");
	for (uint32_t i = 0; i < token->info.n_events; i++) {
		if (with_gifts || token->info.events[i].kind != TESSERA_EVENT_GIVEN)
			print_event(&token->info.events[i], indent);
	}
	for (size_t first = 0, end = 0; first < token->n_holders; first = end) {
		while (end < token->n_holders &&
		       look_alike(&token->holders[first], &token->holders[end]))
			end++;
		print_holder(&token->holders[first], end - first, indent);
	}
}

static void add_event(struct json_object *object, const struct tessera_event *event)
{
	char comm[TESSERA_COMM_SIZE + 1] = {};

	memcpy(comm, event->comm, sizeof(event->comm));
	json_add_text(object, "event", tessera_event_name(event->kind));
	json_add_number(object, "age_ms", (int64_t)((tessera_now() - event->time) / NS_PER_MS));
	json_add_text(object, "process", comm);
	json_add_id(object, "pid", (uint64_t)event->pid);
	json_add_number(object, "uid", event->uid);
	json_add_text(object, "because", cause_of(event));
}

static void add_holder(struct json_object *object, const struct token_holder *holder)
{
	struct json_object *names;

	json_add_text(object, "process", holder->comm);
	json_add_id(object, "pid", (uint64_t)holder->pid);
	json_add_number(object, "uid", holder->uid);
	json_add_bool(object, "owner", holder->state & TESSERA_STATE_OWN);
	json_add_bool(object, "revoked", holder->state & TESSERA_STATE_REVOKED);
	names = json_add_array(object, "rights");
	for (size_t i = 0; rights[i].name; i++) {
		if (holder->rights & rights[i].right)
			json_append_text(names, rights[i].name);
	}
}

void token_add_json(struct json_object *object, const struct token_entry *token)
{
	struct json_object *list;

	json_add_id(object, "token", token->info.token);
	json_add_text(object, "name", token->info.name);
	json_add_bool(object, "alive", !(token->info.state & TESSERA_STATE_DEAD));
	list = json_add_array(object, "history");
	for (uint32_t i = 0; i < token->info.n_events; i++)
		add_event(json_append_object(list), &token->info.events[i]);
	list = json_add_array(object, "holders");
	for (size_t i = 0; i < token->n_holders; i++)
		add_holder(json_append_object(list), &token->holders[i]);
}
