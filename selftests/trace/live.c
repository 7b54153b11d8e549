// SPDX-License-Identifier: GPL-2.0-only
/* tessera trace as a command: the live view, its filters, lost events and exit statuses. */
#include <sched.h>
#include <signal.h>

#include "harness.h"

#define EVENT "^ +[0-9]+\\.[0-9]{6} "

TEST(shows_each_event_of_a_command_as_text)
{
	struct result log = run("tessera trace -- " WORKLOAD);
	long shop = number_after(log.text, "shop ");

	ASSERT_EQ(0, log.status)
	TH_LOG("%s", log.text);
	EXPECT_LINES(N_CALLS, log.text, "\\] call [0-9]+ to shop\\[%ld\\]: ", shop);
	EXPECT_LINES(N_RINGS, log.text, "\\] post .* on token 2 \"counter\"");
	EXPECT_LINES(N_CALLS - 1, log.text, EVENT "shop\\[%ld\\] reply .* after ", shop);
	EXPECT_LE(1, count_lines(log.text, "\\] call .*: test\\.Shop\\.price on token 2 "));
	EXPECT_LINES(1, log.text, " failed: .*ECANCELED");
	EXPECT_LINES(7, log.text, "\\] made token");
	EXPECT_LINES(2, log.text, "\\] dropped token .* for reason 7$");
	EXPECT_LINES(5, log.text, "\\] dropped token .* because its peer was closed$");
	EXPECT_LINES(3, log.text, "\\] was given token");
	EXPECT_LINES(5, log.text, "\\] was shown token");
	EXPECT_LINES(1, log.text, "\\] added window \"in time\" \\(APPLICATION, display 0\\)");
	EXPECT_LINES(1, log.text, "\\] refused window .*: TOKEN_DEAD$");
	EXPECT_LINES(1, log.text, "\\] refused window \"no ticket\" .* with no token: NO_TOKEN$");
	EXPECT_LINES(N_ENTRIES_REFUSED, log.text, "^ {12}  rule   a ticket$");
	EXPECT_LINES(1, log.text, "^%d events, 0 lost$", count_lines(log.text, EVENT));

	EXPECT_TRUE(is_plain_text(log.text));
	EXPECT_LE(1, count_parts(log.text, "made token 3 \"" HOSTILE_SHOWN "\"\n"));
	EXPECT_LE(N_CALLS, count_parts(log.text, " " HOSTILE_COMM_SHOWN "["));
}

TEST(names_a_message_that_is_never_received)
{
	struct result log = run("tessera trace -- " WORKLOAD " --hang");

	ASSERT_EQ(0, log.status);
	EXPECT_LINES(N_RINGS + 1, log.text, "\\] post [0-9]+ to shop");
	EXPECT_LINES(1, log.text, " failed: test\\.Shop\\.ring, EOWNERDEAD");
}

TEST(filters_by_token)
{
	struct result log = run("tessera trace -v -t 3 --token 'pl*' -- " WORKLOAD);

	ASSERT_EQ(0, log.status);
	EXPECT_LINES(2, log.text, "\\] made token");
	EXPECT_LINES(2, log.text, "\\] freed token");
	EXPECT_LINES(4, log.text, "\\] released a handle");
	EXPECT_LINES(1, log.text, "\\] refused window");
	EXPECT_LINES(2, log.text, "\\] (call|post|reply) ");
}

/* The tracer is started in a fresh domain, with one workload in it and one outside. */
TEST(filters_by_pid_and_domain_until_interrupted)
{
	FILE *trace_output, *chosen_output;
	int tracer, chosen;
	struct result log;
	char *command;

	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	chosen = start(&chosen_output, "kill -STOP $$; exec " WORKLOAD " --here");
	ASSERT_EQ(chosen, waitpid(chosen, NULL, WUNTRACED));
	ASSERT_LT(0, asprintf(&command, "exec tessera trace --pid %d", chosen));
	tracer = start(&trace_output, command);
	ASSERT_NE(NULL, await_line(trace_output, "Tracing"));

	ASSERT_EQ(0, run(WORKLOAD " --here").status);
	kill(chosen, SIGCONT);
	ASSERT_EQ(0, finish(chosen_output, chosen).status);
	/* The view is live: events come while it runs. */
	ASSERT_NE(NULL, await_line(trace_output, "opened peer"));
	kill(tracer, SIGINT);
	log = finish(trace_output, tracer);

	EXPECT_EQ(0, log.status);
	EXPECT_LINES(N_CALLS, log.text, "\\] call ");
	EXPECT_LINES(N_CALLS - 1, log.text, "\\] reply .* to .*\\[%d\\]", chosen);
	EXPECT_LINES(3, log.text, "\\] made token");
	EXPECT_LINES(1, log.text, "^[0-9]+ events, 0 lost$");
}

static int calls_seen_of_a_stranger(const char *options)
{
	FILE *output;
	char *command;
	int tracer;

	if (asprintf(&command, "exec tessera trace %s -- sh -c 'echo ready; exec sleep 600'",
		     options) < 0)
		return -1;
	tracer = start(&output, command);
	if (!await_line(output, "ready") || run(WORKLOAD).status)
		return -1;
	kill(tracer, SIGTERM);
	return count_lines(finish(output, tracer).text, "\\] call ");
}

TEST(leaves_out_other_domains_unless_asked)
{
	EXPECT_EQ(0, calls_seen_of_a_stranger(""));
	EXPECT_EQ(N_CALLS, calls_seen_of_a_stranger("--all-domains"));
}

/* With the tracer stopped, a small ring overflows. */
TEST(counts_what_it_loses)
{
	struct result log = run("tessera trace -v --buffer 4 -- " WORKLOAD " --stop-parent");
	struct result more = run("tessera trace -v --buffer 4 -- " WORKLOAD
				 " --stop-parent --prices 1025");
	long n_lost = number_after(log.text, " events, "), n_marked = 0;

	ASSERT_EQ(0, log.status);
	EXPECT_LT(0, n_lost);
	EXPECT_LINES(1, log.text, "warning: %ld events were lost", n_lost);
	for (const char *gap = log.text; (gap = strstr(gap, " lost ")); gap++)
		n_marked += number_after(gap, " lost ");
	EXPECT_EQ(n_lost, n_marked);

	/*
	 * Each further call is five records: the call, its receipt, the method's note, the reply
	 * and its receipt. They differ in size, so the number that the ring holds varies a little.
	 */
	EXPECT_GE(10, labs(number_after(more.text, " events, ") - n_lost - 1000 * 5));
}

TEST(passes_on_output_and_status)
{
	struct result result = run("echo in | tessera trace -o /tmp/out.html sh -c 'cat; exit 7'");

	EXPECT_EQ(7, result.status);
	EXPECT_STREQ("in\n", result.text);
	EXPECT_EQ(128 + SIGKILL, run("tessera trace -- sh -c 'kill -KILL $$'").status);
	result = run("tessera trace -- /no/such/program");
	EXPECT_EQ(127, result.status);
	EXPECT_LINES(1, result.text, "cannot run /no/such/program: No such file");
}

TEST(says_what_is_wrong)
{
	struct result result = run("tessera trace -o /no/such/folder/x.json -- echo ran");

	EXPECT_EQ(1, result.status);
	EXPECT_LINES(1, result.text, "cannot write /no/such/folder/x.json: No such file");
	EXPECT_LINES(0, result.text, "^ran$");

	result = run("tessera trace -o /dev/full -- true");
	EXPECT_EQ(1, result.status);
	EXPECT_LINES(1, result.text, "cannot write /dev/full: No space left");

	result = run("tessera trace --pid ams");
	EXPECT_EQ(2, result.status);
	EXPECT_LINES(1, result.text, "--pid .*\"ams\"");

	result = run("setpriv --reuid 1234 --regid 1234 --clear-groups tessera trace -- true");
	EXPECT_EQ(4, result.status);
	EXPECT_LINES(1, result.text, "sudo");
}

TEST_HARNESS_MAIN
