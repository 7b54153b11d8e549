// SPDX-License-Identifier: MIT
#include "android/exception.h"

#include <stdarg.h>
#include <stdio.h>
#include <strings.h>

#include "util/array.h"

static const char *const names[] = {
	[TESSERA_RUNTIME_EXCEPTION] = "RuntimeException",
	[TESSERA_SECURITY_EXCEPTION] = "SecurityException",
	[TESSERA_ILLEGAL_ARGUMENT_EXCEPTION] = "IllegalArgumentException",
	[TESSERA_ILLEGAL_STATE_EXCEPTION] = "IllegalStateException",
	[TESSERA_BAD_TOKEN_EXCEPTION] = "BadTokenException",
	[TESSERA_INVALID_DISPLAY_EXCEPTION] = "InvalidDisplayException",
	[TESSERA_ANDROID_RUNTIME_EXCEPTION] = "AndroidRuntimeException",
	[TESSERA_ACTIVITY_NOT_FOUND_EXCEPTION] = "ActivityNotFoundException",
};

enum tessera_exception exception_set(struct exception *exception, enum tessera_exception kind,
				     const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(exception->message, sizeof(exception->message), format, args);
	va_end(args);
	exception->kind = kind;
	return kind;
}

const char *exception_name(enum tessera_exception kind)
{
	return (size_t)kind < ARRAY_SIZE(names) ? names[kind] : NULL;
}

bool exception_parse(const char *name, enum tessera_exception *kind)
{
	for (enum tessera_exception i = TESSERA_RUNTIME_EXCEPTION; exception_name(i); i++) {
		if (strcasecmp(name, names[i]) == 0) {
			*kind = i;
			return true;
		}
	}
	return false;
}
