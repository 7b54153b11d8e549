/* SPDX-License-Identifier: MIT */
/*
 * The benchmark reads nothing but CLOCK_MONOTONIC. In a guest whose clock counts instructions a
 * nanosecond is one instruction, of any process or of the kernel; elsewhere it is a time.
 *
 * Every function here succeeds or ends the benchmark.
 */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include <stdio.h>
#include <tessera/tessera.h>

#include "util/array.h"
#include "util/units.h"

#define EXIT_USAGE 2

/* One figure's place in the results. */
struct row {
	const char *workload;
	size_t size;
	const char *transport;
};

/* The files of results. Each has the columns kernel, workload, size and transport, then its own. */
enum sheet {
	SHEET_INSTRUCTIONS,
	SHEET_MEMORY,
	SHEET_TIME,
};

/* Chooses rows by WORKLOAD[/SIZE[/TRANSPORT]], all if there is no pattern. */
void results_init(const char *directory, char *const *patterns);
bool results_want(struct row row);
void results_add(enum sheet sheet, struct row row, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
char *results_path(const char *directory, enum sheet sheet);

void count_messages(void);
void count_table(void);
void count_activities(void);
void time_messages(void);
void print_shapes(FILE *file);

/* These two return whether all that was measured met its target. No @names stands for all. */
bool count_growth(char *const *names);
bool report(const char *directory);

/* For the result of a function of libtessera, and of the system. Both return it. */
int check(int result, const char *what);
long check_errno(long result, const char *what);
uint64_t make_token(struct tessera_conn *conn, const char *name);
void *allocate(size_t size);
void *allocate_shared(size_t size);

/* Forks, and is true in the child. That dies with its parent, and its failure ends the parent. */
bool in_child(const char *name, pid_t *child);
void end_child(pid_t child);

/* A gate lets one waiter through each time that it is opened, also across fork(). */
int make_gate(void);
void open_gate(int gate);
void wait_at_gate(int gate);

/* Lets what an earlier step left behind run, so that the next is not charged for it. */
void settle(void);

/* Moves to a new domain, and for one who is not root to a new user namespace. */
void enter_domain(void);

static inline uint64_t least(uint64_t a, uint64_t b)
{
	return a < b ? a : b;
}

#endif /* BENCH_BENCH_H */
