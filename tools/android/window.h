/* SPDX-License-Identifier: MIT */
/*
 * What Android 10 knows about each window type, and the names of types, private flags and results.
 * The numbers themselves are public, in <tessera/android.h>.
 */
#ifndef ANDROID_WINDOW_H
#define ANDROID_WINDOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <tessera/android.h>

enum window_range {
	WINDOW_RANGE_NONE,
	WINDOW_RANGE_APPLICATION,
	WINDOW_RANGE_SUB,
	WINDOW_RANGE_SYSTEM,
};

enum window_access {
	WINDOW_ACCESS_FREE,
	WINDOW_ACCESS_INTERNAL, /* INTERNAL_SYSTEM_WINDOW */
	WINDOW_ACCESS_BAR, /* that, and later STATUS_BAR_SERVICE */
	WINDOW_ACCESS_ALERT, /* depends on the target SDK and the app-op */
};

struct window_traits {
	const char *name; /* without TYPE_; NULL if the type has none */
	int32_t type;
	enum window_access access;
	int8_t layer; /* for a sub-window type, the sub-layer */
	int8_t internal_layer; /* if not zero, the layer for a holder of INTERNAL_SYSTEM_WINDOW */
	bool own_token; /* always needs a token registered for this type */
	bool singleton;
	bool never_focusable;
};

enum window_range window_range(int32_t type);

/* Never NULL: a type without a name gets the traits of its range. */
const struct window_traits *window_traits(int32_t type);

/* The layer of a window or token of @type. A sub-window type has that of applications. */
int window_layer(int32_t type, bool internal);

/* The type's name or else its number, as in printf("%s", window_type_label(type).text). */
struct window_type_label {
	char text[32];
} window_type_label(int32_t type);

/* Such as "ADD_BAD_APP_TOKEN". Any success is "ADD_OKAY". NULL if @result has no name. */
const char *add_result_name(int32_t result);

/* Names only, in any letter case, with or without TYPE_ or PRIVATE_FLAG_. */
bool window_type_parse(const char *name, int32_t *type);
bool private_flag_parse(const char *name, uint32_t *flag);
bool add_result_parse(const char *name, int32_t *result);

/* The names one by one, for hints and completion. NULL past the last. */
const char *window_type_name_at(size_t index);
const char *private_flag_name_at(size_t index);
const char *add_result_name_at(size_t index);

#endif /* ANDROID_WINDOW_H */
