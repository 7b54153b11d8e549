/* SPDX-License-Identifier: MIT */
/* What passes between init and the processes around it. Each method lists: request -> reply. */
#ifndef TESSERA_INIT_PROTOCOL_H
#define TESSERA_INIT_PROTOCOL_H

#include <tessera/tessera.h>

#include "init/types.h"
#include "util/wire.h"

#define INIT_NAME "tessera.init"

/* Inherited by init: where it writes one int, 0 or a negative errno, and its starter's pidfd. */
#define INIT_VERDICT_FD 3
#define INIT_STARTER_FD 4

/* Inherited by a daemon. */
#define DAEMON_PEER_FD	3
#define DAEMON_STORE_FD 4

enum init_method {
	/* From anyone. */
	INIT_STATUS = 1, /* -> status */
	INIT_LIST_PROCESSES, /* -> count, process... */
	/* From a daemon. */
	INIT_HELLO, /* -> table, restarts, manual clock */
	INIT_READY, /* control token -> */
	/* From AMS. */
	INIT_START_PROCESS, /* process, program -> pid */
	INIT_KILL_PROCESS, /* id -> */
	/* From an administrator. */
	INIT_GET_TABLE, /* -> table */
	INIT_KILL_DAEMON, /* daemon -> */
	INIT_KILL_PACKAGE, /* package -> */
	INIT_AWAIT_QUIET, /* -> */
	INIT_SHUT_DOWN, /* -> */
	INIT_LIST_IDS, /* -> the bytes of an array of ids */
	INIT_GET_PROCESS, /* id -> process */
};

enum control_method {
	CONTROL_PROCESS_EXITED = 1, /* one-way: (id, wait status)..., which are one event */
	CONTROL_SET_CLOCK, /* time, ignored if past -> time, next expiry */
	CONTROL_RUN_TIMER, /* serial -> */
	CONTROL_SYNC, /* a number, ignored -> */
};

extern const struct tessera_interface init_interface;
extern const struct tessera_interface control_interface;

/* The name of the daemon's control token in the registry. */
const char *control_name(enum daemon_id daemon);

void init_write_process(struct tessera_parcel *parcel, const struct init_process *process);
void init_read_process(struct tessera_parcel *parcel, struct init_process *process);
void init_write_status(struct tessera_parcel *parcel, const struct system_status *status);
void init_read_status(struct tessera_parcel *parcel, struct system_status *status);

#endif
