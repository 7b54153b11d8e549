// SPDX-License-Identifier: MIT
#include "growth.h"

#include <err.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Trees and sorting add a logarithm. A walk of all the input for each item gives nearer 100. */
#define MAX_RATIO 13.0

static const struct shape *const tables[] = { driver_shapes, scenario_shapes };

static const struct shape *find_shape(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		for (const struct shape *shape = tables[i]; shape->name; shape++) {
			if (!strcmp(shape->name, name))
				return shape;
		}
	}
	return NULL;
}

static uint64_t measure(const struct shape *shape, size_t n)
{
	settle();
	return shape->measure(shape, n);
}

/* While a guest waits for the host's files, its clock leaps ahead. That can only add. */
static uint64_t best_of_two(const struct shape *shape, size_t n)
{
	const uint64_t first = measure(shape, n);

	return least(first, measure(shape, n));
}

/* What it costs to do nothing is left out, since that would flatter the ratio. */
static bool grows_evenly(const struct shape *shape)
{
	const uint64_t none = best_of_two(shape, 0);
	const double small = (double)best_of_two(shape, shape->largest / 10) - (double)none;
	uint64_t large = measure(shape, shape->largest) - none;
	double ratio;
	bool is_met;

	if ((double)large > MAX_RATIO * small)
		large = least(large, measure(shape, shape->largest) - none);
	ratio = (double)large / small;
	is_met = small > 0 && ratio <= MAX_RATIO;
	printf("%-18s %8zu %12" PRIu64 " %6.1f  %s\n", shape->name, shape->largest,
	       large / shape->largest, ratio, is_met ? "met" : "MISSED");
	fflush(stdout);
	return is_met;
}

bool count_growth(char *const *names)
{
	unsigned int n_met = 0, n_shapes = 0;

	for (char *const *name = names; *name; name++) {
		if (!find_shape(*name))
			errx(EXIT_USAGE, "no such shape: %s (see --help)", *name);
	}
	printf("%-18s %8s %12s %6s  (to a tenth as many, at most %.0f)\n", "shape", "items",
	       "for each", "ratio", MAX_RATIO);
	for (char *const *name = names; *name; name++, n_shapes++)
		n_met += grows_evenly(find_shape(*name));
	for (size_t i = 0; !*names && i < ARRAY_SIZE(tables); i++) {
		for (const struct shape *shape = tables[i]; shape->name; shape++, n_shapes++)
			n_met += grows_evenly(shape);
	}
	printf("%u targets met, %u missed\n", n_met, n_shapes - n_met);
	return n_met == n_shapes;
}

void print_shapes(FILE *file)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++) {
		for (const struct shape *shape = tables[i]; shape->name; shape++)
			fprintf(file, "  %s\n", shape->name);
	}
}
