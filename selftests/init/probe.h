/* SPDX-License-Identifier: MIT */
/*
 * The probe is a daemon that does as a test tells it, and also the app that it has started. It is
 * installed as both daemons beside a second copy of init, which the tests here find first.
 */
#ifndef SELFTESTS_PROBE_H
#define SELFTESTS_PROBE_H

#include <tessera/tessera.h>

/* While the file that this variable names exists, a probe daemon exits before it serves. */
#define PROBE_ENV_POISON "PROBE_POISON"

/* Each takes two numbers and a text, and answers with one number. */
enum probe_method {
	PROBE_START = 1, /* id, uid, process name, which says what the app does -> pid */
	PROBE_KILL, /* id */
	PROBE_EXIT_OF, /* id -> wait status; ESRCH if none was reported */
	PROBE_COUNT, /* serial, enum probe_crash -> the counter, raised by one */
	PROBE_START_TIMER, /* id, delay */
	PROBE_EXPIRED, /* -> the ids of the expired timers, as decimal digits */
	PROBE_MAKE_RECORD, /* whether to note it in the store */
	PROBE_ADD_DISPLAY, /* display */
};

enum probe_crash {
	PROBE_LIVE,
	PROBE_DIE_BEFORE_COMMIT,
	PROBE_DIE_AFTER_COMMIT,
};

static const struct tessera_interface probe_interface = { .name = "test.IProbe" };

#endif
