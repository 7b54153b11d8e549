/* SPDX-License-Identifier: MIT */
/*
 * An event is one tracepoint's entry on its way from the ring to the outputs:
 *
 *	capture -> notes -> backlog -> tracker -> filter -> text, Perfetto, page
 *
 * Each stage adds what it knows. Strings are as their authors wrote them, and each output escapes
 * them.
 */
#ifndef TESSERA_OBSERVE_EVENT_H
#define TESSERA_OBSERVE_EVENT_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define PROCESS_NAME_SIZE 64

enum event_type {
	EVENT_UNKNOWN, /* from a tracepoint that is newer than this program */
	EVENT_LOST,
	EVENT_PEER_OPEN,
	EVENT_PEER_RESET,
	EVENT_PEER_CLOSE,
	EVENT_MAKE,
	EVENT_UPDATE,
	EVENT_GIVE,
	EVENT_SHOW,
	EVENT_DERIVE,
	EVENT_REVOKE,
	EVENT_RELEASE,
	EVENT_DROP,
	EVENT_FREE,
	EVENT_REGISTRY_CLAIM,
	EVENT_TABLE_CLAIM,
	EVENT_CALL,
	EVENT_POST,
	EVENT_RECEIVE,
	EVENT_REPLY,
	EVENT_POST_DONE,
	EVENT_RETURN, /* the caller received its reply or failure */
	EVENT_FAIL,
	EVENT_NOTICE,
	EVENT_REFUSE,
	EVENT_DISPLAY_ADD,
	EVENT_DISPLAY_REMOVE,
	EVENT_ENTRY_ADD,
	EVENT_ENTRY_MOVE,
	EVENT_ENTRY_UNMAP,
	EVENT_ENTRY_REMOVE,
	EVENT_WINDOW_ADD,
	EVENT_WINDOW_REMOVE,
	EVENT_WINDOW_REFUSE,
	EVENT_NOTE,
	EVENT_NOTE_METHOD,
	EVENT_NOTE_PROCESS,
	EVENT_NOTE_REFUSAL,
	EVENT_NOTE_CASE,
	EVENT_NOTE_STEP,
	EVENT_NOTE_TASKS,
	EVENT_NOTE_WINDOWS,
	N_EVENT_TYPES,
};

struct event_traits {
	const char *tracepoint; /* NULL if it is a special case of another type */
	const char *topic; /* of a note */
	const char *kind; /* its word in the JSON and the page */
	bool minor; /* the live view shows it only with --verbose */
	bool scenery; /* the page needs it, whatever the filters say */
};

struct party {
	pid_t pid; /* zero if it is not known */
	char name[PROCESS_NAME_SIZE];
};

struct event {
	enum event_type type;
	uint64_t time; /* in nanoseconds; from the tracker on, since the first event */
	struct party process;
	pid_t tid;
	uid_t uid;

	/* The tracepoint's fields; zero where it has none. */
	uint64_t namespace;
	uint64_t peer;
	uint64_t other_peer;
	uint64_t message;
	uint64_t token; /* for a window, its client */
	uint64_t carrier; /* the token that carries a window, or was meant to */
	uint64_t code;
	uint64_t size; /* of a message; for EVENT_LOST the number of events */
	uint64_t kind;
	uint64_t one_way;
	uint64_t origin;
	uint64_t rights;
	uint64_t reason;
	uint64_t closed;
	uint64_t error;
	uint64_t ioctl;
	uint64_t display;
	uint64_t window_type;
	uint64_t dry_run;
	char *name; /* of the token */
	char *topic;
	char *text;

	/* What other events have told. */
	uint32_t domain; /* counts from 1, since a namespace's number can be used again */
	struct party other;
	char *method; /* INTERFACE.METHOD */
	char *carrier_name;
	uint64_t duration; /* since the message was sent */
	pid_t sender_tid;
	pid_t server_tid;

	struct event *next;
};

/* Takes over @event. */
typedef void event_handler(void *context, struct event *event);

const struct event_traits *event_traits(enum event_type type);

void event_free(struct event *event);

/* What happened, as one line that does not name the event's own process. To be freed. */
char *event_describe(const struct event *event);

#endif
