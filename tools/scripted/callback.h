/* SPDX-License-Identifier: MIT */
/* The activity callbacks that a scenario can watch for. */
#ifndef SCRIPTED_CALLBACK_H
#define SCRIPTED_CALLBACK_H

#include <stdbool.h>
#include <stdint.h>

enum callback_kind {
	CALLBACK_CREATE,
	CALLBACK_RESTART,
	CALLBACK_START,
	CALLBACK_RESUME,
	CALLBACK_PAUSE,
	CALLBACK_STOP,
	CALLBACK_DESTROY,
	CALLBACK_NEW_INTENT,
	CALLBACK_ACTIVITY_RESULT,
};

struct callback {
	enum callback_kind kind;
	bool has_result; /* an onActivityResult without one is a pattern that matches any */
	int32_t request;
	int32_t result;
};

struct callback_label {
	char text[48];
};

/* Such as "onCreate". NULL past the last. */
const char *callback_name(enum callback_kind kind);

/* As a scenario writes it, such as "onActivityResult(7,-1)". */
struct callback_label callback_label(const struct callback *callback);

bool callback_matches(const struct callback *pattern, const struct callback *callback);

#endif
