// SPDX-License-Identifier: MIT
#include "cli/observe/tracker.h"

#include <errno.h>
#include <stdio.h>
#include <sys/param.h>

#include "cli/observe/maps.h"
#include "cli/observe/probe.h"
#include "cli/observe/survey.h"

/* Where the ends of things go unseen, a map would grow for ever; at this size it is emptied. */
#define MAX_REMEMBERED (1 << 20)

#define CODE_BITS 16

struct message {
	uint64_t time;
	pid_t sender_tid;
	pid_t server_tid;
	bool one_way;
	char *method;
};

struct snapshot {
	uint32_t domain;
	char text[];
};

static void free_message(void *value)
{
	struct message *message = value;

	if (message)
		free(message->method);
	free(message);
}

static void *remember(struct map *map, uint32_t kind, uint64_t id, size_t size,
		      void (*destroy)(void *value))
{
	if (map->n_used >= MAX_REMEMBERED)
		empty_map(map, destroy);
	return find_or_make(map, kind, id, size);
}

static void remember_text(struct map *map, uint32_t kind, uint64_t id, const char *text)
{
	size_t size = strlen(text) + 1;

	if (!map_get(map, kind, id))
		memcpy(remember(map, kind, id, size, free), text, size);
}

static uint32_t number_domain(struct tracker *tracker, uint64_t namespace, bool is_new)
{
	uint32_t *number = remember(&tracker->domains, 0, namespace, sizeof(*number), free);

	if (!*number || is_new)
		*number = ++tracker->n_domains;
	return *number;
}

static struct party *find_process(struct tracker *tracker, pid_t pid)
{
	struct party *process = remember(&tracker->processes, 0, (uint64_t)pid, sizeof(*process),
					 free);

	process->pid = pid;
	return process;
}

static void place_peer(struct tracker *tracker, uint32_t domain, uint64_t peer, pid_t pid)
{
	*(pid_t *)remember(&tracker->peers, domain, peer, sizeof(pid), free) = pid;
}

void tracker_survey(struct tracker *tracker)
{
	struct tessera_conn *conn;
	struct survey survey = {};

	if (tessera_open(&conn))
		return;
	if (!survey_take(&survey, conn)) {
		for (size_t i = 0; i < survey.n_peers; i++) {
			const struct tessera_peer_args *peer = &survey.peers[i];

			memcpy(find_process(tracker, peer->pid)->name, peer->comm,
			       sizeof(peer->comm));
			place_peer(tracker, number_domain(tracker, survey.domain, false),
				   peer->peer, peer->pid);
		}
	}
	survey_deinit(&survey);
	tessera_close(conn);
}

/* A process is named by its main thread, or by a note as long as that bears out the comm. */
static void track_process(struct tracker *tracker, struct event *event)
{
	struct party *process = find_process(tracker, event->process.pid);

	if (event->type == EVENT_NOTE_PROCESS && *event->text)
		snprintf(process->name, sizeof(process->name), "%s", event->text);
	else if (!*process->name ||
		 (event->tid == process->pid && !strstr(process->name, event->process.name)))
		*process = event->process;
	event->process = *process;
}

static void track_peer(struct tracker *tracker, struct event *event)
{
	const pid_t *other = map_get(&tracker->peers, event->domain, event->other_peer);
	const struct party *known;

	if (!event->other.pid && other)
		event->other.pid = *other;
	known = map_get(&tracker->processes, 0, (uint64_t)event->other.pid);
	if (event->other.pid && known)
		event->other = *known;

	switch (event->type) {
	case EVENT_PEER_OPEN:
	case EVENT_PEER_RESET:
	case EVENT_CALL:
	case EVENT_POST:
	case EVENT_RECEIVE:
		place_peer(tracker, event->domain, event->peer, event->process.pid);
		break;
	case EVENT_PEER_CLOSE:
		free(map_remove(&tracker->peers, event->domain, event->peer));
		break;
	default:
		break;
	}
}

static void track_token(struct tracker *tracker, struct event *event)
{
	const char *name = map_get(&tracker->tokens, event->domain, event->token);

	set_string(&event->carrier_name, map_get(&tracker->tokens, event->domain, event->carrier));
	if (!event->name)
		set_string(&event->name, name);
	else if (event->type == EVENT_FREE)
		free(map_remove(&tracker->tokens, event->domain, event->token));
	else if (event->token)
		remember_text(&tracker->tokens, event->domain, event->token, event->name);
}

/* A receiver that hangs names nothing, but it may have named the same method before. */
static void track_method(struct tracker *tracker, struct event *event)
{
	uint64_t key = event->token << CODE_BITS | event->code;

	if (event->code >> CODE_BITS)
		return;
	if (event->method)
		remember_text(&tracker->methods, event->domain, key, event->method);
	else
		set_string(&event->method, map_get(&tracker->methods, event->domain, key));
}

static bool ends_message(const struct event *event, const struct message *message)
{
	return event->type == EVENT_RETURN || event->type == EVENT_POST_DONE ||
	       (event->type == EVENT_FAIL && message->one_way);
}

static void track_message(struct tracker *tracker, struct event *event)
{
	bool is_sent = event->type == EVENT_CALL || event->type == EVENT_POST;
	struct message *message = map_get(&tracker->messages, event->domain, event->message);

	if (!message && (is_sent || event->type == EVENT_RECEIVE))
		message = remember(&tracker->messages, event->domain, event->message,
				   sizeof(*message), free_message);
	if (!message)
		return;

	if (is_sent) {
		message->time = event->time;
		message->sender_tid = event->tid;
		message->one_way = event->type == EVENT_POST;
	} else if (event->type == EVENT_RECEIVE) {
		message->server_tid = event->tid;
	}
	if (event->method)
		set_string(&message->method, event->method);
	else
		set_string(&event->method, message->method);
	event->sender_tid = message->sender_tid;
	event->server_tid = message->server_tid;
	event->duration = message->sender_tid ? event->time - message->time : 0;

	if (ends_message(event, message))
		free_message(map_remove(&tracker->messages, event->domain, event->message));
}

static bool is_news(struct tracker *tracker, const struct event *event)
{
	uint64_t pid = (uint64_t)event->process.pid;
	struct snapshot *last = map_get(&tracker->snapshots, event->type, pid);
	size_t size = strlen(event->text) + 1;

	if (last && last->domain == event->domain && !strcmp(last->text, event->text))
		return false;
	free(map_remove(&tracker->snapshots, event->type, pid));
	last = remember(&tracker->snapshots, event->type, pid, sizeof(*last) + size, free);
	last->domain = event->domain;
	memcpy(last->text, event->text, size);
	return true;
}

bool tracker_annotate(struct tracker *tracker, struct event *event)
{
	/* Two CPUs can enter the ring in another order than they read the clock. */
	tracker->start = tracker->start ?: event->time;
	tracker->latest = MAX(tracker->latest, event->time);
	event->time = tracker->latest - tracker->start;

	if (event->type == EVENT_LOST) {
		event->domain = tracker->latest_domain;
		return true;
	}
	event->domain = number_domain(tracker, event->namespace,
				      event->type == EVENT_PEER_OPEN &&
					      event->peer == PROBE_FIRST_PEER);
	tracker->latest_domain = event->domain;

	/* The window's own event has said more. */
	if (event->type == EVENT_REFUSE && event->error == EKEYREJECTED)
		return false;

	track_process(tracker, event);
	track_peer(tracker, event);
	track_token(tracker, event);
	if (event->type == EVENT_CALL || event->type == EVENT_POST || event->type == EVENT_RECEIVE)
		track_method(tracker, event);
	if (event->message)
		track_message(tracker, event);
	if (event->type == EVENT_NOTE_TASKS || event->type == EVENT_NOTE_WINDOWS)
		return is_news(tracker, event);
	return true;
}

void tracker_deinit(struct tracker *tracker)
{
	empty_map(&tracker->domains, free);
	empty_map(&tracker->processes, free);
	empty_map(&tracker->peers, free);
	empty_map(&tracker->tokens, free);
	empty_map(&tracker->messages, free_message);
	empty_map(&tracker->methods, free);
	empty_map(&tracker->snapshots, free);
}
