// SPDX-License-Identifier: MIT
#include "cli/scenario/pool.h"

#include <string.h>

struct allocation {
	struct allocation *earlier;
	max_align_t bytes[];
};

void pool_init(struct pool *pool)
{
	pool->latest = NULL;
}

void pool_deinit(struct pool *pool)
{
	while (pool->latest) {
		struct allocation *allocation = pool->latest;

		pool->latest = allocation->earlier;
		free(allocation);
	}
}

void *pool_alloc(struct pool *pool, size_t size)
{
	struct allocation *allocation = calloc(1, sizeof(*allocation) + size);

	need_memory(allocation);
	allocation->earlier = pool->latest;
	pool->latest = allocation;
	return allocation->bytes;
}

char *pool_copy(struct pool *pool, const char *text, size_t size)
{
	return memcpy(pool_alloc(pool, size + 1), text, size);
}

char *pool_vprint(struct pool *pool, const char *format, va_list args)
{
	char *text, *copy;
	int size = vasprintf(&text, format, args);

	need_memory(size >= 0);
	copy = pool_copy(pool, text, size);
	free(text);
	return copy;
}

char *pool_print(struct pool *pool, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = pool_vprint(pool, format, args);
	va_end(args);
	return text;
}
