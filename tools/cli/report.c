// SPDX-License-Identifier: MIT
/* How commands tell the user what went wrong. */
#include "cli/command.h"

static const char *help_topic;

void cli_set_topic(const char *topic)
{
	help_topic = topic;
}

TEXT_FORMAT(3, 0)
static void report(enum text_style style, const char *prefix, const char *format, va_list args)
{
	fflush(stdout);
	text_print(stderr, style, "%s", prefix);
	text_vprint(stderr, TEXT_PLAIN, format, args);
	fputc('\n', stderr);
}

int cli_fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(TEXT_RED, "tessera: ", format, args);
	va_end(args);
	return EXIT_FAILED;
}

int cli_misuse(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(TEXT_RED, "tessera: ", format, args);
	va_end(args);
	cli_hint("See: tessera %s%s--help", help_topic ?: "", help_topic ? " " : "");
	return EXIT_USAGE;
}

void cli_warn(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(TEXT_YELLOW, "tessera: warning: ", format, args);
	va_end(args);
}

void cli_hint(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(TEXT_PLAIN, "  ", format, args);
	va_end(args);
}
