/* SPDX-License-Identifier: MIT */
/* The shape of each step, as data. The reader, its messages, help and completion all come from it. */
#ifndef SCENARIO_GRAMMAR_H
#define SCENARIO_GRAMMAR_H

#include "cli/scenario/pool.h"
#include "cli/scenario/step.h"
#include "cli/scenario/vocabulary.h"

#define GRAMMAR_EXPECT	     "expect"
#define GRAMMAR_CASE	     "case"
#define GRAMMAR_ARROW	     "=>"
#define GRAMMAR_MAX_OPERANDS 2

/* What a word may name. */
enum reference {
	REFERS_TO_ACTIVITY = 1 << 0,
	REFERS_TO_WINDOW = 1 << 1,
	REFERS_TO_BINDER = 1 << 2,
	REFERS_TO_PACKAGE = 1 << 3,
};

#define REFERS_TO_TOKEN (REFERS_TO_ACTIVITY | REFERS_TO_WINDOW | REFERS_TO_BINDER)

struct field_syntax {
	const char *key; /* NULL unless it is an option */
	const char *placeholder;
	const char *noun; /* what a word of its vocabulary is called */
	vocabulary_fn vocabulary;
	unsigned int references; /* enum reference */
};

struct verb_syntax {
	const char *name; /* for an expectation, the word after "expect" */
	enum field operands[GRAMMAR_MAX_OPERANDS];
	enum field items; /* of an expectation */
	uint64_t required; /* options, as FIELD_BIT() */
	uint64_t optional;
	enum reference makes; /* what its FIELD_NEW_NAME comes to name */
	const char *summary;
};

extern const struct field_syntax field_syntax[N_FIELDS];
extern const struct verb_syntax verb_syntax[N_VERBS];

/* The first words of steps, with "expect" last; and the words that follow that. */
const char *vocabulary_verbs(size_t index);
const char *vocabulary_expectations(size_t index);

/* Such as "finish ACT [result=N] [task=true]". */
const char *grammar_usage(struct pool *pool, enum verb verb);

/* The option of @verb with this @key, in any letter case; or FIELD_NONE. */
enum field grammar_find_option(enum verb verb, const char *key);

/* What a word that may name these kinds of thing is called, such as "activity or package". */
const char *reference_noun(unsigned int references);

#endif
