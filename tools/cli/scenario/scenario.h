/* SPDX-License-Identifier: MIT */
/*
 * A scenario file, read and checked as far as that can be done without playing it. What is wrong
 * with it is printed as "FILE:LINE: what", and counted.
 */
#ifndef SCENARIO_SCENARIO_H
#define SCENARIO_SCENARIO_H

#include "cli/scenario/pool.h"
#include "cli/scenario/step.h"

#define SCENARIO_MAX_SIZE   (16 << 20)
#define SCENARIO_MAX_STEPS  250000
#define SCENARIO_MAX_ERRORS 20 /* that are printed for one file */

struct scenario_case {
	struct scenario_case *next;
	const char *title;
	unsigned int line;
	struct step *steps;
};

struct scenario {
	const char *path;
	struct step *prelude; /* runs at the start of each case */
	struct scenario_case *cases;
	size_t n_cases;
	size_t n_errors;
	FILE *messages;
	struct pool pool;
};

/* @path stays the caller's. */
void scenario_init(struct scenario *scenario, const char *path, FILE *messages);
void scenario_deinit(struct scenario *scenario);

/* Reads the steps of a file's @size @bytes. It opens no file. */
void scenario_parse(struct scenario *scenario, const char *bytes, size_t size);

/* @line may be zero. */
void scenario_error(struct scenario *scenario, unsigned int line, const char *format, ...)
	TEXT_FORMAT(3, 4);

/* The step that @step comes to run: itself, or the innermost of an "on". */
struct step *step_innermost(struct step *step);

#endif
