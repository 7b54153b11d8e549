/* SPDX-License-Identifier: MIT */
/*
 * Finding objects by a name that several may share. An index is a kind in a map, with a list for
 * each hash. Names that differ can share a list, so whoever walks one compares them.
 *
 * Running out of memory ends the daemon, which then restarts from its last commit.
 */
#ifndef TESSERA_AMS_INDEX_H
#define TESSERA_AMS_INDEX_H

#include <sys/queue.h>

#include "util/map.h"

struct index_link {
	void *object;
	struct index_bucket *bucket; /* NULL while it is in no index */
	LIST_ENTRY(index_link) in_bucket;
};

/* Puts @object first among those of this @name, after taking @link out of any index. */
void index_add(struct map *map, uint32_t kind, const char *name, struct index_link *link,
	       void *object);
void index_remove(struct map *map, struct index_link *link);

const struct index_link *index_first(const struct map *map, uint32_t kind, const char *name);

#define index_for_each(link, map, kind, name)                                    \
	for (const struct index_link *link = index_first(map, kind, name); link; \
	     link = LIST_NEXT(link, in_bucket))

/* calloc() and map_put() that do not fail. */
void *must_alloc(size_t count, size_t size);
void must_put(struct map *map, uint32_t kind, uint64_t id, void *value);

#endif
