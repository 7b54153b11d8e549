// SPDX-License-Identifier: MIT
#include "android/wms_wire.h"
#include "util/serial.h"

int wms_set_package(struct wms_client *wms, const struct wms_package *package)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	wms_package_write(request, package);
	return wms_call(wms->conn, wms->handle, WMS_SET_PACKAGE, request, NULL);
}

int wms_remove_package(struct wms_client *wms, const char *name)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	tessera_write_string(request, name);
	return wms_call(wms->conn, wms->handle, WMS_REMOVE_PACKAGE, request, NULL);
}

int wms_add_display(struct wms_client *wms, const struct wms_display *display)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	wms_display_write(request, display);
	return wms_call(wms->conn, wms->handle, WMS_ADD_DISPLAY, request, NULL);
}

int wms_remove_display(struct wms_client *wms, uint32_t display)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	tessera_write_u32(request, display);
	return wms_call(wms->conn, wms->handle, WMS_REMOVE_DISPLAY, request, NULL);
}

int wms_set_task(struct wms_client *wms, const struct wms_task *task)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	wms_task_write(request, task);
	return wms_call(wms->conn, wms->handle, WMS_SET_TASK, request, NULL);
}

int wms_remove_task(struct wms_client *wms, uint64_t task)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	tessera_write_u64(request, task);
	return wms_call(wms->conn, wms->handle, WMS_REMOVE_TASK, request, NULL);
}

int wms_add_app_token(struct wms_client *wms, const struct wms_app_token *token)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	tessera_write_u64(request, request_new_serial());
	wms_app_token_write(request, token);
	return wms_call(wms->conn, wms->handle, WMS_ADD_APP_TOKEN, request, NULL);
}

int wms_update_app_token(struct wms_client *wms, uint64_t token, const struct wms_app_state *state)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	tessera_write_u64(request, token);
	wms_app_state_write(request, state);
	return wms_call(wms->conn, wms->handle, WMS_UPDATE_APP_TOKEN, request, NULL);
}
