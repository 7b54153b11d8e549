/* SPDX-License-Identifier: MIT */
/*
 * A supervisor keeps one daemon running. It holds the daemon's peer and store open, so that tokens,
 * queued messages and state outlive each process, and hands both to the successor.
 */
#ifndef TESSERA_INIT_SUPERVISOR_H
#define TESSERA_INIT_SUPERVISOR_H

#include "init/types.h"

struct supervisor {
	enum daemon_id id;
	struct daemon_status status;
	char *program;
	int peer_fd;
	int store_fd;
	bool has_served; /* one of its processes got as far as serving */
	bool killed; /* this process is being killed on request */
	uint64_t running_since;
	uint64_t restart_at;
};

/* Opens the peer and the store. Logs a failure, and returns a negative errno. */
int supervisor_init(struct supervisor *supervisor, enum daemon_id id);

/* Kills the process, and lets go of the peer and the store. */
void supervisor_deinit(struct supervisor *supervisor);

void supervisor_ready(struct supervisor *supervisor);
void supervisor_kill(struct supervisor *supervisor);
void supervisor_reaped(struct supervisor *supervisor, int wait_status);

/* Whether the daemon serves, and is not about to be replaced. */
bool supervisor_is_quiet(const struct supervisor *supervisor);

/* Starts the daemon if it has no process and no back-off to sit out. Returns when to call again. */
uint64_t supervisor_tick(struct supervisor *supervisor);

#endif
