/* SPDX-License-Identifier: MIT */
/*
 * What the scripted app keeps for a runner's orders to refer to: tokens, activities and views, each
 * by a token's id. While there is a runner nothing is let go, since a scenario may come back to a
 * destroyed activity or a dead token.
 */
#ifndef SCRIPTED_PROPS_H
#define SCRIPTED_PROPS_H

#include <tessera/app.h>

#include "scripted/protocol.h"
#include "util/map.h"

/* All that the app has under one token. */
struct prop {
	uint64_t id;
	uint64_t handle;
	bool runner_holds;
	struct tessera_activity *activity; /* the latest instance with this token */
	struct tessera_view *view; /* the one that is shown with this client, or else the latest */
	bool viewless; /* that view only stands for a bare addWindow or a toast */
};

struct props {
	struct tessera_conn *conn;
	struct map by_id;
};

struct prop *props_find(const struct props *props, uint64_t id);

/* The prop for the token of @handle, which stays the caller's. NULL for the null token. */
struct prop *props_add(struct props *props, uint64_t handle);

/* The same for an activity, to which it takes a reference. */
struct prop *props_add_activity(struct props *props, struct tessera_activity *activity);

/* The same for the client of @view. */
struct prop *props_add_view(struct props *props, struct tessera_view *view);

void props_remove(struct props *props, struct prop *prop);

/* Keeps a token that came with an order. */
void props_accept(struct props *props, const struct passed_token *token);

/* How to tell the runner of @prop, which may be NULL. */
struct passed_token prop_pass(struct prop *prop);

/* The runner has gone, and its handles with it. */
void props_forget_runner(struct props *props);

#endif
