// SPDX-License-Identifier: MIT
#include "ams/model.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void explain(struct ams *ams, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(ams->refusal, sizeof(ams->refusal), format, args);
	va_end(args);
}

struct user *user_get(struct ams *ams, uid_t uid)
{
	struct user *user = map_get(&ams->map, KIND_USER, uid);

	if (!user) {
		user = must_alloc(1, sizeof(*user));
		must_put(&ams->map, KIND_USER, uid, user);
	}
	return user;
}

void user_put(struct ams *ams, uid_t uid)
{
	const struct user *user = map_get(&ams->map, KIND_USER, uid);

	if (user && !user->n_activities && !user->n_waits)
		free(map_remove(&ams->map, KIND_USER, uid));
}

void name_copy(char name[NAME_SIZE], const char *text)
{
	*stpncpy(name, text, NAME_SIZE - 1) = '\0';
}
