// SPDX-License-Identifier: MIT
/* Explanations for WMS's own checks: types, permissions, private displays, toasts and limits. */
#include "wms/explain.h"
#include "wms/focus.h"
#include "wms/user.h"

static void say_try_own_package(struct inquiry *inquiry)
{
	say_try(inquiry, "name the app's own package in the layout parameters, or none");
}

static void explain_alert(struct inquiry *inquiry)
{
	const struct package *package = inquiry->attempt->package;

	switch (inquiry->attempt->cause) {
	case CAUSE_ALERT_UNKNOWN_PACKAGE:
		say_rule(inquiry, "%s needs an installed package, and \"%s\" is none",
			 inquiry->type, inquiry->attempt->window.package);
		say_try_own_package(inquiry);
		break;
	case CAUSE_ALERT_OLD_TYPE:
		say_rule(inquiry, "from target SDK 26 on, %s needs INTERNAL_SYSTEM_WINDOW",
			 inquiry->type);
		say_rule(inquiry, ", and %s targets %u", package->name, package->target_sdk);
		say_try(inquiry, "use APPLICATION_OVERLAY, which the user can allow");
		break;
	case CAUSE_ALERT_FOREIGN_PACKAGE:
		say_rule(inquiry, "%s needs the caller's own package, and %s belongs to uid %u",
			 inquiry->type, package->name, package->uid);
		say_try_own_package(inquiry);
		break;
	case CAUSE_ALERT_OP_ERRORED:
		say_rule(inquiry, "%s needs the user's consent, which is denied to %s",
			 inquiry->type, package->name);
		say_try(inquiry,
			"have the user allow \"display over other apps\": with the app-op");
		say_try(inquiry, " errored, no permission helps");
		break;
	default:
		say_rule(inquiry, "%s needs SYSTEM_ALERT_WINDOW or the user's consent",
			 inquiry->type);
		say_rule(inquiry, ", and %s has neither", package->name);
		say_try(inquiry, "request SYSTEM_ALERT_WINDOW in the manifest, and have the user");
		say_try(inquiry, " allow \"display over other apps\"");
		break;
	}
}

static void explain_private_display(struct inquiry *inquiry)
{
	const struct attempt *attempt = inquiry->attempt;
	const struct display *display = display_find(inquiry->wms, attempt->table.display);

	say_rule(inquiry, "display %u is private to %s and the apps that have an activity on it",
		 display->data.id, user_label(inquiry->wms, display->data.owner, NULL).text);
	if (attempt->table.display != attempt->window.display)
		say_token(inquiry, "; it leads there, although display %u was asked for",
			  attempt->window.display);
	say_try(inquiry, "use a public display, or have an activity started on this one first");
}

static void explain_second_toast(struct inquiry *inquiry)
{
	const struct display *display = display_find(inquiry->wms, inquiry->attempt->table.display);

	say_rule(inquiry, "an app without the focus has one toast at a time on a display, and %s",
		 focus_get(display) ? "another app has the focus" : "no window has the focus");
	say_try(inquiry, "remove the earlier toast or let it time out; for a window that stays,");
	say_try(inquiry, " use APPLICATION_OVERLAY");
}

void explain_policy(struct inquiry *inquiry)
{
	const struct attempt *attempt = inquiry->attempt;

	switch (attempt->cause) {
	case CAUSE_ROUNDED_CORNERS:
		say_rule(inquiry, "IS_ROUNDED_CORNERS_OVERLAY needs INTERNAL_SYSTEM_WINDOW");
		say_try(inquiry, "leave that private flag out");
		break;
	case CAUSE_INVALID_TYPE:
		say_rule(inquiry, "a window type lies in 1-99, 1000-1999 or 2000-2999");
		say_try(inquiry, "use APPLICATION for a dialog, APPLICATION_PANEL for a popup, or");
		say_try(inquiry, " APPLICATION_OVERLAY for a window above other apps");
		break;
	case CAUSE_INTERNAL_TYPE:
		say_rule(inquiry, "%s is a type of the system, and needs INTERNAL_SYSTEM_WINDOW",
			 inquiry->type);
		say_try(inquiry, "use a dialog, or APPLICATION_OVERLAY with SYSTEM_ALERT_WINDOW");
		break;
	case CAUSE_ALERT_UNKNOWN_PACKAGE:
	case CAUSE_ALERT_OLD_TYPE:
	case CAUSE_ALERT_FOREIGN_PACKAGE:
	case CAUSE_ALERT_OP_ERRORED:
	case CAUSE_ALERT_PERMISSION:
		explain_alert(inquiry);
		break;
	case CAUSE_PRIVATE_DISPLAY:
		explain_private_display(inquiry);
		break;
	case CAUSE_PUBLIC_DISPLAY:
		say_rule(inquiry, "%s needs a private display, and display %u is public",
			 inquiry->type, attempt->table.display);
		say_try(inquiry, "use PRESENTATION, or a private display of the app's own");
		break;
	case CAUSE_TOAST_FOREIGN_PACKAGE:
		say_rule(inquiry, "a toast may not name %s, which belongs to uid %u",
			 attempt->package->name, attempt->package->uid);
		say_try_own_package(inquiry);
		break;
	case CAUSE_SCREEN_DECOR:
		say_rule(inquiry, "IS_SCREEN_DECOR needs STATUS_BAR_SERVICE");
		say_try(inquiry, "leave that private flag out");
		break;
	case CAUSE_BAR_TYPE:
		say_rule(inquiry, "%s needs STATUS_BAR_SERVICE on top of INTERNAL_SYSTEM_WINDOW",
			 inquiry->type);
		say_try(inquiry, "give the package both, or use a type that is not a bar's");
		break;
	case CAUSE_SECOND_TOAST:
		explain_second_toast(inquiry);
		break;
	case CAUSE_WINDOW_LIMIT:
		say_rule(inquiry, "a uid has at most %d windows", WMS_MAX_USER_WINDOWS);
		say_try(inquiry,
			"remove windows that are no longer needed; tessera dumpsys window");
		say_try(inquiry, " lists them");
		break;
	case CAUSE_NONE:
	case CAUSE_TABLE:
		break;
	}
}
