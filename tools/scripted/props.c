// SPDX-License-Identifier: MIT
#include "scripted/props.h"

#include <err.h>
#include <stdlib.h>

struct prop *props_find(const struct props *props, uint64_t id)
{
	return map_get(&props->by_id, 0, id);
}

static struct prop *add_known(struct props *props, uint64_t handle, uint64_t id)
{
	struct prop *prop = props_find(props, id);
	int error;

	if (prop)
		return prop;
	prop = calloc(1, sizeof(*prop));
	error = prop ? tessera_derive(props->conn, handle, TESSERA_RIGHTS_SAME, &prop->handle) :
		       -ENOMEM;
	error = error ?: map_put(&props->by_id, 0, id, prop);
	if (error)
		errx(EXIT_FAILURE, "cannot keep a token: %s", tessera_strerror(error));
	prop->id = id;
	return prop;
}

struct prop *props_add(struct props *props, uint64_t handle)
{
	struct tessera_describe_args token;

	if (!handle || tessera_describe(props->conn, handle, &token))
		return NULL;
	return add_known(props, handle, token.token);
}

struct prop *props_add_activity(struct props *props, struct tessera_activity *activity)
{
	struct prop *prop = add_known(props, tessera_activity_token(activity),
				      tessera_activity_token_id(activity));
	struct tessera_activity *earlier = prop->activity;

	prop->activity = tessera_activity_ref(activity);
	if (earlier)
		tessera_activity_unref(earlier);
	return prop;
}

struct prop *props_add_view(struct props *props, struct tessera_view *view)
{
	struct prop *prop = props_add(props, tessera_view_client(view));

	if (prop &&
	    (!prop->view || tessera_view_is_added(view) || !tessera_view_is_added(prop->view)))
		prop->view = view;
	return prop;
}

void props_remove(struct props *props, struct prop *prop)
{
	map_remove(&props->by_id, 0, prop->id);
	tessera_release(props->conn, prop->handle);
	if (prop->activity)
		tessera_activity_unref(prop->activity);
	free(prop);
}

void props_accept(struct props *props, const struct passed_token *token)
{
	if (token->handle)
		add_known(props, token->handle, token->id)->runner_holds = true;
}

struct passed_token prop_pass(struct prop *prop)
{
	struct passed_token token = {};

	if (prop) {
		token.id = prop->id;
		token.handle = prop->runner_holds ? 0 : prop->handle;
		prop->runner_holds = true;
	}
	return token;
}

void props_forget_runner(struct props *props)
{
	struct prop *prop;

	for (size_t cursor = 0; (prop = map_next(&props->by_id, &cursor));)
		prop->runner_holds = false;
}
