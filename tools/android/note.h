/* SPDX-License-Identifier: MIT */
/*
 * Notes tell a tracer what the driver cannot know: why a window was refused,
 * how tasks and windows are stacked, which step a scenario has come to.
 *
 * A note is begun, filled and ended. Beginning costs one ioctl and fails while
 * nobody listens, so the work of describing the state is skipped:
 *
 *	struct note note;
 *
 *	if (!note_begin(&note, fd, NOTE_WINDOWS, 0))
 *		return;
 *	note_display(&note, 0);
 *	note_window(&note, &(struct note_window){ ... });
 *	note_end(&note);
 *
 * A note may be of any length. It goes out in pieces, each but the last with
 * NOTE_MORE after its topic. Notes are best effort and report no errors.
 */
#ifndef ANDROID_NOTE_H
#define ANDROID_NOTE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include <linux/tessera.h>

#define NOTE_METHOD  "method" /* from libtessera: CODE, INTERFACE and METHOD */
#define NOTE_PROCESS "process" /* text: the writer's name, which may be longer than a comm */
#define NOTE_REFUSAL "refusal" /* text: the explanation of a refused window */
#define NOTE_CASE    "case" /* text: the title of what runs in this domain */
#define NOTE_STEP    "step" /* text: the step that is about to run */
#define NOTE_TASKS   "tasks" /* all displays, tasks and activities, bottom to top */
#define NOTE_WINDOWS "windows" /* all displays and windows, bottom to top */
#define NOTE_MORE    '+'

struct note {
	int fd;
	const char *topic;
	uint64_t token;
	size_t size;
	char text[TESSERA_MAX_NOTE];
};

struct note_activity {
	uint64_t token;
	const char *component;
	const char *state;
	bool visible;
};

struct note_window {
	uint64_t client;
	uint64_t token; /* the key of its entry */
	const char *title;
	const char *type;
	const char *package;
	bool visible;
	bool focused;
};

/* @fd is the writer's peer, and @token the id of a token that the note concerns, or zero. */
bool note_begin(struct note *note, int fd, const char *topic, uint64_t token);
void note_end(struct note *note);

/* A task or window is on the display last named, and an activity in the task last named. */
void note_display(struct note *note, uint32_t display);
void note_task(struct note *note, uint64_t id, const char *affinity);
void note_activity(struct note *note, const struct note_activity *activity);
void note_window(struct note *note, const struct note_window *window);

/* Writes a whole note of plain text, which may have several lines. */
void note_text(int fd, const char *topic, uint64_t token, const char *text);

#endif /* ANDROID_NOTE_H */
