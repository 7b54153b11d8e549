// SPDX-License-Identifier: MIT
#include "scripted/callback.h"

#include <stdio.h>

static const char *const names[] = {
	[CALLBACK_CREATE] = "onCreate",
	[CALLBACK_RESTART] = "onRestart",
	[CALLBACK_START] = "onStart",
	[CALLBACK_RESUME] = "onResume",
	[CALLBACK_PAUSE] = "onPause",
	[CALLBACK_STOP] = "onStop",
	[CALLBACK_DESTROY] = "onDestroy",
	[CALLBACK_NEW_INTENT] = "onNewIntent",
	[CALLBACK_ACTIVITY_RESULT] = "onActivityResult",
};

const char *callback_name(enum callback_kind kind)
{
	return kind <= CALLBACK_ACTIVITY_RESULT ? names[kind] : NULL;
}

struct callback_label callback_label(const struct callback *callback)
{
	struct callback_label label;

	if (callback->has_result)
		snprintf(label.text, sizeof(label.text), "%s(%d,%d)", names[callback->kind],
			 callback->request, callback->result);
	else
		snprintf(label.text, sizeof(label.text), "%s", names[callback->kind]);
	return label;
}

bool callback_matches(const struct callback *pattern, const struct callback *callback)
{
	if (pattern->kind != callback->kind)
		return false;
	return !pattern->has_result ||
	       (pattern->request == callback->request && pattern->result == callback->result);
}
