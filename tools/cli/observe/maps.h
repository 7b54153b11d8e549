/* SPDX-License-Identifier: MIT */
/* Maps that own their values. Uncounted holes would mislead, so a lack of memory ends the trace. */
#ifndef TESSERA_OBSERVE_MAPS_H
#define TESSERA_OBSERVE_MAPS_H

#include "util/map.h"
#include "util/memory.h"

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
}

#endif
