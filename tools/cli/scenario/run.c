// SPDX-License-Identifier: MIT
/* tessera run: plays each case of some scenarios on a system of its own. */
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "android/note.h"
#include "cli/command.h"
#include "cli/diagnose.h"
#include "cli/scenario/loader.h"
#include "cli/scenario/player.h"

#define MAX_PATIENCE  86400
#define LOG_TAIL_SIZE 4096

enum option {
	OPTION_VERBOSE = 'v',
	OPTION_STORY = 256,
	OPTION_EXPLAIN,
	OPTION_CASE,
	OPTION_TIMEOUT,
	OPTION_CHECK,
};

struct run {
	struct player_options options;
	const char *filter;
	bool verbose;
	size_t n_passed;
	size_t n_failed;
};

static bool play_all(struct player *player, const struct step *steps)
{
	while (steps && player_play(player, steps))
		steps = steps->next;
	return !steps;
}

static void print_log(int log)
{
	char text[LOG_TAIL_SIZE + 1] = "", *start = text;
	off_t size = lseek(log, 0, SEEK_END),
	      skipped = size > LOG_TAIL_SIZE ? size - LOG_TAIL_SIZE : 0;

	if (pread(log, text, LOG_TAIL_SIZE, skipped) <= 0)
		return;
	if (skipped && strchr(text, '\n'))
		start = strchr(text, '\n') + 1;
	text_print(stdout, TEXT_DIM, "    the %s:\n",
		   skipped ? "end of the system's log" : "system's log");
	print_indented(stdout, "      ", start);
}

static void print_verdict(bool passed, const char *title)
{
	text_print(stdout, passed ? TEXT_GREEN : TEXT_RED, "%s", passed ? "PASS" : "FAIL");
	text_print(stdout, TEXT_PLAIN, "  %s\n", title);
}

static bool play_on(struct run *run, struct system *system, const struct scenario *scenario,
		    const struct scenario_case *played)
{
	struct player player;
	bool passed;

	note_text(tessera_fd(system_conn(system)), NOTE_CASE, 0, played->title);
	passed = player_init(&player, system, &run->options) &&
		 play_all(&player, scenario->prelude) && play_all(&player, played->steps) &&
		 player_finish(&player);
	note_text(tessera_fd(system_conn(system)), NOTE_STEP, 0, "(the case is over)");
	print_verdict(passed, played->title);
	if (!passed)
		stage_print_failure(&player.stage, scenario->path, stdout);
	player_deinit(&player);
	return passed;
}

/* The log is kept for a case that fails. */
static bool play_case(struct run *run, const struct scenario *scenario,
		      const struct scenario_case *played)
{
	int log = run->verbose ? -1 : memfd_create("log", MFD_CLOEXEC);
	struct system_config config = { .new_domain = true, .manual_clock = true };
	struct system *system;
	bool passed = false;
	int error;

	if (run->options.story)
		text_print(stdout, TEXT_BOLD, "%s\n", played->title);
	config.log_fd = log < 0 ? 0 : log;
	error = system_up(&config, &system);
	if (error) {
		print_verdict(false, played->title);
		text_print(stdout, TEXT_PLAIN, "%s:%u: cannot bring up a system: %s\n",
			   scenario->path, played->line, strerror(-error));
	} else {
		passed = play_on(run, system, scenario, played);
		system_down(system);
	}
	if (log >= 0 && !passed)
		print_log(log);
	if (log >= 0)
		close(log);
	return passed;
}

static void play_scenario(struct run *run, const struct scenario *scenario)
{
	for (const struct scenario_case *each = scenario->cases; each; each = each->next) {
		if (run->filter && !strcasestr(each->title, run->filter))
			continue;
		if (play_case(run, scenario, each))
			run->n_passed++;
		else
			run->n_failed++;
	}
}

static int play_scenarios(struct run *run, const struct scenario *scenarios, int n_scenarios)
{
	int status = cli_need_privilege();

	if (status)
		return status;
	for (int i = 0; i < n_scenarios; i++)
		play_scenario(run, &scenarios[i]);
	if (!run->n_passed && !run->n_failed)
		return cli_fail("no case has \"%s\" in its title", run->filter);
	printf("%zu passed, %zu failed\n", run->n_passed, run->n_failed);
	return run->n_failed ? EXIT_FAILED : EXIT_OK;
}

static int load_and_play(struct run *run, const struct invocation *invocation,
			 struct scenario *scenarios)
{
	size_t n_cases = 0;
	bool loaded = true;

	for (int i = 0; i < invocation->n_operands; i++) {
		scenario_init(&scenarios[i], invocation->operands[i], stderr);
		loaded &= scenario_load(&scenarios[i]);
		n_cases += scenarios[i].n_cases ?: 1;
	}
	if (invocation_has(invocation, OPTION_CHECK))
		return loaded ? EXIT_OK : EXIT_FAILED;
	if (loaded)
		return play_scenarios(run, scenarios, invocation->n_operands);
	cli_fail("nothing was run");
	printf("0 passed, %zu failed\n", n_cases);
	return EXIT_FAILED;
}

static int run_command(const struct invocation *invocation)
{
	const char *timeout = invocation_value(invocation, OPTION_TIMEOUT);
	unsigned long long patience = STAGE_DEFAULT_PATIENCE;
	struct run run = {
		.options = {
			.out = stdout,
			.story = invocation_has(invocation, OPTION_STORY),
			.explain = invocation_has(invocation, OPTION_EXPLAIN),
			.disposable = true,
		},
		.filter = invocation_value(invocation, OPTION_CASE),
		.verbose = invocation_has(invocation, OPTION_VERBOSE),
	};
	struct scenario *scenarios;
	int status;

	if (timeout && !cli_number("--timeout", timeout, MAX_PATIENCE, &patience))
		return EXIT_USAGE;
	if (!patience)
		return cli_misuse("--timeout must be at least 1");
	run.options.patience = patience;
	setlinebuf(stdout);

	scenarios = calloc(invocation->n_operands, sizeof(*scenarios));
	need_memory(scenarios);
	status = load_and_play(&run, invocation, scenarios);
	for (int i = 0; i < invocation->n_operands; i++)
		scenario_deinit(&scenarios[i]);
	free(scenarios);
	return status;
}

static const struct command_option options[] = {
	{ OPTION_STORY, "story", NULL, "tell each step: which process, which call, which token" },
	{ OPTION_EXPLAIN, "explain", NULL, "explain each refused window, also an expected one" },
	{ OPTION_CASE, "case", "TEXT", "play only the cases with TEXT in their title" },
	{ OPTION_CHECK, "check", NULL, "only look for mistakes in the files; needs no module" },
	{ OPTION_TIMEOUT, "timeout", "SECONDS", "fail a step that is stuck for this long (120)" },
	{ OPTION_VERBOSE, "verbose", NULL, "show the daemons' and apps' log as it comes" },
	{},
};

COMMAND(run, .name = "run", .group = COMMAND_SCENARIOS, .rank = 0, .operands = "FILE...",
	.min_operands = 1, .max_operands = COMMAND_ANY_NUMBER, .summary = "Play scenario files",
	.description =
		"Checks all the files, then plays each case with real processes on a fresh system,\n"
		"in a network namespace of its own. A system that is up is not touched. The last\n"
		"line is \"N passed, N failed\", and the status is 0 only if no case failed.\n",
	.options = options, .run = run_command);
