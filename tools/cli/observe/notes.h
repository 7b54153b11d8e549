/* SPDX-License-Identifier: MIT */
/* Puts the pieces of long notes together, and tells notes apart by their topic. */
#ifndef TESSERA_OBSERVE_NOTES_H
#define TESSERA_OBSERVE_NOTES_H

#include "cli/observe/event.h"
#include "util/map.h"

/* A zeroed struct is ready. */
struct notes {
	struct map unfinished; /* by thread */
	size_t n_bytes;
};

/* Takes over any @event. Returns it, the whole note that it completes, or NULL for a piece. */
struct event *notes_join(struct notes *notes, struct event *event);

void notes_deinit(struct notes *notes);

#endif
