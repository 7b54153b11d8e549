// SPDX-License-Identifier: MIT
#include "cli/observe/backlog.h"

#include <inttypes.h>
#include <stdio.h>

#include "util/memory.h"

#define MAX_EVENTS 65536

static struct event *find_sent(const struct backlog *backlog, const struct event *event)
{
	return map_get(&backlog->sent, (uint32_t)event->namespace, event->message);
}

/* The note reads CODE, INTERFACE and METHOD, with tabs between. Returns NULL if it does not. */
static char *parse_method(const char *note, uint64_t code)
{
	char *interface, *method, *result;
	int size;

	if (strtoull(note, &interface, 10) != code || *interface++ != '\t')
		return NULL;
	method = strchr(interface, '\t');
	if (!method)
		return NULL;
	size = (int)(method++ - interface);
	if (*method)
		need_memory(asprintf(&result, "%.*s.%s", size, interface, method) >= 0);
	else
		need_memory(asprintf(&result, "%.*s.%" PRIu64, size, interface, code) >= 0);
	return result;
}

/* A thread can name only the message that it has just received. */
static void name_message(struct backlog *backlog, const struct event *note)
{
	struct event *receipt = map_remove(&backlog->received, 0, (uint64_t)note->tid), *sent;

	if (!receipt || receipt->namespace != note->namespace || receipt->token != note->token)
		return;
	receipt->method = parse_method(note->text, receipt->code);
	sent = find_sent(backlog, receipt);
	if (sent)
		set_string(&sent->method, receipt->method);
}

void backlog_add(struct backlog *backlog, struct event *event)
{
	struct event *sent;

	switch (event->type) {
	case EVENT_NOTE_METHOD:
		name_message(backlog, event);
		event_free(event);
		return;
	case EVENT_CALL:
	case EVENT_POST:
		need_memory(!map_put(&backlog->sent, (uint32_t)event->namespace, event->message,
				     event));
		break;
	case EVENT_RECEIVE:
		need_memory(!map_put(&backlog->received, 0, (uint64_t)event->tid, event));
		sent = find_sent(backlog, event);
		if (sent)
			sent->other = event->process;
		break;
	default:
		break;
	}
	*(backlog->first ? &backlog->last->next : &backlog->first) = event;
	backlog->last = event;
	backlog->n_events++;
}

struct event *backlog_take(struct backlog *backlog, uint64_t time)
{
	struct event *event = backlog->first;

	if (!event || (event->time > time && backlog->n_events < MAX_EVENTS))
		return NULL;
	backlog->first = event->next;
	backlog->n_events--;
	if (find_sent(backlog, event) == event)
		map_remove(&backlog->sent, (uint32_t)event->namespace, event->message);
	if (map_get(&backlog->received, 0, (uint64_t)event->tid) == event)
		map_remove(&backlog->received, 0, (uint64_t)event->tid);
	return event;
}

void backlog_deinit(struct backlog *backlog)
{
	while (backlog->first)
		event_free(backlog_take(backlog, UINT64_MAX));
	map_deinit(&backlog->sent);
	map_deinit(&backlog->received);
}
