/* SPDX-License-Identifier: MIT */
/*
 * The tracker remembers what earlier events have said of processes, peers, tokens and messages,
 * and fills that into later ones. A trace can begin at any time, so anything may be unknown.
 */
#ifndef TESSERA_OBSERVE_TRACKER_H
#define TESSERA_OBSERVE_TRACKER_H

#include "cli/observe/event.h"
#include "util/map.h"

/* A zeroed struct is ready. Maps of a domain's things have its number for their kind. */
struct tracker {
	uint64_t start;
	uint64_t latest;
	uint32_t n_domains;
	uint32_t latest_domain;
	struct map domains; /* by namespace */
	struct map processes; /* by pid */
	struct map peers;
	struct map tokens;
	struct map messages;
	struct map methods; /* by token and code */
	struct map snapshots; /* by type and pid */
};

/* Learns who has each peer of our own domain, as far as the driver tells. */
void tracker_survey(struct tracker *tracker);

/* Completes @event. False if it only repeats another, and is not worth showing. */
bool tracker_annotate(struct tracker *tracker, struct event *event);

void tracker_deinit(struct tracker *tracker);

#endif
