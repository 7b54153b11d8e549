// SPDX-License-Identifier: MIT
#include "cli/scenario/line.h"

#include <string.h>

struct parser {
	struct reading reading;
	const char *cursor;
	unsigned int line;
};

/* Beside tabs, the blanks that word processors and web pages leave, and a stray byte-order mark. */
static bool is_blank(unsigned int code_point)
{
	switch (code_point) {
	case '\t':
	case '\v':
	case '\f':
	case '\r':
	case ' ':
	case 0xa0:
	case 0x2000 ... 0x200b:
	case 0x202f:
	case 0x3000:
	case 0xfeff:
		return true;
	default:
		return false;
	}
}

/* A copy without the comment, in which words are one space apart. Quoted text stays as it is. */
static char *clean(struct pool *pool, const char *text, size_t size)
{
	char *copy = pool_alloc(pool, size + 1), *out = copy;
	const char *end = text + size, *quote_end = text;
	bool after_blank = true;

	for (size_t n; text < end; text += n) {
		unsigned int code_point = 0;

		n = text_decode(text, end - text, &code_point) ?: 1;
		if (text >= quote_end && is_blank(code_point)) {
			after_blank = true;
			continue;
		}
		if (after_blank && *text == '#')
			break;
		if (after_blank && *text == '"')
			quote_end = memchr(text + 1, '"', end - text - 1) ?: text;
		if (after_blank && out != copy)
			*out++ = ' ';
		out = mempcpy(out, text, n);
		after_blank = false;
	}
	return copy;
}

static bool at_arrow(const char *text)
{
	return !strncmp(text, GRAMMAR_ARROW, strlen(GRAMMAR_ARROW));
}

/* Whether the space at @text lies in a list, as in "flags=NEW_TASK, CLEAR_TASK". */
static bool continues_list(const char *text)
{
	return (text[-1] == ',' || text[-1] == '|' || text[1] == ',' || text[1] == '|') &&
	       !memchr(text + 1, '=', strcspn(text + 1, " "));
}

/*
 * The next word, which ends before a space, "=>" or one of @ends; NULL if there is none. Quotes and
 * parentheses keep a word together.
 */
static char *next_word(struct parser *parser, const char *ends)
{
	const char *start = parser->cursor + strspn(parser->cursor, " "), *at = start;
	bool quoted = false, bracketed = false;
	char *word, *out;

	for (; *at && (quoted || !at_arrow(at)); at++) {
		if (*at == '"')
			quoted = !quoted;
		else if (!quoted && (*at == '(' || *at == ')'))
			bracketed = *at == '(';
		else if (!quoted && !bracketed &&
			 (*at == ' ' ? *ends || !continues_list(at) : !!strchr(ends, *at)))
			break;
	}
	parser->cursor = at;
	if (at == start)
		return NULL;

	word = out = pool_alloc(parser->reading.pool, at - start + 1);
	for (quoted = false; start < at; start++) {
		if (*start == '"')
			quoted = !quoted;
		else if (quoted || *start != ' ')
			*out++ = *start;
	}
	return word;
}

static bool skip(struct parser *parser, const char *mark)
{
	const char *at = parser->cursor + strspn(parser->cursor, " ");

	if (strncmp(at, mark, strlen(mark)) != 0)
		return false;
	parser->cursor = at + strlen(mark);
	return true;
}

/* Adds the step's proper form to the error. */
static bool fail_with_usage(struct parser *parser, const struct step *step)
{
	return reading_fail(&parser->reading, "%s; the step is: %s", parser->reading.error,
			    grammar_usage(parser->reading.pool, step->verb));
}

static bool fail_missing(struct parser *parser, const struct step *step, enum field field)
{
	const struct field_syntax *syntax = &field_syntax[field];

	reading_fail(&parser->reading, "%s%s%s is missing", syntax->key ?: "",
		     syntax->key ? "=" : "", syntax->placeholder);
	return fail_with_usage(parser, step);
}

static const char *vocabulary_first_words(size_t index)
{
	return index ? vocabulary_verbs(index - 1) : GRAMMAR_CASE;
}

static bool read_verb(struct parser *parser, struct step *step)
{
	struct reading *reading = &parser->reading;
	const char *word = next_word(parser, "");
	size_t index, kind = 0;

	if (!word)
		return reading_fail(reading, "a step is missing");
	if (!strcasecmp(word, GRAMMAR_CASE))
		return reading_fail(reading, "a case cannot start inside a callback");
	if (!vocabulary_find(vocabulary_verbs, word, &index))
		return reading_fail_unknown(reading, "step", word, vocabulary_first_words);
	if (index == VERB_EXPECT_CALLS) {
		word = next_word(parser, ":");
		if (!word)
			return reading_fail(
				reading,
				"expect what? One of calls, order, state, task, windows, token and leaked");
		if (!vocabulary_find(vocabulary_expectations, word, &kind))
			return reading_fail_unknown(reading, "expectation", word,
						    vocabulary_expectations);
	}
	step->verb = index + kind;
	return true;
}

static bool is_option(const struct step *step, const char *word, enum field field)
{
	return strchr(word, '=') &&
	       (field != FIELD_FILE || without_prefix(word, "package=") != word ||
		without_prefix(word, "sdk=") != word) &&
	       !verb_syntax[step->verb].items;
}

static bool read_operands(struct parser *parser, struct step *step)
{
	const struct verb_syntax *syntax = &verb_syntax[step->verb];

	for (size_t i = 0; i < GRAMMAR_MAX_OPERANDS && syntax->operands[i]; i++) {
		enum field field = syntax->operands[i];
		char *word = next_word(parser, syntax->items ? ":" : "");

		if (!word || !*word || is_option(step, word, field) ||
		    (field == FIELD_NEW_NAME && syntax->operands[1] && strchr(word, '/')))
			return fail_missing(parser, step, field);
		if (!value_read_field(&parser->reading, step, field, word))
			return false;
		step->fields |= FIELD_BIT(field);
	}
	return true;
}

static bool fail_option(struct parser *parser, const struct step *step, const char *key,
			bool has_value)
{
	uint64_t options = verb_syntax[step->verb].required | verb_syntax[step->verb].optional;
	struct nearest nearest = { key };

	for (enum field field = 0; field < N_FIELDS; field++) {
		if (options & FIELD_BIT(field))
			nearest_offer(&nearest, field_syntax[field].key);
	}
	if (has_value && nearest.word)
		return reading_fail(&parser->reading,
				    "unknown option \"%s\" of %s; did you mean \"%s\"?", key,
				    verb_syntax[step->verb].name, nearest.word);
	reading_fail(&parser->reading, "\"%s\" does not belong here", key);
	return fail_with_usage(parser, step);
}

static bool may_be_empty(enum field field)
{
	return field == FIELD_TASK_AFFINITY || field == FIELD_PERMISSION || field == FIELD_FLAGS ||
	       field == FIELD_PRIVATE_FLAGS || field == FIELD_CONFIG_CHANGES;
}

static bool read_options(struct parser *parser, struct step *step)
{
	for (char *value; (value = next_word(parser, ""));) {
		const char *key = strsep(&value, "=");
		enum field field = grammar_find_option(step->verb, key);

		if (!field || !value)
			return fail_option(parser, step, key, value);
		if (step_has(step, field))
			return reading_fail(&parser->reading, "%s= is given twice", key);
		if (!*value && !may_be_empty(field))
			return fail_missing(parser, step, field);
		if (!value_read_field(&parser->reading, step, field, value))
			return false;
		step->fields |= FIELD_BIT(field);
	}
	for (enum field field = 0; field < N_FIELDS; field++) {
		if (verb_syntax[step->verb].required & ~step->fields & FIELD_BIT(field))
			return fail_missing(parser, step, field);
	}
	return true;
}

static size_t count_separators(const char *text)
{
	size_t n = 0;

	while ((text = strpbrk(text, " ,"))) {
		text++;
		n++;
	}
	return n;
}

static bool read_items(struct parser *parser, struct step *step)
{
	const struct verb_syntax *syntax = &verb_syntax[step->verb];
	bool may_be_none = syntax->items != FIELD_ORDER_ITEM && syntax->items != FIELD_STATE_ITEM;
	bool none = false;

	if (!skip(parser, ":") && syntax->operands[0]) {
		reading_fail(&parser->reading, "a colon is missing");
		return fail_with_usage(parser, step);
	}
	POOL_NEW(parser->reading.pool, step->items, count_separators(parser->cursor) + 1);
	for (char *word; (word = next_word(parser, ",")); skip(parser, ",")) {
		if (none ||
		    (step->n_items && (!strcmp(word, "-") || syntax->items == FIELD_STATE_ITEM))) {
			reading_fail(&parser->reading, "\"%s\" does not belong here", word);
			return fail_with_usage(parser, step);
		}
		none = may_be_none && !strcmp(word, "-");
		if (!none && !value_read_item(&parser->reading, &step->items[step->n_items++],
					      syntax->items, word))
			return false;
	}
	if (none || step->n_items)
		return true;
	if (may_be_none)
		return reading_fail(&parser->reading,
				    "the list is missing; write - for an empty one");
	return fail_missing(parser, step, syntax->items);
}

static bool read_result(struct parser *parser, struct step *step)
{
	struct reading *reading = &parser->reading;

	if (skip(parser, GRAMMAR_ARROW)) {
		const char *word = next_word(parser, "");

		if (!word)
			return reading_fail(reading, "a result, such as ok, is missing after =>");
		if (!value_read_result(reading, &step->expected, word))
			return false;
		if ((verb_syntax[step->verb].items || step->verb == VERB_HANG) &&
		    step->expected.kind != RESULT_SUCCESS)
			return reading_fail(reading, "this step has no result but ok");
	}
	skip(parser, "");
	return !*parser->cursor ||
	       reading_fail(reading, "\"%s\" does not belong here", parser->cursor);
}

static bool read_step(struct parser *parser, struct step *step)
{
	struct pool *pool = parser->reading.pool;

	skip(parser, "");
	step->line = parser->line;
	step->text = parser->cursor;
	if (!read_verb(parser, step))
		return false;
	if (step->verb == VERB_PACKAGE || step->verb == VERB_INSTALL) {
		POOL_NEW(pool, step->package_info, 1);
		step->package_info->uid = PACKAGE_ANY_UID;
		step->package_info->target_sdk = PACKAGE_DEFAULT_SDK;
	}
	if (step->verb == VERB_ACTIVITY)
		POOL_NEW(pool, step->component_info, 1);
	if (!read_operands(parser, step))
		return false;
	if (step->verb == VERB_PACKAGE)
		step->package_info->name = step->package;
	if (step->verb == VERB_ON)
		return true;
	return (verb_syntax[step->verb].items ? read_items(parser, step) :
						read_options(parser, step)) &&
	       read_result(parser, step);
}

static bool read_nested_steps(struct parser *parser, struct step **step)
{
	for (unsigned int depth = 0; depth <= STEP_MAX_NESTING; depth++) {
		POOL_NEW(parser->reading.pool, *step, 1);
		if (!read_step(parser, *step))
			return false;
		if ((*step)->verb != VERB_ON)
			return true;
		step = &(*step)->inner;
	}
	return reading_fail(&parser->reading, "\"on\" is nested more than %d deep",
			    STEP_MAX_NESTING);
}

struct line line_read(struct pool *pool, const char *text, size_t size, unsigned int number)
{
	struct parser parser = { .reading.pool = pool, .line = number };
	struct line line = { .kind = LINE_WRONG };
	const char *title;

	if (size > LINE_MAX_SIZE) {
		line.error = pool_print(pool, "a line has at most %d bytes", LINE_MAX_SIZE);
		return line;
	}
	parser.cursor = clean(pool, text, size);
	title = without_prefix(parser.cursor, GRAMMAR_CASE);
	if (!*parser.cursor) {
		line.kind = LINE_BLANK;
	} else if (title != parser.cursor && (!*title || *title == ' ')) {
		line.kind = LINE_CASE;
		line.title = title + (*title == ' ');
	} else if (read_nested_steps(&parser, &line.step)) {
		line.kind = LINE_STEP;
	}
	line.error = parser.reading.error;
	return line;
}
