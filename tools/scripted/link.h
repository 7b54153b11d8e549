/* SPDX-License-Identifier: MIT */
/*
 * The scripted app's end of its talk with the runner. Runners come and go: without one the app
 * publishes a token on which the next can beckon it, and all that is to be told goes nowhere.
 */
#ifndef SCRIPTED_LINK_H
#define SCRIPTED_LINK_H

#include "scripted/props.h"

struct link {
	struct tessera_app *app;
	struct tessera_conn *conn;
	struct props props;
	uint64_t token; /* on which it is beckoned */
	uint64_t runner; /* a handle, or zero */
	pid_t runner_pid;
	bool published;
};

int link_init(struct link *link, struct tessera_app *app);

/* Tells the runner, and carries out its orders until it lets the callback return. */
void link_callback(struct link *link, struct tessera_activity *activity,
		   const struct callback *callback);

void link_window_attached(struct link *link, struct tessera_activity *activity);
void link_window_leaked(struct link *link, struct tessera_activity *activity,
			struct tessera_view *view);

/* Waits until a message can be received, and tells the runner before and after. */
int link_sleep(struct link *link);

#endif
