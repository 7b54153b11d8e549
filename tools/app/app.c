// SPDX-License-Identifier: MIT
#include "app/app.h"

#include <errno.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>

#include "android/note.h"
#include "app/activity.h"
#include "app/executor.h"

enum tessera_exception app_throw_errno(struct tessera_app *app, enum tessera_exception kind,
				       int error)
{
	return exception_set(&app->exception, kind, "%s", tessera_strerror(error));
}

bool copy_sized(void *ours, size_t size, const void *theirs)
{
	const unsigned char *bytes = theirs;
	size_t their_size = theirs ? *(const size_t *)theirs : 0;

	if (their_size < sizeof(size_t))
		return false;
	for (size_t i = size; i < their_size; i++) {
		if (bytes[i])
			return false;
	}
	memset(ours, 0, size);
	memcpy(ours, theirs, their_size < size ? their_size : size);
	return true;
}

/* A thread's name is short, and the end of a process's name tells more than its start. */
static void name_process(void)
{
	const char *name = getenv("TESSERA_PROCESS"), *dot;

	if (!name)
		return;
	while (strlen(name) >= TESSERA_COMM_SIZE && (dot = strchr(name, '.')))
		name = dot + 1;
	prctl(PR_SET_NAME, name);
}

static void system_went_down(const struct tessera_notice *notice)
{
	tessera_app_quit(notice->context);
}

static int attach(struct tessera_app *app)
{
	const struct tessera_token_spec spec = {
		.name = "application thread",
		.service = &executor_service,
		.context = app,
	};
	struct tessera_ref thread;
	int error;

	error = am_connect(&app->am, app->conn) ?: wms_session_init(&app->session, app->conn);
	if (!error)
		error = tessera_watch(app->conn, app->am.handle, system_went_down, app);
	if (!error)
		error = tessera_token_create(app->conn, &spec, &thread);
	return error ?: am_attach_application(&app->am, thread.handle, &app->binding);
}

int tessera_app_new(struct tessera_app **result)
{
	struct tessera_app *app = calloc(1, sizeof(*app));
	int error;

	*result = NULL;
	if (!app)
		return -ENOMEM;
	app->context.app = app;
	TAILQ_INIT(&app->roots);
	TAILQ_INIT(&app->attaching);
	TAILQ_INIT(&app->idling);

	name_process();
	error = tessera_open(&app->conn) ?: attach(app);
	if (error) {
		tessera_app_free(app);
		return error;
	}
	note_text(tessera_fd(app->conn), NOTE_PROCESS, 0, app->binding.process);
	*result = app;
	return 0;
}

/* Closing the connection ends all tokens and windows, so only memory is left to free. */
void tessera_app_free(struct tessera_app *app)
{
	if (!app)
		return;
	tessera_close(app->conn);
	app->conn = NULL;
	views_discard(app);
	activities_discard(app);
	tdestroy(app->classes, free);
	while (!SLIST_EMPTY(&app->contexts)) {
		struct tessera_context *context = SLIST_FIRST(&app->contexts);

		SLIST_REMOVE_HEAD(&app->contexts, in_app);
		free(context);
	}
	map_deinit(&app->running);
	free(app);
}

/* A class begins with its component, so a bare name serves as a key. */
static int compare_components(const void *left, const void *right)
{
	return strcmp(left, right);
}

static const struct activity_class *class_named(const struct tessera_app *app, const char *name)
{
	struct activity_class *const *node = tfind(name, &app->classes, compare_components);

	return node ? *node : NULL;
}

const struct activity_class *app_find_class(const struct tessera_app *app, const char *component)
{
	return class_named(app, component) ?: class_named(app, "");
}

int tessera_app_register(struct tessera_app *app, const char *class_name,
			 const struct tessera_activity_callbacks *callbacks, void *data)
{
	struct activity_class model = { .data = data }, *class;

	if (!copy_sized(&model.callbacks, sizeof(model.callbacks), callbacks))
		return -EINVAL;
	if (class_name && !component_join(app->binding.package, class_name, model.component))
		return -EINVAL;
	if (class_named(app, model.component))
		return -EEXIST;

	class = malloc(sizeof(*class));
	if (!class)
		return -ENOMEM;
	*class = model;
	if (tsearch(class, &app->classes, compare_components))
		return 0;
	free(class);
	return -ENOMEM;
}

/* One turn of the main loop. Returns 1 if it did something, or 0 if it would have to wait. */
static int turn(struct tessera_app *app, bool may_wait)
{
	int result;

	if (views_attach_next(app))
		return 1;
	if (may_wait && TAILQ_EMPTY(&app->idling)) {
		result = tessera_serve_one(app->conn, TESSERA_FOREVER);
		return result == -EINTR ? 0 : result;
	}
	return tessera_dispatch(app->conn, 1) ?: executor_report_next_idle(app);
}

int tessera_app_run(struct tessera_app *app)
{
	int result = 0;

	while (!app->quitting && result >= 0)
		result = turn(app, true);
	return result < 0 ? result : 0;
}

int tessera_app_dispatch(struct tessera_app *app)
{
	int result = 1;

	while (!app->quitting && result > 0)
		result = turn(app, false);
	return result < 0 ? result : !app->quitting;
}

void tessera_app_quit(struct tessera_app *app)
{
	app->quitting = true;
}

struct tessera_conn *tessera_app_conn(const struct tessera_app *app)
{
	return app->conn;
}

const char *tessera_app_package(const struct tessera_app *app)
{
	return app->binding.package;
}

const char *tessera_app_process_name(const struct tessera_app *app)
{
	return app->binding.process;
}

struct tessera_context *tessera_app_context(struct tessera_app *app)
{
	return &app->context;
}

const char *tessera_app_message(const struct tessera_app *app)
{
	return app->exception.message;
}

const char *tessera_exception_name(enum tessera_exception exception)
{
	return exception_name(exception);
}

static enum tessera_exception end_token_call(struct tessera_app *app, int error)
{
	return error ? app_throw_errno(app, am_exception(error), error) : TESSERA_NO_EXCEPTION;
}

enum tessera_exception tessera_app_add_window_token(struct tessera_app *app, uint64_t token,
						    int32_t type, uint32_t display)
{
	return end_token_call(app,
			      wms_add_window_token(&app->session.service, token, type, display));
}

enum tessera_exception tessera_app_remove_window_token(struct tessera_app *app, uint64_t token,
						       uint32_t display)
{
	return end_token_call(app, wms_remove_window_token(&app->session.service, token, display));
}
