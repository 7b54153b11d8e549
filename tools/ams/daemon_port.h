/* SPDX-License-Identifier: MIT */
/* The port of the real daemon. */
#ifndef TESSERA_AMS_DAEMON_PORT_H
#define TESSERA_AMS_DAEMON_PORT_H

#include "android/wms.h"
#include "daemon/daemon.h"

struct port {
	struct daemon *daemon;
	struct wms_client wms;
	struct tessera_parcel *transaction;
	char *scripted_app; /* its path, once it has been needed */
};

void port_init(struct port *port, struct daemon *daemon);

#endif
