// SPDX-License-Identifier: MIT
#include <errno.h>

#include "android/wms_wire.h"

/* Only a request that itself brings WMS down meets so many crashes in a row. */
#define MAX_ATTEMPTS 64

int wms_connect(struct wms_client *wms, struct tessera_conn *conn)
{
	*wms = (struct wms_client){ .conn = conn };
	return tessera_lookup(conn, WMS_SERVICE_NAME, &wms->handle);
}

void wms_disconnect(struct wms_client *wms)
{
	if (wms->handle)
		tessera_release(wms->conn, wms->handle);
	wms->handle = 0;
}

int wms_call(struct tessera_conn *conn, uint64_t handle, uint32_t method,
	     struct tessera_parcel *request, struct tessera_parcel *reply)
{
	int error = -ECONNRESET;

	for (unsigned int i = 0; i < MAX_ATTEMPTS && error == -ECONNRESET; i++)
		error = tessera_call(conn, handle, method, request, reply, TESSERA_FOREVER);
	return error;
}
