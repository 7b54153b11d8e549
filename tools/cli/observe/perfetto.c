// SPDX-License-Identifier: MIT
/*
 * The Trace Event Format, which Perfetto opens. A call is a slice on the caller's thread and
 * another on the server's, with a flow from the one to the other and a flow from the reply back.
 *
 * A thread's slices must nest, but a server may answer in any order. So a slice that ends takes
 * those inside it along, and whatever is sent or answered gets a short slice to hold its flow.
 */
#include <inttypes.h>

#include <linux/tessera.h>

#include "cli/observe/maps.h"
#include "cli/observe/record.h"

#define MAX_NESTING 160

enum side {
	SIDE_CALLER,
	SIDE_SERVER,
};

struct slice {
	uint32_t domain;
	enum side side;
	uint64_t message;
};

struct thread {
	struct party process;
	pid_t tid;
	size_t depth;
	struct slice open[MAX_NESTING];
};

static struct json_object *new_record(const struct output *output, const struct thread *thread,
				      const char *phase, const char *name)
{
	struct json_object *record = json_new_document();
	char microseconds[sizeof("18446744073709551.615")];

	snprintf(microseconds, sizeof(microseconds), "%" PRIu64 ".%03" PRIu64, output->time / 1000,
		 output->time % 1000);
	record_add_text(record, "ph", phase);
	record_add_text(record, "name", name);
	record_add(record, "ts",
		   json_object_new_double_s((double)output->time / 1e3, microseconds));
	json_add_number(record, "pid", thread->process.pid);
	json_add_number(record, "tid", thread->tid);
	return record;
}

/* Viewers sort by time and do not keep the order of ties, so each step gets its own nanosecond. */
static void tick(struct output *output)
{
	output->time++;
}

static void close_slices(struct output *output, struct thread *thread, size_t depth)
{
	for (; thread->depth > depth; thread->depth--) {
		tick(output);
		record_write(output, new_record(output, thread, "E", NULL));
	}
}

static void end_slice(struct output *output, pid_t tid, const struct event *event, enum side side)
{
	struct thread *thread = map_get(&output->threads, 0, (uint64_t)tid);

	for (size_t depth = thread ? thread->depth : 0; depth--;) {
		const struct slice *slice = &thread->open[depth];

		if (slice->domain == event->domain && slice->message == event->message &&
		    slice->side == side)
			close_slices(output, thread, depth);
	}
}

static struct thread *find_thread(struct output *output, const struct event *event)
{
	struct thread *thread = find_or_make(&output->threads, 0, (uint64_t)event->tid,
					     sizeof(*thread));
	struct json_object *record, *args;

	if (thread->process.pid == event->process.pid &&
	    !strcmp(thread->process.name, event->process.name))
		return thread;
	if (thread->process.pid != event->process.pid)
		close_slices(output, thread, 0);
	thread->process = event->process;
	thread->tid = event->tid;

	args = json_new_document();
	record_add_text(args, "name", event->process.name);
	record = new_record(output, thread, "M", "process_name");
	record_add(record, "args", args);
	record_write(output, record);
	return thread;
}

static void write_details(struct output *output, struct json_object *record,
			  const struct event *event, const char *description)
{
	struct json_object *args = json_new_document();

	record_add_text(args, "event", description);
	json_add_number(args, "domain", event->domain);
	record_add_id(args, "message", event->message);
	record_add_id(args, "token", event->token);
	record_add_text(args, "token name", event->name);
	record_add_text(args, "note", event->text);
	record_add_text(record, "cat", event_traits(event->type)->kind);
	record_add(record, "args", args);
	record_write(output, record);
}

static void begin_slice(struct output *output, struct thread *thread, const struct event *event,
			const char *description, enum side side)
{
	const char *name = event->method ?: event->name ?: "message";

	if (event->type == EVENT_REPLY || event->type == EVENT_RETURN)
		name = event_traits(event->type)->kind;
	if (thread->depth == MAX_NESTING)
		close_slices(output, thread, 0);
	thread->open[thread->depth++] = (struct slice){ event->domain, side, event->message };
	tick(output);
	write_details(output, new_record(output, thread, "B", name), event, description);
}

/* Starts ("s") or finishes ("f") the flow of a message or its reply in the innermost slice. */
static void write_flow(struct output *output, const struct thread *thread,
		       const struct event *event, const char *phase, bool is_reply)
{
	struct json_object *record;
	char id[sizeof("0x") + 16];

	/* Viewers take an id for a 64-bit number. */
	snprintf(id, sizeof(id), "0x%" PRIx64,
		 (uint64_t)event->domain << 44 ^ event->message << 1 ^ is_reply);
	tick(output);
	record = new_record(output, thread, phase, is_reply ? "reply" : "message");
	record_add_text(record, "cat", "flow");
	record_add_text(record, "id", id);
	record_add_text(record, "bp", *phase == 'f' ? "e" : NULL);
	record_write(output, record);
}

static void write_instant(struct output *output, const struct thread *thread,
			  const struct event *event, const char *description)
{
	struct json_object *record;

	tick(output);
	record = new_record(output, thread, "i", description);
	record_add_text(record, "s", event->type == EVENT_LOST ? "g" : "t");
	write_details(output, record, event, description);
}

static void write_event(struct output *output, const struct event *event, const char *description)
{
	struct thread *thread = find_thread(output, event);

	if (event->time > output->time)
		output->time = event->time;
	switch (event->type) {
	case EVENT_CALL:
	case EVENT_POST:
		begin_slice(output, thread, event, description, SIDE_CALLER);
		write_flow(output, thread, event, "s", false);
		if (event->type == EVENT_POST)
			close_slices(output, thread, thread->depth - 1);
		break;
	case EVENT_RECEIVE:
		begin_slice(output, thread, event, description, SIDE_SERVER);
		if (event->sender_tid)
			write_flow(output, thread, event, "f", false);
		break;
	case EVENT_REPLY:
		begin_slice(output, thread, event, description, SIDE_SERVER);
		write_flow(output, thread, event, "s", true);
		close_slices(output, thread, thread->depth - 1);
		end_slice(output, event->server_tid, event, SIDE_SERVER);
		break;
	case EVENT_RETURN:
		begin_slice(output, thread, event, description, SIDE_CALLER);
		if (event->kind == TESSERA_MSG_REPLY && event->server_tid)
			write_flow(output, thread, event, "f", true);
		close_slices(output, thread, thread->depth - 1);
		end_slice(output, event->sender_tid, event, SIDE_CALLER);
		break;
	case EVENT_FAIL:
		write_instant(output, thread, event, description);
		end_slice(output, event->server_tid, event, SIDE_SERVER);
		break;
	case EVENT_POST_DONE:
		end_slice(output, event->server_tid, event, SIDE_SERVER);
		break;
	default:
		write_instant(output, thread, event, description);
	}
}

static void begin(struct output *output)
{
	fputs("{\"traceEvents\":[", output->stream);
}

static void end(struct output *output, uint64_t n_lost)
{
	size_t cursor = 0;

	for (struct thread *thread; (thread = map_next(&output->threads, &cursor));)
		close_slices(output, thread, 0);
	empty_map(&output->threads, free);
	fprintf(output->stream,
		"\n],\"displayTimeUnit\":\"ns\",\"otherData\":{\"lost\":%" PRIu64 "}}\n", n_lost);
}

const struct output_format perfetto_format = { .begin = begin, .write = write_event, .end = end };
