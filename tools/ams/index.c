// SPDX-License-Identifier: MIT
#include "ams/index.h"

#include <stdlib.h>

#include "util/log.h"

struct index_bucket {
	uint32_t kind;
	uint64_t hash;
	LIST_HEAD(, index_link) links;
};

void *must_alloc(size_t count, size_t size)
{
	void *memory = calloc(count ?: 1, size);

	if (!memory)
		log_fatal("out of memory");
	return memory;
}

void must_put(struct map *map, uint32_t kind, uint64_t id, void *value)
{
	if (map_put(map, kind, id, value))
		log_fatal("out of memory");
}

/* FNV-1a. Only an administrator chooses the names that are indexed. */
static uint64_t hash_name(const char *name)
{
	uint64_t hash = UINT64_C(0xcbf29ce484222325);

	for (; *name; name++)
		hash = (hash ^ (unsigned char)*name) * UINT64_C(0x100000001b3);
	return hash;
}

void index_add(struct map *map, uint32_t kind, const char *name, struct index_link *link,
	       void *object)
{
	uint64_t hash = hash_name(name);
	struct index_bucket *bucket;

	index_remove(map, link);
	bucket = map_get(map, kind, hash);
	if (!bucket) {
		bucket = must_alloc(1, sizeof(*bucket));
		bucket->kind = kind;
		bucket->hash = hash;
		must_put(map, kind, hash, bucket);
	}
	link->object = object;
	link->bucket = bucket;
	LIST_INSERT_HEAD(&bucket->links, link, in_bucket);
}

void index_remove(struct map *map, struct index_link *link)
{
	struct index_bucket *bucket = link->bucket;

	if (!bucket)
		return;
	LIST_REMOVE(link, in_bucket);
	link->bucket = NULL;
	if (LIST_EMPTY(&bucket->links))
		free(map_remove(map, bucket->kind, bucket->hash));
}

const struct index_link *index_first(const struct map *map, uint32_t kind, const char *name)
{
	const struct index_bucket *bucket = map_get(map, kind, hash_name(name));

	return bucket ? LIST_FIRST(&bucket->links) : NULL;
}
