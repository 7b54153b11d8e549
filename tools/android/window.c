// SPDX-License-Identifier: MIT
#include "android/window.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/array.h"

#define APPLICATION_LAYER 2

#define TYPE(name_, access_, layer_, ...)                                                        \
	{                                                                                        \
		.name = #name_, .type = TESSERA_TYPE_##name_, .access = WINDOW_ACCESS_##access_, \
		.layer = (layer_), ##__VA_ARGS__                                                 \
	}

/* Sorted by type. */
static const struct window_traits types[] = {
	TYPE(BASE_APPLICATION, FREE, 2),
	TYPE(APPLICATION, FREE, 2),
	TYPE(APPLICATION_STARTING, FREE, 2),
	TYPE(DRAWN_APPLICATION, FREE, 2),
	TYPE(APPLICATION_PANEL, FREE, 1),
	TYPE(APPLICATION_MEDIA, FREE, -2),
	TYPE(APPLICATION_SUB_PANEL, FREE, 2),
	TYPE(APPLICATION_ATTACHED_DIALOG, FREE, 1),
	TYPE(APPLICATION_MEDIA_OVERLAY, FREE, -1),
	TYPE(APPLICATION_ABOVE_SUB_PANEL, FREE, 3),
	TYPE(STATUS_BAR, BAR, 17, .singleton = true),
	TYPE(SEARCH_BAR, INTERNAL, 4),
	TYPE(PHONE, ALERT, 3),
	TYPE(SYSTEM_ALERT, ALERT, 10, .internal_layer = 13),
	TYPE(KEYGUARD, INTERNAL, 2),
	TYPE(TOAST, FREE, 8),
	TYPE(SYSTEM_OVERLAY, ALERT, 11, .internal_layer = 22, .never_focusable = true),
	TYPE(PRIORITY_PHONE, ALERT, 9),
	TYPE(SYSTEM_DIALOG, INTERNAL, 7),
	TYPE(KEYGUARD_DIALOG, INTERNAL, 20),
	TYPE(SYSTEM_ERROR, ALERT, 10, .internal_layer = 26),
	TYPE(INPUT_METHOD, FREE, 15, .own_token = true),
	TYPE(INPUT_METHOD_DIALOG, INTERNAL, 16),
	TYPE(WALLPAPER, FREE, 1, .own_token = true),
	TYPE(STATUS_BAR_PANEL, BAR, 18),
	TYPE(SECURE_SYSTEM_OVERLAY, INTERNAL, 31, .never_focusable = true),
	TYPE(DRAG, INTERNAL, 29),
	TYPE(STATUS_BAR_SUB_PANEL, BAR, 19),
	TYPE(POINTER, INTERNAL, 33),
	TYPE(NAVIGATION_BAR, BAR, 23, .singleton = true),
	TYPE(VOLUME_OVERLAY, INTERNAL, 21),
	TYPE(BOOT_PROGRESS, INTERNAL, 32),
	TYPE(INPUT_CONSUMER, INTERNAL, 6),
	TYPE(DREAM, FREE, 14, .own_token = true),
	TYPE(NAVIGATION_BAR_PANEL, BAR, 24),
	TYPE(DISPLAY_OVERLAY, INTERNAL, 28),
	TYPE(MAGNIFICATION_OVERLAY, INTERNAL, 27),
	TYPE(PRIVATE_PRESENTATION, FREE, 2),
	TYPE(VOICE_INTERACTION, FREE, 5, .own_token = true),
	TYPE(ACCESSIBILITY_OVERLAY, FREE, 30, .own_token = true),
	TYPE(VOICE_INTERACTION_STARTING, BAR, 4),
	TYPE(DOCK_DIVIDER, INTERNAL, 2),
	TYPE(QS_DIALOG, FREE, 2, .own_token = true),
	TYPE(SCREENSHOT, INTERNAL, 25, .never_focusable = true),
	TYPE(PRESENTATION, FREE, 2),
	TYPE(APPLICATION_OVERLAY, ALERT, 12),
};

static const struct window_traits unnamed[] = {
	[WINDOW_RANGE_NONE] = { .layer = APPLICATION_LAYER },
	[WINDOW_RANGE_APPLICATION] = { .layer = APPLICATION_LAYER },
	[WINDOW_RANGE_SUB] = { .layer = 0 },
	[WINDOW_RANGE_SYSTEM] = { .layer = APPLICATION_LAYER, .access = WINDOW_ACCESS_INTERNAL },
};

/* Android 10's, including those that change nothing here. */
static const struct {
	const char *name;
	uint32_t flag;
} private_flags[] = {
	{ "FAKE_HARDWARE_ACCELERATED", 0x1 },
	{ "FORCE_HARDWARE_ACCELERATED", 0x2 },
	{ "WANTS_OFFSET_NOTIFICATIONS", 0x4 },
	{ "SHOW_FOR_ALL_USERS", TESSERA_PRIVATE_FLAG_SHOW_FOR_ALL_USERS },
	{ "NO_MOVE_ANIMATION", 0x40 },
	{ "COMPATIBLE_WINDOW", 0x80 },
	{ "SYSTEM_ERROR", 0x100 },
	{ "INHERIT_TRANSLUCENT_DECOR", 0x200 },
	{ "KEYGUARD", 0x400 },
	{ "DISABLE_WALLPAPER_TOUCH_EVENTS", 0x800 },
	{ "FORCE_STATUS_BAR_VISIBLE_TRANSPARENT", 0x1000 },
	{ "PRESERVE_GEOMETRY", 0x2000 },
	{ "FORCE_DECOR_VIEW_VISIBILITY", 0x4000 },
	{ "WILL_NOT_REPLACE_ON_RELAUNCH", 0x8000 },
	{ "LAYOUT_CHILD_WINDOW_IN_PARENT_FRAME", 0x10000 },
	{ "FORCE_DRAW_BAR_BACKGROUNDS", 0x20000 },
	{ "SUSTAINED_PERFORMANCE_MODE", 0x40000 },
	{ "IS_ROUNDED_CORNERS_OVERLAY", TESSERA_PRIVATE_FLAG_IS_ROUNDED_CORNERS_OVERLAY },
	{ "IS_SCREEN_DECOR", TESSERA_PRIVATE_FLAG_IS_SCREEN_DECOR },
	{ "STATUS_FORCE_SHOW_NAVIGATION", 0x800000 },
	{ "COLOR_SPACE_AGNOSTIC", 0x1000000 },
};

static const char *const results[] = {
	[-TESSERA_ADD_OKAY] = "ADD_OKAY",
	[-TESSERA_ADD_BAD_APP_TOKEN] = "ADD_BAD_APP_TOKEN",
	[-TESSERA_ADD_BAD_SUBWINDOW_TOKEN] = "ADD_BAD_SUBWINDOW_TOKEN",
	[-TESSERA_ADD_NOT_APP_TOKEN] = "ADD_NOT_APP_TOKEN",
	[-TESSERA_ADD_APP_EXITING] = "ADD_APP_EXITING",
	[-TESSERA_ADD_DUPLICATE_ADD] = "ADD_DUPLICATE_ADD",
	[-TESSERA_ADD_STARTING_NOT_NEEDED] = "ADD_STARTING_NOT_NEEDED",
	[-TESSERA_ADD_MULTIPLE_SINGLETON] = "ADD_MULTIPLE_SINGLETON",
	[-TESSERA_ADD_PERMISSION_DENIED] = "ADD_PERMISSION_DENIED",
	[-TESSERA_ADD_INVALID_DISPLAY] = "ADD_INVALID_DISPLAY",
	[-TESSERA_ADD_INVALID_TYPE] = "ADD_INVALID_TYPE",
};

enum window_range window_range(int32_t type)
{
	if (type >= TESSERA_FIRST_APPLICATION_WINDOW && type <= TESSERA_LAST_APPLICATION_WINDOW)
		return WINDOW_RANGE_APPLICATION;
	if (type >= TESSERA_FIRST_SUB_WINDOW && type <= TESSERA_LAST_SUB_WINDOW)
		return WINDOW_RANGE_SUB;
	if (type >= TESSERA_FIRST_SYSTEM_WINDOW && type <= TESSERA_LAST_SYSTEM_WINDOW)
		return WINDOW_RANGE_SYSTEM;
	return WINDOW_RANGE_NONE;
}

static int compare_types(const void *left, const void *right)
{
	const struct window_traits *a = left, *b = right;

	return (a->type > b->type) - (a->type < b->type);
}

const struct window_traits *window_traits(int32_t type)
{
	const struct window_traits key = { .type = type };
	const struct window_traits *traits;

	traits = bsearch(&key, types, ARRAY_SIZE(types), sizeof(*types), compare_types);
	return traits ?: &unnamed[window_range(type)];
}

int window_layer(int32_t type, bool internal)
{
	const struct window_traits *traits = window_traits(type);

	if (window_range(type) == WINDOW_RANGE_SUB)
		return APPLICATION_LAYER;
	return internal && traits->internal_layer ? traits->internal_layer : traits->layer;
}

struct window_type_label window_type_label(int32_t type)
{
	const char *name = window_traits(type)->name;
	struct window_type_label label;

	if (name)
		snprintf(label.text, sizeof(label.text), "%s", name);
	else
		snprintf(label.text, sizeof(label.text), "%d", type);
	return label;
}

const char *add_result_name(int32_t result)
{
	return add_result_name_at(result < 0 ? -(int64_t)result : 0);
}

static bool is_name(const char *typed, const char *prefix, const char *name)
{
	if (strncasecmp(typed, prefix, strlen(prefix)) == 0)
		typed += strlen(prefix);
	return strcasecmp(typed, name) == 0;
}

bool window_type_parse(const char *name, int32_t *type)
{
	for (size_t i = 0; i < ARRAY_SIZE(types); i++) {
		if (is_name(name, "TYPE_", types[i].name)) {
			*type = types[i].type;
			return true;
		}
	}
	return false;
}

bool private_flag_parse(const char *name, uint32_t *flag)
{
	for (size_t i = 0; i < ARRAY_SIZE(private_flags); i++) {
		if (is_name(name, "PRIVATE_FLAG_", private_flags[i].name)) {
			*flag = private_flags[i].flag;
			return true;
		}
	}
	return false;
}

bool add_result_parse(const char *name, int32_t *result)
{
	for (size_t i = 0; i < ARRAY_SIZE(results); i++) {
		if (strcasecmp(name, results[i]) == 0) {
			*result = -(int32_t)i;
			return true;
		}
	}
	return false;
}

const char *window_type_name_at(size_t index)
{
	return index < ARRAY_SIZE(types) ? types[index].name : NULL;
}

const char *private_flag_name_at(size_t index)
{
	return index < ARRAY_SIZE(private_flags) ? private_flags[index].name : NULL;
}

const char *add_result_name_at(size_t index)
{
	return index < ARRAY_SIZE(results) ? results[index] : NULL;
}
