// SPDX-License-Identifier: MIT
/* The HTML page: the files of page/, with the events between them as JSON. */
#include <inttypes.h>

#include "cli/observe/record.h"
#include "util/memory.h"

static const unsigned char head[] = {
#include "page_head.inc"
};

static const unsigned char tail[] = {
#include "page_tail.inc"
};

static struct json_object *split_note(const char *text)
{
	struct json_object *rows = allocated(json_object_new_array());

	while (*text) {
		struct json_object *fields = allocated(json_object_new_array());

		need_memory(!json_object_array_add(rows, fields));
		do {
			size_t size = strcspn(text, "\t\n");

			need_memory(!json_object_array_add(fields, record_new_text(text, size)));
			text += size;
		} while (*text && *text++ == '\t');
	}
	return rows;
}

static void begin(struct output *output)
{
	fwrite(head, 1, sizeof(head), output->stream);
	fputs("<script type=\"application/json\" id=\"trace\">{\"events\":[", output->stream);
}

/* See TraceEvent in page/model.js. */
static void write_event(struct output *output, const struct event *event, const char *description)
{
	struct json_object *record = json_new_document();

	record_add_text(record, "kind", event_traits(event->type)->kind);
	json_add_number(record, "time", (int64_t)event->time);
	json_add_number(record, "domain", event->domain);
	json_add_number(record, "pid", event->process.pid);
	json_add_number(record, "uid", event->uid);
	record_add_text(record, "process", event->process.name);
	record_add_text(record, "text", description);
	if (event->other.pid) {
		json_add_number(record, "other", event->other.pid);
		record_add_text(record, "otherProcess", event->other.name);
	}
	record_add_id(record, "message", event->message);
	record_add_id(record, "token", event->token);
	record_add_text(record, "name", event->name);
	record_add_id(record, "carrier", event->carrier);
	record_add_text(record, "method", event->method);
	if (event->duration)
		json_add_number(record, "duration", (int64_t)event->duration);
	if (event->text)
		record_add(record, "rows", split_note(event->text));
	record_write(output, record);
}

static void end(struct output *output, uint64_t n_lost)
{
	fprintf(output->stream, "\n],\"lost\":%" PRIu64 "}</script>\n", n_lost);
	fwrite(tail, 1, sizeof(tail), output->stream);
}

const struct output_format page_format = {
	.wants_scenery = true,
	.begin = begin,
	.write = write_event,
	.end = end,
};
