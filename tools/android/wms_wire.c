// SPDX-License-Identifier: MIT
#include "android/wms_wire.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static const char *const methods[] = {
	[WMS_OPEN_SESSION] = "openSession",
	[WMS_ADD_WINDOW_TOKEN] = "addWindowToken",
	[WMS_REMOVE_WINDOW_TOKEN] = "removeWindowToken",
	[WMS_GET_SNAPSHOT] = "getSnapshot",
	[WMS_GET_REFUSALS] = "getRefusals",
	[WMS_SET_PACKAGE] = "setPackage",
	[WMS_REMOVE_PACKAGE] = "removePackage",
	[WMS_ADD_DISPLAY] = "addDisplay",
	[WMS_REMOVE_DISPLAY] = "removeDisplay",
	[WMS_SET_TASK] = "setTask",
	[WMS_REMOVE_TASK] = "removeTask",
	[WMS_ADD_APP_TOKEN] = "addAppToken",
	[WMS_UPDATE_APP_TOKEN] = "updateAppToken",
};

static const char *const session_methods[] = {
	[WMS_ADD_TO_DISPLAY] = "addToDisplay",
	[WMS_REMOVE] = "remove",
	[WMS_ENQUEUE_TOAST] = "enqueueToast",
	[WMS_REPORT_REFUSAL] = "reportRefusal",
};

const struct tessera_interface wms_interface = TESSERA_INTERFACE("IWindowManager", methods);
const struct tessera_interface wms_session_interface = TESSERA_INTERFACE("IWindowSession",
									 session_methods);

static void read_text(struct tessera_parcel *parcel, char *text, size_t size)
{
	snprintf(text, size, "%s", tessera_read_string(parcel));
}

const char *wms_name_read(struct tessera_parcel *parcel)
{
	const char *name = tessera_read_string(parcel);

	if (strnlen(name, WMS_MAX_NAME + 1) <= WMS_MAX_NAME)
		return name;
	tessera_parcel_fail(parcel, -ENAMETOOLONG);
	return "";
}

void wms_window_write(struct tessera_parcel *parcel, const struct wms_window *window)
{
	tessera_show_token(parcel, window->client, TESSERA_RIGHTS_SAME);
	tessera_show_token(parcel, window->layout_token, TESSERA_RIGHTS_SAME);
	tessera_write_string(parcel, window->package);
	tessera_write_i32(parcel, window->type);
	tessera_write_u32(parcel, window->flags);
	tessera_write_u32(parcel, window->private_flags);
	tessera_write_u32(parcel, window->display);
}

void wms_window_read(struct tessera_parcel *parcel, struct wms_window *window,
		     struct tessera_ref *client, struct tessera_ref *layout_token)
{
	*client = tessera_read_token(parcel);
	*layout_token = tessera_read_token(parcel);
	window->client = client->handle;
	window->layout_token = layout_token->handle;
	window->package = wms_name_read(parcel);
	window->type = tessera_read_i32(parcel);
	window->flags = tessera_read_u32(parcel);
	window->private_flags = tessera_read_u32(parcel);
	window->display = tessera_read_u32(parcel);
}

void wms_verdict_write(struct tessera_parcel *parcel, const struct wms_verdict *verdict)
{
	tessera_write_i32(parcel, verdict->result);
	tessera_write_u32(parcel, verdict->display);
	tessera_write_u64(parcel, verdict->layout_token);
	tessera_write_u32(parcel, verdict->exception.kind);
	tessera_write_string(parcel, verdict->exception.message);
	tessera_write_string(parcel, verdict->explanation);
}

void wms_verdict_read(struct tessera_parcel *parcel, struct wms_verdict *verdict)
{
	verdict->result = tessera_read_i32(parcel);
	verdict->display = tessera_read_u32(parcel);
	verdict->layout_token = tessera_read_u64(parcel);
	verdict->exception.kind = wire_read_enum(parcel, TESSERA_ACTIVITY_NOT_FOUND_EXCEPTION);
	read_text(parcel, verdict->exception.message, sizeof(verdict->exception.message));
	read_text(parcel, verdict->explanation, sizeof(verdict->explanation));
}

void wms_explanation_write(struct tessera_parcel *parcel, const struct explanation *explanation)
{
	tessera_write_string(parcel, explanation->title);
	tessera_write_string(parcel, explanation->package);
	tessera_write_i32(parcel, explanation->type);
	tessera_write_u32(parcel, explanation->display);
	tessera_write_u64(parcel, explanation->token_id);
	tessera_write_string(parcel, explanation->token_name);
	tessera_write_string(parcel, explanation->rule.text);
	tessera_write_string(parcel, explanation->token.text);
	tessera_write_string(parcel, explanation->advice.text);
}

void wms_explanation_read(struct tessera_parcel *parcel, struct explanation *explanation)
{
	explanation->title = wms_name_read(parcel);
	explanation->package = wms_name_read(parcel);
	explanation->type = tessera_read_i32(parcel);
	explanation->display = tessera_read_u32(parcel);
	explanation->token_id = tessera_read_u64(parcel);
	explanation->token_name = wms_name_read(parcel);
	read_text(parcel, explanation->rule.text, sizeof(explanation->rule.text));
	read_text(parcel, explanation->token.text, sizeof(explanation->token.text));
	read_text(parcel, explanation->advice.text, sizeof(explanation->advice.text));
}

void wms_package_write(struct tessera_parcel *parcel, const struct wms_package *package)
{
	tessera_write_string(parcel, package->name);
	tessera_write_u32(parcel, package->uid);
	tessera_write_u32(parcel, package->target_sdk);
	tessera_write_u32(parcel, package->permissions);
	tessera_write_u32(parcel, package->alert_op);
}

void wms_package_read(struct tessera_parcel *parcel, struct wms_package *package)
{
	package->name = wms_name_read(parcel);
	package->uid = tessera_read_u32(parcel);
	package->target_sdk = tessera_read_u32(parcel);
	package->permissions = wire_read_enum(parcel, PERMISSIONS_ALL);
	package->alert_op = wire_read_enum(parcel, ALERT_OP_ERRORED);
}

void wms_display_write(struct tessera_parcel *parcel, const struct wms_display *display)
{
	tessera_write_u32(parcel, display->id);
	tessera_write_bool(parcel, display->is_private);
	tessera_write_u32(parcel, display->is_private ? display->owner : 0);
}

void wms_display_read(struct tessera_parcel *parcel, struct wms_display *display)
{
	display->id = tessera_read_u32(parcel);
	display->is_private = tessera_read_bool(parcel);
	display->owner = tessera_read_u32(parcel);
}

void wms_task_write(struct tessera_parcel *parcel, const struct wms_task *task)
{
	tessera_write_u64(parcel, task->id);
	tessera_write_u32(parcel, task->display);
	tessera_write_i64(parcel, task->order);
}

void wms_task_read(struct tessera_parcel *parcel, struct wms_task *task)
{
	task->id = tessera_read_u64(parcel);
	task->display = tessera_read_u32(parcel);
	task->order = tessera_read_i64(parcel);
}

void wms_app_state_write(struct tessera_parcel *parcel, const struct wms_app_state *state)
{
	tessera_write_u64(parcel, state->task);
	tessera_write_i64(parcel, state->position);
	tessera_write_bool(parcel, state->visible);
	tessera_write_bool(parcel, state->resumed);
}

void wms_app_state_read(struct tessera_parcel *parcel, struct wms_app_state *state)
{
	state->task = tessera_read_u64(parcel);
	state->position = tessera_read_i64(parcel);
	state->visible = tessera_read_bool(parcel);
	state->resumed = tessera_read_bool(parcel);
}

void wms_app_token_write(struct tessera_parcel *parcel, const struct wms_app_token *token)
{
	tessera_show_token(parcel, token->handle, TESSERA_RIGHTS_SAME);
	tessera_write_u32(parcel, token->uid);
	wms_app_state_write(parcel, &token->state);
	tessera_write_bool(parcel, token->starting_window);
}

void wms_app_token_read(struct tessera_parcel *parcel, struct wms_app_token *token, uint64_t *id)
{
	struct tessera_ref shown = tessera_read_token(parcel);

	*id = shown.id;
	token->handle = shown.handle;
	token->uid = tessera_read_u32(parcel);
	wms_app_state_read(parcel, &token->state);
	token->starting_window = tessera_read_bool(parcel);
}

void wms_token_info_write(struct tessera_parcel *parcel, const struct wms_token_info *token)
{
	tessera_write_u64(parcel, token->entry);
	tessera_write_u64(parcel, token->token);
	tessera_write_string(parcel, token->name);
	tessera_write_u32(parcel, token->kind);
	tessera_write_i32(parcel, token->type);
	tessera_write_u32(parcel, token->uid);
	tessera_write_u64(parcel, token->task);
	tessera_write_u32(parcel, token->n_windows);
	tessera_write_bool(parcel, token->mapped);
	tessera_write_bool(parcel, token->visible);
}

void wms_token_info_read(struct tessera_parcel *parcel, struct wms_token_info *token)
{
	token->entry = tessera_read_u64(parcel);
	token->token = tessera_read_u64(parcel);
	token->name = tessera_read_string(parcel);
	token->kind = wire_read_enum(parcel, WMS_TOKEN_IMPLICIT);
	token->type = tessera_read_i32(parcel);
	token->uid = tessera_read_u32(parcel);
	token->task = tessera_read_u64(parcel);
	token->n_windows = tessera_read_u32(parcel);
	token->mapped = tessera_read_bool(parcel);
	token->visible = tessera_read_bool(parcel);
}

void wms_window_info_write(struct tessera_parcel *parcel, const struct wms_window_info *window)
{
	tessera_write_u64(parcel, window->id);
	tessera_write_u64(parcel, window->client);
	tessera_write_u64(parcel, window->entry);
	tessera_write_u64(parcel, window->token);
	tessera_write_u64(parcel, window->parent);
	tessera_write_string(parcel, window->title);
	tessera_write_string(parcel, window->package);
	tessera_write_u32(parcel, window->uid);
	tessera_write_i32(parcel, window->pid);
	tessera_write_i32(parcel, window->type);
	tessera_write_u32(parcel, window->flags);
	tessera_write_u32(parcel, window->private_flags);
	tessera_write_i32(parcel, window->base_layer);
	tessera_write_i32(parcel, window->sub_layer);
	tessera_write_bool(parcel, window->visible);
	tessera_write_bool(parcel, window->focused);
	tessera_write_bool(parcel, window->system_starting);
}

void wms_window_info_read(struct tessera_parcel *parcel, struct wms_window_info *window)
{
	window->id = tessera_read_u64(parcel);
	window->client = tessera_read_u64(parcel);
	window->entry = tessera_read_u64(parcel);
	window->token = tessera_read_u64(parcel);
	window->parent = tessera_read_u64(parcel);
	window->title = tessera_read_string(parcel);
	window->package = tessera_read_string(parcel);
	window->uid = tessera_read_u32(parcel);
	window->pid = tessera_read_i32(parcel);
	window->type = tessera_read_i32(parcel);
	window->flags = tessera_read_u32(parcel);
	window->private_flags = tessera_read_u32(parcel);
	window->base_layer = tessera_read_i32(parcel);
	window->sub_layer = tessera_read_i32(parcel);
	window->visible = tessera_read_bool(parcel);
	window->focused = tessera_read_bool(parcel);
	window->system_starting = tessera_read_bool(parcel);
}

void wms_refusal_write(struct tessera_parcel *parcel, const struct wms_refusal *refusal)
{
	tessera_write_u64(parcel, refusal->time);
	tessera_write_u64(parcel, refusal->token);
	tessera_write_u64(parcel, refusal->client);
	tessera_write_string(parcel, refusal->token_name);
	tessera_write_string(parcel, refusal->title);
	tessera_write_u32(parcel, refusal->uid);
	tessera_write_i32(parcel, refusal->pid);
	tessera_write_string(parcel, refusal->text);
}

void wms_refusal_read(struct tessera_parcel *parcel, struct wms_refusal *refusal)
{
	refusal->time = tessera_read_u64(parcel);
	refusal->token = tessera_read_u64(parcel);
	refusal->client = tessera_read_u64(parcel);
	refusal->token_name = tessera_read_string(parcel);
	refusal->title = tessera_read_string(parcel);
	refusal->uid = tessera_read_u32(parcel);
	refusal->pid = tessera_read_i32(parcel);
	refusal->text = tessera_read_string(parcel);
}
