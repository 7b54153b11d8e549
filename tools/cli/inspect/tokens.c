// SPDX-License-Identifier: MIT
/* tessera dumpsys tokens: what the driver itself holds, so it works while a daemon is down. */
#include "android/window.h"
#include "cli/inspect/census.h"
#include "cli/inspect/dumpsys.h"

static const char *kind_of(const struct tessera_lookup_args *entry)
{
	if (entry->object_flags & TESSERA_ENTRY_ACTIVITY)
		return "activity";
	return entry->object_flags & TESSERA_ENTRY_IMPLICIT ? "implicit" : "registered";
}

static void print_object(const struct tessera_lookup_args *object)
{
	struct window_type_label type = window_type_label((int32_t)object->window_type);

	if (object->type == TESSERA_OBJECT_WINDOW) {
		say("  Window #%llu display=%u entry=#%llu client=Token{%llu %s} type=%s",
		    object->id, object->display, object->entry, object->token, object->name,
		    type.text);
		if (object->parent)
			say(" parent=#%llu", object->parent);
		say("\n");
		return;
	}
	say("  Entry #%llu display=%u key=Token{%llu %s} kind=%s type=%s%s\n", object->id,
	    object->display, object->token, object->name, kind_of(object), type.text,
	    object->object_flags & TESSERA_ENTRY_UNMAPPED ? " removed" : "");
}

static void add_object(struct json_object *json, const struct tessera_lookup_args *object)
{
	bool window = object->type == TESSERA_OBJECT_WINDOW;

	json_add_id(json, "id", object->id);
	json_add_number(json, "display", object->display);
	json_add_id(json, window ? "client" : "token", object->token);
	json_add_text(json, "name", object->name);
	json_add_number(json, "type", (int32_t)object->window_type);
	if (window) {
		json_add_id(json, "entry", object->entry);
		json_add_id(json, "parent", object->parent);
	} else {
		json_add_text(json, "kind", kind_of(object));
		json_add_bool(json, "removed", object->object_flags & TESSERA_ENTRY_UNMAPPED);
	}
}

/* Prints the objects of one type, or with a @list adds them to that. */
static int dump_objects(struct session *session, uint64_t table, enum tessera_object_type type,
			struct json_object *list)
{
	struct tessera_lookup_args object = { .table = table, .type = type };
	int result;

	while ((result = tessera_table_next(session->conn, &object, NULL, 0)) > 0) {
		if (list)
			add_object(json_append_object(list), &object);
		else
			print_object(&object);
	}
	return result;
}

static int print_text(struct session *session, uint64_t table, const struct census *census)
{
	int error = 0;

	say_heading("TOKEN TABLE (dumpsys tokens)\n");
	if (table)
		error = dump_objects(session, table, TESSERA_OBJECT_ENTRY, NULL) ?:
				dump_objects(session, table, TESSERA_OBJECT_WINDOW, NULL);
	else
		say("  (only an administrator may read it; dumpsys window shows your part)\n");
	say("\n");
	say_heading("TOKENS AND THEIR HOLDERS (dumpsys tokens)\n");
	for (size_t i = 0; i < census->n_tokens; i++)
		token_print(census->tokens[i], "  ", false);
	return error;
}

static int print_json(struct session *session, uint64_t table, const struct census *census)
{
	struct json_object *document = json_new_document();
	struct json_object *list = json_add_array(document, "tokens");
	int error = 0;

	for (size_t i = 0; i < census->n_tokens; i++)
		token_add_json(json_append_object(list), census->tokens[i]);
	if (table) {
		list = json_add_array(document, "entries");
		error = dump_objects(session, table, TESSERA_OBJECT_ENTRY, list);
		list = json_add_array(document, "windows");
		error = error ?: dump_objects(session, table, TESSERA_OBJECT_WINDOW, list);
	}
	json_print(document);
	return error;
}

static int dump_tokens(struct session *session)
{
	bool json = invocation_has(session->invocation, OPTION_JSON);
	struct census census = {};
	uint64_t table;
	int error = system_table(session->system, &table);

	if (!error || error == -EPERM)
		error = census_take(&census, session->conn);
	if (!error)
		error = (json ? print_json : print_text)(session, table, &census);
	census_deinit(&census);
	return error ? cli_call_failed("list the tokens", error) : EXIT_OK;
}

static int run(const struct invocation *invocation)
{
	return session_run(invocation, dump_tokens);
}

COMMAND(dumpsys_tokens, .name = "dumpsys tokens", .group = COMMAND_INSPECT, .rank = -3,
	.summary = "Show the driver's table, and each token's history and holders",
	.description = "Dead tokens are listed for as long as a process holds them.\n",
	.options = dumpsys_options, .run = run);
