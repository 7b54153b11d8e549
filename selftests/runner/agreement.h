/* SPDX-License-Identifier: MIT */
/* What must hold of a settled system, whatever the steps were. A breach fails the player's stage. */
#ifndef SELFTESTS_RUNNER_AGREEMENT_H
#define SELFTESTS_RUNNER_AGREEMENT_H

#include "android/activity_dump.h"
#include "android/wms_inspect.h"
#include "cli/scenario/player.h"

/* What AMS and WMS say. */
struct views {
	struct activity_dump activities;
	struct wms_snapshot windows;
};

bool views_take(struct views *views, struct stage *stage);
void views_deinit(struct views *views);

/* AMS, WMS and the driver's table have the same displays, tokens and windows, in the same order. */
bool views_agree(const struct views *views, struct stage *stage);

#endif
