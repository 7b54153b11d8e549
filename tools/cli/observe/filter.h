/* SPDX-License-Identifier: MIT */
#ifndef TESSERA_OBSERVE_FILTER_H
#define TESSERA_OBSERVE_FILTER_H

#include <stddef.h>

#include "cli/observe/event.h"

/* An event passes if it involves any of the pids and any of the tokens; no list is no demand. */
struct filter {
	pid_t *pids;
	size_t n_pids;
	const char **tokens; /* each an id, a name or a shell pattern for names */
	size_t n_tokens;
};

bool filter_passes(const struct filter *filter, const struct event *event);

#endif
