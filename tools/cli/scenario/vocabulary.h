/* SPDX-License-Identifier: MIT */
/* The sets of words that a scenario chooses from, for reading, for hints and for completion. */
#ifndef SCENARIO_VOCABULARY_H
#define SCENARIO_VOCABULARY_H

#include <stdbool.h>
#include <stddef.h>

/* Gives its words one by one, and NULL past the last. */
typedef const char *(*vocabulary_fn)(size_t index);

const char *vocabulary_booleans(size_t index);
const char *vocabulary_permissions(size_t index);
const char *vocabulary_alert_ops(size_t index);
const char *vocabulary_launch_modes(size_t index);
const char *vocabulary_config_changes(size_t index);
const char *vocabulary_intent_flags(size_t index);
const char *vocabulary_placements(size_t index);
const char *vocabulary_callbacks(size_t index);
const char *vocabulary_states(size_t index); /* "gone" comes first */
const char *vocabulary_daemons(size_t index);
const char *vocabulary_results(size_t index);

/* Letter case does not matter. */
bool vocabulary_find(vocabulary_fn vocabulary, const char *word, size_t *index);

/* Finds the word that is nearest to @typed among those offered. */
struct nearest {
	const char *typed;
	const char *word; /* NULL until one is offered */
	size_t distance;
};

void nearest_offer(struct nearest *nearest, const char *word);
void nearest_offer_all(struct nearest *nearest, vocabulary_fn vocabulary);

/* @word without @prefix, in any letter case, if it has that. */
const char *without_prefix(const char *word, const char *prefix);

#endif
