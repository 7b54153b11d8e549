// SPDX-License-Identifier: MIT
#include "cli/scenario/references.h"

#include <search.h>
#include <string.h>

#include "cli/scenario/value.h"

struct definition {
	const char *name;
	unsigned int kinds; /* enum reference */
};

/* The definitions of some steps, as a tree of tsearch(). */
struct scope {
	struct scenario *scenario;
	const struct scope *outer;
	void *tree;
};

struct search {
	struct nearest nearest;
	unsigned int kinds;
};

static int compare(const void *a, const void *b)
{
	return strcmp(((const struct definition *)a)->name, ((const struct definition *)b)->name);
}

static void define(struct scope *scope, const char *name, enum reference kind)
{
	struct definition *definition, **slot;

	POOL_NEW(&scope->scenario->pool, definition, 1);
	definition->name = name;
	slot = tsearch(definition, &scope->tree, compare);
	need_memory(slot);
	(*slot)->kinds |= kind;
}

static void define_all(struct scope *scope, struct step *steps)
{
	for (; steps; steps = steps->next) {
		const struct step *step = step_innermost(steps);
		enum reference makes = verb_syntax[step->verb].makes;

		if (makes && !value_window_owner(step->name))
			define(scope, step->name, makes);
		if (makes == REFERS_TO_ACTIVITY)
			define(scope,
			       pool_print(&scope->scenario->pool, "%s" STEP_WINDOW_SUFFIX,
					  step->name),
			       REFERS_TO_WINDOW);
		if (step->package_info && step->package_info->name)
			define(scope, step->package_info->name, REFERS_TO_PACKAGE);
	}
}

static void keep_definition(void *definition)
{
}

static void scope_deinit(struct scope *scope)
{
	tdestroy(scope->tree, keep_definition);
}

static unsigned int kinds_of(const struct scope *scope, const char *name)
{
	const struct definition wanted = { name };
	unsigned int kinds = 0;

	for (; scope; scope = scope->outer) {
		struct definition *const *slot = tfind(&wanted, &scope->tree, compare);

		kinds |= slot ? (*slot)->kinds : 0;
	}
	return kinds;
}

static void offer(const void *node, VISIT visit, void *context)
{
	const struct definition *definition = *(struct definition *const *)node;
	struct search *search = context;

	if ((visit == leaf || visit == postorder) && definition->kinds & search->kinds)
		nearest_offer(&search->nearest, definition->name);
}

static void check(const struct scope *scope, const struct step *step, const char *name,
		  unsigned int kinds)
{
	struct scenario *scenario = scope->scenario;
	struct search search = { { name }, kinds };

	if (!name || kinds_of(scope, name) & kinds || scenario->n_errors > SCENARIO_MAX_ERRORS)
		return;
	for (const struct scope *each = scope; each; each = each->outer)
		twalk_r(each->tree, offer, &search);
	if (step->verb == VERB_KILL)
		nearest_offer_all(&search.nearest, vocabulary_daemons);
	if (search.nearest.word)
		scenario_error(scenario, step->line, "unknown %s \"%s\"; did you mean \"%s\"?",
			       reference_noun(kinds), name, search.nearest.word);
	else
		scenario_error(scenario, step->line,
			       "unknown %s \"%s\"; no step of this case makes one",
			       reference_noun(kinds), name);
}

static void check_token(const struct scope *scope, const struct step *step, const char *name)
{
	if (name && strcasecmp(name, STEP_FORGED) != 0 && strcasecmp(name, STEP_NULL) != 0)
		check(scope, step, name, REFERS_TO_TOKEN);
}

/* A step that is meant to throw may well name a package that is not there. */
static void check_package(const struct scope *scope, const struct step *step)
{
	if (step->expected.kind != RESULT_EXCEPTION || step_has(step, FIELD_BY))
		check(scope, step, step->package, REFERS_TO_PACKAGE);
}

/* A wrong name among the expected values is a check that fails, and is shown as that. */
static void check_step(const struct scope *scope, const struct step *step)
{
	for (enum field field = FIELD_ACTIVITY_NAME; field <= FIELD_TOKEN_NAME; field++) {
		if (step_has(step, field))
			check(scope, step, step->name, field_syntax[field].references);
	}
	for (enum field field = FIELD_FROM; field <= FIELD_ANCHOR; field++) {
		if (step_has(step, field) && field_syntax[field].references & REFERS_TO_ACTIVITY)
			check(scope, step, step->context, field_syntax[field].references);
	}
	if (step->verb == VERB_TOKEN && value_window_owner(step->name))
		check(scope, step, step->name, REFERS_TO_WINDOW);
	check_package(scope, step);
	check_token(scope, step, step->token);
	check_token(scope, step, step->client);
}

static void check_all(const struct scope *scope, const struct step *steps)
{
	for (; steps; steps = steps->next) {
		for (const struct step *step = steps; step; step = step->inner)
			check_step(scope, step);
	}
}

void scenario_check_references(struct scenario *scenario)
{
	struct scope prelude = { scenario }, whole = { scenario, &prelude };

	define(&prelude, PACKAGE_SYSTEM, REFERS_TO_PACKAGE);
	define_all(&prelude, scenario->prelude);

	/* An "on" in the prelude may wait for what the cases start. */
	for (const struct scenario_case *each = scenario->cases; each; each = each->next)
		define_all(&whole, each->steps);
	check_all(&whole, scenario->prelude);
	scope_deinit(&whole);

	for (const struct scenario_case *each = scenario->cases; each; each = each->next) {
		struct scope scope = { scenario, &prelude };

		define_all(&scope, each->steps);
		check_all(&scope, each->steps);
		scope_deinit(&scope);
	}
	scope_deinit(&prelude);
}
