// SPDX-License-Identifier: MIT
#include "map.h"

#include <stdlib.h>

void tsr_map_init(struct tsr_map *map)
{
	*map = (struct tsr_map){ .buckets = map->first_buckets, .bits = TSR_MAP_FIRST_BITS };
}

struct tsr_node *tsr_map_drain(struct tsr_map *map)
{
	struct tsr_node *list = NULL;

	for (size_t i = 0; i < (size_t)1 << map->bits; i++) {
		for (struct tsr_node *node = map->buckets[i], *next; node; node = next) {
			next = node->next;
			node->next = list;
			list = node;
		}
	}
	if (map->buckets != map->first_buckets)
		free(map->buckets);
	tsr_map_init(map);
	return list;
}

static void insert(struct tsr_map *map, struct tsr_node *node)
{
	struct tsr_node **bucket = tsr_map_bucket(map, node->key);

	node->next = *bucket;
	*bucket = node;
	map->n_nodes++;
}

/* Without memory the chains only get longer. */
static void grow(struct tsr_map *map)
{
	const unsigned int bits = map->bits + 1;
	struct tsr_node **buckets = calloc((size_t)1 << bits, sizeof(struct tsr_node *));
	struct tsr_node *node, *next;

	if (!buckets)
		return;
	node = tsr_map_drain(map);
	map->buckets = buckets;
	map->bits = bits;
	for (; node; node = next) {
		next = node->next;
		insert(map, node);
	}
}

void tsr_map_add(struct tsr_map *map, struct tsr_node *node)
{
	if (map->n_nodes >> map->bits)
		grow(map);
	insert(map, node);
}

struct tsr_node *tsr_map_remove(struct tsr_map *map, uint64_t key)
{
	for (struct tsr_node **link = tsr_map_bucket(map, key); *link; link = &(*link)->next) {
		struct tsr_node *node = *link;

		if (node->key == key) {
			*link = node->next;
			map->n_nodes--;
			return node;
		}
	}
	return NULL;
}
