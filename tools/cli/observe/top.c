// SPDX-License-Identifier: MIT
/* tessera top: takes a survey again and again, and shows it on a screen or as plain text. */
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/signalfd.h>
#include <termios.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/diagnose.h"
#include "cli/observe/signals.h"
#include "cli/observe/top_table.h"

#define MIN_DELAY 0.01
#define MAX_DELAY 86400

#define ENTER_SCREEN "\033[?1049h\033[?25l\033[?7l" /* a second screen, no cursor, no wrapping */
#define LEAVE_SCREEN "\033[?7h\033[?25h\033[?1049l"
#define CLEAR_SCREEN "\033[H\033[J"

struct top {
	struct tessera_conn *conn;
	int signals;
	int delay_ms;
	unsigned long long n_rounds; /* zero for no end */
	bool on_screen;
	struct termios terminal; /* as it was before */
};

static bool has_screen(void)
{
	const char *terminal = getenv("TERM");

	return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) && terminal &&
	       strcmp(terminal, "dumb") != 0;
}

static void enter_screen(struct top *top)
{
	struct termios keys;

	tcgetattr(STDIN_FILENO, &top->terminal);
	keys = top->terminal;
	keys.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
	keys.c_cc[VMIN] = 1;
	keys.c_cc[VSUSP] = _POSIX_VDISABLE; /* stopping would leave the shell on this screen */
	tcsetattr(STDIN_FILENO, TCSANOW, &keys);
	setvbuf(stdout, NULL, _IOFBF, 0);
	fputs(ENTER_SCREEN, stdout);
}

static void leave_screen(const struct top *top)
{
	fputs(LEAVE_SCREEN, stdout);
	fflush(stdout);
	tcsetattr(STDIN_FILENO, TCSANOW, &top->terminal);
}

static int show(const struct top *top, const struct survey *now, const struct survey *before)
{
	struct winsize size = {};
	int error;

	if (top->on_screen) {
		ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
		fputs(CLEAR_SCREEN, stdout);
	} else if (before->time) {
		putchar('\n');
	}
	error = top_print(stdout, now, before, size.ws_row ?: SIZE_MAX);
	fflush(stdout);
	return error;
}

/* False if the user has had enough. */
static bool wait_for_next_round(const struct top *top)
{
	struct pollfd inputs[] = {
		{ .fd = top->signals, .events = POLLIN },
		{ .fd = top->on_screen ? STDIN_FILENO : -1, .events = POLLIN },
	};
	struct signalfd_siginfo signal;
	char key;

	if (poll(inputs, 2, top->delay_ms) <= 0)
		return true;
	if (read(top->signals, &signal, sizeof(signal)) > 0)
		return signal.ssi_signo == SIGWINCH;
	return read(STDIN_FILENO, &key, 1) == 1 && key != 'q' && key != 'Q';
}

static int watch(const struct top *top)
{
	struct survey before = {}, now;
	unsigned long long round = 0;
	int error;

	do {
		error = survey_take(&now, top->conn) ?: show(top, &now, &before);
		survey_deinit(&before);
		before = now;
	} while (!error && !ferror(stdout) && ++round != top->n_rounds && wait_for_next_round(top));
	survey_deinit(&before);
	return error;
}

static bool read_options(struct top *top, const struct invocation *invocation)
{
	const char *count = invocation_value(invocation, 'n');
	const char *delay = invocation_value(invocation, 'd') ?: "1";
	char *end;
	double seconds = strtod(delay, &end);

	if (*end || !(seconds >= MIN_DELAY && seconds <= MAX_DELAY)) {
		cli_misuse("--delay must be from %g to %d seconds, not \"%s\"", MIN_DELAY,
			   MAX_DELAY, delay);
		return false;
	}
	top->delay_ms = (int)(seconds * 1000);
	top->on_screen = !count && has_screen();
	top->n_rounds = !top->on_screen;
	return !count || cli_number("--count", count, ULLONG_MAX, &top->n_rounds);
}

static int run_top(const struct invocation *invocation)
{
	struct top top;
	int status, error;

	if (!read_options(&top, invocation))
		return EXIT_USAGE;
	status = cli_need_device();
	if (status != EXIT_OK)
		return status;
	top.signals = signals_catch(SIGWINCH, NULL);
	if (top.signals < 0)
		return cli_fail("cannot catch signals: %s", strerror(-top.signals));

	error = tessera_open(&top.conn);
	if (!error) {
		if (top.on_screen)
			enter_screen(&top);
		error = watch(&top);
		if (top.on_screen)
			leave_screen(&top);
		tessera_close(top.conn);
	}
	close(top.signals);
	return error ? cli_fail("cannot list the peers: %s", strerror(-error)) : EXIT_OK;
}

static const struct command_option options[] = {
	{ 'd', "delay", "SECONDS", "wait this long between rounds (1)" },
	{ 'n', "count", "N", "print N rounds as plain text; 0 for no end" },
	{},
};

COMMAND(top, .name = "top", .group = COMMAND_INSPECT, .rank = 90,
	.summary = "Show tokens, queues and calls in flight by process",
	.description =
		"Lists the processes of this domain, the busiest first, and under them who waits\n"
		"for whom. A user sees their own processes, an administrator all. On a terminal\n"
		"it refreshes until q is pressed; elsewhere it prints one round.\n"
		"\n"
		"TOKENS are living records, QUEUED and BYTES what waits to be received, OPEN\n"
		"what is being served, and CALLS the process's own. QUOTA is the use of the\n"
		"nearest of a peer's limits on handles, watches, calls and open messages.\n",
	.options = options, .run = run_top);
