// SPDX-License-Identifier: MIT
/* The words for each event, which all outputs share. */
#include <inttypes.h>
#include <stdio.h>

#include <tessera/tessera.h>

#include "android/ending.h"
#include "android/window.h"
#include "cli/observe/event.h"
#include "util/array.h"
#include "util/memory.h"

#define IOCTL(name)                                \
	{                                          \
		_IOC_NR(TESSERA_IOC_##name), #name \
	}

static const struct {
	uint64_t number;
	const char *name;
} ioctls[] = {
	IOCTL(INFO),
	IOCTL(TRANSFER),
	IOCTL(PEER_RESET),
	IOCTL(PEER_GET),
	IOCTL(CALL_GET),
	IOCTL(QUOTA_GET),
	IOCTL(QUOTA_SET),
	IOCTL(REGISTRY_CLAIM),
	IOCTL(REGISTRY_GET),
	IOCTL(RECORD_CREATE),
	IOCTL(RECORD_RESOLVE),
	IOCTL(RECORD_UPDATE),
	IOCTL(RECORD_DROP),
	IOCTL(HANDLE_GET),
	IOCTL(HANDLE_DERIVE),
	IOCTL(HANDLE_RELEASE),
	IOCTL(HANDLE_REVOKE),
	IOCTL(HANDLE_WATCH),
	IOCTL(BUFFER_REGISTER),
	IOCTL(BUFFER_UNREGISTER),
	IOCTL(NOTE),
	IOCTL(TABLE_CLAIM),
	IOCTL(TABLE_GET),
	IOCTL(TABLE_SET_DATA),
	IOCTL(TABLE_REMOVE),
	IOCTL(DISPLAY_ADD),
	IOCTL(ENTRY_ADD),
	IOCTL(ENTRY_MOVE),
	IOCTL(WINDOW_ADD),
};

/* A word in braces stands for a part of the event; see write_part(). */
static const char *const sentences[N_EVENT_TYPES] = {
	[EVENT_UNKNOWN] = "{topic}",
	[EVENT_LOST] = "lost {size} events: the ring was full",
	[EVENT_PEER_OPEN] = "opened peer {peer}",
	[EVENT_PEER_RESET] = "reset peer {peer}",
	[EVENT_PEER_CLOSE] = "closed peer {peer}",
	[EVENT_MAKE] = "made {token}",
	[EVENT_UPDATE] = "updated the record of {token}",
	[EVENT_GIVE] = "was given {token} by {other} ({rights})",
	[EVENT_SHOW] = "was shown {token} by {other} ({rights})",
	[EVENT_DERIVE] = "derived a handle to {token} ({rights})",
	[EVENT_REVOKE] = "revoked a grant of {token}{why}",
	[EVENT_RELEASE] = "released a handle to {token}",
	[EVENT_DROP] = "dropped {token}{why}",
	[EVENT_FREE] = "freed {token}",
	[EVENT_REGISTRY_CLAIM] = "claimed the registry with {token}",
	[EVENT_TABLE_CLAIM] = "claimed the table with {token}",
	[EVENT_CALL] = "call {id} to {other}: {method} on {token}, {size} bytes",
	[EVENT_POST] = "post {id} to {other}: {method} on {token}, {size} bytes",
	[EVENT_RECEIVE] = "received {id} from {other}: {method} on {token}",
	[EVENT_REPLY] = "reply {id} to {other}: {method,}{size} bytes{after}",
	[EVENT_POST_DONE] = "done with post {id}{after}",
	[EVENT_RETURN] = "returned from call {id}{after}",
	[EVENT_FAIL] = "message {id} to {other} failed: {method,}{error}{after}",
	[EVENT_NOTICE] = "got a notice about {token}",
	[EVENT_REFUSE] = "ioctl {ioctl} failed: {error}",
	[EVENT_DISPLAY_ADD] = "added display {display}",
	[EVENT_DISPLAY_REMOVE] = "removed display {display}",
	[EVENT_ENTRY_ADD] = "put {token} in the table of display {display}, for type {type}",
	[EVENT_ENTRY_MOVE] = "moved {token} to display {display}",
	[EVENT_ENTRY_UNMAP] = "took {token} out of the table of display {display}",
	[EVENT_ENTRY_REMOVE] = "removed the entry of {token} from display {display}",
	[EVENT_WINDOW_ADD] = "added window {title} ({type}, display {display}) under {carrier}",
	[EVENT_WINDOW_REMOVE] = "removed window {title} ({type}, display {display})",
	[EVENT_WINDOW_REFUSE] =
		"refused window {title} ({type}, display {display}) with {carrier}: {refusal}",
	[EVENT_NOTE] = "note {topic}: {text}",
	[EVENT_NOTE_METHOD] = "{text}",
	[EVENT_NOTE_PROCESS] = "is named {text}",
	[EVENT_NOTE_REFUSAL] = "{text}",
	[EVENT_NOTE_CASE] = "{text}",
	[EVENT_NOTE_STEP] = "{text}",
	[EVENT_NOTE_TASKS] = "the tasks changed",
	[EVENT_NOTE_WINDOWS] = "the windows changed",
};

static const char *const notices[] = {
	[TESSERA_MSG_DEAD] = "heard that {token} is dead",
	[TESSERA_MSG_REVOKED] = "heard that its handle to {token} was revoked",
	[TESSERA_MSG_UNHELD] = "heard that nobody else holds {token}",
	[TESSERA_MSG_ENTRY_UNMAPPED] = "heard that {token} has left the table",
	[TESSERA_MSG_WINDOW_GONE] = "heard that the window of {token} is gone",
};

static const char *ioctl_name(uint64_t number)
{
	for (size_t i = 0; i < ARRAY_SIZE(ioctls); i++) {
		if (ioctls[i].number == number)
			return ioctls[i].name;
	}
	return NULL;
}

static void write_token(FILE *out, uint64_t id, const char *name)
{
	if (id)
		fprintf(out, "token %" PRIu64, id);
	else
		fputs("no token", out);
	if (name && *name)
		fprintf(out, " \"%s\"", name);
}

static void write_other(FILE *out, const struct event *event)
{
	if (event->other.pid)
		fprintf(out, "%s[%d]", event->other.name, event->other.pid);
	else
		fprintf(out, "peer %" PRIu64, event->other_peer);
}

static void write_rights(FILE *out, uint64_t rights)
{
	static const char *const lists[TESSERA_RIGHTS_ALL + 1] = {
		[0] = "no rights",
		[TESSERA_RIGHT_CALL] = "call",
		[TESSERA_RIGHT_ATTACH] = "attach",
		[TESSERA_RIGHT_GIVE] = "give",
		[TESSERA_RIGHT_CALL | TESSERA_RIGHT_ATTACH] = "call, attach",
		[TESSERA_RIGHT_CALL | TESSERA_RIGHT_GIVE] = "call, give",
		[TESSERA_RIGHT_ATTACH | TESSERA_RIGHT_GIVE] = "attach, give",
		[TESSERA_RIGHTS_ALL] = "call, attach, give",
	};

	fputs(lists[rights & TESSERA_RIGHTS_ALL], out);
}

static void write_why(FILE *out, const struct event *event)
{
	const char *phrase = ending_phrase((uint32_t)event->reason);

	if (event->closed)
		fputs(" because its peer was closed", out);
	else if (phrase)
		fprintf(out, " because %s", phrase);
	else if (event->reason)
		fprintf(out, " for reason %" PRIu64, event->reason);
}

static void write_duration(FILE *out, uint64_t duration)
{
	if (duration >= 1000000)
		fprintf(out, ", after %.1f ms", (double)duration / 1e6);
	else if (duration)
		fprintf(out, ", after %.1f us", (double)duration / 1e3);
}

static void write_word(FILE *out, const char *word, uint64_t number)
{
	if (word)
		fputs(word, out);
	else
		fprintf(out, "%" PRIu64, number);
}

static bool is_part(const char *part, const char *word)
{
	size_t length = strlen(word);

	return !strncmp(part, word, length) && part[length] == '}';
}

static void write_part(FILE *out, const struct event *event, const char *part)
{
	if (is_part(part, "token"))
		write_token(out, event->token, event->name);
	else if (is_part(part, "carrier"))
		write_token(out, event->carrier, event->carrier_name);
	else if (is_part(part, "id"))
		write_word(out, NULL, event->message);
	else if (is_part(part, "other"))
		write_other(out, event);
	else if (is_part(part, "method") && !event->method)
		fprintf(out, "code %" PRIu64, event->code);
	else if (is_part(part, "method"))
		fputs(event->method, out);
	else if (is_part(part, "method,") && event->method)
		fprintf(out, "%s, ", event->method);
	else if (is_part(part, "size"))
		write_word(out, NULL, event->size);
	else if (is_part(part, "after"))
		write_duration(out, event->duration);
	else if (is_part(part, "peer"))
		write_word(out, NULL, event->peer);
	else if (is_part(part, "rights"))
		write_rights(out, event->rights);
	else if (is_part(part, "why"))
		write_why(out, event);
	else if (is_part(part, "error"))
		write_word(out, strerrorname_np((int)event->error), event->error);
	else if (is_part(part, "ioctl"))
		write_word(out, ioctl_name(event->ioctl), event->ioctl);
	else if (is_part(part, "display"))
		write_word(out, NULL, event->display);
	else if (is_part(part, "title"))
		fprintf(out, "\"%s\"", event->name ?: "");
	else if (is_part(part, "type"))
		fputs(window_type_label((int32_t)event->window_type).text, out);
	else if (is_part(part, "refusal"))
		write_word(out, tessera_refusal_name(event->reason), event->reason);
	else if (is_part(part, "topic"))
		fputs(event->topic ?: "unknown", out);
	else if (is_part(part, "text"))
		fwrite(event->text, 1, strcspn(event->text, "\n"), out);
}

static const char *sentence_of(const struct event *event)
{
	if (event->type == EVENT_NOTICE && event->kind < ARRAY_SIZE(notices) &&
	    notices[event->kind])
		return notices[event->kind];
	return sentences[event->type];
}

char *event_describe(const struct event *event)
{
	char *text = NULL;
	size_t size = 0;
	FILE *out = allocated(open_memstream(&text, &size));

	for (const char *next = sentence_of(event); *next; next++) {
		if (*next == '{') {
			write_part(out, event, next + 1);
			next = strchr(next, '}');
		} else {
			fputc_unlocked(*next, out);
		}
	}
	need_memory(!fclose(out));
	return text;
}
