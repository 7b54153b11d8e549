/* SPDX-License-Identifier: MIT */
/* What is true of the table and of the driver's objects, whatever has happened before. */
#ifndef SELFTESTS_INVARIANTS_H
#define SELFTESTS_INVARIANTS_H

#include <stddef.h>

#include "table.h"

#define MAX_LISTED 512

struct listed_object {
	__u64 id, token, entry, parent;
	__u32 display, flags, type;
};

/* The table's objects, indexed by enum tessera_object_type. */
struct listing {
	size_t counts[TESSERA_OBJECT_WINDOW + 1];
	struct listed_object objects[TESSERA_OBJECT_WINDOW + 1][MAX_LISTED];
};

/* Lists a table that nobody is changing, and dies unless it is sound. */
void check_table(struct table table, struct listing *listing, bool (*is_dead)(__u64 token));

/* The driver's count of its living objects, as text to be freed; NULL without debugfs. */
char *take_census(void);

#endif
