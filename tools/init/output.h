/* SPDX-License-Identifier: MIT */
/*
 * An app writes to a pipe of its own, never to a descriptor of init's. init copies that to the log
 * a line at a time, as text and under the app's name, and drops what exceeds a rate.
 */
#ifndef TESSERA_INIT_OUTPUT_H
#define TESSERA_INIT_OUTPUT_H

#include "init/types.h"

struct output;

/* Returns the pipe's writing end, or a negative errno. @process outlives @output. */
int output_open(const struct init_process *process, struct output **output);

/* Logs what is still in the pipe. Accepts and returns NULL. */
struct output *output_close(struct output *output);

#endif
