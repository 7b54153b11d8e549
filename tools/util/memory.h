/* SPDX-License-Identifier: MIT */
/* For commands, which have nothing better to do without memory than to say so. Not for daemons. */
#ifndef TESSERA_UTIL_MEMORY_H
#define TESSERA_UTIL_MEMORY_H

#include <err.h>
#include <stdbool.h>
#include <stdlib.h>

/* Exits unless @allocated. */
static inline void need_memory(bool allocated)
{
	if (!allocated)
		errx(EXIT_FAILURE, "out of memory");
}

#endif
