// SPDX-License-Identifier: MIT
#include "cli/scenario/completion.h"

#include <glob.h>
#include <string.h>

#include "android/activity_dump.h"

#define BLANKS " \t"

struct finder {
	struct pool *pool;
	struct names *names;
	struct completion found;
	struct candidate **end;
	const char *ending;
};

/* Where in a step the last word stands. */
struct position {
	enum {
		AT_VERB,
		AT_EXPECTATION,
		AT_ARGUMENT,
		AT_RESULT,
		AT_NOTHING
	} at;
	enum verb verb;
	size_t n_operands;
	uint64_t options; /* that are given already */
};

static void offer(void *context, const char *word)
{
	struct finder *finder = context;
	struct candidate *candidate;

	if (strncasecmp(word, finder->found.typed, strlen(finder->found.typed)) != 0)
		return;
	POOL_NEW(finder->pool, candidate, 1);
	candidate->word = pool_copy(finder->pool, word, strlen(word));
	candidate->ending = finder->ending;
	*finder->end = candidate;
	finder->end = &candidate->next;
	finder->found.n_candidates++;
}

static void offer_all(struct finder *finder, vocabulary_fn vocabulary)
{
	const char *word;

	for (size_t i = 0; (word = vocabulary(i)); i++)
		offer(finder, word);
}

static void offer_packages(struct finder *finder, bool components)
{
	char component[ANDROID_MAX_NAME + 1];
	struct package_dump dump;

	if (am_dump_packages(&finder->names->stage->am, NULL, &dump))
		return;
	for (size_t i = 0; i < dump.n_packages; i++) {
		const struct package_info *package = &dump.packages[i];

		if (!components)
			offer(finder, package->name);
		for (size_t j = 0; components && j < package->n_components; j++) {
			if (component_join(package->name, package->components[j].name, component))
				offer(finder, component);
		}
	}
	package_dump_deinit(&dump);
}

static void offer_files(struct finder *finder)
{
	glob_t files;

	if (glob(pool_print(finder->pool, "%s*", finder->found.typed), GLOB_MARK, NULL, &files))
		return;
	for (size_t i = 0; i < files.gl_pathc; i++) {
		const char *path = files.gl_pathv[i];

		finder->ending = path[strlen(path) - 1] == '/' ? "" : " ";
		offer(finder, path);
	}
	globfree(&files);
}

/* Leaves only what follows the last of @marks to be completed. */
static bool skip_past(struct finder *finder, const char *marks)
{
	const char *start = finder->found.typed, *mark;

	while ((mark = strpbrk(finder->found.typed, marks)))
		finder->found.typed = mark + 1;
	return finder->found.typed != start;
}

static void offer_values(struct finder *finder, const struct position *position, enum field field)
{
	const struct field_syntax *syntax = &field_syntax[field];

	if (field == FIELD_FILE) {
		offer_files(finder);
	} else if (field == FIELD_COMPONENT && position->verb == VERB_ACTIVITY) {
		finder->ending = "/.";
		offer_packages(finder, false);
	} else if (field == FIELD_COMPONENT) {
		offer_packages(finder, true);
	} else if (field == FIELD_ORDER_ITEM && skip_past(finder, ".")) {
		offer_all(finder, syntax->vocabulary);
	} else if (field == FIELD_ORDER_ITEM) {
		finder->ending = ".";
		names_walk(finder->names, syntax->references, offer, finder);
	} else {
		skip_past(finder, ",|");
		if (syntax->vocabulary)
			offer_all(finder, syntax->vocabulary);
		names_walk(finder->names, syntax->references, offer, finder);
		if (syntax->references & REFERS_TO_PACKAGE)
			offer_packages(finder, false);
	}
}

static bool wants_operand(const struct position *position)
{
	return position->n_operands < GRAMMAR_MAX_OPERANDS &&
	       verb_syntax[position->verb].operands[position->n_operands];
}

static void offer_arguments(struct finder *finder, const struct position *position)
{
	const struct verb_syntax *syntax = &verb_syntax[position->verb];
	const char *word = finder->found.typed;

	if (wants_operand(position)) {
		finder->ending = syntax->items ? ": " : " ";
		offer_values(finder, position, syntax->operands[position->n_operands]);
	} else if (syntax->items) {
		offer_values(finder, position, syntax->items);
	} else if (skip_past(finder, "=")) {
		offer_values(finder, position,
			     grammar_find_option(position->verb, pool_copy(finder->pool, word,
									   strcspn(word, "="))));
	} else {
		finder->ending = "=";
		for (enum field field = 0; field < N_FIELDS; field++) {
			if ((syntax->required | syntax->optional) & ~position->options &
			    FIELD_BIT(field))
				offer(finder, field_syntax[field].key);
		}
	}
}

static void advance(struct position *position, char *word)
{
	size_t index;

	if (position->at == AT_VERB && vocabulary_find(vocabulary_verbs, word, &index)) {
		*position = (struct position){ index == VERB_EXPECT_CALLS ? AT_EXPECTATION :
									    AT_ARGUMENT,
					       index };
	} else if (position->at == AT_EXPECTATION &&
		   vocabulary_find(vocabulary_expectations, word, &index)) {
		*position = (struct position){ AT_ARGUMENT, VERB_EXPECT_CALLS + index };
	} else if (position->at != AT_ARGUMENT) {
		position->at = AT_NOTHING;
	} else if (!strcmp(word, GRAMMAR_ARROW)) {
		position->at = AT_RESULT;
	} else if (wants_operand(position)) {
		position->n_operands++;
		if (position->verb == VERB_ON && !wants_operand(position))
			position->at = AT_VERB;
	} else {
		position->options |=
			FIELD_BIT(grammar_find_option(position->verb, strsep(&word, "=")));
	}
}

struct completion completion_find(struct pool *pool, struct names *names, const char *line)
{
	struct finder finder = { pool, names, { line }, &finder.found.candidates, " " };
	struct position position = { AT_VERB };
	char *words, *rest;

	skip_past(&finder, BLANKS);
	words = pool_copy(pool, line, finder.found.typed - line);
	for (char *word; (word = strtok_r(words, BLANKS, &rest)); words = NULL)
		advance(&position, word);

	if (position.at == AT_VERB)
		offer_all(&finder, vocabulary_verbs);
	else if (position.at == AT_EXPECTATION)
		offer_all(&finder, vocabulary_expectations);
	else if (position.at == AT_RESULT)
		offer_all(&finder, vocabulary_results);
	else if (position.at == AT_ARGUMENT)
		offer_arguments(&finder, &position);
	return finder.found;
}
