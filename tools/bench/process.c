// SPDX-License-Identifier: MIT
#include <err.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "bench.h"

#define SETTLE_MS 40

int check(int result, const char *what)
{
	if (result < 0)
		errx(EXIT_FAILURE, "%s: %s", what, tessera_strerror(result));
	return result;
}

long check_errno(long result, const char *what)
{
	if (result < 0)
		err(EXIT_FAILURE, "%s", what);
	return result;
}

uint64_t make_token(struct tessera_conn *conn, const char *name)
{
	struct tessera_ref token;

	check(tessera_token_create(conn, &(struct tessera_token_spec){ .name = name }, &token),
	      "make a token");
	return token.handle;
}

void *allocate(size_t size)
{
	void *memory = calloc(1, size);

	if (!memory)
		err(EXIT_FAILURE, "allocate %zu bytes", size);
	return memory;
}

void *allocate_shared(size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE,
			    MAP_SHARED | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);

	if (memory == MAP_FAILED)
		err(EXIT_FAILURE, "map %zu bytes", size);
	return memory;
}

/* A child exits only on an error, and its parent may be waiting for it at a gate. */
static void end_parent(void)
{
	kill(getppid(), SIGTERM);
}

bool in_child(const char *name, pid_t *child)
{
	fflush(NULL);
	*child = (pid_t)check_errno(fork(), "fork");
	if (*child)
		return false;
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	prctl(PR_SET_NAME, name);
	atexit(end_parent);
	return true;
}

void end_child(pid_t child)
{
	if (child > 0) {
		kill(child, SIGKILL);
		waitpid(child, NULL, 0);
	}
}

int make_gate(void)
{
	return (int)check_errno(eventfd(0, EFD_SEMAPHORE | EFD_CLOEXEC), "eventfd");
}

void open_gate(int gate)
{
	check_errno(eventfd_write(gate, 1), "open a gate");
}

void wait_at_gate(int gate)
{
	eventfd_t value;

	check_errno(eventfd_read(gate, &value), "wait at a gate");
}

void settle(void)
{
	nanosleep(&(struct timespec){ .tv_nsec = SETTLE_MS * NS_PER_MS }, NULL);
}

static void map_to_root(const char *path, unsigned int id)
{
	FILE *file = fopen(path, "we");

	if (!file || fprintf(file, "0 %u 1\n", id) < 0 || fclose(file))
		err(EXIT_FAILURE, "%s", path);
}

void enter_domain(void)
{
	const uid_t uid = geteuid();

	if (!unshare(CLONE_NEWNET))
		return;
	check_errno(unshare(CLONE_NEWUSER | CLONE_NEWNET), "make a domain (try as root)");
	map_to_root("/proc/self/uid_map", uid);
}
