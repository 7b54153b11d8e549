/* SPDX-License-Identifier: MIT */
/* The permissions and the app-op that decide something here. A set of permissions is their bits. */
#ifndef ANDROID_PERMISSION_H
#define ANDROID_PERMISSION_H

#include <stdbool.h>
#include <stddef.h>

enum permission {
	PERMISSION_INTERNAL_SYSTEM_WINDOW = 1 << 0,
	PERMISSION_SYSTEM_ALERT_WINDOW = 1 << 1,
	PERMISSION_STATUS_BAR_SERVICE = 1 << 2,
	PERMISSION_MANAGE_APP_TOKENS = 1 << 3,
};

#define PERMISSIONS_ALL ((PERMISSION_MANAGE_APP_TOKENS << 1) - 1)

/* The mode of the app-op SYSTEM_ALERT_WINDOW, which the user sets: "display over other apps". */
enum alert_op {
	ALERT_OP_DEFAULT,
	ALERT_OP_ALLOWED,
	ALERT_OP_IGNORED,
	ALERT_OP_ERRORED,
};

/* Without "android.permission."; NULL unless @permission is one known bit. */
const char *permission_name(enum permission permission);

/* Such as "allowed"; NULL past the last. */
const char *alert_op_name(enum alert_op op);

/* In any letter case; a permission with or without "android.permission.". */
bool permission_parse(const char *name, enum permission *permission);
bool alert_op_parse(const char *name, enum alert_op *op);

#endif /* ANDROID_PERMISSION_H */
