// SPDX-License-Identifier: MIT
#include "cli/scenario/grammar.h"

#include <string.h>

#include "android/window.h"

#define F(name) FIELD_BIT(FIELD_##name)

/* clang-format off */
const struct field_syntax field_syntax[N_FIELDS] = {
	[FIELD_NEW_NAME] = { NULL, "NAME" },
	[FIELD_ACTIVITY_NAME] = { NULL, "ACT", .references = REFERS_TO_ACTIVITY },
	[FIELD_WINDOW_NAME] = { NULL, "WINDOW", .references = REFERS_TO_WINDOW | REFERS_TO_BINDER },
	[FIELD_TOKEN_NAME] = { NULL, "NAME", .references = REFERS_TO_TOKEN },
	[FIELD_NEW_PACKAGE] = { NULL, "PKG" },
	[FIELD_INSTALLED_PACKAGE] = { NULL, "PKG", .references = REFERS_TO_PACKAGE },
	[FIELD_VICTIM] = { NULL, "PKG|wms|ams", "daemon", vocabulary_daemons, REFERS_TO_PACKAGE },
	[FIELD_COMPONENT] = { NULL, "PKG/.Class" },
	[FIELD_FILE] = { NULL, "FILE" },
	[FIELD_DISPLAY_NUMBER] = { NULL, "N" },
	[FIELD_CALLBACK] = { NULL, "CALLBACK", "callback", vocabulary_callbacks },
	[FIELD_TIME] = { NULL, "TIME" },

	[FIELD_CALL_ITEM] = { NULL, "CALLBACK...", "callback", vocabulary_callbacks },
	[FIELD_ORDER_ITEM] = { NULL, "ACT.CALLBACK...", "callback", vocabulary_callbacks,
			       REFERS_TO_ACTIVITY },
	[FIELD_STATE_ITEM] = { NULL, "STATE", "state", vocabulary_states },
	[FIELD_ACTIVITY_ITEM] = { NULL, "ACT...", .references = REFERS_TO_ACTIVITY },
	[FIELD_WINDOW_ITEM] = { NULL, "WINDOW...",
				.references = REFERS_TO_WINDOW | REFERS_TO_BINDER },
	[FIELD_DISPLAY_ITEM] = { NULL, "N,N" },

	[FIELD_UID] = { "uid", "N" },
	[FIELD_SDK] = { "sdk", "N" },
	[FIELD_PERMISSION] = { "permission", "P,P", "permission", vocabulary_permissions },
	[FIELD_ALERT_OP] = { "alert-op", "MODE", "app-op mode", vocabulary_alert_ops },
	[FIELD_LAUNCH_MODE] = { "launchMode", "MODE", "launch mode", vocabulary_launch_modes },
	[FIELD_TASK_AFFINITY] = { "taskAffinity", "NAME" },
	[FIELD_NO_HISTORY] = { "noHistory", "true", "truth value", vocabulary_booleans },
	[FIELD_TRANSLUCENT] = { "translucent", "true", "truth value", vocabulary_booleans },
	[FIELD_STATE_NOT_NEEDED] = { "stateNotNeeded", "true", "truth value", vocabulary_booleans },
	[FIELD_PROCESS] = { "process", ":name" },
	[FIELD_CONFIG_CHANGES] = { "configChanges", "orientation", "configuration change",
				   vocabulary_config_changes },
	[FIELD_PRIVATE] = { "private", "PKG", .references = REFERS_TO_PACKAGE },
	[FIELD_PAUSE] = { "pause", "TIME" },
	[FIELD_IDLE] = { "idle", "TIME" },
	[FIELD_STOP] = { "stop", "TIME" },
	[FIELD_DESTROY] = { "destroy", "TIME" },
	[FIELD_ATTACH] = { "attach", "TIME" },
	[FIELD_FROM] = { "from", "ACT|PKG", .references = REFERS_TO_ACTIVITY | REFERS_TO_PACKAGE },
	[FIELD_FLAGS] = { "flags", "F,F", "flag", vocabulary_intent_flags },
	[FIELD_REQUEST] = { "request", "N" },
	[FIELD_IN] = { "in", "ACT", .references = REFERS_TO_ACTIVITY },
	[FIELD_RESULT] = { "result", "N" },
	[FIELD_TASK] = { "task", "true", "truth value", vocabulary_booleans },
	[FIELD_BY] = { "by", "PKG", .references = REFERS_TO_PACKAGE },
	[FIELD_CONTEXT] = { "context", "ACT|PKG",
			    .references = REFERS_TO_ACTIVITY | REFERS_TO_PACKAGE },
	[FIELD_ANCHOR] = { "anchor", "ACT|WINDOW", .references = REFERS_TO_TOKEN },
	[FIELD_AT] = { "at", "location", "placement", vocabulary_placements },
	[FIELD_TYPE] = { "type", "T", "window type", window_type_name_at },
	[FIELD_TOKEN] = { "token", "X", .references = REFERS_TO_TOKEN },
	[FIELD_DISPLAY] = { "display", "N" },
	[FIELD_CLIENT] = { "client", "X", .references = REFERS_TO_TOKEN },
	[FIELD_PACKAGE] = { "package", "PKG" },
	[FIELD_PRIVATE_FLAGS] = { "private-flags", "F,F", "private flag", private_flag_name_at },
};

const struct verb_syntax verb_syntax[N_VERBS] = {
	[VERB_PACKAGE] = { "package", { FIELD_NEW_PACKAGE },
		.optional = F(UID) | F(SDK) | F(PERMISSION) | F(ALERT_OP),
		.summary = "Installs a package." },
	[VERB_ACTIVITY] = { "activity", { FIELD_COMPONENT },
		.optional = F(LAUNCH_MODE) | F(TASK_AFFINITY) | F(NO_HISTORY) | F(TRANSLUCENT) |
			    F(STATE_NOT_NEEDED) | F(PROCESS) | F(CONFIG_CHANGES),
		.summary = "Declares an activity." },
	[VERB_INSTALL] = { "install", { FIELD_FILE }, .optional = F(PACKAGE) | F(SDK),
		.summary = "Installs a package and its activities from an AndroidManifest.xml." },
	[VERB_DISPLAY] = { "display", { FIELD_DISPLAY_NUMBER }, .optional = F(PRIVATE),
		.summary = "Adds a display." },
	[VERB_REMOVE_DISPLAY] = { "remove-display", { FIELD_DISPLAY_NUMBER },
		.summary = "Removes a display." },
	[VERB_TIMEOUTS] = { "timeouts",
		.optional = F(PAUSE) | F(IDLE) | F(STOP) | F(DESTROY) | F(ATTACH),
		.summary = "Replaces the activity manager's timeouts." },
	[VERB_START] = { "start", { FIELD_NEW_NAME, FIELD_COMPONENT },
		.optional = F(FROM) | F(FLAGS) | F(REQUEST) | F(DISPLAY),
		.makes = REFERS_TO_ACTIVITY,
		.summary = "Starts an activity; without from=, as a launcher does." },
	[VERB_EMBED] = { "embed", { FIELD_NEW_NAME, FIELD_COMPONENT }, .required = F(IN),
		.makes = REFERS_TO_ACTIVITY,
		.summary = "Runs an activity inside another's window." },
	[VERB_FINISH] = { "finish", { FIELD_ACTIVITY_NAME }, .optional = F(RESULT) | F(TASK),
		.summary = "Has an activity finish itself, or its whole task." },
	[VERB_BACK] = { "back", .optional = F(DISPLAY),
		.summary = "Finishes the top activity." },
	[VERB_FRONT] = { "front", { FIELD_ACTIVITY_NAME },
		.summary = "Brings an activity's task to the front." },
	[VERB_MOVE] = { "move", { FIELD_ACTIVITY_NAME }, .required = F(DISPLAY),
		.summary = "Moves an activity's task to another display." },
	[VERB_ROTATE] = { "rotate", .optional = F(DISPLAY),
		.summary = "Changes a display's orientation." },
	[VERB_KILL] = { "kill", { FIELD_VICTIM },
		.summary = "Sends SIGKILL to a package's processes or to a daemon." },
	[VERB_FORCE_STOP] = { "force-stop", { FIELD_INSTALLED_PACKAGE },
		.summary = "Ends a package's processes and activities." },
	[VERB_ON] = { "on", { FIELD_ACTIVITY_NAME, FIELD_CALLBACK },
		.summary = "Runs a step inside a callback, when that next occurs." },
	[VERB_HANG] = { "hang", { FIELD_ACTIVITY_NAME, FIELD_CALLBACK },
		.summary = "Keeps a callback from returning, when it next occurs." },
	[VERB_WAIT] = { "wait", { FIELD_TIME },
		.summary = "Lets time pass." },
	[VERB_BINDER] = { "binder", { FIELD_NEW_NAME }, .required = F(BY),
		.makes = REFERS_TO_BINDER,
		.summary = "Makes a token that no table knows." },
	[VERB_DROP] = { "drop", { FIELD_TOKEN_NAME },
		.summary = "Has a token's owner drop its record." },
	[VERB_TOKEN] = { "token", { FIELD_NEW_NAME }, .required = F(TYPE),
		.optional = F(DISPLAY) | F(BY), .makes = REFERS_TO_BINDER,
		.summary = "Calls addWindowToken; a new name makes a fresh token." },
	[VERB_REMOVE_TOKEN] = { "remove-token", { FIELD_TOKEN_NAME },
		.optional = F(DISPLAY) | F(BY),
		.summary = "Calls removeWindowToken." },
	[VERB_ADD] = { "add", { FIELD_NEW_NAME }, .required = F(BY) | F(TYPE),
		.optional = F(TOKEN) | F(DISPLAY) | F(CLIENT) | F(PACKAGE) | F(PRIVATE_FLAGS),
		.makes = REFERS_TO_WINDOW,
		.summary = "Calls addWindow with exactly these parameters." },
	[VERB_VIEW] = { "view", { FIELD_NEW_NAME }, .required = F(CONTEXT) | F(TYPE),
		.optional = F(TOKEN), .makes = REFERS_TO_WINDOW,
		.summary = "Calls addView on a context's window manager, which fills in the token." },
	[VERB_DIALOG] = { "dialog", { FIELD_NEW_NAME }, .required = F(CONTEXT),
		.makes = REFERS_TO_WINDOW,
		.summary = "Shows a dialog." },
	[VERB_POPUP] = { "popup", { FIELD_NEW_NAME }, .required = F(ANCHOR), .optional = F(AT),
		.makes = REFERS_TO_WINDOW,
		.summary = "Shows a popup, as a drop-down or at a location." },
	[VERB_TOAST] = { "toast", { FIELD_NEW_NAME }, .required = F(CONTEXT),
		.makes = REFERS_TO_WINDOW,
		.summary = "Shows a toast, with a token from the system." },
	[VERB_REMOVE] = { "remove", { FIELD_WINDOW_NAME },
		.summary = "Has a window's owner remove it." },
	[VERB_CLEAR] = { "clear",
		.summary = "Forgets the callbacks so far." },
	[VERB_EXPECT_CALLS] = { "calls", { FIELD_ACTIVITY_NAME }, FIELD_CALL_ITEM,
		.summary = "These are exactly the activity's callbacks." },
	[VERB_EXPECT_ORDER] = { "order", { FIELD_NONE }, FIELD_ORDER_ITEM,
		.summary = "These callbacks ran in this order; others may lie between." },
	[VERB_EXPECT_STATE] = { "state", { FIELD_ACTIVITY_NAME }, FIELD_STATE_ITEM,
		.summary = "The activity is in this state, or gone." },
	[VERB_EXPECT_TASK] = { "task", { FIELD_ACTIVITY_NAME }, FIELD_ACTIVITY_ITEM,
		.summary = "These are the activities of its task, bottom to top." },
	[VERB_EXPECT_WINDOWS] = { "windows", { FIELD_DISPLAY_NUMBER }, FIELD_WINDOW_ITEM,
		.summary = "These are the display's windows, bottom to top." },
	[VERB_EXPECT_TOKEN] = { "token", { FIELD_TOKEN_NAME }, FIELD_DISPLAY_ITEM,
		.summary = "The token is in the tables of exactly these displays." },
	[VERB_EXPECT_LEAKED] = { "leaked", { FIELD_ACTIVITY_NAME }, FIELD_WINDOW_ITEM,
		.summary = "These windows were reported as leaked when it was destroyed." },
};
/* clang-format on */

const char *vocabulary_verbs(size_t index)
{
	if (index < VERB_EXPECT_CALLS)
		return verb_syntax[index].name;
	return index == VERB_EXPECT_CALLS ? GRAMMAR_EXPECT : NULL;
}

const char *vocabulary_expectations(size_t index)
{
	return VERB_EXPECT_CALLS + index < N_VERBS ? verb_syntax[VERB_EXPECT_CALLS + index].name :
						     NULL;
}

static const char *with_options(struct pool *pool, const char *text, uint64_t options,
				bool optional)
{
	for (enum field field = 0; field < N_FIELDS; field++) {
		if (options & FIELD_BIT(field))
			text = pool_print(pool, "%s %s%s=%s%s", text, optional ? "[" : "",
					  field_syntax[field].key, field_syntax[field].placeholder,
					  optional ? "]" : "");
	}
	return text;
}

const char *grammar_usage(struct pool *pool, enum verb verb)
{
	const struct verb_syntax *syntax = &verb_syntax[verb];
	const char *text = pool_print(pool, "%s%s", syntax->items ? GRAMMAR_EXPECT " " : "",
				      syntax->name);

	for (size_t i = 0; i < GRAMMAR_MAX_OPERANDS && syntax->operands[i]; i++)
		text = pool_print(pool, "%s %s%s", text,
				  field_syntax[syntax->operands[i]].placeholder,
				  syntax->items ? ":" : "");
	if (syntax->items)
		return pool_print(pool, "%s %s", text, field_syntax[syntax->items].placeholder);
	if (verb == VERB_ON)
		return pool_print(pool, "%s STEP", text);
	text = with_options(pool, text, syntax->required, false);
	return with_options(pool, text, syntax->optional, true);
}

enum field grammar_find_option(enum verb verb, const char *key)
{
	uint64_t options = verb_syntax[verb].required | verb_syntax[verb].optional;

	for (enum field field = 0; field < N_FIELDS; field++) {
		if (options & FIELD_BIT(field) && !strcasecmp(key, field_syntax[field].key))
			return field;
	}
	return FIELD_NONE;
}

const char *reference_noun(unsigned int references)
{
	switch (references) {
	case REFERS_TO_ACTIVITY:
		return "activity";
	case REFERS_TO_PACKAGE:
		return "package";
	case REFERS_TO_ACTIVITY | REFERS_TO_PACKAGE:
		return "activity or package";
	case REFERS_TO_TOKEN:
		return "name";
	default:
		return "window";
	}
}
