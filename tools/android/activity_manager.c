// SPDX-License-Identifier: MIT
#include "android/activity_manager.h"

#include "android/am_wire.h"
#include "util/wire.h"

int am_connect(struct activity_manager *am, struct tessera_conn *conn)
{
	*am = (struct activity_manager){ .conn = conn };
	return tessera_lookup(conn, AM_SERVICE_NAME, &am->handle);
}

void am_disconnect(struct activity_manager *am)
{
	if (am->handle)
		tessera_release(am->conn, am->handle);
	am->handle = 0;
}

enum tessera_exception am_exception(int error)
{
	switch (error) {
	case 0:
		return TESSERA_NO_EXCEPTION;
	case -EPERM:
		return TESSERA_SECURITY_EXCEPTION;
	case -ESRCH:
		return TESSERA_ACTIVITY_NOT_FOUND_EXCEPTION;
	case -EALREADY:
		return TESSERA_ANDROID_RUNTIME_EXCEPTION;
	case -EINVAL:
	case -ENODEV:
	case -EEXIST:
	case -ENAMETOOLONG:
		return TESSERA_ILLEGAL_ARGUMENT_EXCEPTION;
	case -EDQUOT:
		return TESSERA_ILLEGAL_STATE_EXCEPTION;
	default:
		return TESSERA_RUNTIME_EXCEPTION;
	}
}

int am_start_activity(const struct activity_manager *am, const struct start_request *start,
		      struct start_result *result)
{
	struct tessera_parcel *request = am_request_new(am);
	AUTO_PARCEL struct tessera_parcel *reply = NULL;
	int error;

	intent_write(request, &start->intent);
	tessera_show_token(request, start->source, TESSERA_RIGHTS_SAME);
	tessera_write_i32(request, start->request);
	tessera_write_u32(request, start->display);
	error = am_ask(am, AM_START_ACTIVITY, request, &reply);
	if (error || !result)
		return error;
	result->outcome = tessera_read_u64(reply);
	result->launch_state = tessera_read_u64(reply);
	result->activity = tessera_read_u64(reply);
	result->top = tessera_read_u64(reply);
	return tessera_read_end(reply);
}

int am_wait_launched(const struct activity_manager *am, uint64_t top, struct launch_report *report)
{
	struct tessera_parcel *request = am_request_new(am);
	AUTO_PARCEL struct tessera_parcel *reply = NULL;
	int error;

	tessera_write_u64(request, top);
	error = am_ask(am, AM_WAIT_LAUNCHED, request, &reply);
	if (error)
		return error;
	report->end = wire_read_enum(reply, LAUNCH_END_GONE);
	wire_read_text(reply, report->component, sizeof(report->component));
	return tessera_read_end(reply);
}

int am_attach_application(const struct activity_manager *am, uint64_t thread,
			  struct app_binding *binding)
{
	struct tessera_parcel *request = am_request_new(am);
	AUTO_PARCEL struct tessera_parcel *reply = NULL;
	int error;

	tessera_give_token(request, thread, TESSERA_RIGHT_CALL);
	error = am_ask(am, AM_ATTACH_APPLICATION, request, &reply);
	if (error)
		return error;
	wire_read_text(reply, binding->package, sizeof(binding->package));
	wire_read_text(reply, binding->process, sizeof(binding->process));
	binding->target_sdk = tessera_read_u32(reply);
	return tessera_read_end(reply);
}

static struct tessera_parcel *request_on_token(const struct activity_manager *am, uint64_t token)
{
	struct tessera_parcel *request = am_request_new(am);

	tessera_show_token(request, token, TESSERA_RIGHTS_SAME);
	return request;
}

int am_activity_resumed(const struct activity_manager *am, uint64_t token)
{
	return am_call(am, AM_ACTIVITY_RESUMED, request_on_token(am, token), NULL);
}

int am_activity_paused(const struct activity_manager *am, uint64_t token)
{
	return am_call(am, AM_ACTIVITY_PAUSED, request_on_token(am, token), NULL);
}

int am_activity_stopped(const struct activity_manager *am, uint64_t token, const void *saved_state,
			size_t size)
{
	struct tessera_parcel *request = request_on_token(am, token);

	tessera_write_bytes(request, saved_state ?: "", size);
	return am_call(am, AM_ACTIVITY_STOPPED, request, NULL);
}

int am_activity_destroyed(const struct activity_manager *am, uint64_t token)
{
	return am_call(am, AM_ACTIVITY_DESTROYED, request_on_token(am, token), NULL);
}

int am_activity_idle(const struct activity_manager *am, uint64_t token)
{
	return am_call(am, AM_ACTIVITY_IDLE, request_on_token(am, token), NULL);
}

int am_finish_activity(const struct activity_manager *am, uint64_t token, int32_t code,
		       const char *data, bool whole_task)
{
	struct tessera_parcel *request = request_on_token(am, token);

	tessera_write_i32(request, code);
	tessera_write_string(request, data ?: "");
	tessera_write_bool(request, whole_task);
	return am_call(am, AM_FINISH_ACTIVITY, request, NULL);
}

int am_install_package(const struct activity_manager *am, const struct package_info *package,
		       uid_t *uid)
{
	struct tessera_parcel *request = am_request_new(am);
	AUTO_PARCEL struct tessera_parcel *reply = NULL;
	int error;

	package_info_write(request, package);
	error = am_ask(am, AM_INSTALL_PACKAGE, request, &reply);
	if (error || !uid)
		return error;
	*uid = tessera_read_u64(reply);
	return tessera_read_end(reply);
}

static struct tessera_parcel *request_on_package(const struct activity_manager *am,
						 const char *package)
{
	struct tessera_parcel *request = am_request_new(am);

	tessera_write_string(request, package);
	return request;
}

int am_uninstall_package(const struct activity_manager *am, const char *package)
{
	return am_call(am, AM_UNINSTALL_PACKAGE, request_on_package(am, package), NULL);
}

int am_add_component(const struct activity_manager *am, const char *package,
		     const struct component_info *component)
{
	struct tessera_parcel *request = request_on_package(am, package);

	component_info_write(request, component);
	return am_call(am, AM_ADD_COMPONENT, request, NULL);
}

int am_force_stop(const struct activity_manager *am, const char *package)
{
	return am_call(am, AM_FORCE_STOP, request_on_package(am, package), NULL);
}

int am_start_process(const struct activity_manager *am, const char *package, const char *process,
		     pid_t *pid)
{
	struct tessera_parcel *request = request_on_package(am, package);
	AUTO_PARCEL struct tessera_parcel *reply = NULL;
	int error;

	tessera_write_string(request, process);
	error = am_ask(am, AM_START_PROCESS, request, &reply);
	if (error || !pid)
		return error;
	*pid = tessera_read_i32(reply);
	return tessera_read_end(reply);
}

static struct tessera_parcel *request_on_display(const struct activity_manager *am,
						 uint32_t display)
{
	struct tessera_parcel *request = am_request_new(am);

	tessera_write_u32(request, display);
	return request;
}

int am_add_display(const struct activity_manager *am, uint32_t display, const char *owner)
{
	struct tessera_parcel *request = request_on_display(am, display);

	tessera_write_string(request, owner);
	return am_call(am, AM_ADD_DISPLAY, request, NULL);
}

int am_remove_display(const struct activity_manager *am, uint32_t display)
{
	return am_call(am, AM_REMOVE_DISPLAY, request_on_display(am, display), NULL);
}

int am_rotate(const struct activity_manager *am, uint32_t display)
{
	return am_call(am, AM_ROTATE, request_on_display(am, display), NULL);
}

int am_back(const struct activity_manager *am, uint32_t display)
{
	return am_call(am, AM_BACK, request_on_display(am, display), NULL);
}

int am_move_task(const struct activity_manager *am, uint64_t activity, uint32_t display)
{
	struct tessera_parcel *request = am_request_new(am);

	tessera_write_u64(request, activity);
	tessera_write_u32(request, display);
	return am_call(am, AM_MOVE_TASK, request, NULL);
}

int am_set_timeout(const struct activity_manager *am, enum am_timeout timeout, uint64_t nanoseconds)
{
	struct tessera_parcel *request = am_request_new(am);

	tessera_write_u32(request, timeout);
	tessera_write_u64(request, nanoseconds);
	return am_call(am, AM_SET_TIMEOUT, request, NULL);
}

int am_get_token(const struct activity_manager *am, uint64_t activity, struct tessera_ref *token)
{
	struct tessera_parcel *request = am_request_new(am);
	AUTO_PARCEL struct tessera_parcel *reply = NULL;
	int error;

	tessera_write_u64(request, activity);
	error = am_ask(am, AM_GET_TOKEN, request, &reply);
	if (error)
		return error;
	*token = tessera_take_token(reply);
	return tessera_parcel_error(reply);
}
