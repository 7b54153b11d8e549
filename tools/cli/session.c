// SPDX-License-Identifier: MIT
#include "cli/session.h"

#define KILL_PATIENCE_MS 60000

static int connect_daemons(struct session *session)
{
	struct system_status status;
	int error = system_attach(&session->system) ?: system_status(session->system, &status);

	if (error)
		return error;
	for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
		if (status.daemons[id].state == DAEMON_BACKING_OFF)
			cli_warn("%s keeps crashing, so this may wait for it; see: tessera status",
				 daemon_name(id));
	}
	session->conn = system_conn(session->system);
	error = am_connect(&session->am, session->conn) ?:
							  wms_connect(&session->wms, session->conn);
	return error == -ESRCH ? -ECONNREFUSED : error;
}

int session_run(const struct invocation *invocation, int (*work)(struct session *session))
{
	struct session session = { .invocation = invocation };
	int status = cli_need_device(), error;

	if (status)
		return status;
	error = connect_daemons(&session);
	status = error ? cli_call_failed("reach the daemons", error) : work(&session);
	system_detach(session.system);
	return status;
}

int session_await_kills(struct session *session)
{
	return system_await_quiet(session->system, tessera_deadline_in(KILL_PATIENCE_MS));
}
