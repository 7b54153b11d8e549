/* SPDX-License-Identifier: MIT */
/* The command that is traced. Its statuses are a shell's. */
#ifndef TESSERA_OBSERVE_CHILD_H
#define TESSERA_OBSERVE_CHILD_H

#include <signal.h>
#include <stdbool.h>
#include <sys/signalfd.h>

struct child {
	pid_t pid; /* zero unless it is running */
	int status;
};

/* Starts @argv with the signal mask @mask. If it cannot, says why, sets the status and is false. */
bool child_start(struct child *child, char *const *argv, const sigset_t *mask);

/* Collects the child if it has ended, or passes on a signal that was meant for both of us. */
void child_handle_signal(struct child *child, const struct signalfd_siginfo *signal);

#endif
