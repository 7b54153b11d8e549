/* SPDX-License-Identifier: MIT */
/* A recording leads events from a capture through each stage to the outputs. */
#ifndef TESSERA_OBSERVE_RECORDING_H
#define TESSERA_OBSERVE_RECORDING_H

#include "cli/observe/backlog.h"
#include "cli/observe/filter.h"
#include "cli/observe/notes.h"
#include "cli/observe/output.h"
#include "cli/observe/tracker.h"

struct recording {
	struct filter filter;
	struct output *outputs;
	size_t n_outputs;

	struct notes notes;
	struct backlog backlog;
	struct tracker tracker;
};

/* Opening and closing return an exit status. The live view goes to @live_fd. */
int recording_open(struct recording *recording, int live_fd);
int recording_close(struct recording *recording, uint64_t n_lost);

/* An event_handler, whose context is the recording. */
void recording_add(void *context, struct event *event);

/* Writes what has waited long enough by @time. False once no output can be written to. */
bool recording_advance(struct recording *recording, uint64_t time);

#endif
