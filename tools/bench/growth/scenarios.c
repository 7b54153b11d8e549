// SPDX-License-Identifier: MIT
/*
 * Shapes for the daemons, the app library and the runner together: all of a "tessera run". A shape's
 * first part is written once and the others once for each item, with @ for the item's number, from
 * 1, and < for the number before it.
 */
#include <err.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "growth.h"

#define APP                                                                         \
	"package a.b\nactivity a.b/.Root\nactivity a.b/.Page\nactivity a.b/.Glass " \
	"translucent=true\nstart a0 a.b/.Root\n"
#define START "start a@ a.b/.Page from=a<\n"

struct input {
	char path[32];
	FILE *file;
};

static struct input input_new(void)
{
	struct input input = { "/tmp/tessera-growth-XXXXXX" };

	input.file = fdopen((int)check_errno(mkstemp(input.path), "make a file in /tmp"), "w");
	if (!input.file)
		err(EXIT_FAILURE, "%s", input.path);
	return input;
}

static void write_part(FILE *file, const char *part, size_t number)
{
	for (; part && *part; part++) {
		if (*part == '@' || *part == '<')
			fprintf(file, "%zu", number - (*part == '<'));
		else
			fputc(*part, file);
	}
}

static struct input write_scenario(const struct shape *shape, size_t n)
{
	struct input scenario = input_new();

	write_part(scenario.file, shape->parts[0], 0);
	for (size_t part = 1; part < ARRAY_SIZE(shape->parts); part++) {
		for (size_t number = 1; number <= n; number++)
			write_part(scenario.file, shape->parts[part], number);
	}
	return scenario;
}

/* A scenario that fails is left for whoever wants to know why. */
static uint64_t run(struct input scenario, char *option)
{
	char *const argv[] = { "tessera", "run", option, scenario.path, NULL };
	posix_spawn_file_actions_t actions;
	uint64_t started_at, cost;
	int status;
	pid_t pid;

	check_errno(fclose(scenario.file), scenario.path);
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	started_at = tessera_now();
	errno = posix_spawnp(&pid, argv[0], &actions, NULL, argv, environ);
	if (errno)
		err(EXIT_FAILURE, "run tessera from PATH");
	check_errno(waitpid(pid, &status, 0), "wait for tessera");
	cost = tessera_now() - started_at;
	if (status)
		errx(EXIT_FAILURE, "this failed: tessera run %s", scenario.path);
	posix_spawn_file_actions_destroy(&actions);
	unlink(scenario.path);
	return cost;
}

static uint64_t play(const struct shape *shape, size_t n)
{
	return run(write_scenario(shape, n), "--explain");
}

static uint64_t read_only(const struct shape *shape, size_t n)
{
	return run(write_scenario(shape, n), "--check");
}

static uint64_t install(const struct shape *shape, size_t n)
{
	struct input manifest = input_new(), scenario = input_new();
	uint64_t cost;

	fputs("<manifest xmlns:android='http://schemas.android.com/apk/res/android' package='a.b'>"
	      "<uses-sdk android:targetSdkVersion='29'/><application>",
	      manifest.file);
	for (size_t i = 0; i < n; i++)
		fprintf(manifest.file,
			"<activity android:name='.A%zu'/>"
			"<activity-alias android:name='.B%zu' android:targetActivity='.A%zu'/>",
			i, i, i);
	fputs("</application></manifest>", manifest.file);
	check_errno(fclose(manifest.file), manifest.path);
	fprintf(scenario.file, "install %s\n", manifest.path);
	cost = run(scenario, "--explain");
	unlink(manifest.path);
	return cost;
}

/* clang-format off */
const struct shape scenario_shapes[] = {
	{ "scenario-lines", 50000, read_only, { APP, START, "dialog d@ context=a@\n" } },
	{ "manifest", 2000, install },
	{ "packages", 4000, play, { "package a.b\n", "package p.n@\nactivity p.n@/.Main\n" } },
	{ "activities", 1000, play, { APP, START, "back\n" } },
	{ "translucent", 4000, play, { APP, "start a@ a.b/.Glass from=a<\n" } },
	{ "tasks", 1000, play,
	  { APP, "start a@ a.b/.Page flags=MULTIPLE_TASK\n", "front a@\n" } },
	{ "reordered", 4000, play,
	  { APP, "activity a.b/.P@\nstart a@ a.b/.P@ from=a<\n",
	    "start a@ a.b/.P@ from=a0 flags=REORDER_TO_FRONT\n" } },
	{ "one-name", 1000, play, { APP, "start a0 a.b/.Page from=a0\n" } },
	{ "expectations", 1000, play,
	  { APP, START "expect state a@: RESUMED\nexpect order a<.onPause a@.onResume\n" } },
	{ "hooks", 1000, play, { APP, "on a@ onCreate binder b@ by=a.b\n", START } },
	{ "dialogs", 2000, play,
	  { APP, "dialog d@ context=a0\npopup p@ anchor=a0\n", "remove d@\n" } },
	{ "window-tokens", 2000, play,
	  { "package a.b\n", "token t@ type=WALLPAPER\nadd w@ by=system type=WALLPAPER token=t@\n",
	    "expect token t@: 0\ndrop t@\n" } },
	{ "refusals", 2000, play, { APP, "dialog d@ context=a.b => ADD_BAD_APP_TOKEN\n" } },
	{ "displays", 250, play,
	  { APP, "display @\nstart a@ a.b/.Page flags=MULTIPLE_TASK display=@\n",
	    "remove-display @\n" } },
	{ "processes", 2000, play,
	  { "package a.b\n", "package p.n@\nactivity p.n@/.Main\nstart a@ p.n@/.Main\n", "force-stop p.n@\n" } },
	{},
};
/* clang-format on */
