// SPDX-License-Identifier: GPL-2.0-only
/* tessera top, looking at the workload while its last call is in flight. */
#include <fcntl.h>
#include <pty.h>
#include <sched.h>
#include <signal.h>

#include <linux/tessera.h>

#include "harness.h"

FIXTURE(frozen)
{
	FILE *output;
	int shopper;
	long shop;
};

FIXTURE_SETUP(frozen)
{
	const char *line;

	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	self->shopper = start(&self->output, "exec " WORKLOAD " --here --freeze");
	line = await_line(self->output, "shop ");
	ASSERT_NE(NULL, line);
	self->shop = number_after(line, "shop ");
}

FIXTURE_TEARDOWN(frozen)
{
	kill(self->shopper, SIGKILL);
	finish(self->output, self->shopper);
}

TEST_F(frozen, lists_processes_and_who_waits_for_whom)
{
	struct result top = run("tessera top");

	ASSERT_EQ(0, top.status);
	EXPECT_LINES(1, top.text, "^Processes: 2  Peers: 2  Calls in flight: 1$");
	/* uid, peers, tokens, handles, queued, bytes, open, calls, rate, received */
	EXPECT_LINES(1, top.text, "^ *%ld +0 +1 +2 +2 +0 +0 +1 +0 +- +%d .* shop$", self->shop,
		     N_CALLS - 1 + N_RINGS);
	EXPECT_LINES(1, top.text, "^ *%d +0 +1 +3 +5 +0 +0 +0 +1 +- +0 ", self->shopper);
	EXPECT_LINES(1, top.text,
		     "\\[%d\\] waits for shop\\[%ld\\]: token 2 \"counter\", code 6, being served$",
		     self->shopper, self->shop);
	EXPECT_TRUE(is_plain_text(top.text));
	EXPECT_EQ(2, count_parts(top.text, HOSTILE_COMM_SHOWN));
}

TEST_F(frozen, shows_the_use_of_the_nearest_limit)
{
	struct tessera_quota_args quota = { .resource = TESSERA_RES_HANDLES, .limit = 10 };
	struct result top;

	ASSERT_EQ(0, ioctl(open(TESSERA_DEVICE, O_RDWR), TESSERA_IOC_QUOTA_SET, &quota));
	top = run("tessera top -n 2 -d 0.01");
	EXPECT_LINES(2, top.text, "^ *%ld .* 20%% shop$", self->shop);
	EXPECT_LINES(2, top.text, "^ *%d .* 50%% ", self->shopper);
	/* The second round has a rate, and nothing has been sent since the first. */
	EXPECT_LINES(1, top.text, "^ *%ld .* 0 +%d .* shop$", self->shop, N_CALLS - 1 + N_RINGS);
}

TEST_F(frozen, hides_the_processes_of_other_users)
{
	struct result top = run("setpriv --reuid 1234 --regid 1234 --clear-groups tessera top");

	EXPECT_EQ(0, top.status);
	EXPECT_LINES(1, top.text, "^Processes: 0 ");
}

TEST_F(frozen, gives_the_terminal_back_on_q)
{
	struct termios modes;
	int terminal;
	pid_t pid = forkpty(&terminal, NULL, NULL,
			    &(struct winsize){ .ws_row = 24, .ws_col = 100 });
	struct result rest;
	FILE *screen;

	ASSERT_LE(0, pid);
	if (!pid) {
		setenv("TERM", "xterm", 1);
		_exit(execlp("tessera", "tessera", "top", NULL));
	}
	screen = fdopen(dup(terminal), "r");
	ASSERT_NE(NULL, await_line(screen, "waits for"));
	ASSERT_EQ(0, tcgetattr(terminal, &modes));
	EXPECT_FALSE(modes.c_lflag & ECHO);

	ASSERT_EQ(1, write(terminal, "q", 1));
	rest = finish(screen, pid);
	EXPECT_EQ(0, rest.status);
	EXPECT_EQ(1, count_parts(rest.text, "\033[?1049l"));
	ASSERT_EQ(0, tcgetattr(terminal, &modes));
	EXPECT_TRUE(modes.c_lflag & ECHO);
}

TEST(refuses_a_delay_that_is_no_time)
{
	struct result top = run("tessera top -d soon");

	EXPECT_EQ(2, top.status);
	EXPECT_LINES(1, top.text, "--delay .*\"soon\"");
}

TEST_HARNESS_MAIN
