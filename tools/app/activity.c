// SPDX-License-Identifier: MIT
#include "app/activity.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "android/ending.h"

struct embedded_request {
	int32_t request;
	uint64_t requester; /* its token's id */
	SLIST_ENTRY(embedded_request) in_root;
};

struct client_record *record_new(const struct tessera_ref *token, const char *component,
				 const char *extra)
{
	struct client_record *record = calloc(1, sizeof(*record));

	if (!record)
		return NULL;
	record->n_refs = 1;
	record->token = *token;
	snprintf(record->component, sizeof(record->component), "%s", component);
	snprintf(record->extra, sizeof(record->extra), "%s", extra);
	return record;
}

void record_unref(struct tessera_app *app, struct client_record *record)
{
	if (!record || --record->n_refs)
		return;
	if (app->conn && (record->token.state & TESSERA_STATE_OWN))
		tessera_token_destroy(app->conn, record->token.handle, ENDING_FINISHED);
	else if (app->conn)
		tessera_release(app->conn, record->token.handle);
	free(record->saved_state);
	free(record);
}

int record_save_state(struct client_record *record, const void *state, size_t size)
{
	void *copy = NULL;

	if (size > ACTIVITY_MAX_SAVED_STATE)
		return -EMSGSIZE;
	if (size) {
		copy = malloc(size);
		if (!copy)
			return -ENOMEM;
		memcpy(copy, state, size);
	}
	free(record->saved_state);
	record->saved_state = copy;
	record->saved_state_size = size;
	return 0;
}

struct tessera_activity *activity_new(struct tessera_app *app, struct client_record *record)
{
	const struct activity_class *class = app_find_class(app, record->component);
	struct tessera_activity *activity = calloc(1, sizeof(*activity));

	if (!activity)
		return NULL;
	activity->n_refs = 1;
	activity->record = record;
	record->n_refs++;
	activity->context = (struct tessera_context){ .app = app, .activity = activity };
	view_init(&activity->decor, &activity->context, record->component);
	if (class) {
		activity->callbacks = class->callbacks;
		activity->data = class->data;
	}
	memcpy(activity->extra, record->extra, sizeof(activity->extra));
	TAILQ_INIT(&activity->embedded);
	LIST_INSERT_HEAD(&app->activities, activity, in_app);
	return activity;
}

static void activity_free(struct tessera_activity *activity)
{
	while (!SLIST_EMPTY(&activity->requests)) {
		struct embedded_request *request = SLIST_FIRST(&activity->requests);

		SLIST_REMOVE_HEAD(&activity->requests, in_root);
		free(request);
	}
	record_unref(activity->context.app, activity->record);
	free(activity);
}

void activities_discard(struct tessera_app *app)
{
	struct tessera_activity *activity, *next;

	for (activity = LIST_FIRST(&app->activities); activity; activity = next) {
		next = LIST_NEXT(activity, in_app);
		free(activity->decor.explanation);
		activity_free(activity);
	}
}

struct tessera_activity *tessera_activity_ref(struct tessera_activity *activity)
{
	activity->n_refs++;
	return activity;
}

void tessera_activity_unref(struct tessera_activity *activity)
{
	while (activity && !--activity->n_refs) {
		struct tessera_activity *container = activity->container;

		view_deinit(&activity->decor);
		LIST_REMOVE(activity, in_app);
		activity_free(activity);
		activity = container;
	}
}

struct tessera_activity *activity_root(const struct tessera_activity *activity)
{
	while (activity->container)
		activity = activity->container;
	return activity->context.activity;
}

int activity_note_request(struct tessera_activity *activity, int32_t code)
{
	struct embedded_request *request;

	if (!activity->container || code < 0)
		return 0;
	request = malloc(sizeof(*request));
	if (!request)
		return -ENOMEM;
	request->request = code;
	request->requester = activity->record->token.id;
	SLIST_INSERT_HEAD(&activity_root(activity)->requests, request, in_root);
	return 0;
}

void activity_withdraw_request(struct tessera_activity *activity, int32_t code)
{
	if (activity->container && code >= 0)
		activity_requester(activity_root(activity), code);
}

struct tessera_activity *activity_requester(struct tessera_activity *root, int32_t code)
{
	struct tessera_activity *activity;
	struct embedded_request *request;
	uint64_t requester;

	SLIST_FOREACH(request, &root->requests, in_root) {
		if (request->request == code)
			break;
	}
	if (!request)
		return root;
	requester = request->requester;
	SLIST_REMOVE(&root->requests, request, embedded_request, in_root);
	free(request);

	LIST_FOREACH(activity, &root->context.app->activities, in_app) {
		if (activity->record->token.id == requester)
			return activity;
	}
	return root;
}

static struct tessera_activity *embedded_new(struct tessera_app *app, const char *component,
					     const char *extra)
{
	const struct tessera_token_spec spec = { .name = component };
	struct tessera_activity *activity;
	struct client_record *record;
	struct tessera_ref token;

	if (tessera_token_create(app->conn, &spec, &token))
		return NULL;
	token.state |= TESSERA_STATE_OWN;
	record = record_new(&token, component, extra);
	if (!record) {
		tessera_token_destroy(app->conn, token.handle, ENDING_START_FAILED);
		return NULL;
	}
	activity = activity_new(app, record);
	record_unref(app, record);
	return activity;
}

enum tessera_exception tessera_activity_embed(struct tessera_activity *container,
					      const struct tessera_intent *intent,
					      struct tessera_activity **result)
{
	struct tessera_app *app = container->context.app;
	char component[ANDROID_MAX_NAME + 1];
	struct tessera_activity *activity;
	struct start_request request;

	if (request_from_intent(app, intent, &request))
		return app->exception.kind;
	if (!component_normalize(request.intent.component, component))
		return exception_set(&app->exception, TESSERA_ILLEGAL_ARGUMENT_EXCEPTION,
				     "Bad component name: %s", request.intent.component);
	if (container->stage == STAGE_DESTROYED)
		return exception_set(
			&app->exception, TESSERA_ILLEGAL_STATE_EXCEPTION,
			"Activities can't be added until the containing group has been created.");
	activity = embedded_new(app, component, request.intent.extra);
	if (!activity)
		return app_throw_errno(app, TESSERA_RUNTIME_EXCEPTION, -ENOMEM);

	activity->container = tessera_activity_ref(container);
	TAILQ_INSERT_TAIL(&container->embedded, activity, in_container);
	if (result)
		*result = activity;
	activity_create(activity);
	activity_start(activity);
	if (container->stage == STAGE_RESUMED)
		activity_resume(activity);
	if (tessera_activity_decor(container)->attached)
		activity_attached(activity);
	return TESSERA_NO_EXCEPTION;
}

static enum tessera_exception finish(struct tessera_activity *activity, bool whole_task)
{
	struct tessera_activity *root = activity_root(activity);
	struct tessera_app *app = root->context.app;
	int error = am_finish_activity(&app->am, root->record->token.handle, root->result, NULL,
				       whole_task);

	if (error)
		return app_throw_errno(app, am_exception(error), error);
	root->finished = true;
	return TESSERA_NO_EXCEPTION;
}

enum tessera_exception tessera_activity_finish(struct tessera_activity *activity)
{
	return finish(activity, false);
}

enum tessera_exception tessera_activity_finish_task(struct tessera_activity *activity)
{
	return finish(activity, true);
}

void tessera_activity_set_result(struct tessera_activity *activity, int32_t result)
{
	activity->result = result;
}

int tessera_activity_save_state(struct tessera_activity *activity, const void *state, size_t size)
{
	return record_save_state(activity->record, state, size);
}

const void *tessera_activity_saved_state(const struct tessera_activity *activity, size_t *size)
{
	*size = activity->record->saved_state_size;
	return activity->record->saved_state;
}

struct tessera_app *tessera_activity_app(const struct tessera_activity *activity)
{
	return activity->context.app;
}

struct tessera_context *tessera_activity_context(struct tessera_activity *activity)
{
	return &activity->context;
}

const char *tessera_activity_component(const struct tessera_activity *activity)
{
	return activity->record->component;
}

void *tessera_activity_data(const struct tessera_activity *activity)
{
	return activity->data;
}

void tessera_activity_set_data(struct tessera_activity *activity, void *data)
{
	activity->data = data;
}

const char *tessera_activity_extra(const struct tessera_activity *activity)
{
	return activity->extra[0] ? activity->extra : NULL;
}

uint64_t tessera_activity_token(const struct tessera_activity *activity)
{
	return activity->record->token.handle;
}

uint64_t tessera_activity_token_id(const struct tessera_activity *activity)
{
	return activity->record->token.id;
}

uint64_t tessera_activity_app_token(const struct tessera_activity *activity)
{
	return tessera_activity_token(activity->container ?: activity);
}

struct tessera_view *tessera_activity_decor(const struct tessera_activity *activity)
{
	return &activity_root(activity)->decor;
}

bool tessera_activity_is_finishing(const struct tessera_activity *activity)
{
	const struct tessera_activity *root = activity_root(activity);

	return root->finished || root->doomed;
}

bool tessera_activity_is_destroyed(const struct tessera_activity *activity)
{
	return activity->stage == STAGE_DESTROYED;
}
