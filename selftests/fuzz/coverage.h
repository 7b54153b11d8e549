/* SPDX-License-Identifier: MIT */
/*
 * What KCOV saw of the driver. A feature is an edge between two of its blocks, together with
 * roughly how often one system call took it. Without KCOV there are none.
 */
#ifndef FUZZ_COVERAGE_H
#define FUZZ_COVERAGE_H

#include <stdbool.h>

bool open_coverage(void);
void begin_coverage(void);
void end_coverage(void);
unsigned int count_features(void);

#endif
