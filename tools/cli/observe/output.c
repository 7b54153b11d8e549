// SPDX-License-Identifier: MIT
#include "cli/observe/output.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "cli/command.h"
#include "util/memory.h"

#define BUFFER_SIZE (128 << 10)

static const struct output_format *format_of(const char *path)
{
	const char *extension = strrchr(path ?: "", '.') ?: "";

	if (!strcasecmp(extension, ".json"))
		return &perfetto_format;
	if (!strcasecmp(extension, ".html") || !strcasecmp(extension, ".htm"))
		return &page_format;
	return &text_format;
}

int output_open(struct output *output, int live_fd)
{
	output->format = format_of(output->path);
	if (output->path)
		output->stream = fopen(output->path, "we");
	else
		output->stream = fdopen(fcntl(live_fd, F_DUPFD_CLOEXEC, 0), "w");
	if (!output->stream)
		return cli_fail("cannot write %s: %s", output->path ?: "the trace",
				strerror(errno));

	/* The live view may share its terminal with the command, and must not cut a line. */
	output->buffer = allocated(malloc(BUFFER_SIZE));
	setvbuf(output->stream, output->buffer, output->path ? _IOFBF : _IOLBF, BUFFER_SIZE);
	if (output->format->begin)
		output->format->begin(output);
	return EXIT_OK;
}

void output_write(struct output *output, const struct event *event, const char *description)
{
	if (output->error)
		return;
	output->format->write(output, event, description);
	if (ferror(output->stream))
		output->error = errno ?: EIO;
}

void output_flush(struct output *output)
{
	if (output->format == &text_format && !output->error && fflush(output->stream))
		output->error = errno;
}

int output_close(struct output *output, uint64_t n_lost)
{
	if (!output->stream)
		return EXIT_OK;
	output->format->end(output, n_lost);
	if (fclose(output->stream) && !output->error)
		output->error = errno;
	output->stream = NULL;
	free(output->buffer);

	/* A reader such as head has simply seen enough. */
	if (!output->error || output->error == EPIPE)
		return EXIT_OK;
	return cli_fail("cannot write %s: %s", output->path ?: "the trace",
			strerror(output->error));
}
