/* SPDX-License-Identifier: MIT */
/*
 * The world around a test: its domain, its user, its children and its clock. Nothing here knows
 * the driver's objects, and every function succeeds or dies.
 */
#ifndef SELFTESTS_PROCESS_H
#define SELFTESTS_PROCESS_H

#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#define MILLISECOND 1000000ULL
#define SECOND	    (1000 * MILLISECOND)
#define HOUR	    (3600 * SECOND)

/* Users and groups for tests that run as root. None needs an account. */
#define ALICE 61001
#define BOB   61002
#define CAROL 61003

/*
 * Gives up root, if the process has it, and enters new user and network namespaces. There it is
 * uid 0 and administers a domain of its own. The process must have one thread.
 */
void enter_domain(void);
/* Enters a new domain and stays the real root. False if the process is not root. */
bool enter_domain_as_root(void);
/* Enters a new user namespace, and the @others among CLONE_NEW*, as its uid and gid 0. */
void enter_user_namespace(int others);
/* Takes @uid as all its uids and gids, and loses every capability. */
void become_user(uid_t uid);
void drop_capabilities(void);

/* Forks, and is true in the child, which dies with its parent. */
bool in_child(pid_t *child);
/* Waits for a child, which must exit with 0. */
void join_child(pid_t child);
void kill_child(pid_t child);

/* A gate lets one waiter through each time that it is opened, also across fork(). */
int make_gate(void);
void open_gate(int gate);
void wait_at_gate(int gate);

/* Lets others run, between two looks at a state that has no event to wait for. */
void relax(void);
/* Returns once the process or thread sleeps in TESSERA_IOC_TRANSFER. */
void wait_until_blocked(pid_t task);
/* Installs a handler that only counts; @flags are those of sigaction(). */
void catch_signal(int signal, int flags);
unsigned int signals_caught(void);

__u64 now(void);
void sleep_until(__u64 time);
/* Seconds after which a test counts as hung. TEST_WATCHDOG overrides it. */
int watchdog_seconds(void);
/* The number in an environment variable, or @fallback if it is unset or empty. */
__u64 number_from_environment(const char *name, __u64 fallback);

size_t page_size(void);
/* Zeroed private pages, with an inaccessible one behind them. */
void *map_pages(size_t size);
/* Zeroed memory that children share. */
void *map_shared(size_t size);
/* An address that can be neither read nor written. */
__u64 bad_address(void);
void fill_pattern(void *bytes, size_t size, unsigned int seed);
bool has_pattern(const void *bytes, size_t size, unsigned int seed);

/* The text of a file, to be freed; NULL if it cannot be opened. */
char *read_file(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* 0 or -errno. */
int write_file(const char *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
unsigned int count_descriptors(void);

#endif
