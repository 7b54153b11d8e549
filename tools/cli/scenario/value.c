// SPDX-License-Identifier: MIT
#include "cli/scenario/value.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "android/exception.h"
#include "android/window.h"
#include "util/array.h"
#include "util/units.h"

#define LIST_SEPARATORS ",|"
#define NOT_IN_NAMES	" \t,:=/()|\""
#define MAX_SDK		10000
#define MAX_SECONDS	100000000

/* Android has hundreds of permissions, so only a word this near to one of ours is a slip. */
#define MAX_PERMISSION_SLIP 2

bool reading_fail(struct reading *reading, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	reading->error = pool_vprint(reading->pool, format, args);
	va_end(args);
	return false;
}

static const char *without_android_prefix(const char *word)
{
	static const char *const prefixes[] = { "TYPE_", "FLAG_ACTIVITY_", "PRIVATE_FLAG_",
						"android.permission." };

	for (size_t i = 0; i < ARRAY_SIZE(prefixes); i++)
		word = without_prefix(word, prefixes[i]);
	return word;
}

bool reading_fail_unknown(struct reading *reading, const char *noun, const char *word,
			  vocabulary_fn vocabulary)
{
	struct nearest nearest = { without_android_prefix(word) };

	nearest_offer_all(&nearest, vocabulary);
	return reading_fail(reading, "unknown %s \"%s\"; did you mean \"%s\"?", noun, word,
			    nearest.word);
}

static bool fail_unknown(struct reading *reading, enum field field, const char *word)
{
	return reading_fail_unknown(reading, field_syntax[field].noun, word,
				    field_syntax[field].vocabulary);
}

static bool read_choice(struct reading *reading, enum field field, const char *word, size_t *index)
{
	return vocabulary_find(field_syntax[field].vocabulary, word, index) ||
	       fail_unknown(reading, field, word);
}

static bool read_switch(struct reading *reading, enum field field, const char *word, bool *value)
{
	size_t index;
	bool known = read_choice(reading, field, word, &index);

	*value = index;
	return known;
}

static bool looks_numeric(const char *word)
{
	return isdigit((unsigned char)word[*word == '-' || *word == '+']);
}

/* A leading zero does not make a number octal. */
static bool read_number(struct reading *reading, const char *word, int64_t min, int64_t max,
			int64_t *number)
{
	bool hex = !strncasecmp(word + (*word == '-' || *word == '+'), "0x", 2);
	char *end;

	*number = strtoll(word, &end, hex ? 16 : 10);
	if (!looks_numeric(word) || *end)
		return reading_fail(reading, "\"%s\" is not a whole number", word);
	if (*number < min || *number > max)
		return reading_fail(reading, "%s is not between %" PRId64 " and %" PRId64, word,
				    min, max);
	return true;
}

static bool read_i32(struct reading *reading, const char *word, int32_t *value)
{
	int64_t number;
	bool valid = read_number(reading, word, INT32_MIN, INT32_MAX, &number);

	*value = (int32_t)number;
	return valid;
}

static bool read_u32(struct reading *reading, const char *word, int64_t min, int64_t max,
		     uint32_t *value)
{
	int64_t number;
	bool valid = read_number(reading, word, min, max, &number);

	*value = (uint32_t)number;
	return valid;
}

static bool read_result_code(struct reading *reading, const char *word, int32_t *code)
{
	static const char *const names[] = { "RESULT_OK", "RESULT_CANCELED", "RESULT_FIRST_USER" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		if (!strcasecmp(word, names[i])) {
			*code = ACTIVITY_RESULT_OK + (int32_t)i;
			return true;
		}
	}
	return read_i32(reading, word, code);
}

static bool read_time(struct reading *reading, const char *word, uint64_t *time)
{
	size_t n_whole = strspn(word, "0123456789");
	const char *fraction = word + n_whole + (word[n_whole] == '.');
	const char *suffix = fraction + strspn(fraction, "0123456789");
	uint64_t unit = !strcasecmp(suffix, "ms") ? NS_PER_MS : NS_PER_S;
	uint64_t whole = n_whole ? strtoull(word, NULL, 10) : 0;
	bool has_unit = unit == NS_PER_MS || !strcasecmp(suffix, "s");

	if ((!n_whole && suffix == fraction) || (!has_unit && strcmp(word, "0") != 0))
		return reading_fail(reading, "\"%s\" is not a time such as 500ms or 2s", word);
	if (whole > MAX_SECONDS * (NS_PER_S / unit))
		return reading_fail(reading, "%s is longer than the limit of %ds", word,
				    MAX_SECONDS);
	*time = whole * unit;
	for (; fraction < suffix; fraction++) {
		unit /= 10;
		*time += (uint64_t)(*fraction - '0') * unit;
	}
	return true;
}

size_t value_window_owner(const char *word)
{
	size_t size = strlen(word), suffix = strlen(STEP_WINDOW_SUFFIX);

	if (size <= suffix || strcasecmp(word + size - suffix, STEP_WINDOW_SUFFIX) != 0)
		return 0;
	return size - suffix;
}

bool value_is_name(const char *word)
{
	return *word && strlen(word) <= STEP_MAX_NAME && !strpbrk(word, NOT_IN_NAMES) &&
	       strcmp(word, "-") != 0 && !value_window_owner(word);
}

static bool read_new_name(struct reading *reading, const char *word)
{
	if (value_is_name(word))
		return true;
	if (strlen(word) > STEP_MAX_NAME)
		return reading_fail(reading, "a name has at most %d bytes", STEP_MAX_NAME);
	if (value_window_owner(word))
		return reading_fail(reading, "\"%s\" is kept for an activity's main window", word);
	return reading_fail(reading, "\"%s\" is not a name: one word, without any of , : = / ( ) |",
			    word);
}

static bool read_reference(struct reading *reading, char *word, const char **name)
{
	size_t owner = value_window_owner(word);

	if (strlen(word) > ANDROID_MAX_NAME)
		return reading_fail(reading, "a name has at most %d bytes", STEP_MAX_NAME);
	if (owner)
		memcpy(word + owner, STEP_WINDOW_SUFFIX, sizeof(STEP_WINDOW_SUFFIX));
	*name = word;
	return true;
}

static bool read_package(struct reading *reading, const char *word, const char **package)
{
	*package = word;
	return package_name_is_valid(word) ||
	       reading_fail(reading, "\"%s\" is not a package's name such as com.example.mail",
			    word);
}

static bool read_victim(struct reading *reading, struct step *step, const char *word)
{
	size_t daemon;

	if (!vocabulary_find(vocabulary_daemons, word, &daemon))
		return read_package(reading, word, &step->package);
	step->name = vocabulary_daemons(daemon);
	return true;
}

static bool read_component(struct reading *reading, struct step *step, const char *word)
{
	char component[ANDROID_MAX_NAME + 1];
	size_t slash;

	if (!component_normalize(word, component))
		return reading_fail(reading,
				    "\"%s\" is not a component such as com.example.mail/.Inbox",
				    word);
	step->component = pool_copy(reading->pool, component, strlen(component));
	slash = strcspn(component, "/");
	if (step->component_info) {
		step->package = pool_copy(reading->pool, component, slash);
		step->component_info->name = step->component + slash + 1;
	}
	return true;
}

static char *trimmed(char *word)
{
	size_t size;

	word += strspn(word, " ");
	for (size = strlen(word); size && word[size - 1] == ' '; size--)
		word[size - 1] = '\0';
	return word;
}

static bool read_callback(struct reading *reading, char *word, struct callback *callback)
{
	char *arguments = word, *name = strsep(&arguments, "("), *request, *result;
	size_t kind;

	if (!read_choice(reading, FIELD_CALLBACK, name, &kind))
		return false;
	callback->kind = kind;
	if (!arguments || !strcmp(arguments, ")"))
		return true;
	if (kind != CALLBACK_ACTIVITY_RESULT)
		return reading_fail(reading, "%s takes no arguments", callback_name(kind));
	request = strsep(&arguments, ",");
	result = strsep(&arguments, ")");
	if (!arguments || *arguments)
		return reading_fail(reading, "write it as onActivityResult(REQUEST,RESULT)");
	callback->has_result = true;
	return read_i32(reading, trimmed(request), &callback->request) &&
	       read_result_code(reading, trimmed(result), &callback->result);
}

static bool read_flags(struct reading *reading, enum field field, char *list, uint32_t *flags)
{
	bool (*parse)(const char *name, uint32_t *flag) = field == FIELD_FLAGS ? intent_flag_parse :
										 private_flag_parse;
	uint32_t flag;

	for (char *word, *rest; (word = strtok_r(list, LIST_SEPARATORS, &rest)); list = NULL) {
		if (looks_numeric(word)) {
			if (!read_u32(reading, word, INT32_MIN, UINT32_MAX, &flag))
				return false;
		} else if (!parse(word, &flag)) {
			return fail_unknown(reading, field, word);
		}
		*flags |= flag;
	}
	return true;
}

static bool read_permissions(struct reading *reading, char *list, struct package_info *package)
{
	POOL_NEW(reading->pool, package->permissions, strlen(list) / 2 + 1);
	for (char *word, *rest; (word = strtok_r(list, LIST_SEPARATORS, &rest)); list = NULL) {
		struct nearest nearest = { without_android_prefix(word) };
		enum permission known;

		if (package->n_permissions == PACKAGE_MAX_PERMISSIONS)
			return reading_fail(reading, "a package has at most %d permissions",
					    PACKAGE_MAX_PERMISSIONS);
		package->permissions[package->n_permissions++] = word;
		if (permission_parse(word, &known))
			continue;
		nearest_offer_all(&nearest, vocabulary_permissions);
		if (text_distance(nearest.typed, nearest.word) <= MAX_PERMISSION_SLIP)
			return fail_unknown(reading, FIELD_PERMISSION, word);
	}
	return true;
}

static bool read_config_changes(struct reading *reading, char *list, bool *orientation)
{
	size_t index;

	for (char *word, *rest; (word = strtok_r(list, LIST_SEPARATORS, &rest)); list = NULL) {
		if (!read_choice(reading, FIELD_CONFIG_CHANGES, word, &index))
			return false;
		*orientation |= !index;
	}
	return true;
}

static bool read_package_option(struct reading *reading, struct package_info *package,
				enum field field, char *word)
{
	switch (field) {
	case FIELD_UID:
		return read_u32(reading, word, 0, INT32_MAX, &package->uid);
	case FIELD_SDK:
		return read_u32(reading, word, 1, MAX_SDK, &package->target_sdk);
	case FIELD_PERMISSION:
		return read_permissions(reading, word, package);
	default:
		return alert_op_parse(word, &package->alert_op) ||
		       fail_unknown(reading, field, word);
	}
}

static bool read_activity_option(struct reading *reading, struct component_info *activity,
				 enum field field, char *word)
{
	switch (field) {
	case FIELD_LAUNCH_MODE:
		if (looks_numeric(word))
			return read_u32(reading, word, 0, LAUNCH_SINGLE_INSTANCE,
					&activity->launch_mode);
		return launch_mode_parse(word, &activity->launch_mode) ||
		       fail_unknown(reading, field, word);
	case FIELD_TASK_AFFINITY:
		activity->affinity = word;
		return true;
	case FIELD_NO_HISTORY:
		return read_switch(reading, field, word, &activity->no_history);
	case FIELD_TRANSLUCENT:
		return read_switch(reading, field, word, &activity->translucent);
	case FIELD_STATE_NOT_NEEDED:
		return read_switch(reading, field, word, &activity->state_not_needed);
	case FIELD_PROCESS:
		activity->process = word;
		return true;
	default:
		return read_config_changes(reading, word, &activity->handles_orientation);
	}
}

bool value_read_field(struct reading *reading, struct step *step, enum field field, char *word)
{
	switch (field) {
	case FIELD_NEW_NAME:
		/* Only this step takes a name that is there already. */
		if (step->verb == VERB_TOKEN && value_window_owner(word))
			return read_reference(reading, word, &step->name);
		step->name = word;
		return read_new_name(reading, word);
	case FIELD_ACTIVITY_NAME ... FIELD_TOKEN_NAME:
		return read_reference(reading, word, &step->name);
	case FIELD_NEW_PACKAGE:
	case FIELD_INSTALLED_PACKAGE:
	case FIELD_PRIVATE:
	case FIELD_BY:
		return read_package(reading, word, &step->package);
	case FIELD_PACKAGE:
		return read_package(reading, word, &step->other_package);
	case FIELD_VICTIM:
		return read_victim(reading, step, word);
	case FIELD_COMPONENT:
		return read_component(reading, step, word);
	case FIELD_FILE:
		step->file = word;
		return true;
	case FIELD_DISPLAY_NUMBER:
		return read_u32(reading, word, 0, INT32_MAX, &step->display);
	case FIELD_DISPLAY:
		return read_u32(reading, word, INT32_MIN, INT32_MAX, &step->display);
	case FIELD_CALLBACK:
		return read_callback(reading, word, &step->callback);
	case FIELD_TIME:
		return read_time(reading, word, &step->times[0]);
	case FIELD_PAUSE ... FIELD_ATTACH:
		return read_time(reading, word, &step->times[field - FIELD_PAUSE]);
	case FIELD_UID ... FIELD_ALERT_OP:
		return read_package_option(reading, step->package_info, field, word);
	case FIELD_LAUNCH_MODE ... FIELD_CONFIG_CHANGES:
		return read_activity_option(reading, step->component_info, field, word);
	case FIELD_FROM:
	case FIELD_IN:
	case FIELD_CONTEXT:
	case FIELD_ANCHOR:
		return read_reference(reading, word, &step->context);
	case FIELD_FLAGS:
	case FIELD_PRIVATE_FLAGS:
		return read_flags(reading, field, word, &step->flags);
	case FIELD_REQUEST:
		return read_i32(reading, word, &step->code);
	case FIELD_RESULT:
		return read_result_code(reading, word, &step->code);
	case FIELD_TASK:
		return read_switch(reading, field, word, &step->whole_task);
	case FIELD_AT:
		return read_switch(reading, field, word, &step->at_location);
	case FIELD_TYPE:
		if (looks_numeric(word))
			return read_i32(reading, word, &step->type);
		return window_type_parse(word, &step->type) || fail_unknown(reading, field, word);
	case FIELD_TOKEN:
		return read_reference(reading, word, &step->token);
	case FIELD_CLIENT:
		return read_reference(reading, word, &step->client);
	case FIELD_NONE:
	case FIELD_CALL_ITEM ... FIELD_DISPLAY_ITEM:
		break;
	}
	return reading_fail(reading, "\"%s\" does not belong here", word);
}

static bool read_order_item(struct reading *reading, struct item *item, char *word)
{
	char *dot = memrchr(word, '.', strcspn(word, "("));

	if (!dot || dot == word)
		return reading_fail(reading, "\"%s\" is not ACT.CALLBACK, such as inbox.onPause",
				    word);
	*dot = '\0';
	return read_reference(reading, word, &item->name) &&
	       read_callback(reading, dot + 1, &item->callback);
}

bool value_read_item(struct reading *reading, struct item *item, enum field field, char *word)
{
	switch (field) {
	case FIELD_CALL_ITEM:
		return read_callback(reading, word, &item->callback);
	case FIELD_ORDER_ITEM:
		return read_order_item(reading, item, word);
	case FIELD_STATE_ITEM:
		item->gone = !strcasecmp(word, vocabulary_states(0));
		return item->gone || activity_state_parse(word, &item->state) ||
		       fail_unknown(reading, field, word);
	case FIELD_DISPLAY_ITEM:
		return read_u32(reading, word, 0, INT32_MAX, &item->display);
	default:
		return read_reference(reading, word, &item->name);
	}
}

bool value_read_result(struct reading *reading, struct result *result, const char *word)
{
	size_t index;

	if (!vocabulary_find(vocabulary_results, word, &index))
		return reading_fail_unknown(reading, "result", word, vocabulary_results);
	result->name = vocabulary_results(index);
	if (exception_parse(word, &result->exception))
		result->kind = RESULT_EXCEPTION;
	else if (add_result_parse(word, &result->add_result) && result->add_result < 0)
		result->kind = RESULT_REFUSAL;
	return true;
}
