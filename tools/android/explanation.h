/* SPDX-License-Identifier: MIT */
/*
 * The explanation of a refused window: the rule that failed, what the token was, and what would
 * work. WMS writes most of them. The app library writes those for a handle that the driver refuses
 * to send, which WMS never sees.
 */
#ifndef ANDROID_EXPLANATION_H
#define ANDROID_EXPLANATION_H

#include <tessera/tessera.h>

#define EXPLANATION_MAX_LINE 1023
#define EXPLANATION_MAX_TEXT 5119

struct explanation_line {
	char text[EXPLANATION_MAX_LINE + 1];
};

struct explanation {
	const char *verdict; /* an ADD_* name or an exception's */
	bool about_token; /* addWindowToken was refused, not a window */
	const char *title;
	const char *package;
	int32_t type;
	uint32_t display;
	pid_t pid;
	uint64_t token_id; /* of the token in the layout parameters, or zero */
	const char *token_name;
	struct explanation_line rule;
	struct explanation_line token;
	struct explanation_line advice;
};

/* Appends to @line, as far as it has room. */
void explanation_add(struct explanation_line *line, const char *format, ...)
	__attribute__((format(printf, 2, 3)));

/* Appends the time since @then, as "0.31 s ago". */
void explanation_add_age(struct explanation_line *line, uint64_t then);

/* Appends the token's id and name, who made it, who held it, and who ended it, when and why. */
void explanation_add_history(struct explanation_line *line,
			     const struct tessera_describe_args *token);

/* The latest event of @kind in the token's history, or NULL. */
const struct tessera_event *token_event(const struct tessera_describe_args *token,
					enum tessera_event_kind kind);

/* Lays out the four lines. Whatever they quote stays text. */
void explanation_format(const struct explanation *explanation, char text[EXPLANATION_MAX_TEXT + 1]);

#endif /* ANDROID_EXPLANATION_H */
