// SPDX-License-Identifier: MIT
#include "cli/observe/recording.h"

#include <stdlib.h>
#include <sys/param.h>

#include "cli/command.h"
#include "util/units.h"

/* How long a message waits to be named: briefly if somebody is watching. */
#define LIVE_WAIT (300 * NS_PER_MS)
#define FILE_WAIT (5 * NS_PER_S)

int recording_open(struct recording *recording, int live_fd)
{
	int status = EXIT_OK;

	for (size_t i = 0; status == EXIT_OK && i < recording->n_outputs; i++)
		status = output_open(&recording->outputs[i], live_fd);
	return status;
}

static void publish(struct recording *recording, const struct event *event)
{
	bool passes = filter_passes(&recording->filter, event);
	char *description;

	if (!passes && !event_traits(event->type)->scenery)
		return;
	description = event_describe(event);
	for (size_t i = 0; i < recording->n_outputs; i++) {
		if (passes || recording->outputs[i].format->wants_scenery)
			output_write(&recording->outputs[i], event, description);
	}
	free(description);
}

static void publish_until(struct recording *recording, uint64_t time)
{
	for (struct event *event; (event = backlog_take(&recording->backlog, time));) {
		if (tracker_annotate(&recording->tracker, event))
			publish(recording, event);
		event_free(event);
	}
}

void recording_add(void *context, struct event *event)
{
	struct recording *recording = context;

	event = notes_join(&recording->notes, event);
	if (event)
		backlog_add(&recording->backlog, event);
	publish_until(recording, 0);
}

bool recording_advance(struct recording *recording, uint64_t time)
{
	uint64_t wait = recording->outputs[0].path ? FILE_WAIT : LIVE_WAIT;
	bool can_write = false;

	publish_until(recording, time - MIN(time, wait));
	for (size_t i = 0; i < recording->n_outputs; i++) {
		output_flush(&recording->outputs[i]);
		can_write |= !recording->outputs[i].error;
	}
	return can_write;
}

int recording_close(struct recording *recording, uint64_t n_lost)
{
	int status = EXIT_OK;

	publish_until(recording, UINT64_MAX);
	for (size_t i = 0; i < recording->n_outputs; i++)
		status = output_close(&recording->outputs[i], n_lost) ?: status;
	notes_deinit(&recording->notes);
	backlog_deinit(&recording->backlog);
	tracker_deinit(&recording->tracker);
	return status;
}
