/* SPDX-License-Identifier: MIT */
/* What init tells others about the daemons and the app processes. Pids are as init sees them. */
#ifndef TESSERA_INIT_TYPES_H
#define TESSERA_INIT_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#define INIT_MAX_NAME	   255 /* bytes of a package's or process's name */
#define INIT_MAX_PROCESSES 4096

/* The exit status of a child that could not take its uid or run its program. */
#define INIT_EXIT_NOT_RUN   127
#define INIT_EXIT_TEXT_SIZE 48

/* What an app finds in its environment, beside PATH and LANG. */
#define INIT_ENV_PACKAGE  "TESSERA_PACKAGE"
#define INIT_ENV_PROCESS  "TESSERA_PROCESS"
#define INIT_ENV_START_ID "TESSERA_START_ID"

/* In the order in which they start. */
enum daemon_id {
	DAEMON_WMS,
	DAEMON_AMS,
};

#define N_DAEMONS (DAEMON_AMS + 1)

enum daemon_state {
	DAEMON_STARTING,
	DAEMON_RUNNING,
	DAEMON_BACKING_OFF, /* it keeps crashing, and init waits before the next try */
};

struct daemon_status {
	enum daemon_state state;
	pid_t pid; /* zero while there is no process */
	uint64_t peer; /* the same through all restarts */
	uint32_t n_restarts;
	uint32_t n_quick_crashes; /* in a row */
	int last_exit; /* the predecessor's wait status, if there were restarts */
	uint64_t delay; /* nanoseconds of the back-off */
};

struct system_status {
	pid_t pid;
	uid_t uid;
	uint64_t peer;
	uint64_t domain;
	uint64_t uptime; /* nanoseconds */
	bool manual_clock;
	uint32_t n_processes;
	struct daemon_status daemons[N_DAEMONS];
};

struct init_process {
	uint64_t id; /* AMS's number for this start of the process */
	pid_t pid;
	uid_t uid;
	char package[INIT_MAX_NAME + 1];
	char name[INIT_MAX_NAME + 1];
};

const char *daemon_name(enum daemon_id daemon);
const char *daemon_state_name(enum daemon_state state);

/* "exited with status 1" or "was killed by SIGSEGV". Returns @text. */
const char *init_describe_exit(char text[INIT_EXIT_TEXT_SIZE], int wait_status);

#endif
