// SPDX-License-Identifier: MIT
#include "ams/port.h"

#include "ams/daemon_port.h"
#include "init/client.h"
#include "util/paths.h"

#define SCRIPTED_APP "tessera-scripted"

void port_init(struct port *port, struct daemon *daemon)
{
	int error;

	*port = (struct port){ .daemon = daemon };
	port->transaction = tessera_parcel_new(daemon->conn, &application_thread_interface);
	error = port->transaction ? wms_connect(&port->wms, daemon->conn) : -ENOMEM;
	if (error)
		log_fatal("cannot reach the window manager: %s", tessera_strerror(error));
}

int port_create_token(struct port *port, const char *name, struct tessera_ref *token)
{
	return tessera_token_create(port->daemon->conn,
				    &(struct tessera_token_spec){ .name = name }, token);
}

void port_end_token(struct port *port, uint64_t handle, enum ending reason)
{
	/* A predecessor may have done the first step, or both. */
	tessera_token_drop(port->daemon->conn, handle, reason);
	port_release(port, handle);
}

void port_release(struct port *port, uint64_t handle)
{
	tessera_release(port->daemon->conn, handle);
}

bool port_token_is_from(struct port *port, uint64_t handle, pid_t pid)
{
	struct tessera_describe_args token = {};

	return !tessera_describe(port->daemon->conn, handle, &token) && token.n_events &&
	       token.events[0].kind == TESSERA_EVENT_MADE && token.events[0].pid == pid;
}

int port_send(struct port *port, uint64_t thread, const struct transaction *transaction)
{
	tessera_parcel_clear(port->transaction);
	transaction_write(port->transaction, transaction);
	return tessera_try_post(port->daemon->conn, thread, transaction->kind, port->transaction);
}

pid_t port_start_process(struct port *port, const struct init_process *process, const char *program)
{
	if (!program && !port->scripted_app)
		port->scripted_app = path_of_helper(SCRIPTED_APP);
	if (!program && !port->scripted_app) {
		log_warning("the program %s is not installed", SCRIPTED_APP);
		return -ENOEXEC;
	}
	return init_start_process(port->daemon->conn, port->daemon->init, process,
				  program ?: port->scripted_app);
}

/* Nobody could act on a failure here: the event is committed, and its caller is owed an answer. */
static void check(const char *step, int error)
{
	if (error)
		log_warning("%s failed: %s", step, tessera_strerror(error));
}

void port_kill_process(struct port *port, uint64_t id)
{
	check("killProcess", init_kill_process(port->daemon->conn, port->daemon->init, id));
}

void port_set_package(struct port *port, const struct wms_package *package)
{
	check("setPackage", wms_set_package(&port->wms, package));
}

void port_remove_package(struct port *port, const char *name)
{
	check("removePackage", wms_remove_package(&port->wms, name));
}

void port_add_display(struct port *port, const struct wms_display *display)
{
	check("addDisplay", wms_add_display(&port->wms, display));
}

void port_remove_display(struct port *port, uint32_t display)
{
	check("removeDisplay", wms_remove_display(&port->wms, display));
}

void port_set_task(struct port *port, const struct wms_task *task)
{
	check("setTask", wms_set_task(&port->wms, task));
}

void port_remove_task(struct port *port, uint64_t task)
{
	check("removeTask", wms_remove_task(&port->wms, task));
}

void port_add_app_token(struct port *port, const struct wms_app_token *token)
{
	int error = wms_add_app_token(&port->wms, token);

	check("addAppToken", error == -EEXIST ? 0 : error);
}

void port_update_app_token(struct port *port, uint64_t token, const struct wms_app_state *state)
{
	check("updateAppToken", wms_update_app_token(&port->wms, token, state));
}
