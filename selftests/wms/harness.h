/* SPDX-License-Identifier: GPL-2.0-only */
/* A fixture with a fresh system and one ordinary app, mail. */
#ifndef SELFTESTS_WMS_HARNESS_H
#define SELFTESTS_WMS_HARNESS_H

#include "init/harness.h"
#include "wms/transcript.h"

#define EXPECT_MATCH(text, pattern)                                     \
	do {                                                            \
		const char *seen = (text);                              \
                                                                        \
		EXPECT_TRUE(text_matches(seen, pattern))                \
		TH_LOG("expected:\n%s\nbut saw:\n%s", (pattern), seen); \
	} while (0)

static struct actor *mail;

/* clang-format off */
FIXTURE(wms) {};
/* clang-format on */

FIXTURE_SETUP(wms)
{
	if (geteuid() != 0)
		SKIP(return, "playing several users takes root");
	world_up();
	mail = actor_new((struct wms_package){ "com.example.mail" });
}

FIXTURE_TEARDOWN(wms)
{
	if (mail)
		world_down();
}

#endif
