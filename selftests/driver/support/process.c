// SPDX-License-Identifier: MIT
#include "process.h"

#include <dirent.h>
#include <fcntl.h>
#include <grp.h>
#include <limits.h>
#include <linux/capability.h>
#include <linux/tessera.h>
#include <sched.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "must.h"

#define UNPRIVILEGED 61000

static atomic_uint n_signals;

void enter_user_namespace(int others)
{
	char uid_map[32], gid_map[32];

	snprintf(uid_map, sizeof(uid_map), "0 %u 1", geteuid());
	snprintf(gid_map, sizeof(gid_map), "0 %u 1", getegid());
	if (unshare(CLONE_NEWUSER | others))
		die("cannot make a user namespace, which these tests need: %m");
	must_equal(0, write_file("deny", "/proc/self/setgroups"));
	must_equal(0, write_file(uid_map, "/proc/self/uid_map"));
	must_equal(0, write_file(gid_map, "/proc/self/gid_map"));
}

void enter_domain(void)
{
	claim_failures();
	if (geteuid() == 0)
		become_user(UNPRIVILEGED);
	enter_user_namespace(CLONE_NEWNET);
}

bool enter_domain_as_root(void)
{
	claim_failures();
	if (geteuid() != 0)
		return false;
	must(!unshare(CLONE_NEWNET));
	return true;
}

void become_user(uid_t uid)
{
	must(!setgroups(0, NULL));
	must(!setresgid(uid, uid, uid));
	must(!setresuid(uid, uid, uid));
	/* A change of user clears both. */
	must(!prctl(PR_SET_DUMPABLE, 1));
	must(!prctl(PR_SET_PDEATHSIG, SIGKILL));
}

void drop_capabilities(void)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {};

	must(!syscall(SYS_capset, &header, none));
}

bool in_child(pid_t *child)
{
	fflush(NULL);
	*child = fork();
	must(*child >= 0);
	if (*child)
		return false;
	must(!prctl(PR_SET_PDEATHSIG, SIGKILL));
	return true;
}

static int reap(pid_t child)
{
	int status;

	must_equal(child, TEMP_FAILURE_RETRY(waitpid(child, &status, 0)));
	return status;
}

void join_child(pid_t child)
{
	int status = reap(child);

	if (status)
		die("child %d ended with status %#x", child, status);
}

void kill_child(pid_t child)
{
	int status;

	must(!kill(child, SIGKILL));
	status = reap(child);
	if (!WIFSIGNALED(status) || WTERMSIG(status) != SIGKILL)
		die("child %d had already ended with status %#x", child, status);
}

int make_gate(void)
{
	int gate = eventfd(0, EFD_SEMAPHORE | EFD_CLOEXEC);

	must(gate >= 0);
	return gate;
}

void open_gate(int gate)
{
	must(!eventfd_write(gate, 1));
}

void wait_at_gate(int gate)
{
	eventfd_t one;

	must(!TEMP_FAILURE_RETRY(eventfd_read(gate, &one)));
}

void relax(void)
{
	nanosleep(&(struct timespec){ .tv_nsec = MILLISECOND }, NULL);
}

static bool is_blocked(pid_t task)
{
	char *call = read_file("/proc/%d/syscall", task);
	char *stat = read_file("/proc/%d/stat", task);
	char command[16];
	bool blocked;

	if (!call || !stat || strstr(stat, ") Z "))
		die("task %d ended where it should have blocked", task);
	snprintf(command, sizeof(command), " %#x ", (unsigned int)TESSERA_IOC_TRANSFER);
	blocked = strstr(call, command) && strstr(stat, ") S ");
	free(call);
	free(stat);
	return blocked;
}

void wait_until_blocked(pid_t task)
{
	while (!is_blocked(task))
		relax();
}

static void count_signal(int signal)
{
	n_signals++;
}

void catch_signal(int signal, int flags)
{
	struct sigaction action = { .sa_handler = count_signal, .sa_flags = flags };

	must(!sigaction(signal, &action, NULL));
}

unsigned int signals_caught(void)
{
	return n_signals;
}

__u64 now(void)
{
	struct timespec time;

	must(!clock_gettime(CLOCK_MONOTONIC, &time));
	return time.tv_sec * SECOND + time.tv_nsec;
}

void sleep_until(__u64 time)
{
	struct timespec until = { .tv_sec = (time_t)(time / SECOND),
				  .tv_nsec = (long)(time % SECOND) };

	while (now() <= time)
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}

__u64 number_from_environment(const char *name, __u64 fallback)
{
	const char *text = getenv(name);
	__u64 number;
	char *end;

	if (!text || !*text)
		return fallback;
	number = strtoull(text, &end, 0);
	if (*end)
		die("%s is not a number", name);
	return number;
}

int watchdog_seconds(void)
{
	return (int)number_from_environment("TEST_WATCHDOG", 600);
}

size_t page_size(void)
{
	return sysconf(_SC_PAGESIZE);
}

void *map_pages(size_t size)
{
	size_t page = page_size(), whole = (size + page - 1) / page * page;
	char *pages = mmap(NULL, whole + page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	must(pages != MAP_FAILED);
	must(!mprotect(pages, whole, PROT_READ | PROT_WRITE));
	return pages;
}

void *map_shared(size_t size)
{
	void *pages = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	must(pages != MAP_FAILED);
	return pages;
}

__u64 bad_address(void)
{
	static void *guard;

	if (!guard)
		guard = map_pages(0);
	return (uintptr_t)guard;
}

/* Differs from word to word, so that a page out of place shows. */
static __u32 pattern_word(size_t offset, unsigned int seed)
{
	return (__u32)(offset + 1) * 2654435761U + seed * 0x01010101U;
}

void fill_pattern(void *bytes, size_t size, unsigned int seed)
{
	size_t offset = 0;
	__u32 word;

	for (; offset + sizeof(word) <= size; offset += sizeof(word)) {
		word = pattern_word(offset, seed);
		memcpy((char *)bytes + offset, &word, sizeof(word));
	}
	word = pattern_word(offset, seed);
	memcpy((char *)bytes + offset, &word, size - offset);
}

bool has_pattern(const void *bytes, size_t size, unsigned int seed)
{
	size_t offset = 0;
	__u32 word;

	for (; offset + sizeof(word) <= size; offset += sizeof(word)) {
		memcpy(&word, (const char *)bytes + offset, sizeof(word));
		if (word != pattern_word(offset, seed))
			return false;
	}
	word = pattern_word(offset, seed);
	return !memcmp((const char *)bytes + offset, &word, size - offset);
}

char *read_file(const char *format, ...)
{
	char path[PATH_MAX], *text = NULL;
	va_list arguments;
	size_t size = 0;
	FILE *file;

	va_start(arguments, format);
	vsnprintf(path, sizeof(path), format, arguments);
	va_end(arguments);
	file = fopen(path, "re");
	if (!file)
		return NULL;
	if (getdelim(&text, &size, '\0', file) < 0) {
		free(text);
		text = strdup("");
	}
	fclose(file);
	return text;
}

int write_file(const char *text, const char *format, ...)
{
	char path[PATH_MAX];
	va_list arguments;
	int fd, result;

	va_start(arguments, format);
	vsnprintf(path, sizeof(path), format, arguments);
	va_end(arguments);
	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return -errno;
	result = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return result;
}

unsigned int count_descriptors(void)
{
	DIR *directory = opendir("/proc/self/fd");
	unsigned int count = 0;

	if (!directory)
		die("cannot list descriptors: %m");
	while (readdir(directory))
		count++;
	closedir(directory);
	return count;
}
