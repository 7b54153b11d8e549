// SPDX-License-Identifier: MIT
#include "runner/walk.h"

#include "util/array.h"

#define N_DISPLAYS 3
#define N_RECENT   6 /* older names are mostly of things that are gone */

#define PICK(walk, choices) ((choices)[below(walk, ARRAY_SIZE(choices))])
#define PRINT(walk, ...)    pool_print(&(walk)->session->steps, __VA_ARGS__)

static const char *const packages[] = { "com.example.one", "com.example.two", "com.example.old" };

static const char *const package_options[] = { "", "permission=SYSTEM_ALERT_WINDOW",
					       "sdk=25 alert-op=allowed" };

static const struct {
	const char *name;
	const char *options;
} classes[] = {
	{ "Plain", "" },
	{ "Other", "" },
	{ "Sheet", "translucent=true" },
	{ "Top", "launchMode=singleTop" },
	{ "Task", "launchMode=singleTask" },
	{ "Alone", "launchMode=singleInstance" },
	{ "Guest", "taskAffinity=com.example.shared" },
	{ "Brief", "noHistory=true" },
	{ "Home", "stateNotNeeded=true configChanges=orientation" },
	{ "Remote", "process=:remote" }, /* the last, and only for a wild walk */
};

static unsigned int below(struct walk *walk, size_t limit)
{
	return (unsigned int)(rand_r(&walk->random) % limit);
}

static bool one_in(struct walk *walk, unsigned int n)
{
	return !below(walk, n);
}

/* One of the latest names with this prefix that has come to stand for something, or NULL. */
static const char *recent(struct walk *walk, char prefix, unsigned int n_made)
{
	unsigned int back = below(walk, 1 + below(walk, N_RECENT));
	const struct thing *thing;
	const char *name;

	if (back >= n_made)
		return NULL;
	name = PRINT(walk, "%c%u", prefix, n_made - back);
	thing = names_find(&walk->session->player.names, name, REFERS_TO_TOKEN, NULL);
	return thing && thing->handle ? name : NULL;
}

static const char *activity(struct walk *walk)
{
	return recent(walk, 'a', walk->n_activities);
}

static const char *window(struct walk *walk)
{
	return recent(walk, 'w', walk->n_windows);
}

static const char *token(struct walk *walk)
{
	return recent(walk, 't', walk->n_tokens);
}

/* The order in which a function's arguments are evaluated is open, so each draw is a statement. */
static const char *with(struct walk *walk, const char *step, const char *key, const char *value)
{
	return step && value ? PRINT(walk, "%s %s%s", step, key, value) : NULL;
}

static const char *maybe_with(struct walk *walk, const char *step, const char *key,
			      const char *value, unsigned int rarity)
{
	return one_in(walk, rarity) && value ? with(walk, step, key, value) : step;
}

static const char *number(struct walk *walk, unsigned int limit)
{
	return PRINT(walk, "%u", below(walk, limit));
}

static const char *component(struct walk *walk)
{
	const char *package = PICK(walk, packages);

	return PRINT(walk, "%s/.%s", package,
		     classes[below(walk, ARRAY_SIZE(classes) - !walk->wild)].name);
}

static const char *context(struct walk *walk)
{
	return one_in(walk, 5) ? PICK(walk, packages) : activity(walk);
}

static const char *start(struct walk *walk)
{
	static const char *const flags[] = {
		"NEW_TASK",	    "NEW_TASK,MULTIPLE_TASK", "NEW_TASK,CLEAR_TASK", "SINGLE_TOP",
		"CLEAR_TOP",	    "CLEAR_TOP,SINGLE_TOP",   "NEW_TASK,CLEAR_TOP",  "NO_HISTORY",
		"REORDER_TO_FRONT", "FORWARD_RESULT",
	};
	const char *step = PRINT(walk, "start a%u", ++walk->n_activities);

	step = with(walk, step, "", component(walk));
	if (!one_in(walk, 4))
		step = maybe_with(walk, step, "from=", context(walk), 1);
	step = maybe_with(walk, step, "flags=", PICK(walk, flags), 2);
	step = maybe_with(walk, step, "request=", number(walk, 3), 4);
	return maybe_with(walk, step, "display=", number(walk, N_DISPLAYS), 8);
}

static const char *finish(struct walk *walk)
{
	const char *step = with(walk, "finish", "", activity(walk));

	step = maybe_with(walk, step, "result=", number(walk, 3), 2);
	return maybe_with(walk, step, "task=", "true", 6);
}

static const char *navigate(struct walk *walk)
{
	const char *step;

	switch (below(walk, 4)) {
	case 0:
		return "back";
	case 1:
		return with(walk, "front", "", activity(walk));
	case 2:
		step = with(walk, "move", "", activity(walk));
		return with(walk, step, "display=", number(walk, N_DISPLAYS));
	default:
		return maybe_with(walk, "rotate", "display=", number(walk, N_DISPLAYS), 3);
	}
}

static const char *change_display(struct walk *walk)
{
	unsigned int display = 1 + below(walk, N_DISPLAYS - 1);

	if (one_in(walk, 3))
		return PRINT(walk, "remove-display %u", display);
	return maybe_with(walk, PRINT(walk, "display %u", display), "private=", packages[0], 4);
}

static const char *end_process(struct walk *walk)
{
	const char *package = PICK(walk, packages);

	if (walk->wild && one_in(walk, 3))
		return one_in(walk, 2) ? "kill wms" : "kill ams";
	return PRINT(walk, "%s %s", one_in(walk, 3) ? "force-stop" : "kill", package);
}

static const char *let_time_pass(struct walk *walk)
{
	return one_in(walk, 2) ? "wait 600ms" : "wait 12s";
}

static const char *show(struct walk *walk)
{
	static const char *const verbs[] = { "dialog", "dialog", "toast", "popup" };
	size_t verb = below(walk, ARRAY_SIZE(verbs));
	const char *step = PRINT(walk, "%s w%u", verbs[verb], ++walk->n_windows);

	if (verb + 1 < ARRAY_SIZE(verbs))
		return with(walk, step, "context=", context(walk));
	return with(walk, step, "anchor=", one_in(walk, 2) ? activity(walk) : window(walk));
}

static const char *add(struct walk *walk)
{
	static const char *const types[] = {
		"APPLICATION", "APPLICATION_STARTING", "APPLICATION_PANEL", "APPLICATION_MEDIA",
		"WALLPAPER",   "APPLICATION_OVERLAY",  "PRESENTATION",	    "TOAST",
		"STATUS_BAR",
	};
	static const char *(*const tokens[])(struct walk * walk) = { activity, window, token };
	const char *step = PRINT(walk, "add w%u", ++walk->n_windows);

	step = with(walk, step, "by=", one_in(walk, 5) ? PACKAGE_SYSTEM : PICK(walk, packages));
	step = with(walk, step, "type=", PICK(walk, types));
	step = maybe_with(walk, step, "token=", PICK(walk, tokens)(walk), 1);
	return maybe_with(walk, step, "display=", number(walk, N_DISPLAYS), 4);
}

static const char *remove_window(struct walk *walk)
{
	return with(walk, "remove", "", window(walk));
}

static const char *manage_token(struct walk *walk)
{
	const char *step;

	switch (below(walk, 4)) {
	case 0:
		return with(walk, "drop", "", token(walk));
	case 1:
		return with(walk, "remove-token", "", token(walk));
	default:
		step = PRINT(walk, "token t%u type=%s", ++walk->n_tokens,
			     one_in(walk, 2) ? "WALLPAPER" : "TOAST");
		return maybe_with(walk, step, "display=", number(walk, N_DISPLAYS), 4);
	}
}

static const char *plain_step(struct walk *walk)
{
	static const char *(*const makers[])(struct walk * walk) = {
		start,	      start,	      start,	   start,	  start,    start,
		finish,	      finish,	      navigate,	   navigate,	  navigate, show,
		show,	      show,	      add,	   add,		  add,	    remove_window,
		manage_token, change_display, end_process, let_time_pass,
	};

	return PICK(walk, makers)(walk);
}

/* It may wait for the activity that is to be started next. */
static const char *hook(struct walk *walk)
{
	const char *name = one_in(walk, 2) ? PRINT(walk, "a%u", walk->n_activities + 1) :
					     activity(walk);
	const char *callback = callback_name(below(walk, CALLBACK_ACTIVITY_RESULT + 1));

	if (!name)
		return NULL;
	if (walk->wild && one_in(walk, 5))
		return PRINT(walk, "hang %s %s", name, callback);
	if (one_in(walk, 4))
		return PRINT(walk, "on %s %s finish %s", name, callback, name);
	return with(walk, PRINT(walk, "on %s %s", name, callback), "", plain_step(walk));
}

void walk_begin(struct walk *walk, struct session *session, unsigned int seed, bool wild)
{
	*walk = (struct walk){ .session = session, .random = seed, .wild = wild };
	for (size_t i = 0; i < ARRAY_SIZE(packages); i++) {
		session_play(session, "package %s %s", packages[i], package_options[i]);
		for (size_t j = 0; j < ARRAY_SIZE(classes); j++)
			session_play(session, "activity %s/.%s %s", packages[i], classes[j].name,
				     classes[j].options);
	}
	session_play(session, "display 1");
	session->any_result = true;
}

void walk_step(struct walk *walk)
{
	const char *step;

	do {
		step = one_in(walk, 6) ? hook(walk) : plain_step(walk);
	} while (!step);
	session_play(walk->session, "%s", step);
}

void walk_end(struct walk *walk)
{
	struct session *session = walk->session;

	hooks_clear(&session->player.hooks);
	for (size_t i = 0; i < ARRAY_SIZE(packages); i++)
		session_play(session, "force-stop %s", packages[i]);
	session_play(session, "kill " PACKAGE_SYSTEM);
	for (unsigned int display = 1; display < N_DISPLAYS; display++)
		session_play(session, "remove-display %u", display);
	session_play(session, "wait 60s");
	session_require(session, player_finish(&session->player));
}
