// SPDX-License-Identifier: MIT
#include "wms/add.h"

#include <errno.h>
#include <stdio.h>

#include "android/window.h"
#include "wms/explain.h"
#include "wms/focus.h"
#include "wms/starting.h"
#include "wms/user.h"

#define SDK_MARSHMALLOW 23
#define SDK_OREO	26

static bool caller_has(const struct wms *wms, const struct attempt *attempt,
		       enum permission permission)
{
	return uid_has_permission(wms, attempt->caller.uid, permission);
}

static bool names_foreign_package(const struct attempt *attempt)
{
	return attempt->package && attempt->package->uid != attempt->caller.uid;
}

static enum cause check_alert_type(const struct wms *wms, const struct attempt *attempt)
{
	bool internal = caller_has(wms, attempt, PERMISSION_INTERNAL_SYSTEM_WINDOW);
	const struct package *package = attempt->package;

	if (app_id(attempt->caller.uid) == SYSTEM_UID || attempt->caller.uid == ROOT_UID)
		return CAUSE_NONE;
	if (!package)
		return internal ? CAUSE_NONE : CAUSE_ALERT_UNKNOWN_PACKAGE;
	if (package->target_sdk >= SDK_OREO &&
	    attempt->window.type != TESSERA_TYPE_APPLICATION_OVERLAY)
		return internal ? CAUSE_NONE : CAUSE_ALERT_OLD_TYPE;

	/* An app-op belongs to a package under its own uid. Under another it reads as errored. */
	if (names_foreign_package(attempt))
		return package->target_sdk < SDK_MARSHMALLOW ? CAUSE_NONE :
							       CAUSE_ALERT_FOREIGN_PACKAGE;
	switch (package->alert_op) {
	case ALERT_OP_ALLOWED:
	case ALERT_OP_IGNORED:
		return CAUSE_NONE;
	case ALERT_OP_ERRORED:
		return package->target_sdk < SDK_MARSHMALLOW ? CAUSE_NONE : CAUSE_ALERT_OP_ERRORED;
	case ALERT_OP_DEFAULT:
		break;
	}
	return caller_has(wms, attempt, PERMISSION_SYSTEM_ALERT_WINDOW) ? CAUSE_NONE :
									  CAUSE_ALERT_PERMISSION;
}

/* PhoneWindowManager.checkAddPermission */
static enum cause check_permission(const struct wms *wms, const struct attempt *attempt)
{
	bool internal = caller_has(wms, attempt, PERMISSION_INTERNAL_SYSTEM_WINDOW);
	const struct wms_window *window = &attempt->window;

	if ((window->private_flags & TESSERA_PRIVATE_FLAG_IS_ROUNDED_CORNERS_OVERLAY) && !internal)
		return CAUSE_ROUNDED_CORNERS;
	if (window_range(window->type) == WINDOW_RANGE_NONE)
		return CAUSE_INVALID_TYPE;

	switch (window_traits(window->type)->access) {
	case WINDOW_ACCESS_INTERNAL:
	case WINDOW_ACCESS_BAR:
		return internal ? CAUSE_NONE : CAUSE_INTERNAL_TYPE;
	case WINDOW_ACCESS_ALERT:
		return check_alert_type(wms, attempt);
	case WINDOW_ACCESS_FREE:
		break;
	}
	return CAUSE_NONE;
}

static bool toast_needs_token(const struct attempt *attempt)
{
	return attempt->package && attempt->package->target_sdk >= SDK_OREO;
}

/* Puts what Android asks of this type into the driver's terms. */
static void set_rule(struct attempt *attempt)
{
	struct tessera_window_args *args = &attempt->table;
	int32_t type = attempt->window.type;

	if (window_range(type) == WINDOW_RANGE_APPLICATION) {
		args->rule = TESSERA_RULE_ACTIVITY;
	} else if (window_range(type) == WINDOW_RANGE_SUB) {
		args->rule = TESSERA_RULE_PARENT;
	} else if (window_traits(type)->own_token) {
		args->rule = TESSERA_RULE_OWN_TYPE;
	} else if (type == TESSERA_TYPE_TOAST) {
		args->rule = toast_needs_token(attempt) ? TESSERA_RULE_OWN_TYPE : TESSERA_RULE_FREE;
	} else {
		args->rule = TESSERA_RULE_FREE;
		args->flags |= TESSERA_WINDOW_NO_ACTIVITY;
	}

	/* For these two Android looks at the window's own type where it means its parent's. */
	if (type == TESSERA_TYPE_TOAST)
		args->child_rule = TESSERA_RULE_FREE;
	if (type == TESSERA_TYPE_QS_DIALOG)
		args->child_rule = TESSERA_RULE_ANY_ENTRY;

	if (type == TESSERA_TYPE_APPLICATION_STARTING)
		args->flags |= TESSERA_WINDOW_ENTRY_SLOT;
	if (window_traits(type)->singleton)
		args->flags |= TESSERA_WINDOW_DISPLAY_SLOT;
}

static bool refused_by(const struct attempt *attempt, enum tessera_refusal last_check)
{
	return attempt->table.refusal && attempt->table.refusal <= last_check;
}

static bool may_use_display(const struct wms *wms, const struct display *display, uid_t uid)
{
	return !display->data.is_private || uid == display->data.owner || uid == ROOT_UID ||
	       uid == SYSTEM_UID || presence_get(wms, display->data.id, uid).n_activities;
}

/* Puts WMS's checks between those of the dry run, in Android's order. */
static enum cause check_in_order(struct wms *wms, const struct attempt *attempt)
{
	const struct display *display = display_find(wms, attempt->table.display);
	const struct wms_window *window = &attempt->window;
	uid_t uid = attempt->caller.uid;

	if (refused_by(attempt, TESSERA_REFUSED_NO_DISPLAY))
		return CAUSE_TABLE;
	if (!may_use_display(wms, display, uid))
		return CAUSE_PRIVATE_DISPLAY;

	if (refused_by(attempt, TESSERA_REFUSED_PARENT_IS_CHILD))
		return CAUSE_TABLE;
	if (window->type == TESSERA_TYPE_PRIVATE_PRESENTATION && !display->data.is_private)
		return CAUSE_PUBLIC_DISPLAY;
	if (window->type == TESSERA_TYPE_TOAST && names_foreign_package(attempt))
		return CAUSE_TOAST_FOREIGN_PACKAGE;

	if (refused_by(attempt, TESSERA_REFUSED_CLIENT_DEAD))
		return CAUSE_TABLE;
	if (!caller_has(wms, attempt, PERMISSION_STATUS_BAR_SERVICE)) {
		if (window->private_flags & TESSERA_PRIVATE_FLAG_IS_SCREEN_DECOR)
			return CAUSE_SCREEN_DECOR;
		if (window_traits(window->type)->access == WINDOW_ACCESS_BAR)
			return CAUSE_BAR_TYPE;
	}

	if (attempt->table.refusal)
		return CAUSE_TABLE;
	if (window->type == TESSERA_TYPE_TOAST && !focus_belongs_to(display, uid) &&
	    presence_get(wms, display->data.id, uid).n_toasts)
		return CAUSE_SECOND_TOAST;
	if (user_get(wms, uid)->n_windows >= WMS_MAX_USER_WINDOWS)
		return CAUSE_WINDOW_LIMIT;
	return CAUSE_NONE;
}

static int ask_driver(struct wms *wms, struct attempt *attempt, uint32_t display, uint32_t flags,
		      const struct window_data *data)
{
	int error;

	attempt->table = (struct tessera_window_args){
		.flags = flags,
		.type = attempt->window.type,
		.table = wms->daemon->table,
		.client = attempt->client.handle,
		.token = attempt->token.handle,
		.data = (uintptr_t)data,
		.data_size = data ? window_data_size(data) : 0,
		.display = display,
	};
	set_rule(attempt);
	error = tessera_window_add(wms->conn, &attempt->table);
	return error == -EKEYREJECTED ? 0 : error;
}

static void fill_data(const struct wms *wms, const struct attempt *attempt,
		      struct window_data *data)
{
	const struct window_traits *traits = window_traits(attempt->window.type);
	const struct package *package = attempt->package;

	data->session = attempt->session;
	data->serial = attempt->caller.serial;
	data->uid = attempt->caller.uid;
	data->pid = attempt->caller.pid;
	data->flags = attempt->window.flags;
	if (traits->never_focusable)
		data->flags |= TESSERA_FLAG_NOT_FOCUSABLE;
	if (traits->never_focusable && attempt->window.type != TESSERA_TYPE_SCREENSHOT)
		data->flags |= TESSERA_FLAG_NOT_TOUCHABLE;
	data->private_flags = attempt->window.private_flags;
	data->internal = caller_has(wms, attempt, PERMISSION_INTERNAL_SYSTEM_WINDOW);
	data->suppressed = traits->access == WINDOW_ACCESS_ALERT && package &&
			   package->uid == data->uid && package->alert_op == ALERT_OP_IGNORED;
	data->may_last = !toast_needs_token(attempt) && (data->flags & TESSERA_FLAG_NOT_FOCUSABLE);
	snprintf(data->package, sizeof(data->package), "%s", attempt->window.package);
}

static struct entry *mirror_implicit_entry(struct wms *wms, const struct attempt *attempt,
					   const struct window_data *creator)
{
	struct tessera_lookup_args object = {
		.type = TESSERA_OBJECT_ENTRY,
		.table = wms->daemon->table,
		.id = attempt->table.entry,
	};
	struct entry model = {
		.id = attempt->table.entry,
		.type = (int32_t)attempt->table.entry_type,
		.flags = attempt->table.entry_flags,
		.data = { .uid = creator->uid, .internal = creator->internal },
		.display = display_find(wms, attempt->table.entry_display),
	};

	/* Only the driver knows whether the token was still alive to be the key. */
	model.token = attempt->client.id;
	if (attempt->token.handle && !tessera_table_get(wms->conn, &object, NULL, 0))
		model.token = object.token;
	entry_save(wms, &model);
	return entry_new(wms, &model);
}

/* The driver checks again, for a token may have died since the dry run. */
static int insert(struct wms *wms, struct attempt *attempt)
{
	struct window model = { .client = attempt->client.id, .type = attempt->window.type };
	int error;

	fill_data(wms, attempt, &model.data);
	error = ask_driver(wms, attempt, attempt->table.display,
			   TESSERA_WINDOW_FIXED_DISPLAY | TESSERA_WINDOW_NOTIFY, &model.data);
	if (error)
		return error;
	if (attempt->table.refusal) {
		attempt->cause = CAUSE_TABLE;
		return 0;
	}

	model.id = attempt->table.window;
	model.parent = window_find(wms, attempt->table.parent);
	model.entry = entry_find(wms, attempt->table.entry);
	if (!model.entry)
		model.entry = mirror_implicit_entry(wms, attempt, &model.data);
	window_new(wms, &model);
	if (model.type == TESSERA_TYPE_BASE_APPLICATION)
		starting_window_remove(wms, model.entry);
	return 0;
}

static int check_and_insert(struct wms *wms, struct attempt *attempt)
{
	int error;

	attempt->package = package_find(wms, attempt->window.package);
	attempt->table.display = attempt->window.display;
	attempt->cause = check_permission(wms, attempt);
	if (attempt->cause)
		return 0;

	error = ask_driver(wms, attempt, attempt->window.display, TESSERA_WINDOW_DRY_RUN, NULL);
	if (error)
		return error;
	attempt->cause = check_in_order(wms, attempt);
	return attempt->cause ? 0 : insert(wms, attempt);
}

static enum tessera_add_result result_of_refusal(const struct tessera_window_args *table)
{
	switch ((enum tessera_refusal)table->refusal) {
	case TESSERA_REFUSED_NO_DISPLAY:
		return TESSERA_ADD_INVALID_DISPLAY;
	case TESSERA_REFUSED_CLIENT_RIGHT:
		return TESSERA_ADD_PERMISSION_DENIED;
	case TESSERA_REFUSED_CLIENT_IN_USE:
	case TESSERA_REFUSED_ENTRY_SLOT:
		return TESSERA_ADD_DUPLICATE_ADD;
	case TESSERA_REFUSED_TOKEN_REVOKED:
	case TESSERA_REFUSED_TOKEN_RIGHT:
		return table->rule == TESSERA_RULE_PARENT ? TESSERA_ADD_BAD_SUBWINDOW_TOKEN :
							    TESSERA_ADD_BAD_APP_TOKEN;
	case TESSERA_REFUSED_NO_PARENT:
	case TESSERA_REFUSED_PARENT_IS_CHILD:
		return TESSERA_ADD_BAD_SUBWINDOW_TOKEN;
	case TESSERA_REFUSED_NOT_ACTIVITY:
		return TESSERA_ADD_NOT_APP_TOKEN;
	case TESSERA_REFUSED_CLIENT_DEAD:
		return TESSERA_ADD_APP_EXITING;
	case TESSERA_REFUSED_DISPLAY_SLOT:
		return TESSERA_ADD_MULTIPLE_SINGLETON;
	default:
		return TESSERA_ADD_BAD_APP_TOKEN;
	}
}

/* For some causes Android throws in place of an answer. */
static enum tessera_add_result result_of(const struct attempt *attempt, struct exception *thrown)
{
	uid_t uid = attempt->caller.uid;

	switch (attempt->cause) {
	case CAUSE_TABLE:
		return result_of_refusal(&attempt->table);
	case CAUSE_INVALID_TYPE:
		return TESSERA_ADD_INVALID_TYPE;
	case CAUSE_PRIVATE_DISPLAY:
		return TESSERA_ADD_INVALID_DISPLAY;
	case CAUSE_SECOND_TOAST:
		return TESSERA_ADD_DUPLICATE_ADD;
	case CAUSE_TOAST_FOREIGN_PACKAGE:
		exception_set(thrown, TESSERA_SECURITY_EXCEPTION, "Package %s not in UID %u",
			      attempt->window.package, uid);
		return TESSERA_ADD_NO_ANSWER;
	case CAUSE_SCREEN_DECOR:
	case CAUSE_BAR_TYPE:
		exception_set(
			thrown, TESSERA_SECURITY_EXCEPTION,
			"DisplayPolicy: Neither user %u nor current process has android.permission.%s.",
			uid, permission_name(PERMISSION_STATUS_BAR_SERVICE));
		return TESSERA_ADD_NO_ANSWER;
	case CAUSE_WINDOW_LIMIT:
		exception_set(thrown, TESSERA_ILLEGAL_STATE_EXCEPTION,
			      "uid %u already has %d windows, the limit", uid,
			      WMS_MAX_USER_WINDOWS);
		return TESSERA_ADD_NO_ANSWER;
	default:
		return TESSERA_ADD_PERMISSION_DENIED;
	}
}

static void refuse(struct wms *wms, const struct attempt *attempt, struct wms_verdict *verdict)
{
	verdict->result = result_of(attempt, &verdict->exception);
	explain_window(wms, attempt,
		       exception_name(verdict->exception.kind) ?: add_result_name(verdict->result),
		       verdict->explanation);
}

static void admit(const struct window *window, struct wms_verdict *verdict)
{
	verdict->result = TESSERA_ADD_OKAY;
	if (!entry_is_activity(window->entry) || entry_is_visible(window->entry))
		verdict->result |= TESSERA_ADD_FLAG_APP_VISIBLE;
	verdict->display = window->entry->display->data.id;
}

static bool is_repeat(const struct wms *wms, const struct attempt *attempt)
{
	const struct window *window = window_of_client(wms, attempt->client.id);

	return window && window->data.session == attempt->session &&
	       window->data.serial == attempt->caller.serial;
}

int add_window(struct wms *wms, struct attempt *attempt, struct wms_verdict *verdict)
{
	int error = is_repeat(wms, attempt) ? 0 : check_and_insert(wms, attempt);

	if (error)
		return error;
	verdict->display = attempt->window.display;
	verdict->layout_token = attempt->token.id;
	verdict->exception.kind = TESSERA_NO_EXCEPTION;
	verdict->exception.message[0] = '\0';
	verdict->explanation[0] = '\0';
	if (attempt->cause)
		refuse(wms, attempt, verdict);
	else
		admit(window_of_client(wms, attempt->client.id), verdict);
	return 0;
}
