// SPDX-License-Identifier: MIT
#include "cli/scenario/memory.h"

#include <err.h>
#include <string.h>

#define obstack_chunk_alloc malloc
#define obstack_chunk_free free

void pool_init(struct pool *pool)
{
	obstack_init(&pool->objects);
}

void pool_deinit(struct pool *pool)
{
	obstack_free(&pool->objects, NULL);
}

void *pool_alloc(struct pool *pool, size_t size)
{
	return memset(obstack_alloc(&pool->objects, size), 0, size);
}

char *pool_copy(struct pool *pool, const char *text, size_t size)
{
	return obstack_copy0(&pool->objects, text, size);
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

void need_memory(bool allocated)
{
	if (!allocated)
		errx(EXIT_FAILURE, "out of memory");
}
