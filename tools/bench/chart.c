// SPDX-License-Identifier: MIT
/* A bar chart in SVG: a panel for each kernel, and in it a group of bars for each workload. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "figures.h"

#define LABEL_WIDTH  130
#define PANEL_WIDTH  340
#define BINDER_WIDTH 160 /* the length of a ratio of 1 */
#define MAX_RATIO    1.8 /* a longer bar is cut off */
#define TOP	     78
#define BAR_HEIGHT   14
#define GROUP_HEIGHT 54

static const struct {
	const char *workload;
	size_t size;
	const char *label;
} groups[] = {
	{ "echo", 64, "echo, 64 B" },	    { "echo", 4096, "echo, 4 KiB" },
	{ "echo", 65536, "echo, 64 KiB" },  { "echo", 1048576, "echo, 1 MiB" },
	{ "token-call", 64, "token-call" }, { "one-way", 64, "one-way" },
};

static const struct {
	const char *transport;
	const char *label;
	const char *colour;
} bars[] = {
	{ "tessera", "Tessera", "#0b62c4" },
	{ "binder", "binder", "#8a8f98" },
	{ "unix", "AF_UNIX", "#e0a030" },
};

static void draw_text(FILE *file, size_t x, size_t y, const char *weight, const char *text)
{
	fprintf(file, "<text x='%zu' y='%zu' font-weight='%s'>%s</text>\n", x, y, weight, text);
}

static void draw_bar(FILE *file, size_t x, size_t y, size_t width, const char *colour,
		     const char *label)
{
	fprintf(file, "<rect x='%zu' y='%zu' width='%zu' height='%d' fill='%s'/>\n", x, y, width,
		BAR_HEIGHT - 2, colour);
	draw_text(file, x + width + 5, y + BAR_HEIGHT - 4, "normal", label);
}

static void draw_group(FILE *file, const struct figures *figures, size_t panel, size_t group)
{
	struct row row = { groups[group].workload, groups[group].size, "binder" };
	const struct figure *binder = figures_find(figures, figures->kernels[panel], row);

	for (size_t i = 0; binder && binder->value > 0 && i < ARRAY_SIZE(bars); i++) {
		const struct figure *figure;
		char label[32];
		double ratio;

		row.transport = bars[i].transport;
		figure = figures_find(figures, figures->kernels[panel], row);
		if (!figure)
			continue;
		ratio = figure->value / binder->value;
		snprintf(label, sizeof(label), "%.2f", ratio);
		draw_bar(file, LABEL_WIDTH + panel * PANEL_WIDTH,
			 TOP + group * GROUP_HEIGHT + i * BAR_HEIGHT,
			 (size_t)(BINDER_WIDTH * (ratio < MAX_RATIO ? ratio : MAX_RATIO)),
			 bars[i].colour, label);
	}
}

void chart_draw(const struct figures *instructions, const char *path)
{
	const size_t width = LABEL_WIDTH + PANEL_WIDTH * (instructions->n_kernels ?: 1);
	const size_t height = TOP + GROUP_HEIGHT * ARRAY_SIZE(groups);
	FILE *file = fopen(path, "we");

	if (!file)
		err(EXIT_FAILURE, "%s", path);
	fprintf(file,
		"<svg xmlns='http://www.w3.org/2000/svg' width='%zu' height='%zu' viewBox='0 0 %zu %zu'",
		width, height, width, height);
	fputs(" font-family='sans-serif' font-size='12' fill='#1c1e21'>\n", file);
	fputs("<rect width='100%' height='100%' fill='white'/>\n", file);
	draw_text(file, 10, 20, "bold",
		  "Guest instructions as a fraction of binder's (less is better)");
	for (size_t i = 0; i < ARRAY_SIZE(bars); i++)
		draw_bar(file, 10 + i * 90, 30, BAR_HEIGHT - 2, bars[i].colour, bars[i].label);
	for (size_t group = 0; group < ARRAY_SIZE(groups); group++)
		draw_text(file, 10, TOP + group * GROUP_HEIGHT + 10, "normal", groups[group].label);
	for (size_t panel = 0; panel < instructions->n_kernels; panel++) {
		char title[64];

		snprintf(title, sizeof(title), "Linux %s", instructions->kernels[panel]);
		draw_text(file, LABEL_WIDTH + panel * PANEL_WIDTH, TOP - 10, "bold", title);
		for (size_t group = 0; group < ARRAY_SIZE(groups); group++)
			draw_group(file, instructions, panel, group);
	}
	fputs("</svg>\n", file);
	check_errno(fclose(file), path);
}
