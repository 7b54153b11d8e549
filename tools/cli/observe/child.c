// SPDX-License-Identifier: MIT
#include "cli/observe/child.h"

#include <errno.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/command.h"

#define STATUS_CANNOT_RUN 126
#define STATUS_NOT_FOUND  127
#define STATUS_SIGNALLED  128

bool child_start(struct child *child, char *const *argv, const sigset_t *mask)
{
	posix_spawnattr_t attributes;
	int error;

	/* Were it ignored, the kernel would collect the child and its status would be lost. */
	signal(SIGCHLD, SIG_DFL);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigmask(&attributes, mask);
	posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
	error = posix_spawnp(&child->pid, argv[0], NULL, &attributes, argv, environ);
	posix_spawnattr_destroy(&attributes);
	if (error) {
		cli_fail("cannot run %s: %s", argv[0], strerror(error));
		*child = (struct child){ .status = error == ENOENT ? STATUS_NOT_FOUND :
								     STATUS_CANNOT_RUN };
	}
	return !error;
}

void child_handle_signal(struct child *child, const struct signalfd_siginfo *signal)
{
	int status;

	if (!child->pid)
		return;
	if (signal->ssi_signo != SIGCHLD) {
		/* What the terminal sends has reached the child too. */
		if (signal->ssi_code != SI_KERNEL || signal->ssi_signo == SIGHUP)
			kill(child->pid, (int)signal->ssi_signo);
	} else if (waitpid(child->pid, &status, WNOHANG) == child->pid) {
		child->pid = 0;
		child->status = WIFSIGNALED(status) ? STATUS_SIGNALLED + WTERMSIG(status) :
						      WEXITSTATUS(status);
	}
}
