/* SPDX-License-Identifier: MIT */
/* A hash table of nodes that are embedded in their objects. Adding cannot fail. */
#ifndef TSR_MAP_H
#define TSR_MAP_H

#include <stddef.h>
#include <stdint.h>

#define TSR_MAP_FIRST_BITS 3

struct tsr_node {
	uint64_t key;
	struct tsr_node *next;
};

struct tsr_map {
	struct tsr_node **buckets;
	unsigned int bits;
	size_t n_nodes;
	struct tsr_node *first_buckets[1 << TSR_MAP_FIRST_BITS];
};

void tsr_map_init(struct tsr_map *map);
void tsr_map_add(struct tsr_map *map, struct tsr_node *node);
struct tsr_node *tsr_map_remove(struct tsr_map *map, uint64_t key);

/* Empties the map, and returns its nodes as a list. */
struct tsr_node *tsr_map_drain(struct tsr_map *map);

static inline struct tsr_node **tsr_map_bucket(const struct tsr_map *map, uint64_t key)
{
	return &map->buckets[key * UINT64_C(0x9e3779b97f4a7c15) >> (64 - map->bits)];
}

static inline struct tsr_node *tsr_map_find(const struct tsr_map *map, uint64_t key)
{
	struct tsr_node *node = *tsr_map_bucket(map, key);

	while (node && node->key != key)
		node = node->next;
	return node;
}

#endif /* TSR_MAP_H */
