/* SPDX-License-Identifier: MIT */
/* The interface on which init tells a daemon of exits, and an administrator moves its clock. */
#ifndef TESSERA_DAEMON_CONTROL_H
#define TESSERA_DAEMON_CONTROL_H

#include "daemon/daemon.h"

/* Its context is the struct daemon. */
extern const struct tessera_service control_service;

/* Runs the first timer if it has expired, and says so. */
bool control_run_timer(struct daemon *daemon);

#endif
