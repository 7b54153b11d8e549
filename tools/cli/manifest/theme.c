// SPDX-License-Identifier: MIT
/*
 * A theme is defined in resources that the reader does not have, so it goes by the name. Android
 * treats a floating window, such as a dialog's, as it does a translucent one.
 */
#include <string.h>

#include "cli/manifest/reader.h"

static const char *const telling_words[] = {
	"Translucent", "Transparent", "Dialog", "NoDisplay", NULL,
};

/* "DialogTheme" is a dialog, but "DialogWhenLarge" and "TranslucentDecor" fill a phone's screen. */
static const char *const neutral_words[] = { "Theme", "Style", "Activity", "Window", NULL };
static const char *const negations[] = { "No", "Non", "Not", NULL };
static const char *const bars[] = {
	"Status", "Nav", "System", "Toolbar", "ActionBar", "Bar", NULL
};

static const char *const library_prefixes[] = {
	"Theme.AppCompat", "Theme.MaterialComponents", "Theme.Material3", "Theme.Design", NULL,
};

/* Takes one of @words off the end of the @size bytes at @text. */
static bool cut_word(const char *text, size_t *size, const char *const *words)
{
	for (; *words; words++) {
		size_t length = strlen(*words);

		if (length <= *size && !strncasecmp(text + *size - length, *words, length)) {
			*size -= length;
			return true;
		}
	}
	return false;
}

static bool starts_with_word(const char *text, const char *const *words)
{
	for (; *words; words++) {
		if (!strncasecmp(text, *words, strlen(*words)))
			return true;
	}
	return false;
}

static bool part_is_telling(const char *part, size_t size)
{
	if (part[size] && starts_with_word(part + size + 1, bars))
		return false;
	while (cut_word(part, &size, neutral_words))
		;
	return cut_word(part, &size, telling_words) && !cut_word(part, &size, negations);
}

bool theme_is_translucent(const char *name)
{
	const char *last = strrchr(name, '.');

	if (last && !strncmp(name, "Theme.", 6) && !strcmp(last, ".Panel"))
		return true;
	for (const char *part = name; *part; part += strspn(part, "._")) {
		size_t size = strcspn(part, "._");

		if (part_is_telling(part, size))
			return true;
		part += size;
	}
	return false;
}

bool theme_is_well_known(const char *name)
{
	return starts_with_word(name, library_prefixes);
}
