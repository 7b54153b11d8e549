// SPDX-License-Identifier: GPL-2.0-only
#include <linux/percpu.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include "census.h"

static const char *const species_names[TESSERA_N_SPECIES] = {
	[TESSERA_PEERS] = "peers",	 [TESSERA_TOKENS] = "tokens",
	[TESSERA_RECORDS] = "records",	 [TESSERA_HANDLES] = "handles",
	[TESSERA_WATCHES] = "watches",	 [TESSERA_NOTICES] = "notices",
	[TESSERA_MESSAGES] = "messages", [TESSERA_SHARES] = "shares",
	[TESSERA_STALLS] = "stalls",	 [TESSERA_BUFFERS] = "buffers",
	[TESSERA_BLOBS] = "blobs",	 [TESSERA_TABLE_OBJECTS] = "table_objects",
};

static DEFINE_PER_CPU(long[TESSERA_N_SPECIES], population);

void tessera_census_add(enum tessera_species species, long n)
{
	this_cpu_add(population[species], n);
}

void *tessera_zalloc(enum tessera_species species, size_t size)
{
	void *object = kzalloc(size, GFP_KERNEL_ACCOUNT);

	if (object)
		tessera_census_add(species, 1);
	return object;
}

void tessera_free(enum tessera_species species, const void *object)
{
	if (object)
		tessera_census_add(species, -1);
	kfree(object);
}

static long count(enum tessera_species species)
{
	long sum = 0;
	int cpu;

	for_each_possible_cpu(cpu)
		sum += per_cpu(population[species], cpu);
	return sum;
}

void tessera_census_show(struct seq_file *seq)
{
	for (int species = 0; species < TESSERA_N_SPECIES; species++)
		seq_printf(seq, "%s\t%ld\n", species_names[species], count(species));
}

void tessera_census_check(void)
{
	for (int species = 0; species < TESSERA_N_SPECIES; species++)
		WARN(count(species), "tessera: leaked %ld %s\n", count(species),
		     species_names[species]);
}
