// SPDX-License-Identifier: MIT
#include "android/permission.h"

#include <string.h>
#include <strings.h>

#define PREFIX "android.permission."

const char *permission_name(enum permission permission)
{
	switch (permission) {
	case PERMISSION_INTERNAL_SYSTEM_WINDOW:
		return "INTERNAL_SYSTEM_WINDOW";
	case PERMISSION_SYSTEM_ALERT_WINDOW:
		return "SYSTEM_ALERT_WINDOW";
	case PERMISSION_STATUS_BAR_SERVICE:
		return "STATUS_BAR_SERVICE";
	case PERMISSION_MANAGE_APP_TOKENS:
		return "MANAGE_APP_TOKENS";
	}
	return NULL;
}

const char *alert_op_name(enum alert_op op)
{
	static const char *const names[] = { "default", "allowed", "ignored", "errored" };

	return (size_t)op <= ALERT_OP_ERRORED ? names[op] : NULL;
}

bool permission_parse(const char *name, enum permission *permission)
{
	if (strncasecmp(name, PREFIX, strlen(PREFIX)) == 0)
		name += strlen(PREFIX);
	for (unsigned int bit = 1; bit & PERMISSIONS_ALL; bit <<= 1) {
		if (strcasecmp(name, permission_name(bit)) == 0) {
			*permission = bit;
			return true;
		}
	}
	return false;
}

bool alert_op_parse(const char *name, enum alert_op *op)
{
	for (enum alert_op i = ALERT_OP_DEFAULT; alert_op_name(i); i++) {
		if (strcasecmp(name, alert_op_name(i)) == 0) {
			*op = i;
			return true;
		}
	}
	return false;
}
