/* SPDX-License-Identifier: MIT */
/*
 * All that the activity manager's logic does outside its own memory: to tokens, the window manager,
 * init and the apps. The daemon links port.c, and the fuzzer a stand-in. Each step that changes
 * something can be repeated after a crash.
 */
#ifndef TESSERA_AMS_PORT_H
#define TESSERA_AMS_PORT_H

#include "android/ending.h"
#include "android/transaction.h"
#include "android/wms_control.h"
#include "init/types.h"

struct port;

int port_create_token(struct port *port, const char *name, struct tessera_ref *token);
void port_end_token(struct port *port, uint64_t handle, enum ending reason);
void port_release(struct port *port, uint64_t handle);

/* Whether the process @pid made the token. */
bool port_token_is_from(struct port *port, uint64_t handle, pid_t pid);

/* Never waits: -EAGAIN if the app's queue is full. */
int port_send(struct port *port, uint64_t thread, const struct transaction *transaction);

/* Returns the pid or a negative errno. A NULL @program is the scripted app. */
pid_t port_start_process(struct port *port, const struct init_process *process,
			 const char *program);
void port_kill_process(struct port *port, uint64_t id);

void port_set_package(struct port *port, const struct wms_package *package);
void port_remove_package(struct port *port, const char *name);
void port_add_display(struct port *port, const struct wms_display *display);
void port_remove_display(struct port *port, uint32_t display);
void port_set_task(struct port *port, const struct wms_task *task);
void port_remove_task(struct port *port, uint64_t task);
void port_add_app_token(struct port *port, const struct wms_app_token *token);
void port_update_app_token(struct port *port, uint64_t token, const struct wms_app_state *state);

#endif
