// SPDX-License-Identifier: MIT
#include "util/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define MAX_SHOWN sizeof("\\u0000")
#define MAX_WORD  64

static const char *const style_codes[] = {
	[TEXT_BOLD] = "1",    [TEXT_DIM] = "2",	  [TEXT_RED] = "31",	 [TEXT_GREEN] = "32",
	[TEXT_YELLOW] = "33", [TEXT_BLUE] = "34", [TEXT_MAGENTA] = "35", [TEXT_CYAN] = "36",
};

size_t text_decode(const char *text, size_t size, unsigned int *code_point)
{
	static const unsigned int least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	const unsigned char *bytes = (const unsigned char *)text;
	unsigned int value;
	size_t length;

	if (!size)
		return 0;
	if (bytes[0] < 0x80) {
		*code_point = bytes[0];
		return 1;
	}
	if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
		return 0;
	length = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
	if (length > size)
		return 0;

	value = bytes[0] & (0x7fU >> length);
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		value = value << 6 | (bytes[i] & 0x3f);
	}
	if (value < least[length] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff))
		return 0;
	*code_point = value;
	return length;
}

bool text_is_printable(unsigned int code_point)
{
	return code_point >= 0x20 && !(code_point >= 0x7f && code_point <= 0x9f) &&
	       !(code_point >= 0x2028 && code_point <= 0x202e) &&
	       !(code_point >= 0x2066 && code_point <= 0x2069);
}

/* Puts the safe form of the first character into @shown, and returns how many bytes it stands for. */
static size_t show_character(char shown[MAX_SHOWN], const char *text, size_t size)
{
	unsigned int code_point = 0;
	size_t length = text_decode(text, size, &code_point);

	if (length && text_is_printable(code_point))
		*(char *)mempcpy(shown, text, length) = '\0';
	else if (length > 1)
		snprintf(shown, MAX_SHOWN, "\\u%04x", code_point & 0xffff);
	else if (*text == '\n' || *text == '\t' || *text == '\r')
		snprintf(shown, MAX_SHOWN, "\\%c", *text == '\n' ? 'n' : *text == '\t' ? 't' : 'r');
	else
		snprintf(shown, MAX_SHOWN, "\\x%02x", (unsigned char)*text);
	return MAX(length, 1);
}

void text_write(FILE *out, const char *text, size_t size)
{
	for (size_t done = 0; done < size;) {
		char shown[MAX_SHOWN];
		size_t plain = 0;

		while (done + plain < size && text[done + plain] >= ' ' &&
		       text[done + plain] <= '~')
			plain++;
		if (plain) {
			fwrite(text + done, 1, plain, out);
			done += plain;
		} else {
			done += show_character(shown, text + done, size - done);
			fputs(shown, out);
		}
	}
}

char *text_escape(char *buffer, size_t size, const char *text)
{
	size_t length = strlen(text), used = 0;

	for (size_t done = 0; done < length;) {
		char shown[MAX_SHOWN];
		size_t width;

		done += show_character(shown, text + done, length - done);
		width = strlen(shown);
		if (used + width >= size)
			break;
		memcpy(buffer + used, shown, width);
		used += width;
	}
	buffer[used] = '\0';
	return buffer;
}

bool text_has_colour(FILE *out)
{
	const char *refusal = getenv("NO_COLOR"), *terminal = getenv("TERM");

	if ((refusal && *refusal) || (terminal && !strcmp(terminal, "dumb")))
		return false;
	return fileno(out) >= 0 && isatty(fileno(out));
}

void text_vprint(FILE *out, enum text_style style, const char *format, va_list args)
{
	bool ends_line = *format && format[strlen(format) - 1] == '\n';
	char *text;
	int size = vasprintf(&text, format, args);
	bool colour = style != TEXT_PLAIN && text_has_colour(out);

	if (size < 0) {
		fputs("(out of memory)\n", out);
		return;
	}
	if (colour)
		fprintf(out, "\033[%sm", style_codes[style]);
	text_write(out, text, (size_t)size - ends_line);
	if (colour)
		fputs("\033[0m", out);
	if (ends_line)
		fputc('\n', out);
	free(text);
}

void text_print(FILE *out, enum text_style style, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	text_vprint(out, style, format, args);
	va_end(args);
}

static size_t count_edits(const char *typed, const char *known)
{
	size_t n_typed = strnlen(typed, MAX_WORD), n_known = strnlen(known, MAX_WORD);
	size_t row[MAX_WORD + 1];

	for (size_t j = 0; j <= n_known; j++)
		row[j] = j;
	for (size_t i = 0; i < n_typed; i++) {
		size_t diagonal = row[0]++;

		for (size_t j = 0; j < n_known; j++) {
			bool differ = tolower((unsigned char)typed[i]) !=
				      tolower((unsigned char)known[j]);
			size_t best = MIN(diagonal + differ, MIN(row[j], row[j + 1]) + 1);

			diagonal = row[j + 1];
			row[j + 1] = best;
		}
	}
	return row[n_known];
}

/* A shared start costs no edits, and a package's name alone can fill MAX_WORD. */
size_t text_distance(const char *typed, const char *known)
{
	size_t shared = 0;

	while (typed[shared] && typed[shared] == known[shared])
		shared++;
	return count_edits(typed + shared, known + shared);
}
