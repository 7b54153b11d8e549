// SPDX-License-Identifier: MIT
#include "app/view.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "android/ending.h"
#include "app/activity.h"
#include "app/refusal.h"
#include "util/text.h"

void view_init(struct tessera_view *view, struct tessera_context *context, const char *title)
{
	size_t size = strnlen(title, TESSERA_MAX_NAME);

	/* A long title is cut, but not inside a character. */
	while (size && (title[size] & 0xc0) == 0x80)
		size--;
	*view = (struct tessera_view){ .context = context, .result = TESSERA_ADD_NO_ANSWER };
	memcpy(view->title, title, size);
}

static void release_client(struct tessera_view *view)
{
	if (view->owns_client)
		tessera_token_destroy(view->context->app->conn, view->client.handle,
				      ENDING_VIEW_RELEASED);
	view->owns_client = false;
	view->client = (struct tessera_ref){ 0 };
}

void view_deinit(struct tessera_view *view)
{
	view_remove(view);
	release_client(view);
	free(view->explanation);
}

int tessera_view_new(struct tessera_context *context, const char *title,
		     struct tessera_view **result)
{
	struct tessera_view *view = malloc(sizeof(*view));

	*result = view;
	if (!view)
		return -ENOMEM;
	view_init(view, context, title ?: "");
	if (context->activity)
		tessera_activity_ref(context->activity);
	LIST_INSERT_HEAD(&context->app->views, view, in_app);
	return 0;
}

static bool is_decor(const struct tessera_view *view)
{
	return view->context->activity && view == &view->context->activity->decor;
}

void tessera_view_free(struct tessera_view *view)
{
	if (!view || is_decor(view))
		return;
	view_deinit(view);
	LIST_REMOVE(view, in_app);
	tessera_activity_unref(view->context->activity);
	free(view);
}

void views_discard(struct tessera_app *app)
{
	struct tessera_view *view, *next;

	for (view = LIST_FIRST(&app->views); view; view = next) {
		next = LIST_NEXT(view, in_app);
		free(view->explanation);
		free(view);
	}
}

static void move_to_queue(struct tessera_view *view, struct view_queue *roots)
{
	if (view->roots)
		TAILQ_REMOVE(view->roots, view, in_roots);
	view->roots = roots;
	if (roots)
		TAILQ_INSERT_TAIL(roots, view, in_roots);
}

static int set_client(struct tessera_view *view, uint64_t client)
{
	const struct tessera_token_spec spec = { .name = view->title };
	int error;

	if (client && client == view->client.handle)
		return 0;
	release_client(view);
	view->client.handle = client;
	if (client)
		return 0;
	error = tessera_token_create(view->context->app->conn, &spec, &view->client);
	view->owns_client = !error;
	return error;
}

enum tessera_exception view_add(struct tessera_view *view, const struct tessera_layout *layout,
				const struct placement *placement)
{
	struct tessera_app *app = view->context->app;
	struct wms_window window = {
		.layout_token = layout->token,
		.package = layout->package ?: app->binding.package,
		.type = layout->type,
		.flags = layout->flags,
		.private_flags = layout->private_flags,
		.display = placement->display,
	};
	struct wms_verdict verdict;
	int error;

	if (view->added)
		return exception_set(&app->exception, TESSERA_ILLEGAL_STATE_EXCEPTION,
				     "View View{%s} has already been added to the window manager.",
				     view->title);
	view->layout_token = layout->token;
	view->type = layout->type;
	error = set_client(view, placement->client);
	window.client = view->client.handle;
	if (!error)
		error = wms_add_window(&app->session, &window, &verdict);
	if (error)
		refusal_of_transport(view, &window, error, &verdict);

	view->result = verdict.result;
	free(view->explanation);
	view->explanation = verdict.result < 0 ? strdup(verdict.explanation) : NULL;
	if (verdict.result < 0)
		return refusal_throw(view, &verdict);

	view->added = true;
	view->layout_token_id = verdict.layout_token;
	view->display = verdict.display;
	view->left_context = placement->left_context;
	if (placement->can_leak && verdict.layout_token)
		move_to_queue(view, &app->roots);
	TAILQ_INSERT_TAIL(&app->attaching, view, in_attaching);
	return TESSERA_NO_EXCEPTION;
}

static void release_own_token(struct tessera_view *view)
{
	struct tessera_conn *conn = view->context->app->conn;

	if (view->own_token && view->type == TESSERA_TYPE_TOAST)
		tessera_release(conn, view->own_token);
	else if (view->own_token)
		tessera_token_destroy(conn, view->own_token, ENDING_VIEW_RELEASED);
	view->own_token = 0;
}

/* Like Android, this goes on if WMS cannot be told: the window then goes with its client. */
void view_remove(struct tessera_view *view)
{
	struct tessera_app *app = view->context->app;

	if (view->added) {
		wms_remove_window(&app->session, view->client.handle);
		if (!view->attached)
			TAILQ_REMOVE(&app->attaching, view, in_attaching);
		move_to_queue(view, NULL);
		view->added = false;
		view->attached = false;
	}
	release_own_token(view);
}

enum tessera_exception tessera_view_remove(struct tessera_view *view)
{
	if (!view->added)
		return exception_set(&view->context->app->exception,
				     TESSERA_ILLEGAL_ARGUMENT_EXCEPTION,
				     "View=View{%s} not attached to window manager", view->title);
	view_remove(view);
	return TESSERA_NO_EXCEPTION;
}

static void log_leak(const struct tessera_activity *activity, const struct tessera_view *view)
{
	const char *component = activity->record->component;
	const char *class_name = strchr(component, '/') + 1;
	int package_size = *class_name == '.' ? (int)(class_name - 1 - component) : 0;

	text_print(
		stderr, TEXT_PLAIN,
		"WindowLeaked: Activity %.*s%s has leaked window View{%s} that was originally added here\n",
		package_size, component, class_name, view->title);
}

/* The callback may add and free any view, so those that leaked are set aside first. */
void views_close_leaked(struct tessera_activity *activity, uint64_t token_id)
{
	struct view_queue leaked = TAILQ_HEAD_INITIALIZER(leaked);
	struct tessera_view *view, *next;

	for (view = TAILQ_FIRST(&activity->context.app->roots); view; view = next) {
		next = TAILQ_NEXT(view, in_roots);
		if (view->layout_token_id == token_id)
			move_to_queue(view, &leaked);
	}
	while ((view = TAILQ_FIRST(&leaked))) {
		log_leak(activity, view);
		view_remove(view);
		if (activity->callbacks.on_window_leaked)
			activity->callbacks.on_window_leaked(activity, view);
	}
}

bool views_attach_next(struct tessera_app *app)
{
	struct tessera_view *view = TAILQ_FIRST(&app->attaching);

	if (!view)
		return false;
	TAILQ_REMOVE(&app->attaching, view, in_attaching);
	view->attached = true;
	if (is_decor(view))
		activity_attached(view->context->activity);
	return true;
}

int32_t tessera_view_add_result(const struct tessera_view *view)
{
	return view->result;
}

const char *tessera_view_explanation(const struct tessera_view *view)
{
	return view->explanation ?: "";
}

struct tessera_context *tessera_view_context(const struct tessera_view *view)
{
	return view->context;
}

const char *tessera_view_title(const struct tessera_view *view)
{
	return view->title;
}

bool tessera_view_is_added(const struct tessera_view *view)
{
	return view->added;
}

uint64_t tessera_view_layout_token(const struct tessera_view *view)
{
	return view->layout_token;
}

uint64_t tessera_view_client(const struct tessera_view *view)
{
	return view->client.handle;
}

uint64_t tessera_view_window_token(const struct tessera_view *view)
{
	return view->attached ? view->client.handle : 0;
}
