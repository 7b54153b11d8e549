// SPDX-License-Identifier: MIT
/* The rows of a note are lines of tab-separated fields, the first of which names the row. */
#include "android/note.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

static void send_piece(struct note *note, bool more)
{
	char topic[TESSERA_MAX_TOPIC + 1];
	struct tessera_note_args args = {
		.topic = (uintptr_t)topic,
		.text = (uintptr_t)note->text,
		.text_size = (uint32_t)note->size,
		.token = note->token,
	};

	snprintf(topic, sizeof(topic), "%s%c", note->topic, more ? NOTE_MORE : '\0');
	args.topic_size = (uint32_t)strlen(topic);
	ioctl(note->fd, TESSERA_IOC_NOTE, &args);
	note->size = 0;
}

static void put_char(struct note *note, char c)
{
	if (note->size == sizeof(note->text))
		send_piece(note, true);
	note->text[note->size++] = c;
}

static void put_text(struct note *note, const char *text)
{
	while (*text)
		put_char(note, *text++);
}

/* A name must not be able to add a field or a row. */
static void put_field(struct note *note, const char *text)
{
	put_char(note, '\t');
	for (; text && *text; text++) {
		if (*text == '\t' || *text == '\n')
			put_char(note, ' ');
		else
			put_char(note, *text);
	}
}

static void put_number(struct note *note, uint64_t number)
{
	char digits[sizeof("18446744073709551615")];

	snprintf(digits, sizeof(digits), "%" PRIu64, number);
	put_field(note, digits);
}

bool note_begin(struct note *note, int fd, const char *topic, uint64_t token)
{
	struct tessera_note_args question = {};

	note->fd = fd;
	note->topic = topic;
	note->token = token;
	note->size = 0;
	return ioctl(fd, TESSERA_IOC_NOTE, &question) > 0;
}

void note_end(struct note *note)
{
	send_piece(note, false);
}

void note_display(struct note *note, uint32_t display)
{
	put_text(note, "display");
	put_number(note, display);
	put_char(note, '\n');
}

void note_task(struct note *note, uint64_t id, const char *affinity)
{
	put_text(note, "task");
	put_number(note, id);
	put_field(note, affinity);
	put_char(note, '\n');
}

void note_activity(struct note *note, const struct note_activity *activity)
{
	put_text(note, "activity");
	put_number(note, activity->token);
	put_field(note, activity->component);
	put_field(note, activity->state);
	put_number(note, activity->visible);
	put_char(note, '\n');
}

void note_window(struct note *note, const struct note_window *window)
{
	put_text(note, "window");
	put_number(note, window->client);
	put_number(note, window->token);
	put_field(note, window->title);
	put_field(note, window->type);
	put_field(note, window->package);
	put_number(note, window->visible);
	put_number(note, window->focused);
	put_char(note, '\n');
}

void note_text(int fd, const char *topic, uint64_t token, const char *text)
{
	struct note note;

	if (!note_begin(&note, fd, topic, token))
		return;
	put_text(&note, text);
	note_end(&note);
}
