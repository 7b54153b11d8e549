/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The census counts the driver's living objects by kind, so that a leak shows in
 * debugfs and as a warning at unload on any kernel. Everything allocated here is
 * charged to the current task's memory cgroup.
 */
#ifndef _TESSERA_CENSUS_H
#define _TESSERA_CENSUS_H

#include <linux/types.h>

struct seq_file;

enum tessera_species {
	TESSERA_PEERS,
	TESSERA_TOKENS,
	TESSERA_RECORDS,
	TESSERA_HANDLES,
	TESSERA_WATCHES,
	TESSERA_NOTICES,
	TESSERA_MESSAGES,
	TESSERA_SHARES,
	TESSERA_STALLS,
	TESSERA_BUFFERS,
	TESSERA_BLOBS,
	TESSERA_TABLE_OBJECTS,
	TESSERA_N_SPECIES,
};

void tessera_census_add(enum tessera_species species, long n);
void *tessera_zalloc(enum tessera_species species, size_t size);
void tessera_free(enum tessera_species species, const void *object);
void tessera_census_show(struct seq_file *seq);
void tessera_census_check(void);

#endif /* _TESSERA_CENSUS_H */
