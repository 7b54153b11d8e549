/* SPDX-License-Identifier: MIT */
/*
 * Processes for a test to talk to. Each process has one connection and one pair of parcels, which
 * its main thread uses. Every function succeeds or dies, unless it returns an error.
 */
#ifndef SELFTESTS_LIB_WORLD_H
#define SELFTESTS_LIB_WORLD_H

#include <tessera/tessera.h>

#include "driver/support/must.h"
#include "driver/support/process.h"

#define SAME	      TESSERA_RIGHTS_SAME
#define RESERVED_NAME "reserved" /* for BOB, like the names that begin with "reserved." */

typedef int (*handler_fn)(struct tessera_message *message);

struct server {
	handler_fn handler;
	unsigned int max_threads;
	void (*prepare)(void); /* runs in its process, before it serves */
	bool refuses_fds;

	pid_t pid;
	uint64_t handle; /* the test's */
	char name[32];
};

extern const struct tessera_interface test_interface; /* takes any method */
extern struct tessera_conn *conn;
extern struct tessera_parcel *request, *reply;

/* Starts the registry, and connects. */
void start_world(void);
/* Gives a forked child a connection and parcels of its own. */
void connect_process(void);

void start_server(struct server *server);
/* The test's handle to a new server with one thread. */
uint64_t serve_in_child(handler_fn handler);
uint64_t look_up(const char *name);

/* A token of this process. @handler may be NULL. */
struct tessera_ref make_token(handler_fn handler);

/* Send the request and clear it. */
int call(uint64_t handle, uint32_t method);
int call_until(uint64_t handle, uint32_t method, uint64_t deadline);
int post(uint64_t handle, uint32_t method);

/* A handler that replies with the bytes which it was sent. */
int echo(struct tessera_message *message);
/* Sends @size bytes to such a handler, and checks what comes back. */
void check_echo(uint64_t handle, size_t size);

struct tessera_peer_args own_peer(void);
struct tessera_peer_args peer_of(pid_t process);
uint32_t state_of(uint64_t handle);

/* A callback that keeps the latest notice, and counts them. */
void keep_notice(const struct tessera_notice *notice);
extern struct tessera_notice notice;
extern unsigned int n_notices;
/* Serves until there has been one more. */
void await_notice(void);

#endif
