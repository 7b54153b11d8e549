// SPDX-License-Identifier: MIT
/* tessera shell: plays steps as they are typed, on the system that is up. */
#include <string.h>

#include "cli/scenario/loader.h"
#include "cli/scenario/prompt.h"
#include "cli/session.h"

#define INPUT_NAME "<stdin>"

struct shell {
	struct player player;
	struct prompt prompt;
	struct scenario typed; /* holds the steps, since an "on" outlives its line */
	unsigned int n_lines;
	bool failed;
};

static void help_on(struct pool *pool, enum verb verb, bool with_summary)
{
	text_print(stdout, TEXT_BOLD, "  %s\n", grammar_usage(pool, verb));
	if (with_summary)
		printf("      %s\n", verb_syntax[verb].summary);
}

static void help(struct pool *pool, const char *topic)
{
	bool found = false;

	for (enum verb verb = 0; verb < N_VERBS; verb++) {
		const struct verb_syntax *syntax = &verb_syntax[verb];

		if (topic && strcasecmp(topic, syntax->name) != 0 &&
		    !(syntax->items && !strcasecmp(topic, GRAMMAR_EXPECT)))
			continue;
		help_on(pool, verb, topic);
		found = true;
	}
	if (!found)
		text_print(stdout, TEXT_PLAIN, "There is no step \"%s\". Type help for the list.\n",
			   topic);
	else if (!topic)
		puts("\"STEP => RESULT\" checks a result. \"help STEP\" says more, and \"quit\" leaves.");
}

/* Returns whether the line is one of the shell's own words, and sets @quits for that one. */
static bool take_own_word(struct shell *shell, const char *text, size_t size, bool *quits)
{
	char *rest, *word = strtok_r(pool_copy(&shell->typed.pool, text, size), " \t\r", &rest);

	if (!word)
		return false;
	*quits = !strcasecmp(word, "quit") || !strcasecmp(word, "exit");
	if (strcasecmp(word, "help") != 0 && strcmp(word, "?") != 0)
		return *quits;
	help(&shell->typed.pool, strtok_r(NULL, " \t\r", &rest));
	return true;
}

static void report_failure(struct shell *shell)
{
	stage_print_failure(&shell->player.stage, shell->prompt.editor ? NULL : INPUT_NAME, stdout);
	shell->player.stage.failed = false;
	shell->failed = true;
}

static void take_step(struct shell *shell, const char *text, size_t size)
{
	struct scenario *typed = &shell->typed;
	unsigned int number = shell->prompt.editor ? 0 : shell->n_lines;
	struct line line = line_read(&typed->pool, text, size, number);

	typed->n_errors = 0;
	if (line.kind == LINE_CASE)
		scenario_error(typed, number,
			       "a case needs a fresh system; play it with tessera run");
	else if (line.kind == LINE_WRONG)
		scenario_error(typed, number, "%s", line.error);
	else if (line.kind == LINE_STEP)
		scenario_load_manifest(typed, line.step);
	shell->failed |= typed->n_errors;
	if (line.kind != LINE_STEP || typed->n_errors || player_play(&shell->player, line.step))
		return;
	report_failure(shell);

	/* What a failed step has set going is still to run its course. */
	if (tessera_now() < shell->player.stage.deadline && !player_settle(&shell->player))
		report_failure(shell);
}

static int converse(struct shell *shell)
{
	bool quits = false;
	const char *text;
	size_t size;

	if (shell->prompt.editor)
		puts("Type scenario steps. Tab completes, \"help\" lists the steps, and Ctrl-D leaves.");
	if (!player_settle(&shell->player))
		report_failure(shell);
	while (!quits && (text = prompt_read(&shell->prompt, &size))) {
		shell->n_lines++;
		if (!take_own_word(shell, text, size, &quits))
			take_step(shell, text, size);
	}
	if (shell->prompt.system_gone) {
		cli_fail("the system has gone down");
		return EXIT_NOT_RUNNING;
	}
	if (shell->prompt.editor)
		return EXIT_OK;
	if (!player_finish(&shell->player))
		report_failure(shell);
	return shell->failed || shell->prompt.failed ? EXIT_FAILED : EXIT_OK;
}

static int run_shell(struct session *session)
{
	static struct shell shell;
	const struct player_options options = {
		.out = stdout,
		.story = true,
		.explain = true,
		.patience = STAGE_DEFAULT_PATIENCE,
	};
	uint64_t table;
	int status = system_table(session->system, &table);

	if (status)
		return cli_call_failed("steer the system", status);
	setlinebuf(stdout);
	if (player_init(&shell.player, session->system, &options)) {
		prompt_init(&shell.prompt, &shell.player);
		scenario_init(&shell.typed, shell.prompt.editor ? "tessera" : INPUT_NAME, stderr);
		status = converse(&shell);
		scenario_deinit(&shell.typed);
		prompt_deinit(&shell.prompt);
	} else {
		status = cli_fail("%s", shell.player.stage.failure.problem);
	}
	player_deinit(&shell.player);
	return status;
}

static int shell_command(const struct invocation *invocation)
{
	return session_run(invocation, run_shell);
}

COMMAND(shell, .name = "shell", .group = COMMAND_SCENARIOS, .rank = 1,
	.summary = "Type scenario steps against the running system",
	.description =
		"Plays each step as it is typed, tells what came of it, and explains each refusal.\n"
		"Tab completes, the arrow keys recall earlier lines, and \"help\" lists the steps.\n"
		"Activities that were started elsewhere are named after their class. If the steps\n"
		"come from a file or a pipe, the status is 0 only if none failed.\n",
	.run = shell_command);
