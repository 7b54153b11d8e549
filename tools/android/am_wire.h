/* SPDX-License-Identifier: MIT */
/*
 * What the activity manager and its client stubs agree on. Each request starts with its serial,
 * and goes on with the arguments of the stub of the same name.
 */
#ifndef ANDROID_AM_WIRE_H
#define ANDROID_AM_WIRE_H

#include "android/activity_manager.h"
#include "util/wire.h"

enum am_method {
	AM_START_ACTIVITY = 1,
	AM_WAIT_LAUNCHED,
	AM_ATTACH_APPLICATION,
	AM_ACTIVITY_RESUMED,
	AM_ACTIVITY_PAUSED,
	AM_ACTIVITY_STOPPED,
	AM_ACTIVITY_DESTROYED,
	AM_ACTIVITY_IDLE,
	AM_FINISH_ACTIVITY,
	AM_INSTALL_PACKAGE,
	AM_UNINSTALL_PACKAGE,
	AM_ADD_COMPONENT,
	AM_FORCE_STOP,
	AM_START_PROCESS,
	AM_ADD_DISPLAY,
	AM_REMOVE_DISPLAY,
	AM_ROTATE,
	AM_BACK,
	AM_MOVE_TASK,
	AM_SET_TIMEOUT,
	AM_GET_TOKEN,
	AM_DUMP_ACTIVITIES,
	AM_DUMP_PACKAGES,
	AM_DUMP_TASK,
};

#define AM_N_METHODS (AM_DUMP_TASK + 1)

extern const struct tessera_interface activity_manager_interface;

/* A request with a new serial. */
struct tessera_parcel *am_request_new(const struct activity_manager *am);

/* Calls until a daemon lives to answer, and frees @request. @reply may be NULL. */
int am_call(const struct activity_manager *am, enum am_method method,
	    struct tessera_parcel *request, struct tessera_parcel *reply);

/* The same with a new parcel for the reply, which the caller frees. */
int am_ask(const struct activity_manager *am, enum am_method method, struct tessera_parcel *request,
	   struct tessera_parcel **reply);

#endif /* ANDROID_AM_WIRE_H */
