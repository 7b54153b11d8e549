/* SPDX-License-Identifier: MIT */
/* Reads the single words of a step: names, numbers, times, flags and results. */
#ifndef SCENARIO_VALUE_H
#define SCENARIO_VALUE_H

#include "cli/scenario/grammar.h"

/* The reading of one line. Each function that returns false has set @error. */
struct reading {
	struct pool *pool;
	const char *error;
};

bool reading_fail(struct reading *reading, const char *format, ...) TEXT_FORMAT(2, 3);

/* Fails with the word of @vocabulary that is nearest to @word. */
bool reading_fail_unknown(struct reading *reading, const char *noun, const char *word,
			  vocabulary_fn vocabulary);

/* These may change @word, and keep pointers into it. */
bool value_read_field(struct reading *reading, struct step *step, enum field field, char *word);
bool value_read_item(struct reading *reading, struct item *item, enum field field, char *word);
bool value_read_result(struct reading *reading, struct result *result, const char *word);

/* Whether a step could give @word to something as its name. */
bool value_is_name(const char *word);

/* The length of NAME if @word is NAME.window; otherwise 0. */
size_t value_window_owner(const char *word);

#endif
