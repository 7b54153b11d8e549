/* SPDX-License-Identifier: MIT */
/*
 * Only the receiver knows what a message's code means, and says so in a note. So events wait here
 * for a moment, in order, and a message learns its method and who received it before it is shown.
 */
#ifndef TESSERA_OBSERVE_BACKLOG_H
#define TESSERA_OBSERVE_BACKLOG_H

#include "cli/observe/event.h"
#include "util/map.h"

/* A zeroed struct is empty. */
struct backlog {
	struct event *first;
	struct event *last;
	size_t n_events;
	struct map sent; /* messages, by namespace and id */
	struct map received; /* each thread's latest receipt */
};

/* Takes over @event. */
void backlog_add(struct backlog *backlog, struct event *event);

/* Gives up the oldest event if it happened by @time, or if the backlog is full; otherwise NULL. */
struct event *backlog_take(struct backlog *backlog, uint64_t time);

void backlog_deinit(struct backlog *backlog);

#endif
