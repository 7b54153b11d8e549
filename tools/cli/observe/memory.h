/* SPDX-License-Identifier: MIT */
/* A trace with holes that nobody counted would mislead, so a lack of memory ends the command. */
#ifndef TESSERA_OBSERVE_MEMORY_H
#define TESSERA_OBSERVE_MEMORY_H

#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "util/map.h"
#include "util/memory.h"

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

/* The value under a key, which is first made of @size zero bytes if there is none. */
static inline void *find_or_make(struct map *map, uint32_t kind, uint64_t id, size_t size)
{
	void *value = map_get(map, kind, id);

	if (!value) {
		value = allocated(calloc(1, size));
		need_memory(!map_put(map, kind, id, value));
	}
	return value;
}

/* Passes each value to @destroy, and leaves @map empty. */
static inline void empty_map(struct map *map, void (*destroy)(void *value))
{
	size_t cursor = 0;

	for (void *value; (value = map_next(map, &cursor));)
		destroy(value);
	map_deinit(map);
	*map = (struct map){};
}

#endif
