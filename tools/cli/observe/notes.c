// SPDX-License-Identifier: MIT
#include "cli/observe/notes.h"

#include <stdio.h>

#include "android/note.h"
#include "cli/observe/maps.h"

/* Any peer can begin a note and never end it. Past this, pieces are shown as they come. */
#define MAX_UNFINISHED_BYTES (64 << 20)

struct unfinished {
	char topic[TESSERA_MAX_TOPIC + 1];
	char *text;
	size_t size;
	size_t room;
};

static void free_unfinished(void *value)
{
	struct unfinished *note = value;

	free(note->text);
	free(note);
}

static void append(struct notes *notes, struct unfinished *note, const char *text)
{
	size_t size = strlen(text);

	if (note->size + size >= note->room) {
		notes->n_bytes -= note->room;
		note->room = 2 * (note->size + size) + sizeof(*note);
		note->text = allocated(realloc(note->text, note->room));
		notes->n_bytes += note->room;
	}
	memcpy(note->text + note->size, text, size + 1);
	note->size += size;
}

static void keep_piece(struct notes *notes, struct event *piece)
{
	struct unfinished *note = find_or_make(&notes->unfinished, 0, (uint64_t)piece->tid,
					       sizeof(*note));

	piece->topic[strlen(piece->topic) - 1] = '\0';
	if (strcmp(note->topic, piece->topic) != 0)
		note->size = 0;
	snprintf(note->topic, sizeof(note->topic), "%s", piece->topic);
	append(notes, note, piece->text);
	event_free(piece);
}

static void complete(struct notes *notes, struct event *last)
{
	struct unfinished *note = map_remove(&notes->unfinished, 0, (uint64_t)last->tid);

	if (!note)
		return;
	if (!strcmp(note->topic, last->topic)) {
		append(notes, note, last->text);
		set_string(&last->text, note->text);
	}
	notes->n_bytes -= note->room;
	free_unfinished(note);
}

struct event *notes_join(struct notes *notes, struct event *event)
{
	if (event->type == EVENT_LOST)
		notes_deinit(notes);
	if (event->type != EVENT_NOTE)
		return event;
	if (!event->topic || !*event->topic || !event->text) {
		event->type = EVENT_UNKNOWN;
		return event;
	}

	if (event->topic[strlen(event->topic) - 1] == NOTE_MORE &&
	    notes->n_bytes < MAX_UNFINISHED_BYTES) {
		keep_piece(notes, event);
		return NULL;
	}
	complete(notes, event);
	for (enum event_type type = 0; type < N_EVENT_TYPES; type++) {
		if (!strcmp(event_traits(type)->topic ?: "", event->topic))
			event->type = type;
	}
	return event;
}

void notes_deinit(struct notes *notes)
{
	empty_map(&notes->unfinished, free_unfinished);
	notes->n_bytes = 0;
}
