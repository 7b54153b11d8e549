/* SPDX-License-Identifier: MIT */
/* Reads one line of a scenario. */
#ifndef SCENARIO_LINE_H
#define SCENARIO_LINE_H

#include "cli/scenario/value.h"

#define LINE_MAX_SIZE 65536

enum line_kind {
	LINE_BLANK,
	LINE_CASE,
	LINE_STEP,
	LINE_WRONG,
};

struct line {
	enum line_kind kind;
	const char *title; /* of a case */
	struct step *step;
	const char *error;
};

/* @text is @size bytes of UTF-8 without a line break. All that is returned lies in @pool. */
struct line line_read(struct pool *pool, const char *text, size_t size, unsigned int number);

#endif
