// SPDX-License-Identifier: MIT
/* What a full table costs: adding a window, the memory of its tokens, and closing their owner. */
#include <err.h>
#include <inttypes.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bench.h"

#define N_BATCHES     5
#define BATCH	      2000
#define DISPLAY	      0
#define WINDOW_TYPE   2
#define TOKEN_NAME    "com.example.mail/.Compose"
#define SPARE_OBJECTS 16
/* A prime, so that successive windows go to tokens that lie far apart. */
#define STRIDE 7919

struct population {
	struct tessera_conn *conn;
	uint64_t table;
	uint64_t *tokens;
	size_t n_tokens;
};

static void raise_limit(struct tessera_conn *conn, enum tessera_resource resource, uint64_t needed)
{
	struct tessera_quota quota;

	check(tessera_quota_get(conn, resource, 0, &quota), "read a limit");
	if (quota.limit < needed)
		check(tessera_quota_set(conn, resource, needed), "raise a limit, which takes root");
}

/* Slabs, vmalloc and per-CPU memory, in bytes. */
static int64_t kernel_memory(void)
{
	static const char *const fields[] = { "Slab:", "VmallocUsed:", "Percpu:" };
	FILE *file = fopen("/proc/meminfo", "re");
	int64_t kibibytes = 0;
	char line[128];

	if (!file)
		err(EXIT_FAILURE, "/proc/meminfo");
	while (fgets(line, sizeof(line), file)) {
		for (size_t i = 0; i < ARRAY_SIZE(fields); i++) {
			if (!strncmp(line, fields[i], strlen(fields[i])))
				kibibytes += strtol(line + strlen(fields[i]), NULL, 10);
		}
	}
	fclose(file);
	return kibibytes * 1024;
}

/* Returns the kernel memory that a token took, with its record and handle. */
static int64_t populate(struct population *all)
{
	int64_t bytes;

	check(tessera_open(&all->conn), "connect");
	raise_limit(all->conn, TESSERA_RES_HANDLES, all->n_tokens + SPARE_OBJECTS);
	raise_limit(all->conn, TESSERA_RES_TABLE_OBJECTS, all->n_tokens + SPARE_OBJECTS);
	all->table = make_token(all->conn, "table");
	check(tessera_table_claim(all->conn, all->table), "claim the table");
	check(tessera_display_add(all->conn, all->table, DISPLAY, NULL, 0), "add a display");
	all->tokens = allocate(all->n_tokens * sizeof(*all->tokens));

	/* What earlier workloads left to be freed later would count as memory saved. */
	for (int i = 0; i < 25; i++)
		settle();
	bytes = kernel_memory();
	for (size_t i = 0; i < all->n_tokens; i++)
		all->tokens[i] = make_token(all->conn, TOKEN_NAME);
	bytes = kernel_memory() - bytes;

	for (size_t i = 0; i < all->n_tokens; i++) {
		struct tessera_entry_args entry = {
			.flags = TESSERA_ENTRY_ACTIVITY | TESSERA_ENTRY_PERSIST,
			.type = WINDOW_TYPE,
			.table = all->table,
			.handle = all->tokens[i],
			.display = DISPLAY,
		};

		check(tessera_entry_add(all->conn, &entry), "add an entry");
	}
	return bytes / (int64_t)all->n_tokens;
}

static uint64_t add_windows(const struct population *all)
{
	const uint64_t client = make_token(all->conn, "window");
	uint64_t best = UINT64_MAX;
	size_t index = 0;

	settle();
	for (int batch = 0; batch < N_BATCHES; batch++) {
		const uint64_t start = tessera_now();

		for (int i = 0; i < BATCH; i++) {
			struct tessera_window_args window = { .type = WINDOW_TYPE,
							      .table = all->table,
							      .client = client,
							      .token = all->tokens[index],
							      .rule = TESSERA_RULE_ACTIVITY,
							      .display = DISPLAY };

			check(tessera_window_add(all->conn, &window), "add a window");
			check(tessera_table_remove(all->conn, all->table, TESSERA_OBJECT_WINDOW,
						   window.window, 0),
			      "remove a window");
			index = (index + STRIDE) % all->n_tokens;
		}
		best = least(best, tessera_now() - start);
	}
	return best / BATCH;
}

/* Sleeps a millisecond at a time, and keeps the longest that it was then kept from running. */
static _Noreturn void stand_by(_Atomic uint64_t *longest)
{
	for (;;) {
		const uint64_t due = tessera_now() + NS_PER_MS;
		uint64_t late;

		nanosleep(&(struct timespec){ .tv_nsec = NS_PER_MS }, NULL);
		late = tessera_now() - due;
		if (late > *longest)
			*longest = late;
	}
}

static void close_peer(struct population *all)
{
	_Atomic uint64_t *stall = allocate_shared(sizeof(*stall));
	uint64_t cost;
	pid_t bystander;

	if (in_child("bench-bystander", &bystander))
		stand_by(stall);
	settle();
	*stall = 0;
	cost = tessera_now();
	tessera_close(all->conn);
	cost = tessera_now() - cost;
	settle();
	end_child(bystander);
	free(all->tokens);
	results_add(SHEET_INSTRUCTIONS, (struct row){ "close", all->n_tokens, "tessera" },
		    "%" PRIu64, cost);
	results_add(SHEET_INSTRUCTIONS, (struct row){ "close-stall", all->n_tokens, "tessera" },
		    "%" PRIu64, *stall);
}

void count_table(void)
{
	static const struct {
		size_t n_tokens;
		bool adds_windows;
		bool is_large;
	} steps[] = { { 100, true, false }, { 100000, false, true }, { 1000000, true, true } };

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		struct population all = { .n_tokens = steps[i].n_tokens };
		const struct row window = { "add-window", all.n_tokens, "tessera" };
		const struct row memory = { "token-memory", all.n_tokens, "tessera" };
		const bool wants_window = steps[i].adds_windows && results_want(window);
		const bool wants_rest =
			results_want(memory) ||
			results_want((struct row){ "close", all.n_tokens, "tessera" }) ||
			results_want((struct row){ "close-stall", all.n_tokens, "tessera" });
		int64_t bytes;

		if (!wants_window && !(steps[i].is_large && wants_rest))
			continue;
		bytes = populate(&all);
		if (wants_window)
			results_add(SHEET_INSTRUCTIONS, window, "%" PRIu64, add_windows(&all));
		if (steps[i].is_large) {
			results_add(SHEET_MEMORY, memory, "%" PRId64, bytes);
			close_peer(&all);
		} else {
			tessera_close(all.conn);
			free(all.tokens);
		}
	}
}
