// SPDX-License-Identifier: MIT
#include "cli/scenario/names.h"

#include <ctype.h>
#include <inttypes.h>
#include <search.h>
#include <string.h>

#include "cli/scenario/value.h"

struct binding {
	const char *name;
	enum reference kind;
	struct thing *thing;
	struct binding *older;
	unsigned int last_number; /* of NAME2, NAME3 and so on, all are in use up to this one */
};

struct walk {
	struct names *names;
	unsigned int kinds;
	void (*visit)(void *context, const char *name);
	void *context;
};

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct binding *)a)->name, ((const struct binding *)b)->name);
}

static void keep_binding(void *binding)
{
}

void names_deinit(struct names *names)
{
	struct thing *thing;

	for (size_t cursor = 0; (thing = map_next(&names->things, &cursor));)
		tessera_release(names->stage->conn, thing->handle);
	tdestroy(names->bindings, keep_binding);
	map_deinit(&names->things);
	map_deinit(&names->holders);
}

struct thing *names_thing(struct names *names, uint64_t id)
{
	struct thing *thing = id ? map_get(&names->things, 0, id) : &names->nothing;

	if (!thing) {
		POOL_NEW(&names->stage->pool, thing, 1);
		thing->id = id;
		need_memory(!map_put(&names->things, 0, id, thing));
	}
	return thing;
}

static void note_holder(struct names *names, struct actor *actor, uint64_t id)
{
	need_memory(!map_put(&names->holders, actor->process.pid, id, actor));
}

struct thing *names_accept(struct names *names, struct actor *actor, struct tessera_parcel *parcel,
			   const struct passed_token *token)
{
	struct thing *thing = names_thing(names, token->id);

	if (!token->handle)
		return thing;
	note_holder(names, actor, token->id);
	if (!thing->handle && !tessera_keep_token(parcel, token->handle))
		thing->handle = token->handle;
	return thing;
}

struct passed_token names_pass(struct names *names, struct actor *actor, const struct thing *thing)
{
	struct passed_token token = { .id = thing->id };

	if (thing->handle && map_get(&names->holders, actor->process.pid, thing->id) != actor) {
		token.handle = thing->handle;
		note_holder(names, actor, thing->id);
	}
	return token;
}

/* An older binding of the same kind can never be found again, and would only lengthen the search. */
static void drop_hidden(struct binding *newest)
{
	struct binding **link = &newest->older;

	while (*link && (*link)->kind != newest->kind)
		link = &(*link)->older;
	if (*link)
		*link = (*link)->older;
}

void names_bind(struct names *names, const char *name, enum reference kind, struct thing *thing)
{
	struct binding *binding, **slot;

	POOL_NEW(&names->stage->pool, binding, 1);
	*binding = (struct binding){ pool_copy(&names->stage->pool, name, strlen(name)), kind,
				     thing };
	slot = tsearch(binding, &names->bindings, compare);
	need_memory(slot);
	if (*slot != binding) {
		binding->older = *slot;
		binding->last_number = (*slot)->last_number;
		*slot = binding;
		drop_hidden(binding);
	}
	if (kind == REFERS_TO_ACTIVITY)
		hooks_follow(names->hooks, name, thing->id);
	if (thing->id && !thing->name)
		thing->name = binding->name;
}

static struct binding *find_binding(const struct names *names, const char *name, unsigned int kinds)
{
	struct binding *const *slot = tfind(&(struct binding){ name }, &names->bindings, compare);
	struct binding *binding = slot ? *slot : NULL;

	while (binding && !(binding->kind & kinds))
		binding = binding->older;
	return binding;
}

struct thing *names_find(struct names *names, const char *name, unsigned int kinds,
			 enum reference *kind)
{
	size_t owner = kinds & REFERS_TO_WINDOW ? value_window_owner(name) : 0;
	const struct binding *binding;
	char activity[ANDROID_MAX_NAME + 1];

	snprintf(activity, sizeof(activity), "%.*s", (int)owner, name);
	binding = owner ? find_binding(names, activity, REFERS_TO_ACTIVITY) :
			  find_binding(names, name, kinds);
	if (!binding)
		return NULL;
	if (kind)
		*kind = owner ? REFERS_TO_WINDOW : binding->kind;
	if (!owner)
		return binding->thing;
	return binding->thing->window ? binding->thing->window : names_thing(names, 0);
}

static void visit_binding(const void *node, VISIT order, void *context)
{
	const char *name = (*(struct binding *const *)node)->name;
	const struct walk *walk = context;
	char window[STEP_MAX_NAME + sizeof(STEP_WINDOW_SUFFIX)];

	if (order != leaf && order != postorder)
		return;
	if (find_binding(walk->names, name, walk->kinds))
		walk->visit(walk->context, name);
	if (walk->kinds & REFERS_TO_WINDOW && find_binding(walk->names, name, REFERS_TO_ACTIVITY)) {
		snprintf(window, sizeof(window), "%s" STEP_WINDOW_SUFFIX, name);
		walk->visit(walk->context,
			    pool_copy(&walk->names->stage->pool, window, strlen(window)));
	}
}

void names_walk(struct names *names, unsigned int kinds,
		void (*visit)(void *context, const char *name), void *context)
{
	twalk_r(names->bindings, visit_binding, &(struct walk){ names, kinds, visit, context });
}

static void offer(void *nearest, const char *name)
{
	nearest_offer(nearest, name);
}

struct thing *names_need(struct names *names, const char *name, unsigned int kinds)
{
	struct stage *stage = names->stage;
	struct thing *thing = names_find(names, name, kinds, NULL);
	struct nearest nearest = { name };

	if (thing)
		return thing;
	names_walk(names, kinds, offer, &nearest);
	if (nearest.word)
		stage_fail(stage, "there is no %s \"%s\" so far; did you mean \"%s\"?",
			   reference_noun(kinds), name, nearest.word);
	else
		stage_fail(stage, "there is no %s \"%s\" so far", reference_noun(kinds), name);
	return NULL;
}

const char *names_label(struct names *names, uint64_t id)
{
	const struct thing *thing = map_get(&names->things, 0, id);

	return thing && thing->name ? thing->name :
				      pool_print(&names->stage->pool, "token %" PRIu64, id);
}

/* @stem, with the lowest number that makes it a new name if it is not. */
static const char *unused_name(struct names *names, const char *stem)
{
	struct binding *first = find_binding(names, stem, REFERS_TO_TOKEN);
	const char *name;

	if (!first)
		return stem;
	first->last_number = first->last_number ?: 1;
	do {
		name = pool_print(&names->stage->pool, "%.*s%u", STEP_MAX_NAME / 2, stem,
				  ++first->last_number);
	} while (find_binding(names, name, REFERS_TO_TOKEN));
	return name;
}

/* By its intent's extra, which is where a step puts the name, or else after its class. */
static void name_activity(struct names *names, struct thing *activity,
			  const struct activity_report *report)
{
	struct pool *pool = &names->stage->pool;
	const char *stem = report->extra;

	if (!stem || !value_is_name(stem)) {
		const char *start = strchrnul(report->component, '\0');
		char *word;

		while (start > report->component && !strchr("./$", start[-1]))
			start--;
		word = pool_print(pool, "%.*s", STEP_MAX_NAME / 2, start);
		*word = (char)tolower((unsigned char)*word);
		stem = word;
	}
	names_bind(names, report->embedded ? stem : unused_name(names, stem), REFERS_TO_ACTIVITY,
		   activity);
}

struct thing *names_accept_activity(struct names *names, struct actor *actor,
				    struct tessera_parcel *parcel)
{
	struct pool *pool = &names->stage->pool;
	struct activity_report report;
	struct thing *activity, *window;

	activity_report_read(parcel, &report);
	if (!report.token.id)
		tessera_parcel_fail(parcel, -EBADMSG);
	if (!stage_check(names->stage, tessera_parcel_error(parcel), "read an app's report"))
		return NULL;
	activity = names_accept(names, actor, parcel, &report.token);
	activity->actor = actor;
	activity->embedded = report.embedded;
	if (!activity->component)
		activity->component = pool_copy(pool, report.component, strlen(report.component));
	if (!activity->name)
		name_activity(names, activity, &report);
	if (!report.window.id)
		return activity;

	window = names_accept(names, actor, parcel, &report.window);
	window->actor = actor;
	if (!window->name && !report.embedded)
		window->name = pool_print(pool, "%s" STEP_WINDOW_SUFFIX, activity->name);
	activity->window = window;
	return activity;
}

void names_record_call(struct names *names, struct thing *activity, const struct callback *callback)
{
	struct call_record *record;

	POOL_NEW(&names->stage->pool, record, 1);
	record->number = names->calls ? names->last_call->number + 1 : 0;
	record->activity = activity;
	record->actor = activity->actor;
	record->callback = *callback;
	*(names->calls ? &names->last_call->next : &names->calls) = record;
	*(activity->calls ? &activity->last_call->next_of_activity : &activity->calls) = record;
	names->last_call = record;
	activity->last_call = record;
	activity->created = true;
	if (callback->kind == CALLBACK_DESTROY)
		activity->leaks = NULL;
}

void names_record_leak(struct names *names, struct thing *activity, uint64_t client)
{
	struct leak *leak;

	POOL_NEW(&names->stage->pool, leak, 1);
	leak->client = client;
	*(activity->leaks ? &activity->last_leak->next : &activity->leaks) = leak;
	activity->last_leak = leak;
}

void names_clear_calls(struct names *names)
{
	for (; names->calls; names->calls = names->calls->next)
		names->calls->activity->calls = NULL;
}
