/* SPDX-License-Identifier: MIT */
#ifndef TESSERA_OBSERVE_TOP_TABLE_H
#define TESSERA_OBSERVE_TOP_TABLE_H

#include <stdio.h>

#include "cli/observe/survey.h"

/*
 * Prints @now by process, with rates since @before unless that is empty, in at most @max_lines
 * lines if that is room enough for the headings. Returns 0 or -ENOMEM.
 */
int top_print(FILE *out, const struct survey *now, const struct survey *before, size_t max_lines);

#endif
