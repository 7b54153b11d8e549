// SPDX-License-Identifier: MIT
#include "figures.h"

#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Names go into the chart as they are, so they may hold nothing that SVG reads as markup. */
#define NAME "%31[a-zA-Z0-9.-]"

static bool parse(const char *line, struct figure *figure)
{
	char size[32], value[32], p99[32] = "0";

	if (sscanf(line, NAME "\t" NAME "\t" NAME "\t" NAME "\t" NAME "\t" NAME, figure->kernel,
		   figure->workload, size, figure->transport, value, p99) < 5)
		return false;
	figure->size = strtoul(size, NULL, 10);
	figure->value = strtod(value, NULL);
	figure->p99 = strtod(p99, NULL);
	return true;
}

static void note_kernel(struct figures *figures, const char *kernel)
{
	for (size_t i = 0; i < figures->n_kernels; i++) {
		if (!strcmp(figures->kernels[i], kernel))
			return;
	}
	if (figures->n_kernels == MAX_KERNELS)
		errx(EXIT_FAILURE, "the results are of more than %d kernels", MAX_KERNELS);
	figures->kernels[figures->n_kernels++] = kernel;
}

struct figures *figures_read(const char *directory, enum sheet sheet)
{
	struct figures *figures = allocate(sizeof(*figures));
	char *path = results_path(directory, sheet);
	FILE *file = fopen(path, "re");
	char line[256];

	if (!file && errno != ENOENT)
		err(EXIT_FAILURE, "%s", path);
	for (size_t number = 1; file && fgets(line, sizeof(line), file); number++) {
		struct figure *figure = &figures->all[figures->n_figures];

		if (number == 1)
			continue;
		if (figures->n_figures == MAX_FIGURES)
			errx(EXIT_FAILURE, "%s: more than %d results", path, MAX_FIGURES);
		if (!parse(line, figure))
			errx(EXIT_FAILURE, "%s:%zu: not a result", path, number);
		note_kernel(figures, figure->kernel);
		figures->n_figures++;
	}
	if (file)
		fclose(file);
	free(path);
	return figures;
}

/* Of several runs in one file, the latest counts. */
const struct figure *figures_find(const struct figures *figures, const char *kernel, struct row row)
{
	for (size_t i = figures->n_figures; i--;) {
		const struct figure *figure = &figures->all[i];

		if (!strcmp(figure->kernel, kernel) && !strcmp(figure->workload, row.workload) &&
		    figure->size == row.size && !strcmp(figure->transport, row.transport))
			return figure;
	}
	return NULL;
}
