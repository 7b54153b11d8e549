// SPDX-License-Identifier: MIT
#include "init/protocol.h"

static const char *const init_methods[] = {
	[INIT_STATUS] = "status",
	[INIT_LIST_PROCESSES] = "listProcesses",
	[INIT_HELLO] = "hello",
	[INIT_READY] = "ready",
	[INIT_START_PROCESS] = "startProcess",
	[INIT_KILL_PROCESS] = "killProcess",
	[INIT_GET_TABLE] = "getTable",
	[INIT_KILL_DAEMON] = "killDaemon",
	[INIT_KILL_PACKAGE] = "killPackage",
	[INIT_AWAIT_QUIET] = "awaitQuiet",
	[INIT_SHUT_DOWN] = "shutDown",
	[INIT_LIST_IDS] = "listIds",
	[INIT_GET_PROCESS] = "getProcess",
};

static const char *const control_methods[] = {
	[CONTROL_PROCESS_EXITED] = "processExited",
	[CONTROL_SET_CLOCK] = "setClock",
	[CONTROL_RUN_TIMER] = "runTimer",
	[CONTROL_SYNC] = "sync",
};

const struct tessera_interface init_interface = TESSERA_INTERFACE("tessera.IInit", init_methods);
const struct tessera_interface control_interface = TESSERA_INTERFACE("tessera.IDaemon",
								     control_methods);

const char *control_name(enum daemon_id daemon)
{
	return daemon == DAEMON_AMS ? "tessera.control.ams" : "tessera.control.wms";
}

void init_write_process(struct tessera_parcel *parcel, const struct init_process *process)
{
	tessera_write_u64(parcel, process->id);
	tessera_write_i32(parcel, process->pid);
	tessera_write_u32(parcel, process->uid);
	tessera_write_string(parcel, process->package);
	tessera_write_string(parcel, process->name);
}

void init_read_process(struct tessera_parcel *parcel, struct init_process *process)
{
	process->id = tessera_read_u64(parcel);
	process->pid = tessera_read_i32(parcel);
	process->uid = tessera_read_u32(parcel);
	wire_read_text(parcel, process->package, sizeof(process->package));
	wire_read_text(parcel, process->name, sizeof(process->name));
}

void init_write_status(struct tessera_parcel *parcel, const struct system_status *status)
{
	tessera_write_i32(parcel, status->pid);
	tessera_write_u32(parcel, status->uid);
	tessera_write_u64(parcel, status->peer);
	tessera_write_u64(parcel, status->domain);
	tessera_write_u64(parcel, status->uptime);
	tessera_write_bool(parcel, status->manual_clock);
	tessera_write_u32(parcel, status->n_processes);
	for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
		const struct daemon_status *daemon = &status->daemons[id];

		tessera_write_u32(parcel, daemon->state);
		tessera_write_i32(parcel, daemon->pid);
		tessera_write_u64(parcel, daemon->peer);
		tessera_write_u32(parcel, daemon->n_restarts);
		tessera_write_u32(parcel, daemon->n_quick_crashes);
		tessera_write_i32(parcel, daemon->last_exit);
		tessera_write_u64(parcel, daemon->delay);
	}
}

void init_read_status(struct tessera_parcel *parcel, struct system_status *status)
{
	status->pid = tessera_read_i32(parcel);
	status->uid = tessera_read_u32(parcel);
	status->peer = tessera_read_u64(parcel);
	status->domain = tessera_read_u64(parcel);
	status->uptime = tessera_read_u64(parcel);
	status->manual_clock = tessera_read_bool(parcel);
	status->n_processes = tessera_read_u32(parcel);
	for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
		struct daemon_status *daemon = &status->daemons[id];

		daemon->state = tessera_read_u32(parcel);
		daemon->pid = tessera_read_i32(parcel);
		daemon->peer = tessera_read_u64(parcel);
		daemon->n_restarts = tessera_read_u32(parcel);
		daemon->n_quick_crashes = tessera_read_u32(parcel);
		daemon->last_exit = tessera_read_i32(parcel);
		daemon->delay = tessera_read_u64(parcel);
	}
}
