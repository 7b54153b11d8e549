// SPDX-License-Identifier: MIT
#include "cli/scenario/stage.h"

#include <signal.h>
#include <string.h>
#include <sys/pidfd.h>
#include <unistd.h>

/* Waits with a deadline come first, since they can say who is stuck. */
#define WATCHDOG_DELAY 2

static volatile sig_atomic_t doomed_init = -1;
static volatile sig_atomic_t watchdog_fired;

/* The daemons' stubs wait for ever. Without init there are no daemons, and so no more waiting. */
static void end_system(int signal)
{
	int saved = errno;

	watchdog_fired = true;
	pidfd_send_signal(doomed_init, SIGKILL, NULL, 0);
	errno = saved;
}

bool stage_init(struct stage *stage, struct system *system, unsigned int patience, bool disposable)
{
	const struct sigaction watchdog = { .sa_handler = end_system, .sa_flags = SA_RESTART };

	*stage = (struct stage){
		.system = system,
		.conn = system_conn(system),
		.patience = patience,
		.disposable = disposable,
	};
	pool_init(&stage->pool);
	if (disposable) {
		doomed_init = system_exit_fd(system);
		watchdog_fired = false;
		sigaction(SIGALRM, &watchdog, NULL);
	}
	stage_renew_patience(stage);
	return stage_check(stage, system_status(system, &stage->status), "ask init") &&
	       stage_check(stage, system_table(system, &stage->table), "read the table") &&
	       stage_check(stage, am_connect(&stage->am, stage->conn), "find AMS") &&
	       stage_check(stage, wms_connect(&stage->wms, stage->conn), "find WMS");
}

void stage_deinit(struct stage *stage)
{
	if (stage->disposable) {
		alarm(0);
		doomed_init = -1;
	}
	am_disconnect(&stage->am);
	wms_disconnect(&stage->wms);
	pool_deinit(&stage->pool);
}

void stage_renew_patience(struct stage *stage)
{
	stage->deadline = tessera_deadline_in(stage->patience * UINT64_C(1000));
	if (stage->disposable)
		alarm(stage->patience + WATCHDOG_DELAY);
}

static bool fail(struct stage *stage, struct failure failure)
{
	if (stage->failed)
		return false;
	if (watchdog_fired)
		failure = (struct failure){
			.problem = pool_print(&stage->pool,
					      "stuck: a daemon has not answered for %u s",
					      stage->patience),
		};
	stage->failed = true;
	stage->failure = failure;
	stage->failure.step = stage->step;
	return false;
}

bool stage_fail(struct stage *stage, const char *format, ...)
{
	struct failure failure = {};
	va_list args;

	va_start(args, format);
	failure.problem = pool_vprint(&stage->pool, format, args);
	va_end(args);
	return fail(stage, failure);
}

bool stage_mismatch(struct stage *stage, const char *expected, const char *actual,
		    const char *details)
{
	return fail(stage, (struct failure){
				   .expected = expected,
				   .actual = actual,
				   .details = details,
			   });
}

bool stage_check(struct stage *stage, int error, const char *action)
{
	return error >= 0 || stage_fail(stage, "cannot %s: %s", action, tessera_strerror(error));
}

void print_indented(FILE *out, const char *indent, const char *text)
{
	while (*text) {
		int size = (int)strcspn(text, "\n");

		text_print(out, TEXT_PLAIN, "%s%.*s\n", indent, size, text);
		text += size + (text[size] == '\n');
	}
}

void stage_print_failure(const struct stage *stage, const char *path, FILE *out)
{
	const struct failure *failure = &stage->failure;

	if (path && failure->step)
		text_print(out, TEXT_BOLD, "%s:%u: ", path, failure->step->line);
	else if (path)
		text_print(out, TEXT_BOLD, "%s: ", path);
	if (failure->step)
		text_print(out, TEXT_PLAIN, "%s\n", failure->step->text);
	if (failure->problem) {
		text_print(out, TEXT_RED, "%s%s\n", failure->step ? "    " : "", failure->problem);
		return;
	}
	text_print(out, TEXT_GREEN, "    expected: %s\n", failure->expected);
	text_print(out, TEXT_RED, "    actual:   %s\n", failure->actual);
	print_indented(out, "    ", failure->details ?: "");
}
