// SPDX-License-Identifier: MIT
#include <errno.h>

#include "android/wms_wire.h"
#include "util/serial.h"

int wms_session_init(struct wms_session *session, struct tessera_conn *conn)
{
	session->handle = 0;
	return wms_connect(&session->service, conn);
}

static void session_close(struct wms_session *session)
{
	if (session->handle)
		tessera_release(session->service.conn, session->handle);
	session->handle = 0;
}

void wms_session_deinit(struct wms_session *session)
{
	session_close(session);
	wms_disconnect(&session->service);
}

static int session_open(struct wms_session *session)
{
	struct tessera_conn *conn = session->service.conn;
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(conn, &wms_interface);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(conn, NULL);
	int error;

	session_close(session);
	error = wms_call(conn, session->service.handle, WMS_OPEN_SESSION, request, reply);
	if (error)
		return error;
	session->handle = tessera_take_token(reply).handle;
	return tessera_read_end(reply);
}

/* A restarted WMS ends the sessions that nobody holds, and ours may just have been on its way. */
static int session_call(struct wms_session *session, enum wms_session_method method,
			struct tessera_parcel *request, struct tessera_parcel *reply)
{
	struct tessera_conn *conn = session->service.conn;
	int error = -EOWNERDEAD;

	if (session->handle)
		error = wms_call(conn, session->handle, method, request, reply);
	while (error == -EOWNERDEAD) {
		error = session_open(session);
		if (error)
			break;
		error = wms_call(conn, session->handle, method, request, reply);
	}
	return error;
}

static struct tessera_parcel *serial_request_new(const struct wms_session *session)
{
	struct tessera_parcel *request;

	request = tessera_parcel_new(session->service.conn, &wms_session_interface);
	tessera_write_u64(request, request_new_serial());
	return request;
}

int wms_add_window(struct wms_session *session, const struct wms_window *window,
		   struct wms_verdict *verdict)
{
	AUTO_PARCEL struct tessera_parcel *request = serial_request_new(session);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(session->service.conn, NULL);
	int error;

	wms_window_write(request, window);
	error = session_call(session, WMS_ADD_TO_DISPLAY, request, reply);
	if (error)
		return error;
	wms_verdict_read(reply, verdict);
	return tessera_read_end(reply);
}

int wms_remove_window(struct wms_session *session, uint64_t client)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(session->service.conn,
									&wms_session_interface);

	tessera_show_token(request, client, TESSERA_RIGHTS_SAME);
	return session_call(session, WMS_REMOVE, request, NULL);
}

int wms_enqueue_toast(struct wms_session *session, uint32_t display,
		      enum tessera_toast_duration duration, uint64_t *token)
{
	AUTO_PARCEL struct tessera_parcel *request = serial_request_new(session);
	AUTO_PARCEL struct tessera_parcel *reply = tessera_parcel_new(session->service.conn, NULL);
	int error;

	tessera_write_u32(request, display);
	tessera_write_u32(request, duration);
	error = session_call(session, WMS_ENQUEUE_TOAST, request, reply);
	if (error)
		return error;
	*token = tessera_take_token(reply).handle;
	return tessera_read_end(reply);
}

int wms_report_refusal(struct wms_session *session, const struct explanation *explanation)
{
	AUTO_PARCEL struct tessera_parcel *request = serial_request_new(session);

	wms_explanation_write(request, explanation);
	return session_call(session, WMS_REPORT_REFUSAL, request, NULL);
}

int wms_add_window_token(struct wms_client *wms, uint64_t token, int32_t type, uint32_t display)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	tessera_write_u64(request, request_new_serial());
	tessera_show_token(request, token, TESSERA_RIGHTS_SAME);
	tessera_write_u32(request, display);
	tessera_write_i32(request, type);
	return wms_call(wms->conn, wms->handle, WMS_ADD_WINDOW_TOKEN, request, NULL);
}

int wms_remove_window_token(struct wms_client *wms, uint64_t token, uint32_t display)
{
	AUTO_PARCEL struct tessera_parcel *request = tessera_parcel_new(wms->conn, &wms_interface);

	tessera_write_u64(request, request_new_serial());
	tessera_show_token(request, token, TESSERA_RIGHTS_SAME);
	tessera_write_u32(request, display);
	return wms_call(wms->conn, wms->handle, WMS_REMOVE_WINDOW_TOKEN, request, NULL);
}
