/* SPDX-License-Identifier: MIT */
/*
 * A system is one init with its daemons and apps, in the caller's domain. This is how it is brought
 * up, steered and brought down from outside, by the tessera command, tests and the benchmark.
 * Steering takes root or the user who runs init. Functions return 0 or a negative errno.
 */
#ifndef TESSERA_INIT_SYSTEM_H
#define TESSERA_INIT_SYSTEM_H

#include <tessera/types.h>

#include "init/types.h"

/* Only a watchdog: the debug kernel on a busy emulator needs a good part of it. */
#define SYSTEM_PATIENCE_MS 120000

struct system;

struct system_config {
	bool new_domain; /* first move the calling thread into a new network namespace */
	bool manual_clock; /* timers move only with system_step_clock() */
	bool detached; /* outlives the caller; otherwise it goes down when the caller exits */
	int log_fd; /* for the daemons' log and the apps' output; 0 for the caller's stderr */
};

/*
 * Starts init and returns when both daemons serve. EBUSY: this domain has a system. EPERM: the
 * caller does not administer it. ECHILD: a daemon did not start; the log says why.
 */
int system_up(const struct system_config *config, struct system **system);

/* Whether the caller has the capabilities that init needs. */
bool system_may_start(void);

/* Finds the system that is up. ECONNREFUSED: there is none. */
int system_attach(struct system **system);

/* Ends all apps, the daemons and init, and returns when they are gone. Frees @system either way. */
int system_down(struct system *system);

/* Frees @system and leaves it running. Accepts and returns NULL. */
struct system *system_detach(struct system *system);

/* A connection to the system's domain, which lasts as long as @system. */
struct tessera_conn *system_conn(const struct system *system);

/* A descriptor that becomes readable when init has exited; -1 if init's pid cannot be seen. */
int system_exit_fd(const struct system *system);

/* A handle, on system_conn(), with which to read the table. It lasts as long as @system. */
int system_table(struct system *system, uint64_t *table);

int system_status(struct system *system, struct system_status *status);

/* The app processes, in an array to be freed. Others than administrators get only their own. */
int system_processes(struct system *system, struct init_process **processes, size_t *n_processes);

/* For one who asks often: their ids alone, oldest first, and one of them. ESRCH: it has ended. */
int system_process_ids(struct system *system, uint64_t ids[INIT_MAX_PROCESSES], size_t *n_ids);
int system_process(struct system *system, uint64_t id, struct init_process *process);

/* SIGKILL. Returns when the successor has rebuilt its state and serves. Not counted as a crash. */
int system_kill_daemon(struct system *system, enum daemon_id daemon);

/*
 * SIGKILL to each process of @package, if it has any. Returns when they are gone, their peers are
 * closed, and the reports of that are in AMS's queue.
 */
int system_kill_package(struct system *system, const char *package);

/*
 * Returns when both daemons serve, each process that AMS had killed is gone, and each exit is in
 * AMS's queue. init sleeps in epoll, so this, and not its peer's n_receivers, says that it is idle.
 */
int system_await_quiet(struct system *system, uint64_t deadline);

/* One call that does nothing: when it returns, the daemon has served all that was queued before. */
int system_sync_daemon(struct system *system, enum daemon_id daemon, uint64_t deadline);

/* The manual time, and when the next timer of any daemon expires (UINT64_MAX: never). */
int system_read_clock(struct system *system, uint64_t *now, uint64_t *next_expiry);

/*
 * If a timer expires at or before the manual time @until, moves the clock there, runs that one
 * timer and returns 1. Otherwise moves the clock to @until and returns 0. So time passes with:
 *
 *	while (system_step_clock(system, now + duration) > 0)
 *		settle();
 *
 * Both clock functions fail with EOPNOTSUPP on a real clock.
 */
int system_step_clock(struct system *system, uint64_t until);

#endif
