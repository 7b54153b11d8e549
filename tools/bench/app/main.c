// SPDX-License-Identifier: MIT
#include <err.h>
#include <stdlib.h>
#include <tessera/app.h>

#include "bench/activity.h"

static void check(int error)
{
	if (error)
		errx(EXIT_FAILURE, "%s", tessera_strerror(error));
}

static void on_attached_to_window(struct tessera_activity *activity)
{
	static uint64_t stopwatch;
	const uint64_t now = tessera_now();
	struct tessera_conn *conn = tessera_app_conn(tessera_activity_app(activity));
	struct tessera_parcel *request = tessera_parcel_new(conn, &stopwatch_interface);

	if (!stopwatch)
		check(tessera_lookup(conn, STOPWATCH_NAME, &stopwatch));
	tessera_write_u64(request, now);
	check(tessera_post(conn, stopwatch, STOPWATCH_STOP, request, TESSERA_FOREVER));
	tessera_parcel_free(request);
}

int main(void)
{
	static const struct tessera_activity_callbacks callbacks = {
		.size = sizeof(callbacks),
		.on_attached_to_window = on_attached_to_window,
	};
	struct tessera_app *app;

	check(tessera_app_new(&app));
	check(tessera_app_register(app, NULL, &callbacks, NULL));
	check(tessera_app_run(app));
	tessera_app_free(app);
	return EXIT_SUCCESS;
}
