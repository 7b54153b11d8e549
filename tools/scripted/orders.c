// SPDX-License-Identifier: MIT
#include "scripted/orders.h"

#include <stdio.h>

#include "android/window.h"

/* The driver never comes to this number. */
#define FORGED_HANDLE UINT64_C(0x7fffffff7fffffff)

struct job {
	struct tessera_app *app;
	struct props *props;
	const struct order *order;
	struct outcome *outcome;
};

static void caught(const struct job *job, enum tessera_exception exception)
{
	outcome_throw(job->outcome, exception, tessera_app_message(job->app));
}

static bool failed(const struct job *job, int error)
{
	if (error)
		outcome_throw(job->outcome,
			      error == -EPERM ? TESSERA_SECURITY_EXCEPTION :
						TESSERA_RUNTIME_EXCEPTION,
			      tessera_strerror(error));
	return error;
}

static uint64_t handle_of(const struct job *job, const struct passed_token *token)
{
	const struct prop *prop = props_find(job->props, token->id);

	if (token->forged)
		return FORGED_HANDLE;
	return prop ? prop->handle : 0;
}

static struct tessera_activity *activity_of(const struct job *job)
{
	const struct prop *prop = props_find(job->props, job->order->activity.id);

	return prop ? prop->activity : NULL;
}

static struct tessera_activity *need_activity(const struct job *job)
{
	struct tessera_activity *activity = activity_of(job);

	if (!activity)
		outcome_throw(job->outcome, TESSERA_ILLEGAL_STATE_EXCEPTION,
			      "this process does not run the activity");
	return activity;
}

static struct tessera_view *view_of(const struct job *job)
{
	const struct prop *prop = props_find(job->props, job->order->client.id);

	return prop ? prop->view : NULL;
}

static struct tessera_context *context_of(const struct job *job)
{
	struct tessera_activity *activity = activity_of(job);

	return activity ? tessera_activity_context(activity) : tessera_app_context(job->app);
}

static struct tessera_intent intent_of(const struct order *order)
{
	return (struct tessera_intent){
		.size = sizeof(struct tessera_intent),
		.component = order->component,
		.extra = order->name,
		.flags = order->flags,
		.request = order->code,
		.display = order->display,
		.for_result = order->has_code,
		.on_display = order->has_display,
	};
}

static void start(const struct job *job)
{
	struct tessera_intent intent = intent_of(job->order);

	caught(job,
	       tessera_context_start_activity(context_of(job), &intent, &job->outcome->made.id));
}

static void embed(const struct job *job)
{
	struct tessera_activity *container = need_activity(job), *embedded = NULL;
	struct tessera_intent intent = intent_of(job->order);

	if (container)
		caught(job, tessera_activity_embed(container, &intent, &embedded));
	if (embedded)
		job->outcome->made = prop_pass(props_add_activity(job->props, embedded));
}

static void finish(const struct job *job)
{
	struct tessera_activity *activity = need_activity(job);

	if (!activity)
		return;
	if (job->order->has_code)
		tessera_activity_set_result(activity, job->order->code);
	caught(job, job->order->whole_task ? tessera_activity_finish_task(activity) :
					     tessera_activity_finish(activity));
}

static void make_token(const struct job *job)
{
	struct tessera_token_spec spec = { .name = job->order->name };
	struct tessera_ref token;

	if (!failed(job, tessera_token_create(tessera_app_conn(job->app), &spec, &token)))
		job->outcome->made = prop_pass(props_add(job->props, token.handle));
}

static void drop_token(const struct job *job)
{
	int error = tessera_token_drop(tessera_app_conn(job->app),
				       handle_of(job, &job->order->token), 0);

	failed(job, error == -EOWNERDEAD ? 0 : error);
}

static void add_window_token(const struct job *job)
{
	const struct order *order = job->order;

	caught(job, tessera_app_add_window_token(job->app, handle_of(job, &order->token),
						 order->type, order->display));
}

static void remove_window_token(const struct job *job)
{
	const struct order *order = job->order;

	caught(job, tessera_app_remove_window_token(job->app, handle_of(job, &order->token),
						    order->display));
}

static struct tessera_view *new_view(const struct job *job, struct tessera_context *context)
{
	struct tessera_view *view;

	return failed(job, tessera_view_new(context, job->order->name, &view)) ? NULL : view;
}

static void shown(const struct job *job, struct tessera_view *view,
		  enum tessera_exception exception)
{
	uint64_t layout_token = tessera_view_layout_token(view);
	struct outcome *outcome = job->outcome;
	struct tessera_describe_args token;
	struct prop *client;

	caught(job, exception);
	if (exception == TESSERA_ILLEGAL_STATE_EXCEPTION && tessera_view_is_added(view))
		return;
	outcome->add_result = tessera_view_add_result(view);
	snprintf(outcome->explanation, sizeof(outcome->explanation), "%s",
		 tessera_view_explanation(view));
	if (layout_token && !tessera_describe(tessera_app_conn(job->app), layout_token, &token))
		outcome->layout_token = token.token;
	client = props_add_view(job->props, view);
	if (client && client->view == view)
		client->viewless = job->order->kind == ORDER_ADD || job->order->kind == ORDER_TOAST;
	outcome->made = prop_pass(client);
}

static struct tessera_layout layout_of(const struct job *job)
{
	return (struct tessera_layout){
		.size = sizeof(struct tessera_layout),
		.token = handle_of(job, &job->order->token),
		.package = job->order->package,
		.type = job->order->type,
		.private_flags = job->order->flags,
	};
}

static void add(const struct job *job)
{
	struct tessera_view *view = new_view(job, context_of(job));
	struct tessera_layout layout = layout_of(job);

	if (view)
		shown(job, view,
		      tessera_view_add_raw(view, &layout, job->order->display,
					   handle_of(job, &job->order->client)));
}

/* An activity that this process does not run has no context here, but its token does as much. */
static struct tessera_context *context_for_type(const struct job *job, int32_t type)
{
	uint64_t token = handle_of(job, &job->order->activity);
	enum window_range range = window_range(type);
	struct tessera_context *context;

	if (!token || activity_of(job) || range == WINDOW_RANGE_SUB || range == WINDOW_RANGE_SYSTEM)
		return context_of(job);
	return failed(job, tessera_context_new(job->app, 0, token, &context)) ? NULL : context;
}

static void add_view(const struct job *job)
{
	struct tessera_context *context = context_for_type(job, job->order->type);
	struct tessera_layout layout = layout_of(job);
	struct tessera_view *view = view_of(job);

	if (!view || !tessera_view_is_added(view))
		view = context ? new_view(job, context) : NULL;
	if (view)
		shown(job, view, tessera_view_add(view, &layout));
}

static void show_dialog(const struct job *job)
{
	struct tessera_context *context = context_for_type(job, TESSERA_TYPE_APPLICATION);
	struct tessera_view *view = context ? new_view(job, context) : NULL;

	if (view)
		shown(job, view, tessera_view_show_dialog(view));
}

/* A window of another process is no view here, so its client is passed as it is. */
static void show_popup_on_client(const struct job *job)
{
	struct tessera_view *view = new_view(job, context_of(job));
	struct tessera_layout layout = {
		.size = sizeof(layout),
		.token = handle_of(job, &job->order->client),
		.type = TESSERA_TYPE_APPLICATION_PANEL,
	};

	if (view)
		shown(job, view, tessera_view_add(view, &layout));
}

static void show_popup(const struct job *job)
{
	struct tessera_activity *activity = activity_of(job);
	struct tessera_view *anchor = activity ? tessera_activity_decor(activity) : view_of(job);
	struct tessera_view *view;

	if (!anchor) {
		show_popup_on_client(job);
		return;
	}
	view = new_view(job, activity ? context_of(job) : tessera_view_context(anchor));
	if (view)
		shown(job, view,
		      job->order->at_location ? tessera_view_show_at_location(view, anchor) :
						tessera_view_show_drop_down(view, anchor));
}

static void show_toast(const struct job *job)
{
	struct tessera_view *view = new_view(job, context_of(job));

	if (view)
		shown(job, view, tessera_view_show_toast(view, TESSERA_TOAST_SHORT));
}

/* Only removeView minds that there is no window: WMS ignores that, and so does Toast.cancel. */
static void remove_view(const struct job *job)
{
	const struct prop *client = props_find(job->props, job->order->client.id);

	if (client && client->view && (!client->viewless || tessera_view_is_added(client->view)))
		caught(job, tessera_view_remove(client->view));
}

static void (*const handlers[])(const struct job *job) = {
	[ORDER_START] = start,
	[ORDER_EMBED] = embed,
	[ORDER_FINISH] = finish,
	[ORDER_MAKE_TOKEN] = make_token,
	[ORDER_DROP_TOKEN] = drop_token,
	[ORDER_ADD_WINDOW_TOKEN] = add_window_token,
	[ORDER_REMOVE_WINDOW_TOKEN] = remove_window_token,
	[ORDER_ADD] = add,
	[ORDER_VIEW] = add_view,
	[ORDER_DIALOG] = show_dialog,
	[ORDER_POPUP] = show_popup,
	[ORDER_TOAST] = show_toast,
	[ORDER_REMOVE] = remove_view,
};

void order_carry_out(struct tessera_app *app, struct props *props, const struct order *order,
		     struct outcome *outcome)
{
	props_accept(props, &order->activity);
	props_accept(props, &order->token);
	props_accept(props, &order->client);
	outcome_init(outcome);
	handlers[order->kind](&(struct job){ app, props, order, outcome });
}
