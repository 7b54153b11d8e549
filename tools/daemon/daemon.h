/* SPDX-License-Identifier: MIT */
/*
 * The life of AMS and WMS. Each is one thread on a peer that init holds, and can be killed at any
 * instruction. Its main() is the same the first time and after a crash:
 *
 *	daemon_start(&daemon, DAEMON_WMS, &ops, &wms);
 *	rebuild from daemon.store, the records and the table; bind and watch again
 *	daemon_sweep(&daemon, in_use);
 *	daemon_publish(&daemon, "window", &service, &wms);
 *	daemon_run(&daemon);
 *
 * A message or notice that the predecessor had received, and not finished with, is not delivered
 * again. Failures here are fatal, and init tries again.
 */
#ifndef TESSERA_DAEMON_DAEMON_H
#define TESSERA_DAEMON_DAEMON_H

#include <tessera/tessera.h>

#include "daemon/requests.h"
#include "daemon/timers.h"
#include "init/types.h"
#include "util/log.h"
#include "util/privilege.h"

/* All are optional. Each gets the context that was passed to daemon_start(). */
struct daemon_ops {
	void (*timer_expired)(void *context, uint16_t kind, uint64_t id);
	/* For AMS: the process of init_start_process() with this id is gone. */
	void (*process_exited)(void *context, uint64_t id, int wait_status);
	/* Just before each commit: the place to put what has changed into the store. */
	void (*before_commit)(void *context);
	/* Just after: the place to send what the commit promised. What it stores is committed too. */
	void (*after_commit)(void *context);
};

struct daemon {
	struct tessera_conn *conn;
	struct store *store;
	struct timers *timers;
	uint64_t init; /* a handle, for init/client.h */
	uint64_t table; /* a handle; only WMS's can edit */
	uint32_t n_restarts;

	/* private */
	enum daemon_id id;
	enum timers_clock clock;
	const struct daemon_ops *ops;
	void *context;
	bool committed; /* since the loop last woke */
	struct inheritance *inheritance;
};

/* Takes over the peer and the store, and gives up every capability but CAP_NET_ADMIN. */
void daemon_start(struct daemon *daemon, enum daemon_id id, const struct daemon_ops *ops,
		  void *context);

/*
 * Lets go of each handle, and ends each record, that predecessors left and that @in_use does not
 * claim: what was made or received for a commit that never came. Handles from daemon_publish(), to
 * init and the table, and all that this process made are not asked about.
 */
void daemon_sweep(struct daemon *daemon,
		  bool (*in_use)(void *context, const struct tessera_describe_args *handle));

/* Serves a token that is the same through all restarts, under @name. Returns its root handle. */
uint64_t daemon_publish(struct daemon *daemon, const char *name,
			const struct tessera_service *service, void *context);

/*
 * Commits, between the two hooks. The loop does so after each notice and timer, and between each
 * handler and its reply.
 */
void daemon_commit(struct daemon *daemon);

/* Commits, tells init that the daemon serves, and does so. */
_Noreturn void daemon_run(struct daemon *daemon);

#endif
