/* SPDX-License-Identifier: MIT */
/* An output writes events to a stream as they come, so a trace may be longer than memory. */
#ifndef TESSERA_OBSERVE_OUTPUT_H
#define TESSERA_OBSERVE_OUTPUT_H

#include <stdio.h>

#include "cli/observe/event.h"
#include "util/map.h"

struct output {
	const char *path; /* its ending picks the format; NULL for the live view */
	bool verbose;

	const struct output_format *format;
	FILE *stream;
	char *buffer;
	int error; /* the errno of the first write that failed */

	/* For the format's own use. */
	uint64_t n_records;
	uint64_t time;
	uint32_t domain;
	struct map threads;
};

struct output_format {
	bool wants_scenery;
	void (*begin)(struct output *output);
	void (*write)(struct output *output, const struct event *event, const char *description);
	void (*end)(struct output *output, uint64_t n_lost);
};

extern const struct output_format text_format, perfetto_format, page_format;

/* Opening and closing return EXIT_OK, or say what is wrong and return EXIT_FAILED. */
int output_open(struct output *output, int live_fd);
int output_close(struct output *output, uint64_t n_lost);

void output_write(struct output *output, const struct event *event, const char *description);

/* Text can be read while it is being written, so it is not held back. */
void output_flush(struct output *output);

#endif
