// SPDX-License-Identifier: MIT
/* tessera dumpsys window. Where Android prints an object's hash, this prints its token's id. */
#include "android/window.h"
#include "android/wms_inspect.h"
#include "cli/inspect/dumpsys.h"
#include "util/map.h"
#include "util/memory.h"

struct section {
	const char *name;
	const char *heading;
	void (*print)(const struct wms_display_info *display);
};

static const struct wms_window_info *focused_window(const struct wms_display_info *display)
{
	for (size_t i = 0; i < display->n_windows; i++) {
		if (display->windows[i].focused)
			return &display->windows[i];
	}
	return NULL;
}

/* The display's windows by their ids, for their sub-windows to find them. */
static struct map index_windows(const struct wms_display_info *display)
{
	struct map by_id = {};

	for (size_t i = 0; i < display->n_windows; i++)
		need_memory(!map_put(&by_id, 0, display->windows[i].id, &display->windows[i]));
	return by_id;
}

static void print_name(const char *before, const struct wms_window_info *window, const char *after)
{
	if (window)
		say("%sWindow{%" PRIu64 " u0 %s}%s\n", before, window->client, window->title,
		    after);
	else
		say("%snull%s\n", before, after);
}

static void print_display(const struct wms_display_info *display)
{
	say("  Display: mDisplayId=%u", display->id);
	if (display->is_private)
		say(" private ownerUid=%u", display->owner);
	say(" tokens=%zu windows=%zu\n", display->n_tokens, display->n_windows);
	print_name("    mCurrentFocus=", focused_window(display), "");
}

static void print_tokens(const struct wms_display_info *display)
{
	say("  Display #%u (tokens from top to bottom):\n", display->id);
	for (size_t i = display->n_tokens; i-- > 0;) {
		const struct wms_token_info *token = &display->tokens[i];

		say("    %sWindowToken{%" PRIu64 " %s}\n",
		    token->kind == WMS_TOKEN_ACTIVITY ? "App" : "", token->token, token->name);
		say("      kind=%s windowType=%s windows=%u hidden=%s removed=%s",
		    wms_token_kind_name(token->kind), window_type_label(token->type).text,
		    token->n_windows, true_or_false(!token->visible),
		    true_or_false(!token->mapped));
		if (token->kind == WMS_TOKEN_ACTIVITY)
			say(" task=%" PRIu64, token->task);
		say("\n");
	}
}

static void print_windows(const struct wms_display_info *display)
{
	struct map by_id = index_windows(display);

	say("  Display #%u (windows from top to bottom):\n", display->id);
	for (size_t i = display->n_windows; i-- > 0;) {
		const struct wms_window_info *window = &display->windows[i];
		const struct wms_window_info *parent = map_get(&by_id, 0, window->parent);

		say("  Window #%zu ", display->n_windows - 1 - i);
		print_name("", window, ":");
		say("    mDisplayId=%u mOwnerUid=%u pid=%d package=%s\n", display->id, window->uid,
		    window->pid, window->package);
		say("    mAttrs={ty=%s fl=0x%x pfl=0x%x}\n", window_type_label(window->type).text,
		    window->flags, window->private_flags);
		say("    mBaseLayer=%d mSubLayer=%d mToken=%" PRIu64 " isVisible=%s\n",
		    window->base_layer, window->sub_layer, window->token,
		    true_or_false(window->visible));
		if (parent)
			print_name("    mParentWindow=", parent, "");
	}
	print_name("  mCurrentFocus=", focused_window(display), "");
	map_deinit(&by_id);
}

static const struct section sections[] = {
	{ "displays", "DISPLAY CONTENTS", print_display },
	{ "tokens", "TOKENS", print_tokens },
	{ "windows", "WINDOWS", print_windows },
	{},
};

static void print_text(const struct invocation *invocation, const struct wms_snapshot *snapshot)
{
	for (const struct section *section = sections; section->name; section++) {
		if (!dumpsys_wants(invocation, section->name))
			continue;
		if (section != sections && !invocation->n_operands)
			say("\n");
		say_heading("WINDOW MANAGER %s (dumpsys window %s)\n", section->heading,
			    section->name);
		for (size_t i = 0; i < snapshot->n_displays; i++)
			section->print(&snapshot->displays[i]);
	}
}

static void add_tokens(struct json_object *list, const struct wms_display_info *display)
{
	for (size_t i = display->n_tokens; i-- > 0;) {
		const struct wms_token_info *token = &display->tokens[i];
		struct json_object *object = json_append_object(list);

		json_add_id(object, "token", token->token);
		json_add_text(object, "name", token->name);
		json_add_text(object, "kind", wms_token_kind_name(token->kind));
		json_add_number(object, "type", token->type);
		json_add_text(object, "type_name", window_traits(token->type)->name);
		json_add_number(object, "uid", token->uid);
		json_add_id(object, "task", token->task);
		json_add_number(object, "windows", token->n_windows);
		json_add_bool(object, "visible", token->visible);
		json_add_bool(object, "removed", !token->mapped);
	}
}

static void add_windows(struct json_object *list, const struct wms_display_info *display)
{
	struct map by_id = index_windows(display);

	for (size_t i = display->n_windows; i-- > 0;) {
		const struct wms_window_info *window = &display->windows[i];
		const struct wms_window_info *parent = map_get(&by_id, 0, window->parent);
		struct json_object *object = json_append_object(list);

		json_add_id(object, "client", window->client);
		json_add_text(object, "title", window->title);
		json_add_number(object, "type", window->type);
		json_add_text(object, "type_name", window_traits(window->type)->name);
		json_add_id(object, "token", window->token);
		json_add_id(object, "parent", parent ? parent->client : 0);
		json_add_text(object, "package", window->package);
		json_add_number(object, "uid", window->uid);
		json_add_id(object, "pid", (uint64_t)window->pid);
		json_add_number(object, "flags", window->flags);
		json_add_number(object, "private_flags", window->private_flags);
		json_add_number(object, "base_layer", window->base_layer);
		json_add_number(object, "sub_layer", window->sub_layer);
		json_add_bool(object, "visible", window->visible);
	}
	map_deinit(&by_id);
}

static void print_json(const struct invocation *invocation, const struct wms_snapshot *snapshot)
{
	struct json_object *document = json_new_document();
	struct json_object *list = json_add_array(document, "displays");

	for (size_t i = 0; i < snapshot->n_displays; i++) {
		const struct wms_display_info *display = &snapshot->displays[i];
		const struct wms_window_info *focus = focused_window(display);
		struct json_object *object = json_append_object(list);

		json_add_number(object, "id", display->id);
		json_add_bool(object, "private", display->is_private);
		if (display->is_private)
			json_add_number(object, "owner_uid", display->owner);
		else
			json_add_text(object, "owner_uid", NULL);
		json_add_id(object, "focus", focus ? focus->client : 0);
		if (dumpsys_wants(invocation, "tokens"))
			add_tokens(json_add_array(object, "tokens"), display);
		if (dumpsys_wants(invocation, "windows"))
			add_windows(json_add_array(object, "windows"), display);
	}
	json_print(document);
}

static int dump_windows(struct session *session)
{
	struct wms_snapshot snapshot;
	int error = wms_get_snapshot(&session->wms, &snapshot);

	if (error)
		return cli_call_failed("list the windows", error);
	if (invocation_has(session->invocation, OPTION_JSON))
		print_json(session->invocation, &snapshot);
	else
		print_text(session->invocation, &snapshot);
	wms_snapshot_deinit(&snapshot);
	return EXIT_OK;
}

static int run(const struct invocation *invocation)
{
	static const char *const names[] = { "displays", "tokens", "windows", NULL };

	return dumpsys_check_section(invocation, names) ?: session_run(invocation, dump_windows);
}

COMMAND(dumpsys_window, .name = "dumpsys window", .group = COMMAND_INSPECT, .rank = -4,
	.operands = "[displays | tokens | windows]", .max_operands = 1,
	.summary = "Show each display's window tokens, windows and focus",
	.description =
		"Tokens and windows go from top to bottom. The number in Window{} is the id of\n"
		"the window's client token.\n",
	.options = dumpsys_options, .run = run);
