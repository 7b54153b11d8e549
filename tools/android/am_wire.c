// SPDX-License-Identifier: MIT
#include "android/am_wire.h"

#include "util/serial.h"

static const char *const method_names[] = {
	[AM_START_ACTIVITY] = "startActivity",
	[AM_WAIT_LAUNCHED] = "waitActivityLaunched",
	[AM_ATTACH_APPLICATION] = "attachApplication",
	[AM_ACTIVITY_RESUMED] = "activityResumed",
	[AM_ACTIVITY_PAUSED] = "activityPaused",
	[AM_ACTIVITY_STOPPED] = "activityStopped",
	[AM_ACTIVITY_DESTROYED] = "activityDestroyed",
	[AM_ACTIVITY_IDLE] = "activityIdle",
	[AM_FINISH_ACTIVITY] = "finishActivity",
	[AM_INSTALL_PACKAGE] = "installPackage",
	[AM_UNINSTALL_PACKAGE] = "uninstallPackage",
	[AM_ADD_COMPONENT] = "addComponent",
	[AM_FORCE_STOP] = "forceStopPackage",
	[AM_START_PROCESS] = "startProcess",
	[AM_ADD_DISPLAY] = "addDisplay",
	[AM_REMOVE_DISPLAY] = "removeDisplay",
	[AM_ROTATE] = "rotateDisplay",
	[AM_BACK] = "pressBack",
	[AM_MOVE_TASK] = "moveTask",
	[AM_SET_TIMEOUT] = "setTimeout",
	[AM_GET_TOKEN] = "getActivityToken",
	[AM_DUMP_ACTIVITIES] = "dumpActivities",
	[AM_DUMP_PACKAGES] = "dumpPackages",
	[AM_DUMP_TASK] = "dumpTask",
};

const struct tessera_interface activity_manager_interface = TESSERA_INTERFACE("IActivityManager",
									      method_names);

struct tessera_parcel *am_request_new(const struct activity_manager *am)
{
	struct tessera_parcel *request = tessera_parcel_new(am->conn, &activity_manager_interface);

	tessera_write_u64(request, request_new_serial());
	return request;
}

int am_call(const struct activity_manager *am, enum am_method method,
	    struct tessera_parcel *request, struct tessera_parcel *reply)
{
	int error;

	do
		error = tessera_call(am->conn, am->handle, method, request, reply, TESSERA_FOREVER);
	while (error == -ECONNRESET);
	tessera_parcel_free(request);
	return error;
}

int am_ask(const struct activity_manager *am, enum am_method method, struct tessera_parcel *request,
	   struct tessera_parcel **reply)
{
	*reply = tessera_parcel_new(am->conn, NULL);
	if (*reply)
		return am_call(am, method, request, *reply);
	tessera_parcel_free(request);
	return -ENOMEM;
}
