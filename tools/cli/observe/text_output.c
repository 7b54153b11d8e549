// SPDX-License-Identifier: MIT
/* The live view: a line for each event. */
#include <inttypes.h>
#include <string.h>

#include "cli/observe/output.h"
#include "util/text.h"
#include "util/units.h"

#define INDENT 12

static enum text_style style_of(enum event_type type)
{
	switch (type) {
	case EVENT_CALL:
	case EVENT_POST:
		return TEXT_CYAN;
	case EVENT_MAKE:
	case EVENT_ENTRY_ADD:
	case EVENT_WINDOW_ADD:
		return TEXT_GREEN;
	case EVENT_DROP:
	case EVENT_REVOKE:
		return TEXT_YELLOW;
	case EVENT_LOST:
	case EVENT_FAIL:
	case EVENT_REFUSE:
	case EVENT_WINDOW_REFUSE:
	case EVENT_NOTE_REFUSAL:
		return TEXT_RED;
	case EVENT_NOTE_CASE:
	case EVENT_NOTE_STEP:
		return TEXT_BOLD;
	default:
		return event_traits(type)->minor ? TEXT_DIM : TEXT_PLAIN;
	}
}

/* They are indented, so that none can pass for an event. */
static void write_further_lines(FILE *stream, const struct event *event)
{
	bool is_table = event->type == EVENT_NOTE_TASKS || event->type == EVENT_NOTE_WINDOWS;
	const char *line = is_table ? event->text : strchrnul(event->text, '\n');

	for (line += *line == '\n'; *line; line += *line == '\n') {
		fprintf(stream, "%*s", INDENT - 1, "");
		do {
			size_t size = strcspn(line, is_table ? "\t\n" : "\n");

			fputc(' ', stream);
			text_write(stream, line, size);
			line += size;
		} while (*line == '\t' && *++line);
		fputc('\n', stream);
	}
}

static void write_event(struct output *output, const struct event *event, const char *description)
{
	if (event_traits(event->type)->minor && !output->verbose)
		return;
	if (output->domain && event->domain != output->domain)
		text_print(output->stream, TEXT_DIM, "%*s(domain %u)\n", INDENT, "", event->domain);
	output->domain = event->domain;

	fprintf(output->stream, "%*.6f ", INDENT - 1, (double)event->time / NS_PER_S);
	if (event->type != EVENT_LOST)
		text_print(output->stream, TEXT_PLAIN, "%s[%d] ", event->process.name,
			   event->process.pid);
	text_print(output->stream, style_of(event->type), "%s\n", description);
	if (event->text)
		write_further_lines(output->stream, event);
	output->n_records += event->type != EVENT_LOST;
}

static void end(struct output *output, uint64_t n_lost)
{
	text_print(output->stream, n_lost ? TEXT_RED : TEXT_PLAIN,
		   "%" PRIu64 " events, %" PRIu64 " lost\n", output->n_records, n_lost);
}

const struct output_format text_format = { .write = write_event, .end = end };
