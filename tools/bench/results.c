// SPDX-License-Identifier: MIT
#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "bench.h"

static const struct {
	const char *file;
	const char *columns;
} sheets[] = {
	[SHEET_INSTRUCTIONS] = { "bench.tsv", "instructions" },
	[SHEET_MEMORY] = { "bench-memory.tsv", "bytes" },
	[SHEET_TIME] = { "bench-time.tsv", "median_ns\tp99_ns" },
};

static const char *output_directory;
static char *const *wanted;
static char kernel[32];

void results_init(const char *directory, char *const *patterns)
{
	struct utsname system;
	char *rest;
	long major;

	output_directory = directory;
	wanted = patterns;
	check_errno(uname(&system), "uname");
	major = strtol(system.release, &rest, 10);
	snprintf(kernel, sizeof(kernel), "%ld.%ld", major, *rest ? strtol(rest + 1, NULL, 10) : 0);
}

bool results_want(struct row row)
{
	char name[128];

	snprintf(name, sizeof(name), "%s/%zu/%s/", row.workload, row.size, row.transport);
	for (char *const *pattern = wanted; *pattern; pattern++) {
		const size_t length = strlen(*pattern);

		if (!strncmp(name, *pattern, length) && name[length] == '/')
			return true;
	}
	return !*wanted;
}

char *results_path(const char *directory, enum sheet sheet)
{
	char *path;

	check_errno(asprintf(&path, "%s/%s", directory, sheets[sheet].file), "asprintf");
	return path;
}

static void append(enum sheet sheet, struct row row, const char *values)
{
	char *path = results_path(output_directory, sheet);
	FILE *file = fopen(path, "ae");

	if (!file)
		err(EXIT_FAILURE, "%s", path);
	if (!ftell(file))
		fprintf(file, "kernel\tworkload\tsize\ttransport\t%s\n", sheets[sheet].columns);
	fprintf(file, "%s\t%s\t%zu\t%s\t%s\n", kernel, row.workload, row.size, row.transport,
		values);
	check_errno(fclose(file), path);
	free(path);
}

void results_add(enum sheet sheet, struct row row, const char *format, ...)
{
	char values[64];
	va_list arguments;

	if (!results_want(row))
		return;
	va_start(arguments, format);
	vsnprintf(values, sizeof(values), format, arguments);
	va_end(arguments);
	printf("%-5s %-16s %8zu  %-8s %s\n", kernel, row.workload, row.size, row.transport, values);
	fflush(stdout);
	if (output_directory)
		append(sheet, row, values);
}
