// SPDX-License-Identifier: MIT
#include "runner/session.h"

#include <err.h>
#include <string.h>
#include <sys/mman.h>

#include "cli/scenario/line.h"
#include "cli/scenario/scenario.h"
#include "driver/support/process.h"

#define SHOWN_LOG_SIZE 4096

static FILE *memory_file(const char *name)
{
	FILE *file = fdopen(memfd_create(name, MFD_CLOEXEC), "a+");

	if (!file)
		err(EXIT_FAILURE, "cannot make a file for the %s", name);
	return file;
}

void session_open(struct session *session)
{
	const struct player_options options = {
		.out = stdout,
		.story = number_from_environment("STORY", false),
		.disposable = true,
		.patience = STAGE_DEFAULT_PATIENCE,
	};
	struct system_config config = { .new_domain = true, .manual_clock = true };
	int error;

	*session = (struct session){ .script = memory_file("script"), .log = memory_file("log") };
	pool_init(&session->steps);
	config.log_fd = fileno(session->log);
	error = system_up(&config, &session->system);
	if (error)
		errx(EXIT_FAILURE, "cannot bring up a system: %s", strerror(-error));
	session_require(session, player_init(&session->player, session->system, &options));
}

void session_close(struct session *session)
{
	player_deinit(&session->player);
	system_down(session->system);
	pool_deinit(&session->steps);
	fclose(session->script);
	fclose(session->log);
}

bool session_try(struct session *session, const char *format, ...)
{
	struct line line;
	va_list args;
	char *text;

	va_start(args, format);
	text = pool_vprint(&session->steps, format, args);
	va_end(args);
	fprintf(session->script, "%s\n", text);
	line = line_read(&session->steps, text, strlen(text), ++session->n_steps);
	if (line.kind != LINE_STEP)
		errx(EXIT_FAILURE, "\"%s\" is no step: %s", text, line.error);
	if (session->any_result)
		step_innermost(line.step)->expected.kind = RESULT_ANY;
	return player_play(&session->player, line.step);
}

static void show(const char *title, FILE *file)
{
	char line[1024];

	printf("# %s:\n", title);
	while (fgets(line, sizeof(line), file))
		print_indented(stdout, "#   ", line);
}

void session_require(struct session *session, bool holds)
{
	if (holds)
		return;
	if (fseek(session->log, -SHOWN_LOG_SIZE, SEEK_END))
		rewind(session->log);
	show("the end of the log", session->log);
	rewind(session->script);
	show("the steps", session->script);
	stage_print_failure(&session->player.stage, "steps", stdout);
	exit(EXIT_FAILURE);
}
