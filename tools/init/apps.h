/* SPDX-License-Identifier: MIT */
/*
 * The app processes. AMS names each by an id of its own, so that asking twice, as it may after a
 * crash, starts or kills once. An app that has ended is kept until AMS has been told.
 */
#ifndef TESSERA_INIT_APPS_H
#define TESSERA_INIT_APPS_H

#include <sys/queue.h>

#include "init/types.h"
#include "util/map.h"

struct app {
	struct init_process process;
	struct output *output;
	bool killed;
	int wait_status;
	TAILQ_ENTRY(app) link; /* in living or ended */
};

struct apps {
	TAILQ_HEAD(, app) living;
	TAILQ_HEAD(, app) ended;
	struct map index; /* of the living, by id and by pid */
	uint32_t n_living;
	uint32_t n_killed; /* of the living */
};

void apps_init(struct apps *apps);

/* Kills those that live, and forgets all. */
void apps_deinit(struct apps *apps);

/* Returns the pid, or an error of init_start_process(). The pid of @process is ignored. */
pid_t apps_start(struct apps *apps, const struct init_process *process, const char *program);

/* A living one, or NULL. */
struct app *apps_find(const struct apps *apps, uint64_t id);

void apps_kill(struct apps *apps, uint64_t id);
void apps_kill_package(struct apps *apps, const char *package);

/* Moves the app with this pid, if there is one, to the ended. */
void apps_reaped(struct apps *apps, pid_t pid, int wait_status);
void apps_forget(struct apps *apps, struct app *ended);

/* No kill is under way and no end is unreported. */
bool apps_are_quiet(const struct apps *apps);

#endif
