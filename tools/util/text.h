/* SPDX-License-Identifier: MIT */
/*
 * Text for terminals and logs. Token names, titles and paths come from other people, and may hold
 * escape codes, line breaks or bytes that are not UTF-8. These functions show such bytes as \n, \t,
 * \x1b or \u202e and leave all other text, accents included, as it is. Colour is passed beside the
 * text, never inside it, and is used only on a terminal.
 */
#ifndef TESSERA_UTIL_TEXT_H
#define TESSERA_UTIL_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#define TEXT_FORMAT(format_index, first) __attribute__((format(printf, format_index, first)))

enum text_style {
	TEXT_PLAIN,
	TEXT_BOLD,
	TEXT_DIM,
	TEXT_RED,
	TEXT_GREEN,
	TEXT_YELLOW,
	TEXT_BLUE,
	TEXT_MAGENTA,
	TEXT_CYAN,
};

/* True on a terminal, unless NO_COLOR is set or TERM is dumb. */
bool text_has_colour(FILE *out);

/* fprintf() that escapes all that it prints, except for a newline that ends @format. */
void text_print(FILE *out, enum text_style style, const char *format, ...) TEXT_FORMAT(3, 4);
void text_vprint(FILE *out, enum text_style style, const char *format, va_list args)
	TEXT_FORMAT(3, 0);

/* Prints @size bytes, escaped. */
void text_write(FILE *out, const char *text, size_t size);

/* Escapes @text into @buffer, which is not empty, and cuts it at a character. Returns @buffer. */
char *text_escape(char *buffer, size_t size, const char *text);

/*
 * The size of the UTF-8 character that starts the @size bytes at @text, or 0 if there is none.
 * @code_point receives its number.
 */
size_t text_decode(const char *text, size_t size, unsigned int *code_point);

/* False for control codes, line separators and the marks that reorder text. */
bool text_is_printable(unsigned int code_point);

/* The number of edits between two words, without regard to case; for "did you mean". */
size_t text_distance(const char *typed, const char *known);

#endif
