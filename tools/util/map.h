/* SPDX-License-Identifier: MIT */
/*
 * A hash map from a kind and an id to a pointer, which it does not own. A zeroed struct is an empty
 * map. Each operation takes constant time on average.
 */
#ifndef TESSERA_UTIL_MAP_H
#define TESSERA_UTIL_MAP_H

#include <stddef.h>
#include <stdint.h>

struct map_slot {
	uint64_t id;
	uint32_t kind;
	void *value; /* NULL in a free slot */
};

struct map {
	struct map_slot *slots;
	size_t n_slots;
	size_t n_used;
};

void map_deinit(struct map *map);

void *map_get(const struct map *map, uint32_t kind, uint64_t id);

/* Adds or replaces; @value is not NULL. Returns 0 or -ENOMEM. */
int map_put(struct map *map, uint32_t kind, uint64_t id, void *value);

/* Returns what was removed, or NULL. */
void *map_remove(struct map *map, uint32_t kind, uint64_t id);

/* Walks the values in no order, from a @cursor of zero, while the map does not change. */
void *map_next(const struct map *map, size_t *cursor);

#endif
