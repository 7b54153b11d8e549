/* SPDX-License-Identifier: MIT */
/*
 * Turns a text file, however an editor saved it, into UTF-8. UTF-16 and UTF-32 are known by their
 * byte-order mark or by their zero bytes. What is neither that nor UTF-8 is taken for Windows-1252,
 * which can only misread a title or a name, never a keyword.
 */
#ifndef SCENARIO_DECODE_H
#define SCENARIO_DECODE_H

#include "cli/scenario/pool.h"

struct decoded {
	const char *text; /* as far as it could be decoded; in the pool, and without zero bytes */
	size_t size;
	const char *error; /* or NULL */
	const char *guess; /* the name of the code page, if the file does not say */
	size_t guess_offset; /* of the first byte of @text that rests on that guess */
};

struct decoded decode_scenario(struct pool *pool, const char *bytes, size_t size);

#endif
