/* SPDX-License-Identifier: MIT */
/* The calls that the daemons make on init. They return a negative errno on failure. */
#ifndef TESSERA_INIT_CLIENT_H
#define TESSERA_INIT_CLIENT_H

#include <tessera/types.h>

#include "init/types.h"

struct init_welcome {
	uint64_t table; /* a new handle */
	uint32_t n_restarts;
	bool manual_clock;
};

/* Gives a handle to init. ECONNREFUSED: the domain has none. */
int init_connect(struct tessera_conn *conn, uint64_t *init);

/* A daemon's first and last step as it starts. */
int init_hello(struct tessera_conn *conn, uint64_t init, struct init_welcome *welcome);
int init_ready(struct tessera_conn *conn, uint64_t init, uint64_t control);

/*
 * For AMS alone. Starts @program, an absolute path, under the uid of @process, and returns its pid
 * without waiting for it to run. If a process with this id lives, returns its pid instead. Each end
 * is reported to the daemon's process_exited(), unless AMS crashes on that very report.
 *
 * EINVAL: an empty name, a relative path, or a uid of -1. EAGAIN: too many processes.
 * EEXIST: the id is in use for another uid or name.
 */
pid_t init_start_process(struct tessera_conn *conn, uint64_t init,
			 const struct init_process *process, const char *program);

/* For AMS alone. SIGKILL, if the process lives; it does not wait. */
int init_kill_process(struct tessera_conn *conn, uint64_t init, uint64_t id);

/* The living processes, oldest first, in an array to be freed. */
int init_list_processes(struct tessera_conn *conn, uint64_t init, struct init_process **processes,
			size_t *n_processes);

#endif
