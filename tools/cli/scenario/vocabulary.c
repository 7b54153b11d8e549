// SPDX-License-Identifier: MIT
#include "cli/scenario/vocabulary.h"

#include <string.h>

#include "android/activity.h"
#include "android/exception.h"
#include "android/permission.h"
#include "android/window.h"
#include "scripted/callback.h"
#include "util/array.h"
#include "util/text.h"

#define WORD_AT(words, index) ((index) < ARRAY_SIZE(words) ? (words)[index] : NULL)

const char *vocabulary_booleans(size_t index)
{
	static const char *const words[] = { "false", "true" };

	return WORD_AT(words, index);
}

const char *vocabulary_permissions(size_t index)
{
	return index < 31 ? permission_name(1 << index) : NULL;
}

const char *vocabulary_alert_ops(size_t index)
{
	return alert_op_name(index);
}

const char *vocabulary_launch_modes(size_t index)
{
	return launch_mode_name(index);
}

/* The values of android:configChanges. Only the first has an effect here. */
const char *vocabulary_config_changes(size_t index)
{
	static const char *const words[] = {
		"orientation", "colorMode",	     "density",
		"fontScale",   "keyboard",	     "keyboardHidden",
		"locale",      "layoutDirection",    "mcc",
		"mnc",	       "navigation",	     "screenLayout",
		"screenSize",  "smallestScreenSize", "touchscreen",
		"uiMode",
	};

	return WORD_AT(words, index);
}

const char *vocabulary_intent_flags(size_t index)
{
	return intent_flag_name_at(index, NULL);
}

const char *vocabulary_placements(size_t index)
{
	static const char *const words[] = { "drop-down", "location" };

	return WORD_AT(words, index);
}

const char *vocabulary_callbacks(size_t index)
{
	return callback_name(index);
}

const char *vocabulary_states(size_t index)
{
	return index ? activity_state_name(index - 1) : "gone";
}

const char *vocabulary_daemons(size_t index)
{
	static const char *const words[] = { "wms", "ams" };

	return WORD_AT(words, index);
}

const char *vocabulary_results(size_t index)
{
	size_t n_adds = 0;

	while (add_result_name_at(n_adds))
		n_adds++;
	if (index < n_adds)
		return add_result_name_at(index);
	return index == n_adds ? "ok" : exception_name(index - n_adds);
}

bool vocabulary_find(vocabulary_fn vocabulary, const char *word, size_t *index)
{
	const char *known;

	for (*index = 0; (known = vocabulary(*index)); ++*index) {
		if (!strcasecmp(known, word))
			return true;
	}
	return false;
}

/* A word that was cut short, or has lost its start, is nearer than its edits say. */
void nearest_offer(struct nearest *nearest, const char *word)
{
	size_t distance = 2 * text_distance(nearest->typed, word);

	if (distance > 3 && strlen(nearest->typed) > 3 && strcasestr(word, nearest->typed))
		distance = 3;
	if (!nearest->word || distance < nearest->distance) {
		nearest->word = word;
		nearest->distance = distance;
	}
}

void nearest_offer_all(struct nearest *nearest, vocabulary_fn vocabulary)
{
	const char *word;

	for (size_t i = 0; (word = vocabulary(i)); i++)
		nearest_offer(nearest, word);
}

const char *without_prefix(const char *word, const char *prefix)
{
	return strncasecmp(word, prefix, strlen(prefix)) ? word : word + strlen(prefix);
}
