// SPDX-License-Identifier: MIT
#include "android/activity.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "util/array.h"
#include "util/wire.h"

#define FLAG_PREFIX "FLAG_ACTIVITY_"

static const char *const state_names[] = {
	[ACTIVITY_INITIALIZING] = "INITIALIZING",
	[ACTIVITY_RESUMED] = "RESUMED",
	[ACTIVITY_PAUSING] = "PAUSING",
	[ACTIVITY_PAUSED] = "PAUSED",
	[ACTIVITY_STOPPING] = "STOPPING",
	[ACTIVITY_STOPPED] = "STOPPED",
	[ACTIVITY_FINISHING] = "FINISHING",
	[ACTIVITY_DESTROYING] = "DESTROYING",
	[ACTIVITY_DESTROYED] = "DESTROYED",
	[ACTIVITY_RESTARTING_PROCESS] = "RESTARTING_PROCESS",
};

static const char *const mode_names[] = {
	[LAUNCH_STANDARD] = "standard",
	[LAUNCH_SINGLE_TOP] = "singleTop",
	[LAUNCH_SINGLE_TASK] = "singleTask",
	[LAUNCH_SINGLE_INSTANCE] = "singleInstance",
};

static const struct {
	const char *name;
	uint32_t value;
} flags[] = {
	{ "NO_HISTORY", INTENT_NO_HISTORY },
	{ "SINGLE_TOP", INTENT_SINGLE_TOP },
	{ "NEW_TASK", INTENT_NEW_TASK },
	{ "MULTIPLE_TASK", INTENT_MULTIPLE_TASK },
	{ "CLEAR_TOP", INTENT_CLEAR_TOP },
	{ "FORWARD_RESULT", INTENT_FORWARD_RESULT },
	{ "EXCLUDE_FROM_RECENTS", 0x00800000 },
	{ "BROUGHT_TO_FRONT", 0x00400000 },
	{ "RESET_TASK_IF_NEEDED", INTENT_RESET_TASK_IF_NEEDED },
	{ "LAUNCHED_FROM_HISTORY", 0x00100000 },
	{ "NO_USER_ACTION", 0x00040000 },
	{ "REORDER_TO_FRONT", INTENT_REORDER_TO_FRONT },
	{ "NO_ANIMATION", 0x00010000 },
	{ "CLEAR_TASK", INTENT_CLEAR_TASK },
	{ "RETAIN_IN_RECENTS", 0x00002000 },
};

const char *activity_state_name(enum activity_state state)
{
	return (size_t)state < ARRAY_SIZE(state_names) ? state_names[state] : NULL;
}

const char *launch_mode_name(enum launch_mode mode)
{
	return (size_t)mode < ARRAY_SIZE(mode_names) ? mode_names[mode] : NULL;
}

const char *intent_flag_name_at(size_t index, uint32_t *flag)
{
	if (index >= ARRAY_SIZE(flags))
		return NULL;
	if (flag)
		*flag = flags[index].value;
	return flags[index].name;
}

static int find_name(const char *const *names, size_t n_names, const char *name)
{
	for (size_t i = 0; i < n_names; i++)
		if (!strcasecmp(names[i], name))
			return (int)i;
	return -1;
}

bool activity_state_parse(const char *name, enum activity_state *state)
{
	int index = find_name(state_names, ARRAY_SIZE(state_names), name);

	if (index >= 0)
		*state = index;
	return index >= 0;
}

bool launch_mode_parse(const char *name, enum launch_mode *mode)
{
	int index = find_name(mode_names, ARRAY_SIZE(mode_names), name);

	if (index >= 0)
		*mode = index;
	return index >= 0;
}

bool intent_flag_parse(const char *name, uint32_t *flag)
{
	if (!strncasecmp(name, FLAG_PREFIX, strlen(FLAG_PREFIX)))
		name += strlen(FLAG_PREFIX);
	for (size_t i = 0; i < ARRAY_SIZE(flags); i++) {
		if (!strcasecmp(flags[i].name, name)) {
			*flag = flags[i].value;
			return true;
		}
	}
	return false;
}

/* Java allows letters of any script, so only what could not be part of a name is refused. */
static bool class_name_is_valid(const char *name)
{
	if (!*name || name[strlen(name) - 1] == '.' || strstr(name, ".."))
		return false;
	for (; *name; name++)
		if ((unsigned char)*name <= ' ' || *name == '/' || *name == 0x7f)
			return false;
	return true;
}

bool component_join(const char *package, const char *class_name,
		    char component[ANDROID_MAX_NAME + 1])
{
	size_t length = strlen(package);

	if (!length || !class_name_is_valid(class_name))
		return false;
	if (!strncmp(class_name, package, length) && class_name[length] == '.')
		class_name += length;
	return snprintf(component, ANDROID_MAX_NAME + 1, "%s/%s", package, class_name) <=
	       ANDROID_MAX_NAME;
}

bool component_normalize(const char *text, char component[ANDROID_MAX_NAME + 1])
{
	const char *slash = strchr(text, '/');
	char package[ANDROID_MAX_NAME + 1];

	if (!slash || slash - text > ANDROID_MAX_NAME)
		return false;
	memcpy(package, text, slash - text);
	package[slash - text] = '\0';
	return component_join(package, slash + 1, component);
}

int intent_init(struct intent *intent, const char *component, uint32_t intent_flags,
		const char *extra)
{
	*intent = (struct intent){ .flags = intent_flags };
	if (extra && !memccpy(intent->extra, extra, '\0', sizeof(intent->extra))) {
		intent->extra[0] = '\0';
		return -ENAMETOOLONG;
	}
	if (component_normalize(component, intent->component))
		return 0;
	/* The activity manager says what is wrong with it. */
	if (memccpy(intent->component, component, '\0', sizeof(intent->component)))
		return 0;
	intent->component[0] = '\0';
	return -ENAMETOOLONG;
}

void intent_write(struct tessera_parcel *parcel, const struct intent *intent)
{
	tessera_write_u32(parcel, intent->flags);
	tessera_write_string(parcel, intent->component);
	tessera_write_string(parcel, intent->extra);
}

void intent_read(struct tessera_parcel *parcel, struct intent *intent)
{
	intent->flags = tessera_read_u32(parcel);
	wire_read_text(parcel, intent->component, sizeof(intent->component));
	wire_read_text(parcel, intent->extra, sizeof(intent->extra));
}

void activity_result_write(struct tessera_parcel *parcel, const struct activity_result *result)
{
	tessera_write_i32(parcel, result->request);
	tessera_write_i32(parcel, result->code);
	tessera_write_string(parcel, result->data);
}

void activity_result_read(struct tessera_parcel *parcel, struct activity_result *result)
{
	result->request = tessera_read_i32(parcel);
	result->code = tessera_read_i32(parcel);
	wire_read_text(parcel, result->data, sizeof(result->data));
}
