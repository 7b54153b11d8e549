// SPDX-License-Identifier: MIT
#include "cli/scenario/window_actions.h"

#include <string.h>

#include "cli/scenario/casting.h"
#include "cli/scenario/value.h"

static struct names *names_of(const struct scene *scene)
{
	return &scene->player->names;
}

static struct passed_token pass(const struct scene *scene, const struct thing *thing)
{
	return names_pass(names_of(scene), scene->actor, thing);
}

static bool cast_by_option(struct scene *scene)
{
	return casting_by_package(scene, scene->step->package ?: PACKAGE_SYSTEM);
}

static bool find_subject(struct scene *scene, unsigned int kinds)
{
	scene->subject = names_need(names_of(scene), scene->step->name, kinds);
	return scene->subject;
}

/* The value of token= or client=. A scenario may well call its window "forged". */
static bool pass_option(struct scene *scene, const char *name, struct passed_token *token)
{
	struct thing *thing;

	if (!name)
		return true;
	token->forged = !strcasecmp(name, STEP_FORGED);
	if (token->forged || (!strcasecmp(name, STEP_NULL) &&
			      !names_find(names_of(scene), name, REFERS_TO_TOKEN, NULL)))
		return true;
	thing = names_need(names_of(scene), name, REFERS_TO_TOKEN);
	if (thing)
		*token = pass(scene, thing);
	return thing;
}

/* Has the actor make what the step names. */
static bool make(struct scene *scene, struct order *order, enum reference kind)
{
	struct thing *made;

	order->name = scene->step->name;
	if (!player_order(scene, order, &made))
		return false;
	if (!made->id && order->client.id && order->kind != ORDER_POPUP)
		made = names_thing(names_of(scene), order->client.id);
	scene->subject = made;
	names_bind(names_of(scene), scene->step->name, kind, made);
	if (!made->id)
		return true;
	made->shared |= made->actor && made->actor != scene->actor;
	made->actor = made->actor ?: scene->actor;
	return true;
}

static bool order_on_subject(struct scene *scene, enum order_kind kind)
{
	struct order order = {
		.kind = kind,
		.name = scene->step->name,
		.type = scene->step->type,
		.display = scene->step->display,
	};
	struct thing *nothing;

	*(kind == ORDER_REMOVE ? &order.client : &order.token) = pass(scene, scene->subject);
	return player_order(scene, &order, &nothing);
}

bool action_binder(struct scene *scene)
{
	return cast_by_option(scene) &&
	       make(scene, &(struct order){ .kind = ORDER_MAKE_TOKEN }, REFERS_TO_BINDER);
}

bool action_drop(struct scene *scene)
{
	struct stage *stage = &scene->player->stage;
	struct tessera_describe_args token;

	if (!find_subject(scene, REFERS_TO_TOKEN) ||
	    !stage_check(stage, tessera_describe(stage->conn, scene->subject->handle, &token),
			 "find the token's owner"))
		return false;
	if (token.state & TESSERA_STATE_DEAD)
		return true;
	scene->actor = cast_find_peer(&scene->player->cast, token.owner);
	if (scene->actor)
		return order_on_subject(scene, ORDER_DROP_TOKEN);
	outcome_throw(&scene->outcome, TESSERA_SECURITY_EXCEPTION,
		      "a daemon owns this token; an activity's is dropped when that has finished");
	return true;
}

bool action_token(struct scene *scene)
{
	if (!cast_by_option(scene))
		return false;
	scene->subject = names_find(names_of(scene), scene->step->name, REFERS_TO_TOKEN, NULL);
	if (!scene->subject && !action_binder(scene))
		return false;
	return scene->outcome.exception || order_on_subject(scene, ORDER_ADD_WINDOW_TOKEN);
}

bool action_remove_token(struct scene *scene)
{
	return find_subject(scene, REFERS_TO_TOKEN) && cast_by_option(scene) &&
	       order_on_subject(scene, ORDER_REMOVE_WINDOW_TOKEN);
}

bool action_add(struct scene *scene)
{
	const struct step *step = scene->step;
	struct order order = {
		.kind = ORDER_ADD,
		.package = step->other_package,
		.type = step->type,
		.flags = step->flags,
		.display = step->display,
	};

	return cast_by_option(scene) && pass_option(scene, step->token, &order.token) &&
	       pass_option(scene, step->client, &order.client) &&
	       make(scene, &order, REFERS_TO_WINDOW);
}

bool action_show(struct scene *scene)
{
	const struct step *step = scene->step;
	struct order order = { .kind = ORDER_VIEW, .type = step->type };
	struct thing *activity, *earlier;

	if (step->verb != VERB_VIEW)
		order.kind = step->verb == VERB_DIALOG ? ORDER_DIALOG : ORDER_TOAST;
	if (!casting_by_context(scene, step->context, &activity) ||
	    !pass_option(scene, step->token, &order.token))
		return false;
	order.activity = pass(scene, activity);

	/* The name of a view that this process still shows means that view, added a second time. */
	earlier = names_find(names_of(scene), step->name, REFERS_TO_WINDOW, NULL);
	if (step->verb == VERB_VIEW && earlier && earlier->actor == scene->actor)
		order.client = pass(scene, earlier);
	return make(scene, &order, REFERS_TO_WINDOW);
}

bool action_popup(struct scene *scene)
{
	struct order order = { .kind = ORDER_POPUP, .at_location = scene->step->at_location };
	const char *name = scene->step->context;
	char owner[ANDROID_MAX_NAME + 1];
	struct thing *anchor;
	enum reference kind = REFERS_TO_ACTIVITY;

	/* An activity's main window is its decor, whether or not that has been added. */
	if (value_window_owner(name)) {
		snprintf(owner, sizeof(owner), "%.*s", (int)value_window_owner(name), name);
		anchor = casting_need_activity(scene, owner);
	} else {
		anchor = names_find(names_of(scene), name, REFERS_TO_TOKEN, &kind) ?:
				 names_need(names_of(scene), name, REFERS_TO_TOKEN);
		if (anchor && kind == REFERS_TO_ACTIVITY)
			anchor = casting_need_activity(scene, name);
	}
	if (!anchor || !(kind == REFERS_TO_ACTIVITY ? casting_by_activity(scene, anchor) :
						      casting_by_window(scene, anchor)))
		return false;
	*(kind == REFERS_TO_ACTIVITY ? &order.activity : &order.client) = pass(scene, anchor);
	return make(scene, &order, REFERS_TO_WINDOW);
}

bool action_remove(struct scene *scene)
{
	return find_subject(scene, field_syntax[FIELD_WINDOW_NAME].references) &&
	       casting_by_window(scene, scene->subject) && order_on_subject(scene, ORDER_REMOVE);
}
