// SPDX-License-Identifier: MIT
/* The values of the current element's attributes. */
#include <ctype.h>
#include <string.h>

#include "cli/manifest/reader.h"

#define SPACES		   " \t\r\n"
#define MAX_VALUE	   1023
#define CONFIG_ORIENTATION 0x80

/* The placeholders that every build fills in. */
static const char *const own_name_placeholders[] = { "${applicationId}", "${packageName}", NULL };

const char *attribute_raw(const struct reader *reader, const char *name)
{
	for (const char *const *pair = reader->attributes; *pair; pair += 2) {
		if (!strcmp(pair[0], name))
			return pair[1];
	}
	return NULL;
}

static void warn_of_near_miss(struct reader *reader, const char *name)
{
	for (const char *const *pair = reader->attributes; *pair; pair += 2) {
		const char *end = strchr(pair[0], *NAMESPACE_END);

		if (!end && !strcasecmp(pair[0], name))
			reader_warn(reader, "Android ignores %s; write android:%s", pair[0], name);
		else if (end && !strcasecmp(end + 1, name) &&
			 !strncmp(pair[0], ANDROID_NAMESPACE NAMESPACE_END,
				  sizeof(ANDROID_NAMESPACE)))
			reader_fail(reader, "there is no attribute android:%s; write android:%s",
				    end + 1, name);
	}
}

static size_t placeholder_at(const char *text)
{
	for (const char *const *each = own_name_placeholders; *each; each++) {
		if (!strncmp(text, *each, strlen(*each)))
			return strlen(*each);
	}
	return 0;
}

/* android:@name, trimmed and with the application id filled in. False if there is none. */
static bool expand(struct reader *reader, const char *name, char value[MAX_VALUE + 1])
{
	const char *package = reader->manifest->package.name, *raw, *end;
	char qualified[sizeof(ANDROID_NAMESPACE) + 64];
	size_t used = 0;

	snprintf(qualified, sizeof(qualified), ANDROID_NAMESPACE NAMESPACE_END "%s", name);
	raw = attribute_raw(reader, qualified);
	if (!raw) {
		warn_of_near_miss(reader, name);
		return false;
	}
	raw += strspn(raw, SPACES);
	for (end = raw + strlen(raw); end > raw && strchr(SPACES, end[-1]);)
		end--;

	while (raw < end) {
		size_t placeholder = placeholder_at(raw), size = placeholder ? strlen(package) : 1;

		if (used + size > MAX_VALUE) {
			reader_fail(reader, "android:%s is longer than %d bytes", name, MAX_VALUE);
			return false;
		}
		memcpy(value + used, placeholder ? package : raw, size);
		used += size;
		raw += placeholder ?: 1;
	}
	value[used] = '\0';
	return true;
}

static bool is_resolved(struct reader *reader, const char *name, const char *value,
			const char *otherwise)
{
	if (strstr(value, "${"))
		reader_warn(reader,
			    "android:%s=\"%s\" has a placeholder that only the build fills in; %s",
			    name, value, otherwise);
	else if (*value == '@' || *value == '?')
		reader_warn(reader,
			    "android:%s=\"%s\" is a resource, which only the build resolves; %s",
			    name, value, otherwise);
	else
		return true;
	return false;
}

static bool resolve(struct reader *reader, const char *name, char value[MAX_VALUE + 1],
		    const char *otherwise)
{
	return expand(reader, name, value) && is_resolved(reader, name, value, otherwise);
}

const char *attribute_text(struct reader *reader, const char *name, const char *otherwise)
{
	char value[MAX_VALUE + 1];

	return resolve(reader, name, value, otherwise) ? reader_string(reader, "%s", value) : NULL;
}

bool attribute_bool(struct reader *reader, const char *name, bool absent)
{
	char value[MAX_VALUE + 1];

	if (!resolve(reader, name, value, absent ? "taken as true" : "taken as false"))
		return absent;
	if (!strcasecmp(value, "true"))
		return true;
	if (strcasecmp(value, "false") != 0)
		reader_fail(reader, "android:%s must be true or false, not \"%s\"", name, value);
	return false;
}

/* Decompilers write numbers where the source had names. */
static bool parse_number(const char *text, uint32_t *number)
{
	char *end;
	unsigned long long value = strtoull(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	*number = (uint32_t)value;
	return isdigit((unsigned char)*text) && !*end && value <= UINT32_MAX;
}

uint32_t attribute_sdk(struct reader *reader, const char *name)
{
	char value[MAX_VALUE + 1];
	uint32_t sdk;

	if (!resolve(reader, name, value, "it is ignored"))
		return 0;
	if (parse_number(value, &sdk) && sdk && sdk <= INT32_MAX)
		return sdk;
	if (isalpha((unsigned char)*value))
		reader_warn(reader,
			    "android:%s=\"%s\" is a code name, not an API level; it is ignored",
			    name, value);
	else
		reader_fail(reader, "android:%s must be an API level such as 29, not \"%s\"", name,
			    value);
	return 0;
}

enum launch_mode attribute_launch_mode(struct reader *reader)
{
	enum launch_mode mode = LAUNCH_STANDARD;
	char value[MAX_VALUE + 1];
	uint32_t number;

	if (!resolve(reader, "launchMode", value, "taken as standard") ||
	    launch_mode_parse(value, &mode))
		return mode;
	if (parse_number(value, &number) && number <= LAUNCH_SINGLE_INSTANCE)
		return (enum launch_mode)number;
	if (!strcasecmp(value, "singleInstancePerTask") || !strcmp(value, "4"))
		reader_warn(reader,
			    "android:launchMode=\"%s\" is newer than Android 10; taken as standard",
			    value);
	else
		reader_fail(
			reader,
			"android:launchMode must be standard, singleTop, singleTask or singleInstance, not \"%s\"",
			value);
	return LAUNCH_STANDARD;
}

bool attribute_handles_orientation(struct reader *reader)
{
	char value[MAX_VALUE + 1], *rest = value;
	bool handles = false;
	const char *change;
	uint32_t bits;

	if (!expand(reader, "configChanges", value))
		return false;
	while ((change = strsep(&rest, "|" SPACES))) {
		if (parse_number(change, &bits))
			handles |= !!(bits & CONFIG_ORIENTATION);
		else if (!strcasecmp(change, "orientation"))
			handles = true;
		else if (is_resolved(reader, "configChanges", change, "it is ignored") &&
			 (strpbrk(change, ",;") || text_distance(change, "orientation") <= 2))
			reader_fail(
				reader,
				"android:configChanges takes a list like \"orientation|screenSize\", not \"%s\"",
				change);
	}
	return handles;
}

bool attribute_translucent(struct reader *reader, bool absent)
{
	char value[MAX_VALUE + 1];
	const char *style;
	bool translucent;

	if (!expand(reader, "theme", value) || !*value || !strcmp(value, "@null"))
		return absent;
	style = *value == '@' && !strstr(value, "${") ? strstr(value, "style/") : NULL;
	if (!style) {
		if (is_resolved(reader, "theme", value, "taken as opaque"))
			reader_fail(reader,
				    "android:theme must be like \"@style/Name\", not \"%s\"",
				    value);
		return false;
	}

	style += strlen("style/");
	translucent = theme_is_translucent(style + (strncmp(style, "android:", 8) ? 0 : 8));
	if (strstr(value, "android:") || theme_is_well_known(style))
		return translucent;
	if (!reader->guessed_theme) {
		reader->guessed_theme = reader_string(reader, "%s", value);
		reader->guessed_theme_line = reader->line;
		reader->guessed_translucent = translucent;
		reader->n_guessed_themes = 1;
	} else if (strcmp(reader->guessed_theme, value) != 0) {
		reader->n_guessed_themes++;
	}
	return translucent;
}
