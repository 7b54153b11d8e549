/* SPDX-License-Identifier: MIT */
/*
 * The running system that steps are played on, and the first thing that went wrong there. All over
 * the runner, a function that returns false or NULL has put the reason into the stage's failure.
 */
#ifndef SCENARIO_STAGE_H
#define SCENARIO_STAGE_H

#include "android/wms.h"
#include "cli/scenario/pool.h"
#include "cli/scenario/step.h"
#include "init/system.h"

#define STAGE_DEFAULT_PATIENCE 120 /* seconds; the debug kernel under emulation needs some of it */

struct failure {
	const struct step *step; /* NULL if it is no step's */
	const char *problem; /* NULL for a check that did not hold */
	const char *expected;
	const char *actual;
	const char *details; /* lines, or NULL */
};

struct stage {
	struct system *system;
	struct tessera_conn *conn;
	struct activity_manager am;
	struct wms_client wms;
	uint64_t table;
	struct system_status status; /* as last seen */
	struct pool pool;

	unsigned int patience; /* seconds that a step may take */
	bool disposable; /* the system is ended if a daemon holds a step up for longer */
	uint64_t deadline;

	const struct step *step; /* the innermost that is being played */
	bool failed;
	struct failure failure;
};

/* @system stays the caller's. Deinitialise the stage even if this fails. */
bool stage_init(struct stage *stage, struct system *system, unsigned int patience, bool disposable);
void stage_deinit(struct stage *stage);

/* Starts the time that a step may take. */
void stage_renew_patience(struct stage *stage);

/* Both keep an earlier failure, and return false. */
bool stage_fail(struct stage *stage, const char *format, ...) TEXT_FORMAT(2, 3);
bool stage_mismatch(struct stage *stage, const char *expected, const char *actual,
		    const char *details);

/* True unless @error, which then fails the stage with "cannot @action". */
bool stage_check(struct stage *stage, int error, const char *action);

/* Prints the failure after "@path:LINE: ", or without a place if @path is NULL. */
void stage_print_failure(const struct stage *stage, const char *path, FILE *out);

/* Prints the lines of @text, safely, each after @indent. */
void print_indented(FILE *out, const char *indent, const char *text);

#endif
