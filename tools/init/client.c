// SPDX-License-Identifier: MIT
#include "init/client.h"

#include <stdlib.h>

#include "init/protocol.h"

int init_connect(struct tessera_conn *conn, uint64_t *init)
{
	int error = tessera_lookup(conn, INIT_NAME, init);

	return error == -ESRCH || error == -EOWNERDEAD ? -ECONNREFUSED : error;
}

int init_hello(struct tessera_conn *conn, uint64_t init, struct init_welcome *welcome)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(conn, &init_interface);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(conn, NULL);
	int error = tessera_call(conn, init, INIT_HELLO, request, reply, TESSERA_FOREVER);

	welcome->table = tessera_take_token(reply).handle;
	welcome->n_restarts = tessera_read_u32(reply);
	welcome->manual_clock = tessera_read_bool(reply);
	return error ?: tessera_parcel_error(reply);
}

int init_ready(struct tessera_conn *conn, uint64_t init, uint64_t control)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(conn, &init_interface);

	tessera_give_token(request, control, TESSERA_RIGHT_CALL);
	return tessera_call(conn, init, INIT_READY, request, NULL, TESSERA_FOREVER);
}

pid_t init_start_process(struct tessera_conn *conn, uint64_t init,
			 const struct init_process *process, const char *program)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(conn, &init_interface);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(conn, NULL);
	pid_t pid;
	int error;

	init_write_process(request, process);
	tessera_write_string(request, program);
	error = tessera_call(conn, init, INIT_START_PROCESS, request, reply, TESSERA_FOREVER);
	pid = tessera_read_i32(reply);
	return error ?: tessera_parcel_error(reply) ?: pid;
}

int init_kill_process(struct tessera_conn *conn, uint64_t init, uint64_t id)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(conn, &init_interface);

	tessera_write_u64(request, id);
	return tessera_call(conn, init, INIT_KILL_PROCESS, request, NULL, TESSERA_FOREVER);
}

int init_list_processes(struct tessera_conn *conn, uint64_t init, struct init_process **processes,
			size_t *n_processes)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(conn, &init_interface);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(conn, NULL);
	int error = tessera_call(conn, init, INIT_LIST_PROCESSES, request, reply, TESSERA_FOREVER);
	size_t n = tessera_read_count(reply);
	struct init_process *list = calloc(n + 1, sizeof(*list));

	if (!list)
		return -ENOMEM;
	for (size_t i = 0; i < n; i++)
		init_read_process(reply, &list[i]);
	error = error ?: tessera_parcel_error(reply);
	if (error) {
		free(list);
		return error;
	}
	*processes = list;
	*n_processes = n;
	return 0;
}
