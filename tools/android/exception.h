/* SPDX-License-Identifier: MIT */
/* Android's exceptions, as values: a daemon answers with one where Android would throw it. */
#ifndef ANDROID_EXCEPTION_H
#define ANDROID_EXCEPTION_H

#include <stdbool.h>

#include <tessera/android.h>

#define EXCEPTION_MAX_MESSAGE 1023

struct exception {
	enum tessera_exception kind;
	char message[EXCEPTION_MAX_MESSAGE + 1];
};

/* Fills in @exception and returns @kind. */
enum tessera_exception exception_set(struct exception *exception, enum tessera_exception kind,
				     const char *format, ...) __attribute__((format(printf, 3, 4)));

/* The simple name, such as "BadTokenException". NULL for none, and past the last. */
const char *exception_name(enum tessera_exception kind);

/* Letter case does not matter. */
bool exception_parse(const char *name, enum tessera_exception *kind);

#endif /* ANDROID_EXCEPTION_H */
