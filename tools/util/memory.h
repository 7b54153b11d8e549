/* SPDX-License-Identifier: MIT */
/* For commands, which have nothing better to do without memory than to say so. Not for daemons. */
#ifndef TESSERA_UTIL_MEMORY_H
#define TESSERA_UTIL_MEMORY_H

#include <err.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

/* Exits unless @allocated. */
static inline void need_memory(bool allocated)
{
	if (!allocated)
		errx(EXIT_FAILURE, "out of memory");
}

static inline void *allocated(void *memory)
{
	need_memory(memory);
	return memory;
}

/* Replaces the string that *@owner owns by a copy of @text, which may be NULL. */
static inline void set_string(char **owner, const char *text)
{
	char *copy = text ? allocated(strdup(text)) : NULL;

	free(*owner);
	*owner = copy;
}

#endif
