// SPDX-License-Identifier: MIT
#include "init/apps.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "init/launch.h"
#include "init/output.h"
#include "util/log.h"

enum index_kind {
	BY_ID,
	BY_PID,
};

void apps_init(struct apps *apps)
{
	*apps = (struct apps){};
	TAILQ_INIT(&apps->living);
	TAILQ_INIT(&apps->waiting);
	TAILQ_INIT(&apps->ended);
}

static void free_apps(struct app *app)
{
	while (app) {
		struct app *next = TAILQ_NEXT(app, link);

		output_close(app->output);
		free(app);
		app = next;
	}
}

static void kill_app(struct apps *apps, struct app *app)
{
	if (app->killed)
		return;
	launch_kill(app->process.pid);
	app->killed = true;
	apps->n_killed++;
}

void apps_deinit(struct apps *apps)
{
	struct app *app;

	TAILQ_FOREACH(app, &apps->living, link)
		kill_app(apps, app);
	free_apps(TAILQ_FIRST(&apps->living));
	free_apps(TAILQ_FIRST(&apps->waiting));
	free_apps(TAILQ_FIRST(&apps->ended));
	map_deinit(&apps->index);
	apps_init(apps);
}

struct app *apps_find(const struct apps *apps, uint64_t id)
{
	return map_get(&apps->index, BY_ID, id);
}

static int check_request(const struct apps *apps, const struct init_process *process,
			 const char *program)
{
	if (!*process->package || !*process->name || *program != '/' || process->uid == (uid_t)-1)
		return -EINVAL;
	return apps->n_living < INIT_MAX_PROCESSES ? 0 : -EAGAIN;
}

static pid_t launch(struct app *app, const char *program)
{
	int output_fd = output_open(&app->process, &app->output);

	if (output_fd < 0)
		return output_fd;
	app->process.pid = launch_app(&app->process, program, output_fd);
	close(output_fd);
	return app->process.pid;
}

pid_t apps_start(struct apps *apps, const struct init_process *process, const char *program)
{
	struct app *app = apps_find(apps, process->id);
	pid_t result;

	if (app)
		return app->process.uid == process->uid &&
				       !strcmp(app->process.name, process->name) ?
			       app->process.pid :
			       -EEXIST;
	result = check_request(apps, process, program);
	if (result)
		return result;

	app = calloc(1, sizeof(*app));
	if (!app)
		return -ENOMEM;
	app->process = *process;
	result = launch(app, program);
	if (result > 0 && (map_put(&apps->index, BY_ID, process->id, app) ||
			   map_put(&apps->index, BY_PID, (uint64_t)result, app))) {
		map_remove(&apps->index, BY_ID, process->id);
		launch_kill(result);
		result = -ENOMEM;
	}
	if (result < 0) {
		free_apps(app);
		return result;
	}
	TAILQ_INSERT_TAIL(&apps->living, app, link);
	apps->n_living++;
	return result;
}

void apps_kill(struct apps *apps, uint64_t id)
{
	struct app *app = apps_find(apps, id);

	if (app)
		kill_app(apps, app);
}

void apps_kill_package(struct apps *apps, const char *package)
{
	struct app *app;

	TAILQ_FOREACH(app, &apps->living, link) {
		if (app->with_package || strcmp(app->process.package, package) != 0)
			continue;
		kill_app(apps, app);
		app->with_package = true;
		apps->n_with_package++;
	}
}

static void wait_for_package(struct apps *apps, struct app *app)
{
	struct app *younger;

	TAILQ_FOREACH(younger, &apps->waiting, link) {
		if (younger->process.id > app->process.id)
			break;
	}
	if (younger)
		TAILQ_INSERT_BEFORE(younger, app, link);
	else
		TAILQ_INSERT_TAIL(&apps->waiting, app, link);
	if (!--apps->n_with_package)
		TAILQ_CONCAT(&apps->ended, &apps->waiting, link);
}

void apps_reaped(struct apps *apps, pid_t pid, int wait_status)
{
	struct app *app = map_remove(&apps->index, BY_PID, (uint64_t)pid);
	char how[INIT_EXIT_TEXT_SIZE];

	if (!app)
		return;
	map_remove(&apps->index, BY_ID, app->process.id);
	app->output = output_close(app->output);
	app->wait_status = wait_status;
	TAILQ_REMOVE(&apps->living, app, link);
	if (app->with_package)
		wait_for_package(apps, app);
	else
		TAILQ_INSERT_TAIL(&apps->ended, app, link);
	apps->n_living--;
	apps->n_killed -= app->killed;
	if (wait_status && !app->killed)
		log_warning("%s (pid %d) %s", app->process.name, pid,
			    init_describe_exit(how, wait_status));
}

void apps_forget_ended(struct apps *apps)
{
	free_apps(TAILQ_FIRST(&apps->ended));
	TAILQ_INIT(&apps->ended);
}

bool apps_are_quiet(const struct apps *apps)
{
	return !apps->n_killed && TAILQ_EMPTY(&apps->ended);
}
