/* SPDX-License-Identifier: MIT */
/* A capture runs the BPF program on each of the driver's tracepoints, and reads its ring. */
#ifndef TESSERA_OBSERVE_CAPTURE_H
#define TESSERA_OBSERVE_CAPTURE_H

#include "cli/observe/event.h"

struct capture;

struct capture_options {
	uint32_t ring_size; /* a power of two, and at least a page */
	bool all_domains; /* otherwise our own, */
	bool follow_children; /* and each one that our descendants use */
	event_handler *handler;
	void *context;
};

/* Returns EXIT_OK, or says what is wrong and returns the exit status for that. */
int capture_start(struct capture **capture, const struct capture_options *options);
void capture_free(struct capture *capture);

/* Becomes readable only when the ring is filling up, so read at intervals too. */
int capture_fd(const struct capture *capture);

/* Hands over a batch of events, with an EVENT_LOST for each gap. True if more are waiting. */
bool capture_read(struct capture *capture);

/* Stops capturing and hands over all that is left. Returns the number of events that were lost. */
uint64_t capture_finish(struct capture *capture);

#endif
