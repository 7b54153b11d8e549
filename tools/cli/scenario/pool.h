/* SPDX-License-Identifier: MIT */
/*
 * What a scenario or a case needs lasts as long as it does, so it comes from a pool that is freed
 * at once. Each object is an allocation of its own, so that sanitizers see its bounds. A command
 * that is out of memory says so and exits.
 */
#ifndef SCENARIO_POOL_H
#define SCENARIO_POOL_H

#include <stdlib.h>

#include "util/memory.h"
#include "util/text.h"

/* One zeroed object, or @n of them, of the type that @pointer points to. */
#define POOL_NEW(pool, pointer, n) ((pointer) = pool_alloc(pool, (n) * sizeof(*(pointer))))

struct pool {
	struct allocation *latest;
};

void pool_init(struct pool *pool);
void pool_deinit(struct pool *pool);

void *pool_alloc(struct pool *pool, size_t size) __attribute__((returns_nonnull));
char *pool_copy(struct pool *pool, const char *text, size_t size) __attribute__((returns_nonnull));
char *pool_print(struct pool *pool, const char *format, ...) TEXT_FORMAT(2, 3);
char *pool_vprint(struct pool *pool, const char *format, va_list args) TEXT_FORMAT(2, 0);

#endif
