/* SPDX-License-Identifier: MIT */
/*
 * What surrounds the activity manager's logic when it is fuzzed: a port behind which the window
 * manager, init and the apps are small models. They abort on anything that the real ones could not
 * make sense of. The daemon can be made to crash just before or after any step of the port.
 */
#ifndef SELFTESTS_AMS_WORLD_H
#define SELFTESTS_AMS_WORLD_H

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#include "ams/ams.h"
#include "ams/port.h"

#define WORLD_MAX	1024 /* tokens, tasks and processes of one run */
#define WORLD_QUEUE	8
#define WORLD_FIRST_PID 100

#define require(condition) require_at(condition, #condition, __FILE__, __LINE__)

static inline void require_at(bool holds, const char *text, const char *file, int line)
{
	if (holds)
		return;
	fprintf(stderr, "%s:%d: %s does not hold\n", file, line, text);
	abort();
}

enum client_state {
	CLIENT_NONE,
	CLIENT_RESUMED,
	CLIENT_PAUSED,
	CLIENT_STOPPED,
	CLIENT_DESTROYED,
};

/* Its id and handle are its index. */
struct world_token {
	bool alive;
	bool registered;
	struct wms_app_state state;
	size_t host; /* the app that was last told to launch it */
	enum client_state client;
};

struct world_app {
	uint64_t id;
	uid_t uid;
	bool alive;
	bool exit_pending;
	uint64_t sequence;
	size_t n_queued;
	struct world_letter {
		enum transaction_kind kind;
		uint64_t activity;
		bool paused;
	} queue[WORLD_QUEUE];
};

struct port {
	struct world_token tokens[WORLD_MAX];
	size_t n_tokens;
	struct world_app
		apps[WORLD_MAX]; /* the pid and thread of each are WORLD_FIRST_PID + index */
	size_t n_apps;
	struct {
		bool known;
		struct wms_task place;
	} tasks[WORLD_MAX];
	bool refuse_starts;
	bool may_crash;
	unsigned int steps_to_crash; /* zero for never */
	jmp_buf crashed;
};

/* After each event: the model, its image in the store and the window manager's view agree. */
void world_check(const struct port *world, const struct ams *ams);

/* After all apps have answered and all timers have run: nothing is left half done. */
void world_check_at_rest(const struct port *world, const struct ams *ams);

#endif
