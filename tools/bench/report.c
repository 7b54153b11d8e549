// SPDX-License-Identifier: MIT
/* The results against their targets. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "figures.h"

#define MAX_TOKEN_BYTES 512

/* Tessera's figure for a workload and size, as a multiple of another figure. */
static const struct target {
	const char *workload;
	size_t size;
	struct row base;
	double limit; /* zero if the ratio is only reported */
} targets[] = {
	{ "echo", 64, { "echo", 64, "binder" }, 0.50 },
	{ "echo", 4096, { "echo", 4096, "binder" }, 0.60 },
	{ "echo", 65536, { "echo", 65536, "binder" }, 0.65 },
	{ "echo", 1048576, { "echo", 1048576, "binder" }, 0.65 },
	{ "token-call", 64, { "token-call", 64, "binder" }, 0.60 },
	{ "token-give", 64, { "token-give", 64, "binder" }, 0 },
	{ "one-way", 64, { "one-way", 64, "binder" }, 0.60 },
	{ "one-way", 64, { "one-way", 64, "unix" }, 1.00 },
	{ "echo-crowd", 1000, { "echo", 64, "tessera" }, 1.05 },
	{ "add-window", 1000000, { "add-window", 100, "tessera" }, 1.20 },
	{ "start-activity", 100, { "start-activity", 10, "tessera" }, 0 },
	{ "start-activity", 1000, { "start-activity", 10, "tessera" }, 2.00 },
	{ "cold-start", 1, { "start-activity", 10, "tessera" }, 0 },
	{ "close", 1000000, { "close", 100000, "tessera" }, 0 },
	{ "close-stall", 1000000, { "close", 1000000, "tessera" }, 0 },
};

struct tally {
	unsigned int n_met;
	unsigned int n_missed;
	unsigned int n_unmeasured;
};

static const char *judge(struct tally *tally, bool is_met)
{
	++*(is_met ? &tally->n_met : &tally->n_missed);
	return is_met ? "met" : "MISSED";
}

static void report_target(const struct figures *figures, const char *kernel,
			  const struct target *target, struct tally *tally)
{
	const struct row row = { target->workload, target->size, "tessera" };
	const struct figure *ours = figures_find(figures, kernel, row);
	const struct figure *base = figures_find(figures, kernel, target->base);
	char against[64];
	double ratio;

	if (!ours || !base) {
		tally->n_unmeasured += target->limit > 0;
		return;
	}
	ratio = ours->value / base->value;
	if (strcmp(base->transport, "tessera") != 0)
		snprintf(against, sizeof(against), "%s", base->transport);
	else
		snprintf(against, sizeof(against), "%s/%zu", base->workload, base->size);
	printf("  %-15s %7zu %11.0f  %-17s %11.0f %7.3f", row.workload, row.size, ours->value,
	       against, base->value, ratio);
	if (target->limit > 0)
		printf(" %7.2f  %s", target->limit, judge(tally, ratio <= target->limit));
	putchar('\n');
}

static void report_instructions(const struct figures *figures, struct tally *tally)
{
	for (size_t k = 0; k < figures->n_kernels; k++) {
		printf("\nLinux %s, guest instructions\n", figures->kernels[k]);
		printf("  %-15s %7s %11s  %-17s %11s %7s %7s\n", "workload", "size", "tessera",
		       "against", "", "ratio", "at most");
		for (size_t i = 0; i < ARRAY_SIZE(targets); i++)
			report_target(figures, figures->kernels[k], &targets[i], tally);
	}
}

static void report_memory(const struct figures *figures, struct tally *tally)
{
	if (figures->n_figures)
		printf("\nKernel memory for a token with its record and handle, at most %d bytes\n",
		       MAX_TOKEN_BYTES);
	for (size_t i = 0; i < figures->n_figures; i++) {
		const struct figure *figure = &figures->all[i];

		printf("  Linux %-5s among %7zu: %4.0f bytes  %s\n", figure->kernel, figure->size,
		       figure->value, judge(tally, figure->value <= MAX_TOKEN_BYTES));
	}
}

static void report_time(const struct figures *figures, const struct figure *ours)
{
	static const char *const transports[] = { "tessera", "binder", "unix" };

	printf("  %-6s %-15s %7zu", ours->kernel, ours->workload, ours->size);
	for (size_t t = 0; t < ARRAY_SIZE(transports); t++) {
		const struct row row = { ours->workload, ours->size, transports[t] };
		const struct figure *figure = figures_find(figures, ours->kernel, row);

		if (figure)
			printf(" %9.1f /%9.1f", figure->value / 1000, figure->p99 / 1000);
		else
			printf(" %20s", "-");
	}
	putchar('\n');
}

static void report_times(const struct figures *figures)
{
	if (!figures->n_figures)
		return;
	printf("\nWall clock in microseconds, median / 99th percentile\n");
	printf("  %-6s %-15s %7s %20s %20s %20s\n", "kernel", "workload", "size", "tessera",
	       "binder", "unix");
	for (size_t i = 0; i < figures->n_figures; i++) {
		if (!strcmp(figures->all[i].transport, "tessera"))
			report_time(figures, &figures->all[i]);
	}
}

bool report(const char *directory)
{
	struct figures *instructions = figures_read(directory, SHEET_INSTRUCTIONS);
	struct figures *memory = figures_read(directory, SHEET_MEMORY);
	struct figures *times = figures_read(directory, SHEET_TIME);
	struct tally tally = {};
	char *chart;

	report_instructions(instructions, &tally);
	report_memory(memory, &tally);
	report_times(times);
	check_errno(asprintf(&chart, "%s/bench.svg", directory), "asprintf");
	chart_draw(instructions, chart);
	printf("\nThe figures are in %s/bench*.tsv, and a chart in %s.\n", directory, chart);
	printf("%u targets met, %u missed, %u not measured\n", tally.n_met, tally.n_missed,
	       tally.n_unmeasured);
	free(chart);
	free(instructions);
	free(memory);
	free(times);
	return !tally.n_missed;
}
