// SPDX-License-Identifier: MIT
/* The ways to show a view. They differ in the type, and in where the layout's token comes from. */

#include "android/window.h"
#include "app/activity.h"

/* Window.adjustLayoutParamsForSubWindow and WindowManagerImpl.applyDefaultToken */
static uint64_t default_token(const struct tessera_context *context, int32_t type)
{
	if (!context->activity)
		return context->default_token;

	switch (window_range(type)) {
	case WINDOW_RANGE_SUB:
		return tessera_view_window_token(tessera_activity_decor(context->activity));
	case WINDOW_RANGE_SYSTEM:
		return 0;
	default:
		return tessera_activity_app_token(context->activity);
	}
}

static struct placement in_context(const struct tessera_view *view)
{
	return (struct placement){ tessera_context_display(view->context), .can_leak = true };
}

static enum tessera_exception fill_and_add(struct tessera_view *view, struct tessera_layout *layout,
					   struct placement placement)
{
	if (!layout->token)
		layout->token = default_token(view->context, layout->type);
	return view_add(view, layout, &placement);
}

static enum tessera_exception throw_bad_layout(struct tessera_view *view)
{
	return exception_set(&view->context->app->exception, TESSERA_ILLEGAL_ARGUMENT_EXCEPTION,
			     "Params must be a struct tessera_layout with its size set");
}

enum tessera_exception tessera_view_add(struct tessera_view *view,
					const struct tessera_layout *theirs)
{
	struct tessera_layout layout;

	if (!copy_sized(&layout, sizeof(layout), theirs))
		return throw_bad_layout(view);
	return fill_and_add(view, &layout, in_context(view));
}

enum tessera_exception tessera_view_add_raw(struct tessera_view *view,
					    const struct tessera_layout *theirs, uint32_t display,
					    uint64_t client)
{
	const struct placement placement = { display, client, .left_context = true };
	struct tessera_layout layout;

	if (!copy_sized(&layout, sizeof(layout), theirs))
		return throw_bad_layout(view);
	return view_add(view, &layout, &placement);
}

enum tessera_exception tessera_view_show_dialog(struct tessera_view *view)
{
	struct tessera_layout layout = { .type = TESSERA_TYPE_APPLICATION };

	return view->added ? TESSERA_NO_EXCEPTION : fill_and_add(view, &layout, in_context(view));
}

static enum tessera_exception show_popup(struct tessera_view *view,
					 const struct tessera_view *anchor, uint64_t token)
{
	struct placement placement = in_context(view);
	struct tessera_layout layout = {
		.token = token,
		.type = TESSERA_TYPE_APPLICATION_PANEL,
		.flags = TESSERA_FLAG_NOT_FOCUSABLE,
	};

	if (view->added)
		return TESSERA_NO_EXCEPTION;
	if (anchor->added && anchor->left_context) {
		placement.display = anchor->display;
		placement.left_context = true;
	}
	return fill_and_add(view, &layout, placement);
}

enum tessera_exception tessera_view_show_drop_down(struct tessera_view *view,
						   const struct tessera_view *anchor)
{
	uint64_t top_level = tessera_view_window_token(anchor);

	/* View.getApplicationWindowToken */
	if (top_level && window_range(anchor->type) == WINDOW_RANGE_SUB)
		top_level = anchor->layout_token;
	return show_popup(view, anchor, top_level);
}

enum tessera_exception tessera_view_show_at_location(struct tessera_view *view,
						     const struct tessera_view *parent)
{
	return show_popup(view, parent, tessera_view_window_token(parent));
}

static enum tessera_exception add_with_own_token(struct tessera_view *view,
						 const struct tessera_layout *layout,
						 uint32_t display)
{
	const struct placement placement = { display, .left_context = true };
	enum tessera_exception thrown = view_add(view, layout, &placement);

	view->own_token = layout->token;
	if (thrown)
		view_remove(view);
	return thrown;
}

enum tessera_exception tessera_view_show_presentation(struct tessera_view *view, uint32_t display)
{
	const struct tessera_token_spec spec = { .name = "presentation" };
	struct tessera_layout layout = { .type = TESSERA_TYPE_PRESENTATION };
	struct tessera_app *app = view->context->app;
	struct tessera_ref token;
	int error;

	if (view->added)
		return TESSERA_NO_EXCEPTION;
	error = tessera_token_create(app->conn, &spec, &token);
	if (error)
		return app_throw_errno(app, TESSERA_RUNTIME_EXCEPTION, error);
	layout.token = token.handle;
	return add_with_own_token(view, &layout, display);
}

static void toast_ended(const struct tessera_notice *notice)
{
	view_remove(notice->context);
}

enum tessera_exception tessera_view_show_toast(struct tessera_view *view,
					       enum tessera_toast_duration duration)
{
	uint32_t display = tessera_context_display(view->context);
	struct tessera_app *app = view->context->app;
	struct tessera_layout layout = {
		.type = TESSERA_TYPE_TOAST,
		.flags = TESSERA_FLAG_NOT_FOCUSABLE | TESSERA_FLAG_NOT_TOUCHABLE,
	};
	enum tessera_exception thrown;
	int error;

	if (view->added)
		return TESSERA_NO_EXCEPTION;
	error = wms_enqueue_toast(&app->session, display, duration, &layout.token);
	if (!error)
		error = tessera_watch(app->conn, layout.token, toast_ended, view);
	if (error) {
		thrown = app_throw_errno(app, am_exception(error), error);
		tessera_release(app->conn, layout.token);
		return thrown;
	}
	thrown = add_with_own_token(view, &layout, display);
	return thrown == TESSERA_BAD_TOKEN_EXCEPTION ? TESSERA_NO_EXCEPTION : thrown;
}
