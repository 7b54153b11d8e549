// SPDX-License-Identifier: MIT
/*
 * An app with one activity, which shows a dialog. It also makes Android's best-known mistake.
 *
 *	cc greeter.c -o greeter $(pkg-config --cflags --libs tessera-app)
 *	tessera install AndroidManifest.xml --program greeter
 *	tessera am start -W -n com.example.greeter/.Main
 */
#include <stdio.h>

#include <tessera/app.h>

static struct tessera_view *show_dialog(struct tessera_context *context, const char *title)
{
	struct tessera_view *dialog;
	enum tessera_exception thrown;

	if (tessera_view_new(context, title, &dialog))
		return NULL;
	thrown = tessera_view_show_dialog(dialog);
	if (thrown)
		printf("%s: %s\n%s", tessera_exception_name(thrown),
		       tessera_app_message(tessera_context_app(context)),
		       tessera_view_explanation(dialog));
	else
		printf("showing \"%s\"\n", title);
	return dialog;
}

static void on_create(struct tessera_activity *activity)
{
	struct tessera_app *app = tessera_activity_app(activity);

	/* An activity's context lends the dialog its token. The application's has none. */
	tessera_activity_set_data(activity,
				  show_dialog(tessera_activity_context(activity), "hello"));
	tessera_view_free(show_dialog(tessera_app_context(app), "oops"));
}

static void on_destroy(struct tessera_activity *activity)
{
	/* A dialog that is left open here is reported as leaked. */
	tessera_view_free(tessera_activity_data(activity));
	printf("goodbye\n");
}

int main(void)
{
	static const struct tessera_activity_callbacks callbacks = {
		.size = sizeof(callbacks),
		.on_create = on_create,
		.on_destroy = on_destroy,
	};
	struct tessera_app *app;
	int error;

	setlinebuf(stdout);
	error = tessera_app_new(&app);
	if (!error)
		error = tessera_app_register(app, ".Main", &callbacks, NULL);
	if (!error)
		error = tessera_app_run(app);
	if (error)
		fprintf(stderr, "greeter: %s\n", tessera_strerror(error));
	tessera_app_free(app);
	return error ? 1 : 0;
}
