// SPDX-License-Identifier: MIT
#include <errno.h>
#include <stdlib.h>

#include "app/activity.h"

#define SDK_NOUGAT 24
#define SDK_PIE	   28

int tessera_context_new(struct tessera_app *app, uint32_t display, uint64_t default_token,
			struct tessera_context **result)
{
	struct tessera_context *context = calloc(1, sizeof(*context));

	*result = context;
	if (!context)
		return -ENOMEM;
	context->app = app;
	context->display = display;
	context->default_token = default_token;
	SLIST_INSERT_HEAD(&app->contexts, context, in_app);
	return 0;
}

struct tessera_app *tessera_context_app(const struct tessera_context *context)
{
	return context->app;
}

uint32_t tessera_context_display(const struct tessera_context *context)
{
	return context->activity ? activity_root(context->activity)->record->display :
				   context->display;
}

enum tessera_exception request_from_intent(struct tessera_app *app,
					   const struct tessera_intent *theirs,
					   struct start_request *request)
{
	struct tessera_intent intent;

	if (!copy_sized(&intent, sizeof(intent), theirs) || !intent.component)
		return exception_set(&app->exception, TESSERA_ILLEGAL_ARGUMENT_EXCEPTION,
				     "An intent needs its size and a component");
	*request = (struct start_request){
		.request = intent.for_result ? intent.request : ACTIVITY_NO_REQUEST,
		.display = intent.on_display ? intent.display : AM_ANY_DISPLAY,
	};
	if (intent_init(&request->intent, intent.component, intent.flags, intent.extra))
		return exception_set(&app->exception, TESSERA_ILLEGAL_ARGUMENT_EXCEPTION,
				     "An intent's component and extra hold at most %d bytes each",
				     INTENT_MAX_EXTRA);
	return TESSERA_NO_EXCEPTION;
}

/* Android 7 and 8 forgot to check, and apps that target them are still let off. */
static bool must_ask_for_new_task(const struct tessera_context *context)
{
	uint32_t sdk = context->app->binding.target_sdk;

	return !context->activity && (sdk < SDK_NOUGAT || sdk >= SDK_PIE);
}

static int start_from(struct tessera_activity *activity, struct start_request *request,
		      struct start_result *result)
{
	int error = activity_note_request(activity, request->request);

	if (error)
		return error;
	request->source = tessera_activity_token(activity_root(activity));
	error = am_start_activity(&activity->context.app->am, request, result);
	/* Only for an activity that is not found does the refusal come with a cancelled result. */
	if (error && error != -ESRCH)
		activity_withdraw_request(activity, request->request);
	return error;
}

enum tessera_exception tessera_context_start_activity(struct tessera_context *context,
						      const struct tessera_intent *intent,
						      uint64_t *started)
{
	struct tessera_app *app = context->app;
	struct start_request request = { 0 };
	struct start_result result;
	int error;

	if (request_from_intent(app, intent, &request))
		return app->exception.kind;
	if (must_ask_for_new_task(context) && !(request.intent.flags & INTENT_NEW_TASK))
		return exception_set(
			&app->exception, TESSERA_ANDROID_RUNTIME_EXCEPTION, "%s%s",
			"Calling startActivity() from outside of an Activity  context requires the ",
			"FLAG_ACTIVITY_NEW_TASK flag. Is this really what you want?");

	error = context->activity ? start_from(context->activity, &request, &result) :
				    am_start_activity(&app->am, &request, &result);
	if (error)
		return app_throw_errno(app, am_exception(error), error);
	if (started)
		*started = result.activity;
	return TESSERA_NO_EXCEPTION;
}
