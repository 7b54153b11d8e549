// SPDX-License-Identifier: MIT
/*
 * The program of a package that has none of its own. It runs any activity, and by itself does
 * nothing in any callback. Under a scenario runner it reports each callback and does as it is told.
 */
#include <err.h>
#include <stdlib.h>

#include "scripted/link.h"

static struct link runner_link;

static void report(struct tessera_activity *activity, enum callback_kind kind)
{
	link_callback(&runner_link, activity, &(struct callback){ .kind = kind });
}

static void on_create(struct tessera_activity *activity)
{
	report(activity, CALLBACK_CREATE);
}

static void on_restart(struct tessera_activity *activity)
{
	report(activity, CALLBACK_RESTART);
}

static void on_start(struct tessera_activity *activity)
{
	report(activity, CALLBACK_START);
}

static void on_resume(struct tessera_activity *activity)
{
	report(activity, CALLBACK_RESUME);
}

static void on_pause(struct tessera_activity *activity)
{
	report(activity, CALLBACK_PAUSE);
}

static void on_stop(struct tessera_activity *activity)
{
	report(activity, CALLBACK_STOP);
}

static void on_destroy(struct tessera_activity *activity)
{
	report(activity, CALLBACK_DESTROY);
}

static void on_new_intent(struct tessera_activity *activity)
{
	report(activity, CALLBACK_NEW_INTENT);
}

static void on_activity_result(struct tessera_activity *activity, int32_t request, int32_t result)
{
	link_callback(&runner_link, activity,
		      &(struct callback){ CALLBACK_ACTIVITY_RESULT, true, request, result });
}

static void on_attached_to_window(struct tessera_activity *activity)
{
	link_window_attached(&runner_link, activity);
}

static void on_window_leaked(struct tessera_activity *activity, struct tessera_view *view)
{
	link_window_leaked(&runner_link, activity, view);
}

static const struct tessera_activity_callbacks callbacks = {
	.size = sizeof(callbacks),
	.on_create = on_create,
	.on_restart = on_restart,
	.on_start = on_start,
	.on_resume = on_resume,
	.on_pause = on_pause,
	.on_stop = on_stop,
	.on_destroy = on_destroy,
	.on_new_intent = on_new_intent,
	.on_activity_result = on_activity_result,
	.on_attached_to_window = on_attached_to_window,
	.on_window_leaked = on_window_leaked,
};

int main(void)
{
	struct tessera_app *app;
	int result = tessera_app_new(&app);

	if (result)
		errx(EXIT_FAILURE,
		     "cannot attach to the activity manager, which starts this program: %s",
		     tessera_strerror(result));
	result = tessera_app_register(app, NULL, &callbacks, NULL) ?: link_init(&runner_link, app);
	if (result)
		errx(EXIT_FAILURE, "cannot start: %s", tessera_strerror(result));

	while (!result && (result = tessera_app_dispatch(app)) > 0)
		result = link_sleep(&runner_link);
	if (result)
		errx(EXIT_FAILURE, "cannot receive: %s", tessera_strerror(result));
	return EXIT_SUCCESS;
}
