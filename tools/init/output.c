// SPDX-License-Identifier: MIT
#include "init/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <tessera/connection.h>
#include <unistd.h>

#include "init/loop.h"
#include "util/text.h"
#include "util/units.h"

#define MAX_LINE     1024
#define BURST_LINES  1000
#define BURST_PERIOD (10 * NS_PER_S)
/* Enough for a full pipe. A child that left the app's process group could write for ever. */
#define MAX_FINAL_READS 128

struct output {
	struct source source;
	const struct init_process *process;
	uint64_t burst_start;
	unsigned int n_lines; /* in this burst */
	size_t used;
	char line[MAX_LINE];
};

static void log_line(struct output *output, const char *text, size_t size)
{
	uint64_t now = tessera_now();

	if (!output->n_lines || now - output->burst_start >= BURST_PERIOD) {
		output->burst_start = now;
		output->n_lines = 0;
	}
	if (output->n_lines > BURST_LINES)
		return;

	text_print(stderr, TEXT_PLAIN, "%s[%d]: ", output->process->name, output->process->pid);
	if (output->n_lines++ < BURST_LINES)
		text_write(stderr, text, size);
	else
		fprintf(stderr, "(more than %d lines in %d s; the rest are dropped)", BURST_LINES,
			(int)(BURST_PERIOD / NS_PER_S));
	fputc('\n', stderr);
}

static ssize_t copy_lines(struct output *output)
{
	ssize_t n = read(output->source.fd, output->line + output->used, MAX_LINE - output->used);
	char *start = output->line, *end, *newline;

	if (n <= 0)
		return n;
	end = output->line + output->used + n;
	while ((newline = memchr(start, '\n', (size_t)(end - start)))) {
		log_line(output, start, (size_t)(newline - start));
		start = newline + 1;
	}
	output->used = (size_t)(end - start);
	memmove(output->line, start, output->used);
	if (output->used == MAX_LINE) {
		log_line(output, output->line, MAX_LINE);
		output->used = 0;
	}
	return n;
}

static void output_readable(struct source *source)
{
	if (!copy_lines((struct output *)source))
		loop_remove(source);
}

int output_open(const struct init_process *process, struct output **result)
{
	struct output *output = calloc(1, sizeof(*output));
	int ends[2], error;

	if (!output)
		return -ENOMEM;
	if (pipe2(ends, O_CLOEXEC)) {
		error = -errno;
		free(output);
		return error;
	}
	output->source = (struct source){ .fd = ends[0], .readable = output_readable };
	output->process = process;

	/* The app owns the pipe so that it can open /dev/stdout. */
	error = fcntl(ends[0], F_SETFL, O_NONBLOCK) ? -errno : loop_add(&output->source);
	if (!error && fchown(ends[1], process->uid, process->uid) && errno != EPERM &&
	    errno != EINVAL)
		error = -errno;
	if (error) {
		close(ends[1]);
		output_close(output);
		return error;
	}
	*result = output;
	return ends[1];
}

struct output *output_close(struct output *output)
{
	if (!output)
		return NULL;
	for (int i = 0; i < MAX_FINAL_READS && copy_lines(output) > 0; i++)
		;
	if (output->used)
		log_line(output, output->line, output->used);
	loop_remove(&output->source);
	close(output->source.fd);
	free(output);
	return NULL;
}
