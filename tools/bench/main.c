// SPDX-License-Identifier: MIT
#include <err.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench.h"

static const char usage[] =
	"usage: tessera-bench count [-o DIR] [WORKLOAD[/SIZE[/TRANSPORT]]...]\n"
	"       tessera-bench time [-o DIR] [WORKLOAD[/SIZE[/TRANSPORT]]...]\n"
	"       tessera-bench report DIR\n"
	"       tessera-bench growth [SHAPE...]\n"
	"\n"
	"  count   the best batch of each workload, in nanoseconds for one operation; these are\n"
	"          instructions in a guest whose clock counts them\n"
	"  time    the median and 99th percentile of an echo, in nanoseconds\n"
	"  report  the results in DIR against their targets; draws DIR/bench.svg\n"
	"  growth  what ten times the input costs, for each shape of input\n"
	"  -o DIR  also append the results to DIR/bench*.tsv\n"
	"\n"
	"report and growth fail if a target is missed.\n"
	"\n"
	"transports: tessera binder unix\n"
	"workloads:\n";

static const char *const workloads[] = {
	"echo",	      "echo-two-pairs", "token-call", "token-give",  "one-way",	       "echo-crowd",
	"add-window", "token-memory",	"close",      "close-stall", "start-activity", "cold-start",
};

static int print_usage(FILE *file, int status)
{
	fputs(usage, file);
	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++)
		fprintf(file, "  %s\n", workloads[i]);
	fputs("shapes:\n", file);
	print_shapes(file);
	return status;
}

static bool is_workload(const char *pattern)
{
	const size_t length = strcspn(pattern, "/");

	for (size_t i = 0; i < ARRAY_SIZE(workloads); i++) {
		if (strlen(workloads[i]) == length && !strncmp(workloads[i], pattern, length))
			return true;
	}
	return false;
}

int main(int argc, char **argv)
{
	static const struct option options[] = { { "help", no_argument, NULL, 'h' }, {} };
	const char *directory = NULL, *command;
	struct tessera_conn *conn;
	int option;

	while ((option = getopt_long(argc, argv, "ho:", options, NULL)) != -1) {
		if (option == 'h')
			return print_usage(stdout, EXIT_SUCCESS);
		if (option != 'o')
			return print_usage(stderr, EXIT_USAGE);
		directory = optarg;
	}
	command = optind < argc ? argv[optind++] : "";
	if (!strcmp(command, "report") && optind + 1 == argc)
		return report(argv[optind]) ? EXIT_SUCCESS : EXIT_FAILURE;
	if (!strcmp(command, "growth") && !directory) {
		enter_domain();
		return count_growth(argv + optind) ? EXIT_SUCCESS : EXIT_FAILURE;
	}
	if (strcmp(command, "count") != 0 && strcmp(command, "time") != 0)
		return print_usage(stderr, EXIT_USAGE);
	for (int i = optind; i < argc; i++) {
		if (!is_workload(argv[i]))
			errx(EXIT_USAGE, "no such workload: %s (see --help)", argv[i]);
	}

	check(tessera_open(&conn), "connect");
	tessera_close(conn);
	results_init(directory, argv + optind);
	enter_domain();
	if (!strcmp(command, "time")) {
		time_messages();
	} else {
		count_messages();
		count_activities();
		count_table();
	}
	return EXIT_SUCCESS;
}
