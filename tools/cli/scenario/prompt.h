/* SPDX-License-Identifier: MIT */
/*
 * Reads the shell's lines: from a terminal with editing, history and completion, and from anything
 * else as they come. The apps stop at each callback meanwhile, so the prompt keeps them going.
 */
#ifndef SCENARIO_PROMPT_H
#define SCENARIO_PROMPT_H

#include <histedit.h>

#include "cli/scenario/line.h"
#include "cli/scenario/player.h"

struct prompt {
	struct player *player;
	EditLine *editor; /* NULL unless it is a terminal */
	History *history;
	char *history_path; /* or NULL */
	bool system_gone;
	bool failed; /* something that ran between lines */
	char line[LINE_MAX_SIZE + 1];
};

void prompt_init(struct prompt *prompt, struct player *player);
void prompt_deinit(struct prompt *prompt);

/* The next line without its end, until the next call. NULL at the end of the input or the system. */
const char *prompt_read(struct prompt *prompt, size_t *size);

#endif
