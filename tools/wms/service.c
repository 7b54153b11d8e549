// SPDX-License-Identifier: MIT
/* The handlers of the token that WMS publishes: they read a request, check its sender and answer. */
#include <errno.h>
#include <inttypes.h>

#include "android/wms_wire.h"
#include "wms/explain.h"
#include "wms/inspect.h"
#include "wms/refusals.h"
#include "wms/session.h"
#include "wms/task.h"
#include "wms/token.h"
#include "wms/user.h"

static int open_session(struct wms *wms, struct tessera_message *message)
{
	const struct caller caller = { .uid = message->uid, .pid = message->pid };
	int error = tessera_read_end(message->request);
	struct session *session;

	if (error)
		return error;
	if (message->one_way)
		return -EINVAL;
	error = session_open(wms, &caller, &session);
	if (error == -EDQUOT)
		return tessera_refuse(message, error, "uid %u already has %d sessions, the limit",
				      caller.uid, WMS_MAX_USER_SESSIONS);
	if (error)
		return error;

	/* No notice ends a session that its caller never came to hold. */
	tessera_give_token(message->reply, session->token.handle, TESSERA_RIGHT_CALL);
	if (tessera_reply(message, 0))
		session_close(session);
	return 0;
}

static int manage_window_token(struct wms *wms, struct tessera_message *message)
{
	struct tessera_parcel *request = message->request;
	const struct caller caller = { message->uid, message->pid, tessera_read_u64(request) };
	const struct tessera_ref token = tessera_read_token(request);
	uint32_t display = tessera_read_u32(request);
	bool adding = message->method == WMS_ADD_WINDOW_TOKEN;
	int32_t type = adding ? tessera_read_i32(request) : 0;
	int error = tessera_read_end(request);

	if (error)
		return error;
	if (!uid_has_permission(wms, caller.uid, PERMISSION_MANAGE_APP_TOKENS)) {
		explain_token_call(wms, &caller, &token, type, display);
		return tessera_refuse(message, -EPERM, "Requires MANAGE_APP_TOKENS permission");
	}
	if (!adding) {
		window_token_remove(wms, &caller, &token, display);
		return 0;
	}

	error = window_token_add(wms, &caller, &token, type, display);
	if (error == -EINVAL)
		return tessera_refuse(message, error,
				      "Can't map token to display=Display %u binder is null",
				      display);
	if (error == -EDQUOT)
		return tessera_refuse(message, error, "uid %u already has %d tokens, the limit",
				      caller.uid, WMS_MAX_USER_TOKENS);
	return error;
}

static int get_snapshot(struct wms *wms, struct tessera_message *message)
{
	int error = tessera_read_end(message->request);

	if (!error)
		inspect_write_snapshot(wms, message->uid, message->reply);
	return error;
}

static int get_refusals(struct wms *wms, struct tessera_message *message)
{
	int error = tessera_read_end(message->request);

	if (!error)
		refusals_write(wms, message->uid, message->reply);
	return error;
}

static int set_package(struct wms *wms, struct tessera_message *message)
{
	struct wms_package package;
	int error;

	wms_package_read(message->request, &package);
	error = tessera_read_end(message->request);
	if (!error)
		package_set(wms, &package);
	return error;
}

static int remove_package(struct wms *wms, struct tessera_message *message)
{
	const char *name = wms_name_read(message->request);
	int error = tessera_read_end(message->request);

	if (!error)
		package_remove(wms, name);
	return error;
}

static int add_display(struct wms *wms, struct tessera_message *message)
{
	struct wms_display display = { 0 };
	int error;

	wms_display_read(message->request, &display);
	error = tessera_read_end(message->request) ?: display_add(wms, &display);
	if (error == -EEXIST)
		return tessera_refuse(message, error, "display %u exists with other settings",
				      display.id);
	if (error == -EDQUOT)
		return tessera_refuse(message, error, "there are already %d displays, the limit",
				      WMS_MAX_DISPLAYS);
	return error;
}

static int remove_display(struct wms *wms, struct tessera_message *message)
{
	uint32_t id = tessera_read_u32(message->request);
	int error = tessera_read_end(message->request);

	if (error)
		return error;
	if (id == WMS_DEFAULT_DISPLAY)
		return tessera_refuse(message, -EINVAL, "the default display cannot be removed");
	display_remove(wms, id);
	return 0;
}

static int set_task(struct wms *wms, struct tessera_message *message)
{
	struct wms_task task;
	int error;

	wms_task_read(message->request, &task);
	error = tessera_read_end(message->request);
	if (!error)
		task_set(wms, &task);
	return error;
}

static int remove_task(struct wms *wms, struct tessera_message *message)
{
	uint64_t id = tessera_read_u64(message->request);
	int error = tessera_read_end(message->request);

	if (!error)
		task_remove(wms, id);
	return error;
}

static int add_app_token(struct wms *wms, struct tessera_message *message)
{
	struct tessera_parcel *request = message->request;
	const struct caller caller = { message->uid, message->pid, tessera_read_u64(request) };
	struct wms_app_token token = { 0 };
	uint64_t id;
	int error;

	wms_app_token_read(request, &token, &id);
	error = tessera_read_end(request) ?: app_token_add(wms, &caller, &token, id);
	if (error == -EEXIST)
		return tessera_refuse(message, error,
				      "Attempted to add existing app token: %" PRIu64, id);
	if (error == -ESRCH)
		return tessera_refuse(message, error, "there is no task %" PRIu64,
				      token.state.task);
	return error;
}

static int update_app_token(struct wms *wms, struct tessera_message *message)
{
	uint64_t id = tessera_read_u64(message->request);
	struct wms_app_state state = { 0 };
	int error;

	wms_app_state_read(message->request, &state);
	error = tessera_read_end(message->request);
	if (!error)
		app_token_update(wms, id, &state);
	return error;
}

static const struct method {
	int (*handler)(struct wms *wms, struct tessera_message *message);
	bool for_anyone;
} methods[] = {
	[WMS_OPEN_SESSION] = { open_session, true },
	[WMS_ADD_WINDOW_TOKEN] = { manage_window_token, true },
	[WMS_REMOVE_WINDOW_TOKEN] = { manage_window_token, true },
	[WMS_GET_SNAPSHOT] = { get_snapshot, true },
	[WMS_GET_REFUSALS] = { get_refusals, true },
	[WMS_SET_PACKAGE] = { set_package },
	[WMS_REMOVE_PACKAGE] = { remove_package },
	[WMS_ADD_DISPLAY] = { add_display },
	[WMS_REMOVE_DISPLAY] = { remove_display },
	[WMS_SET_TASK] = { set_task },
	[WMS_REMOVE_TASK] = { remove_task },
	[WMS_ADD_APP_TOKEN] = { add_app_token },
	[WMS_UPDATE_APP_TOKEN] = { update_app_token },
};

static int handle(struct tessera_message *message)
{
	uint32_t code = message->method;

	if (code >= sizeof(methods) / sizeof(*methods) || !methods[code].handler)
		return -EBADRQC;
	if (!methods[code].for_anyone && !daemon_is_admin(message->uid))
		return tessera_refuse(message, -EPERM, "%s is for the activity manager",
				      wms_interface.methods[code]);
	return methods[code].handler(message->context, message);
}

const struct tessera_service wms_service = { .interface = &wms_interface, .handler = handle };
