// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "wms/wms.h"

void *must_have(void *allocation)
{
	if (!allocation)
		log_fatal("out of memory");
	return allocation;
}

void *must_allocate(size_t count, size_t size)
{
	return must_have(calloc(count ?: 1, size));
}

void must_index(struct wms *wms, enum index_kind kind, uint64_t id, void *object)
{
	if (map_put(&wms->index, kind, id, object))
		log_fatal("out of memory");
}

void unindex(struct wms *wms, enum index_kind kind, uint64_t id, const void *object)
{
	if (map_get(&wms->index, kind, id) == object)
		map_remove(&wms->index, kind, id);
}
