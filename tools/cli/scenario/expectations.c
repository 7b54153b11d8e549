// SPDX-License-Identifier: MIT
#include "cli/scenario/expectations.h"

#include <string.h>

#include "android/activity_dump.h"
#include "android/window.h"
#include "android/wms_inspect.h"

/* A list of words as a scenario writes it. */
struct list {
	FILE *file;
	char *text;
	size_t size;
	size_t n_words;
	const char *separator;
};

/* An expected list, held against the actual one word by word. */
struct comparison {
	struct player *player;
	const struct step *step;
	struct list actual;
	bool differs;
	const char *details;
};

static void list_open(struct list *list, const char *separator)
{
	*list = (struct list){ .separator = separator };
	list->file = open_memstream(&list->text, &list->size);
	need_memory(list->file);
}

/* Returns where to write the word. */
static FILE *list_add(struct list *list)
{
	if (list->n_words++)
		fputs(list->separator, list->file);
	return list->file;
}

static const char *list_close(struct list *list, struct pool *pool)
{
	const char *text;

	need_memory(!fclose(list->file));
	text = list->n_words ? pool_copy(pool, list->text, list->size) : "-";
	free(list->text);
	return text;
}

static const char *state_name(const struct item *item)
{
	return item->gone ? vocabulary_states(0) : activity_state_name(item->state);
}

static const char *expected_text(const struct step *step, struct pool *pool)
{
	enum field field = verb_syntax[step->verb].items;
	struct list list;

	list_open(&list, field == FIELD_DISPLAY_ITEM ? "," : " ");
	for (const struct item *item = step->items; item < step->items + step->n_items; item++) {
		FILE *out = list_add(&list);

		fputs(item->name ?: "", out);
		if (field == FIELD_CALL_ITEM || field == FIELD_ORDER_ITEM)
			fprintf(out, "%s%s", item->name ? "." : "",
				callback_label(&item->callback).text);
		else if (field == FIELD_STATE_ITEM)
			fputs(state_name(item), out);
		else if (field == FIELD_DISPLAY_ITEM)
			fprintf(out, "%u", item->display);
	}
	return list_close(&list, pool);
}

/* The item that the next actual word is to match; if there is none, the lists differ. */
static const struct item *next_item(struct comparison *comparison)
{
	size_t index = comparison->actual.n_words;

	comparison->differs |= index >= comparison->step->n_items;
	return index < comparison->step->n_items ? &comparison->step->items[index] : NULL;
}

static struct thing *thing_of(struct comparison *comparison, const struct item *item)
{
	unsigned int kinds = field_syntax[verb_syntax[comparison->step->verb].items].references;

	return names_find(&comparison->player->names, item->name, kinds, NULL);
}

/* A thing with several names is shown by the one that the step uses. */
static void add_token(struct comparison *comparison, uint64_t id, const char *title)
{
	const struct item *item = next_item(comparison);
	const struct thing *expected = item ? thing_of(comparison, item) : NULL;
	const char *name = names_thing(&comparison->player->names, id)->name;

	if (expected && expected->id == id)
		name = item->name;
	else
		comparison->differs = true;
	fputs(name ?: title, list_add(&comparison->actual));
}

static struct thing *subject_of(struct comparison *comparison)
{
	const struct step *step = comparison->step;

	return names_need(&comparison->player->names, step->name,
			  field_syntax[verb_syntax[step->verb].operands[0]].references);
}

static bool compare_calls(struct comparison *comparison)
{
	const struct thing *activity = subject_of(comparison);

	if (!activity)
		return false;
	for (const struct call_record *call = activity->calls; call;
	     call = call->next_of_activity) {
		const struct item *item = next_item(comparison);

		comparison->differs |= item && !callback_matches(&item->callback, &call->callback);
		fputs(callback_label(&call->callback).text, list_add(&comparison->actual));
	}
	return true;
}

/* The first call of @item's activity that matches it and comes after @previous, or NULL. */
static const struct call_record *find_call(struct comparison *comparison, const struct item *item,
					   const struct call_record *previous)
{
	const struct thing *activity = thing_of(comparison, item);
	const struct call_record *call = activity ? activity->calls : NULL;

	if (previous && previous->activity == activity)
		call = previous->next_of_activity;
	while (call && ((previous && call->number <= previous->number) ||
			!callback_matches(&item->callback, &call->callback)))
		call = call->next_of_activity;
	return call;
}

static bool compare_order(struct comparison *comparison)
{
	const struct item *item = comparison->step->items, *end = item + comparison->step->n_items;
	const struct call_record *calls = comparison->player->names.calls, *call = NULL;

	while (item < end && (call = find_call(comparison, item, call)))
		item++;
	comparison->differs = item < end;
	if (!comparison->differs)
		return true;
	for (call = calls; call; call = call->next)
		fprintf(list_add(&comparison->actual), "%s.%s", call->activity->name,
			callback_label(&call->callback).text);
	comparison->details = pool_print(&comparison->player->stage.pool, "%s.%s did not %s",
					 item->name, callback_label(&item->callback).text,
					 item == comparison->step->items ? "run" : "follow");
	return true;
}

static bool compare_activity(struct comparison *comparison)
{
	struct stage *stage = &comparison->player->stage;
	const struct thing *activity = subject_of(comparison);
	bool whole = comparison->step->verb == VERB_EXPECT_TASK;
	const struct activity_entry *entries;
	struct task_dump dump;

	if (!activity || !stage_check(stage, am_dump_task(&stage->am, activity->id, whole, &dump),
				      "list the activities"))
		return false;
	entries = dump.task.activities;
	if (!whole) {
		const char *state = dump.task.n_activities ? activity_state_name(entries->state) :
							     vocabulary_states(0);

		comparison->differs = strcmp(state, state_name(comparison->step->items)) != 0;
		fputs(state, list_add(&comparison->actual));
	} else if (dump.task.n_activities) {
		for (size_t i = 0; i < dump.task.n_activities; i++)
			add_token(comparison, entries[i].token, entries[i].component);
	} else {
		comparison->details = pool_print(&stage->pool, "%s is gone",
						 comparison->step->name);
	}
	task_dump_deinit(&dump);
	return true;
}

/* Android may or may not show a starting window, so no scenario can count on the system's own. */
static bool compare_windows(struct comparison *comparison)
{
	struct stage *stage = &comparison->player->stage;
	struct wms_snapshot snapshot;

	if (!stage_check(stage, wms_get_snapshot(&stage->wms, &snapshot), "list the windows"))
		return false;
	comparison->details = "there is no such display";
	for (size_t i = 0; i < snapshot.n_displays; i++) {
		const struct wms_display_info *display = &snapshot.displays[i];

		if (display->id != comparison->step->display)
			continue;
		comparison->details = NULL;
		for (size_t j = 0; j < display->n_windows; j++) {
			if (!display->windows[j].system_starting)
				add_token(comparison, display->windows[j].client,
					  display->windows[j].title);
		}
	}
	wms_snapshot_deinit(&snapshot);
	return true;
}

static bool lists_display(const struct step *step, uint32_t display)
{
	for (size_t i = 0; i < step->n_items; i++) {
		if (step->items[i].display == display)
			return true;
	}
	return false;
}

/* This one is asked of the driver. The displays may be listed in any order. */
static bool compare_token(struct comparison *comparison)
{
	struct stage *stage = &comparison->player->stage;
	const struct thing *thing = subject_of(comparison);
	struct tessera_lookup_args entry = { .type = TESSERA_OBJECT_ENTRY, .table = stage->table };
	int result = 0;

	if (!thing)
		return false;
	entry.handle = thing->handle;
	while (thing->handle && (result = tessera_table_next(stage->conn, &entry, NULL, 0)) > 0) {
		if (entry.object_flags & TESSERA_ENTRY_UNMAPPED)
			continue;
		comparison->differs |= !lists_display(comparison->step, entry.display);
		fprintf(list_add(&comparison->actual), "%u", entry.display);
	}
	return stage_check(stage, result, "read the table");
}

static bool compare_leaked(struct comparison *comparison)
{
	const struct thing *activity = subject_of(comparison);

	if (!activity)
		return false;
	for (const struct leak *leak = activity->leaks; leak; leak = leak->next)
		add_token(comparison, leak->client, "?");
	return true;
}

static bool (*const comparers[N_VERBS])(struct comparison *comparison) = {
	[VERB_EXPECT_CALLS] = compare_calls,	 [VERB_EXPECT_ORDER] = compare_order,
	[VERB_EXPECT_STATE] = compare_activity,	 [VERB_EXPECT_TASK] = compare_activity,
	[VERB_EXPECT_WINDOWS] = compare_windows, [VERB_EXPECT_TOKEN] = compare_token,
	[VERB_EXPECT_LEAKED] = compare_leaked,
};

bool expectation_check(struct player *player, const struct step *step)
{
	struct comparison comparison = { .player = player, .step = step };
	struct stage *stage = &player->stage;
	const char *actual;
	bool compared;

	list_open(&comparison.actual, step->verb == VERB_EXPECT_TOKEN ? "," : " ");
	compared = comparers[step->verb](&comparison);
	comparison.differs |= step->verb != VERB_EXPECT_ORDER &&
			      comparison.actual.n_words != step->n_items;
	actual = list_close(&comparison.actual, &stage->pool);
	if (!compared || !comparison.differs)
		return compared;
	for (size_t i = 0; i < step->n_items; i++) {
		if (step->items[i].name && !thing_of(&comparison, &step->items[i]))
			comparison.details = pool_print(&stage->pool,
							"nothing of this kind is called \"%s\"",
							step->items[i].name);
	}
	return stage_mismatch(stage, expected_text(step, &stage->pool), actual, comparison.details);
}

static bool was_refused(const struct outcome *outcome)
{
	return outcome->add_result < 0 && outcome->add_result != TESSERA_ADD_NO_ANSWER;
}

const char *outcome_name(const struct outcome *outcome)
{
	if (was_refused(outcome) && add_result_name(outcome->add_result))
		return add_result_name(outcome->add_result);
	if (outcome->exception)
		return exception_name(outcome->exception);
	return outcome->add_result >= 0 ? add_result_name(outcome->add_result) : "ok";
}

static bool is_expected(const struct result *expected, const struct outcome *outcome)
{
	switch (expected->kind) {
	case RESULT_SUCCESS:
		return !outcome->exception && !was_refused(outcome);
	case RESULT_REFUSAL:
		return outcome->add_result == expected->add_result;
	case RESULT_EXCEPTION:
		return outcome->exception == expected->exception;
	case RESULT_ANY:
		break;
	}
	return true;
}

bool expectation_check_result(const struct scene *scene)
{
	const struct player_options *options = &scene->player->options;
	const struct result *expected = &scene->step->expected;
	const struct outcome *outcome = &scene->outcome;
	struct stage *stage = &scene->player->stage;
	const char *thrown = "";

	if (is_expected(expected, outcome)) {
		if (!options->explain || !*outcome->explanation)
			return true;
		if (!options->story)
			text_print(options->out, TEXT_BOLD, "  line %u: %s\n", scene->step->line,
				   scene->step->text);
		print_indented(options->out, "    ", outcome->explanation);
		return true;
	}
	if (outcome->exception && !options->story)
		thrown = pool_print(&stage->pool, "%s: %s\n", exception_name(outcome->exception),
				    outcome->message);
	return stage_mismatch(stage, expected->name ?: "ok", outcome_name(outcome),
			      pool_print(&stage->pool, "%s%s", thrown, outcome->explanation));
}
