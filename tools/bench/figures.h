/* SPDX-License-Identifier: MIT */
/* The results of a run, read back from its files. */
#ifndef BENCH_FIGURES_H
#define BENCH_FIGURES_H

#include "bench.h"

#define MAX_FIGURES 256
#define MAX_KERNELS 8

struct figure {
	char kernel[32];
	char workload[32];
	size_t size;
	char transport[32];
	double value;
	double p99; /* of a time, whose value is the median */
};

struct figures {
	struct figure all[MAX_FIGURES];
	size_t n_figures;
	const char *kernels[MAX_KERNELS];
	size_t n_kernels;
};

/* A file that is missing has no figures. The result is for free(). */
struct figures *figures_read(const char *directory, enum sheet sheet);
const struct figure *figures_find(const struct figures *figures, const char *kernel,
				  struct row row);

/* Draws the cost of each kind of message as a fraction of binder's. */
void chart_draw(const struct figures *instructions, const char *path);

#endif /* BENCH_FIGURES_H */
