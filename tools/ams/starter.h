/* SPDX-License-Identifier: MIT */
/*
 * startActivity: from an intent, its flags and the launch mode to a task and an instance in it.
 * A start is planned whole before anything changes, so a refusal leaves no trace.
 */
#ifndef TESSERA_AMS_STARTER_H
#define TESSERA_AMS_STARTER_H

#include "ams/model.h"

struct start {
	const struct caller *caller;
	const struct intent *intent;
	struct activity *source; /* the caller's own, or NULL */
	int32_t request;
	uint32_t display;
};

int start_activity(struct ams *ams, const struct start *start, struct start_result *result);

#endif
