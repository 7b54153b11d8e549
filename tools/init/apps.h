/* SPDX-License-Identifier: MIT */
/*
 * The app processes. AMS names each by an id of its own, so that asking twice, as it may after a
 * crash, starts or kills once. An app that has ended is kept until AMS has been told.
 *
 * The processes of a package that is killed end as one. Otherwise AMS would resume an activity in
 * whichever the scheduler lets die last, and that activity's results would die with it.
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
	bool with_package;
	int wait_status;
	TAILQ_ENTRY(app) link; /* in living, waiting or ended */
};

struct apps {
	TAILQ_HEAD(, app) living;
	TAILQ_HEAD(, app) waiting; /* ended before the rest of their package; oldest first */
	TAILQ_HEAD(, app) ended;
	struct map index; /* of the living, by id and by pid */
	uint32_t n_living;
	uint32_t n_killed; /* of the living */
	uint32_t n_with_package; /* of those */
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
void apps_forget_ended(struct apps *apps);

/* No kill is under way and no end is unreported. */
bool apps_are_quiet(const struct apps *apps);

#endif
