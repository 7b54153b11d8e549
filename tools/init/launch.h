/* SPDX-License-Identifier: MIT */
/*
 * Making and ending processes. Each child leads a session of its own and dies with init. init never
 * waits for a child to get going: one that cannot run its program says why and exits with
 * INIT_EXIT_NOT_RUN.
 */
#ifndef TESSERA_INIT_LAUNCH_H
#define TESSERA_INIT_LAUNCH_H

#include "init/types.h"

/* Makes init the reaper of its orphaned descendants, with descriptors enough for every app. */
void launch_prepare(void);

/* These return a pid or a negative errno. */
pid_t launch_daemon(const char *program, int peer_fd, int store_fd);
pid_t launch_app(const struct init_process *process, const char *program, int output_fd);

/* SIGKILL to a child that has not been reaped, and to its process group. */
void launch_kill(pid_t pid);

/* Reaps a child that has ended, and kills its group. Returns its pid, or zero if there is none. */
pid_t launch_reap(int *wait_status);

/* Kills and reaps every descendant. */
void launch_end_all(void);

#endif
