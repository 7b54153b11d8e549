/* SPDX-License-Identifier: MIT */
/* A command's connection to the system that is up. */
#ifndef TESSERA_CLI_SESSION_H
#define TESSERA_CLI_SESSION_H

#include "android/activity_manager.h"
#include "android/wms.h"
#include "cli/command.h"
#include "cli/diagnose.h"
#include "init/system.h"

struct session {
	const struct invocation *invocation;
	struct system *system;
	struct tessera_conn *conn;
	struct activity_manager am;
	struct wms_client wms;
};

/* Connects and returns the exit status of @work, or says why it cannot and returns that status. */
int session_run(const struct invocation *invocation, int (*work)(struct session *session));

/* Waits until the processes that AMS has had killed are gone. Returns 0 or a negative errno. */
int session_await_kills(struct session *session);

#endif
