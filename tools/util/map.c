// SPDX-License-Identifier: MIT
#include "util/map.h"

#include <errno.h>
#include <stdlib.h>

#define FIRST_SIZE 16

static size_t home_of(const struct map *map, uint32_t kind, uint64_t id)
{
	const uint64_t golden = 0x9e3779b97f4a7c15;
	uint64_t hash = (id + kind * golden) * golden;

	hash = (hash ^ hash >> 32) * golden;
	return (size_t)(hash >> 32) & (map->n_slots - 1);
}

/* The slot that holds the key, or the free one where it would go. */
static struct map_slot *probe(const struct map *map, uint32_t kind, uint64_t id)
{
	size_t i = home_of(map, kind, id);

	while (map->slots[i].value && (map->slots[i].id != id || map->slots[i].kind != kind))
		i = (i + 1) & (map->n_slots - 1);
	return &map->slots[i];
}

static int grow(struct map *map)
{
	struct map larger = *map;

	larger.n_slots = map->n_slots ? 2 * map->n_slots : FIRST_SIZE;
	larger.slots = calloc(larger.n_slots, sizeof(*larger.slots));
	if (!larger.slots)
		return -ENOMEM;
	for (size_t i = 0; i < map->n_slots; i++) {
		if (map->slots[i].value)
			*probe(&larger, map->slots[i].kind, map->slots[i].id) = map->slots[i];
	}
	free(map->slots);
	*map = larger;
	return 0;
}

void map_deinit(struct map *map)
{
	free(map->slots);
	*map = (struct map){};
}

void *map_get(const struct map *map, uint32_t kind, uint64_t id)
{
	return map->n_used ? probe(map, kind, id)->value : NULL;
}

int map_put(struct map *map, uint32_t kind, uint64_t id, void *value)
{
	struct map_slot *slot;

	if (2 * map->n_used >= map->n_slots && !map_get(map, kind, id) && grow(map))
		return -ENOMEM;
	slot = probe(map, kind, id);
	map->n_used += !slot->value;
	*slot = (struct map_slot){ .id = id, .kind = kind, .value = value };
	return 0;
}

void *map_remove(struct map *map, uint32_t kind, uint64_t id)
{
	void *value = map_get(map, kind, id);
	size_t mask = map->n_slots - 1, hole;

	if (!value)
		return NULL;

	/* Move back each later key that a probe could not reach across the hole. */
	hole = (size_t)(probe(map, kind, id) - map->slots);
	for (size_t i = (hole + 1) & mask; map->slots[i].value; i = (i + 1) & mask) {
		size_t home = home_of(map, map->slots[i].kind, map->slots[i].id);

		if (((i - home) & mask) >= ((i - hole) & mask)) {
			map->slots[hole] = map->slots[i];
			hole = i;
		}
	}
	map->slots[hole].value = NULL;
	map->n_used--;
	return value;
}

void *map_next(const struct map *map, size_t *cursor)
{
	while (*cursor < map->n_slots) {
		void *value = map->slots[(*cursor)++].value;

		if (value)
			return value;
	}
	return NULL;
}
