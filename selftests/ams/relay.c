// SPDX-License-Identifier: MIT
/*
 * An app that keeps both daemons busy and knows exactly which callback comes next. Its .Single shows
 * a dialog and starts a .Main for a result, over and over; each .Main shows a dialog and finishes.
 * Anything lost, repeated or out of turn ends it. It rests when the name RELAY_STOP appears.
 */
#include "ams/relay.h"

#include <tessera/app.h>

#include "android/activity.h"
#include "driver/support/must.h"

static int32_t lap;
static unsigned int n_runners;
static unsigned int n_results;

/* An activity's data is the letters of the callbacks that it has yet to get in this lap. */
static void expect(struct tessera_activity *activity, char callback)
{
	char *script = tessera_activity_data(activity);

	if (*script != callback)
		die("%s got '%c' before \"%s\" in lap %d", tessera_activity_component(activity),
		    callback, script, lap);
	tessera_activity_set_data(activity, script + 1);
}

static struct tessera_view *show_dialog(struct tessera_activity *activity)
{
	struct tessera_view *dialog;

	must_equal(0, tessera_view_new(tessera_activity_context(activity), "dialog", &dialog));
	must_equal(0, tessera_view_show_dialog(dialog));
	return dialog;
}

static void base_create(struct tessera_activity *activity)
{
	expect(activity, 'c');
	show_dialog(activity);
}

static void base_resume(struct tessera_activity *activity)
{
	struct tessera_app *app = tessera_activity_app(activity);
	struct tessera_intent intent = { .size = sizeof(intent), .for_result = true };
	struct tessera_conn *conn = tessera_app_conn(app);
	char name[ANDROID_MAX_NAME + 1];
	struct tessera_name stop;

	expect(activity, 'r');
	must_equal(lap, n_runners);
	must_equal(lap, n_results);
	if (lap && !tessera_name_get(conn, RELAY_STOP, &stop)) {
		must_equal(0, tessera_publish(conn, tessera_app_package(app),
					      tessera_activity_token(activity)));
		return;
	}
	must(component_join(tessera_app_package(app), ".Main", name));
	intent.component = name;
	intent.request = ++lap;
	tessera_activity_set_data(activity, "par");
	must_equal(0, tessera_context_start_activity(tessera_activity_context(activity), &intent,
						     NULL));
}

static void base_result(struct tessera_activity *activity, int32_t request, int32_t result)
{
	expect(activity, 'a');
	must_equal(lap, request);
	must_equal(lap, result);
	n_results++;
}

static void runner_create(struct tessera_activity *activity)
{
	expect(activity, 'c');
	must_equal(lap, ++n_runners);
}

static void runner_resume(struct tessera_activity *activity)
{
	struct tessera_view *dialog = show_dialog(activity);

	expect(activity, 'r');
	must_equal(0, tessera_view_remove(dialog));
	tessera_view_free(dialog);
	tessera_activity_set_result(activity, lap);
	must_equal(0, tessera_activity_finish(activity));
}

static void on_pause(struct tessera_activity *activity)
{
	expect(activity, 'p');
}

static void on_destroy(struct tessera_activity *activity)
{
	expect(activity, 'd');
}

int main(void)
{
	static const struct tessera_activity_callbacks base = {
		.size = sizeof(base),
		.on_create = base_create,
		.on_resume = base_resume,
		.on_pause = on_pause,
		.on_destroy = on_destroy,
		.on_activity_result = base_result,
	};
	static const struct tessera_activity_callbacks runner = {
		.size = sizeof(runner),
		.on_create = runner_create,
		.on_resume = runner_resume,
		.on_pause = on_pause,
		.on_destroy = on_destroy,
	};
	struct tessera_app *app;

	must_equal(0, tessera_app_new(&app));
	must_equal(0, tessera_app_register(app, ".Single", &base, "cr"));
	must_equal(0, tessera_app_register(app, ".Main", &runner, "crpd"));
	return -tessera_app_run(app);
}
