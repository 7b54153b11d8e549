// SPDX-License-Identifier: MIT
#include "util/log.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

TEXT_FORMAT(1, 0) static void log_line(const char *format, va_list args)
{
	char text[PIPE_BUF], line[PIPE_BUF];
	int saved_errno = errno;
	size_t size = (size_t)snprintf(text, sizeof(text),
				       "%.64s: ", program_invocation_short_name);

	vsnprintf(text + size, sizeof(text) - size, format, args);
	size = strlen(text_escape(line, sizeof(line), text));
	line[size++] = '\n';
	while (write(STDERR_FILENO, line, size) < 0 && errno == EINTR)
		;
	errno = saved_errno;
}

void log_warning(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	log_line(format, args);
	va_end(args);
}

void log_fatal(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	log_line(format, args);
	va_end(args);
	exit(EXIT_FAILURE);
}
