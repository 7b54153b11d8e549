// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>

#include "android/wms_wire.h"

static void read_display(struct tessera_parcel *parcel, struct wms_display_info *info)
{
	struct wms_display display;

	wms_display_read(parcel, &display);
	info->id = display.id;
	info->is_private = display.is_private;
	info->owner = display.owner;

	info->tokens = wire_read_list(parcel, sizeof(*info->tokens), &info->n_tokens);
	for (size_t i = 0; i < info->n_tokens; i++)
		wms_token_info_read(parcel, &info->tokens[i]);
	info->windows = wire_read_list(parcel, sizeof(*info->windows), &info->n_windows);
	for (size_t i = 0; i < info->n_windows; i++)
		wms_window_info_read(parcel, &info->windows[i]);
}

static int query(struct wms_client *wms, enum wms_method method, struct tessera_parcel *reply)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	return reply ? wms_call(wms->conn, wms->handle, method, request, reply) : -ENOMEM;
}

int wms_get_snapshot(struct wms_client *wms, struct wms_snapshot *snapshot)
{
	struct tessera_parcel *reply = tessera_parcel_new(wms->conn, NULL);
	int error = query(wms, WMS_GET_SNAPSHOT, reply);

	*snapshot = (struct wms_snapshot){ .strings = reply };
	if (!error) {
		snapshot->n_sessions = tessera_read_u32(reply);
		snapshot->n_tasks = tessera_read_u32(reply);
		snapshot->displays = wire_read_list(reply, sizeof(*snapshot->displays),
						    &snapshot->n_displays);
		for (size_t i = 0; i < snapshot->n_displays; i++)
			read_display(reply, &snapshot->displays[i]);
		error = tessera_read_end(reply);
	}
	if (error)
		wms_snapshot_deinit(snapshot);
	return error;
}

void wms_snapshot_deinit(struct wms_snapshot *snapshot)
{
	for (size_t i = 0; i < snapshot->n_displays; i++) {
		free(snapshot->displays[i].tokens);
		free(snapshot->displays[i].windows);
	}
	free(snapshot->displays);
	tessera_parcel_free(snapshot->strings);
	*snapshot = (struct wms_snapshot){ 0 };
}

int wms_get_refusals(struct wms_client *wms, struct wms_refusals *refusals)
{
	struct tessera_parcel *reply = tessera_parcel_new(wms->conn, NULL);
	int error = query(wms, WMS_GET_REFUSALS, reply);

	*refusals = (struct wms_refusals){ .strings = reply };
	if (!error) {
		refusals->refusals = wire_read_list(reply, sizeof(*refusals->refusals),
						    &refusals->n_refusals);
		for (size_t i = 0; i < refusals->n_refusals; i++)
			wms_refusal_read(reply, &refusals->refusals[i]);
		error = tessera_read_end(reply);
	}
	if (error)
		wms_refusals_deinit(refusals);
	return error;
}

void wms_refusals_deinit(struct wms_refusals *refusals)
{
	free(refusals->refusals);
	tessera_parcel_free(refusals->strings);
	*refusals = (struct wms_refusals){ 0 };
}

const char *wms_token_kind_name(enum wms_token_kind kind)
{
	static const char *const names[] = {
		[WMS_TOKEN_ACTIVITY] = "activity",
		[WMS_TOKEN_REGISTERED] = "registered",
		[WMS_TOKEN_IMPLICIT] = "implicit",
	};

	return names[kind];
}
