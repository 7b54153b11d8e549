// SPDX-License-Identifier: MIT
#include "init/spawn.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/pidfd.h>
#include <unistd.h>

#include "init/protocol.h"

/* Gives @fd a number that the spawn's dup2() calls will not overwrite. */
static int move_up(int fd)
{
	int moved = fd < 0 ? -1 : fcntl(fd, F_DUPFD_CLOEXEC, INIT_STARTER_FD + 1);

	if (fd >= 0)
		close(fd);
	return moved;
}

static int spawn(const struct system_config *config, char *program, int verdict_fd, int starter_fd,
		 pid_t *pid)
{
	char *arguments[4] = { program }, **argument = arguments + 1;
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t signals;
	int error;

	if (config->manual_clock)
		*argument++ = "--manual-clock";
	if (!config->detached)
		*argument = "--tied";

	posix_spawnattr_init(&attributes);
	sigfillset(&signals);
	posix_spawnattr_setsigdefault(&attributes, &signals);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);

	posix_spawn_file_actions_init(&files);
	error = posix_spawn_file_actions_adddup2(&files, config->log_fd ?: STDERR_FILENO,
						 STDERR_FILENO);
	error = error ?: posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
	error = error ?: posix_spawn_file_actions_adddup2(&files, verdict_fd, INIT_VERDICT_FD);
	error = error ?: posix_spawn_file_actions_adddup2(&files, starter_fd, INIT_STARTER_FD);
	error = error ?: posix_spawn_file_actions_addclosefrom_np(&files, INIT_STARTER_FD + 1);
	error = error ?: posix_spawn_file_actions_addopen(&files, 0, "/dev/null", O_RDONLY, 0);
	error = error ?: posix_spawn(pid, program, &files, &attributes, arguments, environ);
	posix_spawn_file_actions_destroy(&files);
	posix_spawnattr_destroy(&attributes);
	return -error;
}

static int read_verdict(int fd)
{
	struct pollfd wanted = { .fd = fd, .events = POLLIN };
	int verdict;

	if (TEMP_FAILURE_RETRY(poll(&wanted, 1, SYSTEM_PATIENCE_MS)) <= 0)
		return -ETIMEDOUT;
	return read(fd, &verdict, sizeof(verdict)) == sizeof(verdict) ? verdict : -ECHILD;
}

int spawn_init(const struct system_config *config, char *program, pid_t *pid)
{
	int ends[2], starter_fd, error;

	if (pipe2(ends, O_CLOEXEC))
		return -errno;
	ends[1] = move_up(ends[1]);
	starter_fd = move_up(pidfd_open(getpid(), 0));
	error = ends[1] < 0 || starter_fd < 0 ? -errno :
						spawn(config, program, ends[1], starter_fd, pid);
	if (starter_fd >= 0)
		close(starter_fd);
	if (ends[1] >= 0)
		close(ends[1]);
	error = error ?: read_verdict(ends[0]);
	close(ends[0]);
	return error;
}
