// SPDX-License-Identifier: GPL-2.0-only
/* The bpftrace scripts, as they are installed, against the known workload. */
#include <signal.h>

#include "harness.h"

/* bpftrace shows each byte that is not printable ASCII in hexadecimal. */
#define HOSTILE_IN_HEX "</script><script>alert(1)</script><!--\\x1b[2J\\x0a\"\\xff\\xe2\\x80\\xae"

static struct result run_script(const char *name, const char *options)
{
	return run("bpftrace -c " WORKLOAD "'%s' \"$TESSERA_BUILD\"/share/tessera/bpftrace/%s.bt",
		   options, name);
}

#define ASSERT_RAN(result)                                 \
	do {                                               \
		ASSERT_EQ(0, (result).status)              \
		TH_LOG("%s", (result).text);               \
		EXPECT_TRUE(is_plain_text((result).text)); \
	} while (0)

TEST(calls_logs_each_message)
{
	struct result log = run_script("calls", "");
	long shop = number_after(log.text, "shop "), shopper = number_after(log.text, "shopper ");

	ASSERT_RAN(log);
	EXPECT_LINES(N_CALLS - 1, log.text, " %ld +call .* \"counter\" code ", shopper);
	EXPECT_EQ(1, count_parts(log.text, HOSTILE_IN_HEX));
	EXPECT_LINES(N_PRICES, log.text, " call .* code 1, ");
	EXPECT_LINES(N_RINGS, log.text, " %ld +post .* \"counter\" code 2, ", shopper);
	EXPECT_LINES(N_CALLS - 1, log.text, " %ld +reply ", shop);
	EXPECT_LINES(1, log.text, " fail .* Operation canceled$");
}

TEST(latency_counts_each_call_under_its_name)
{
	struct result log = run_script("latency", "");
	long n_timed = 0;

	ASSERT_RAN(log);
	EXPECT_LINES(2, log.text, "^@microseconds");
	EXPECT_LINES(1, log.text, "^@microseconds\\[</script>.*<!--\\]:");
	EXPECT_LINES(1, log.text, "^@microseconds\\[counter\\]:");
	EXPECT_LINES(1, log.text, "^@failed\\[counter\\]: 1$");
	for (const char *bucket = log.text; (bucket = strstr(bucket, "\n[")); bucket++)
		n_timed += strtol(strpbrk(bucket, ")]") + 1, NULL, 10);
	EXPECT_EQ(N_CALLS - 1, n_timed);
}

TEST(refused_names_each_window_and_reason)
{
	struct result log = run_script("refused", "");

	ASSERT_RAN(log);
	EXPECT_LINES(N_ENTRIES_REFUSED, log.text, "^%ld ", number_after(log.text, "shop "));
	EXPECT_LINES(1, log.text, " TOKEN_DEAD +0 +2 +%ld ", number_after(log.text, " ticket "));
	EXPECT_LINES(1, log.text, " NO_TOKEN +0 +2 +0 +no +\"no ticket\"$");
	EXPECT_LINES(N_ENTRIES_REFUSED, log.text, "^@refused\\[(TOKEN_DEAD|NO_TOKEN)\\]: 1$");
	EXPECT_EQ(1, count_parts(log.text, HOSTILE_IN_HEX));
}

/* The script cannot include the ABI's header, so it has a copy of the enum. */
TEST(refused_has_the_reasons_of_the_abi)
{
	struct result abi = run("sed -n 's/^\tTESSERA_REFUSED_\\(.*\\),/\\1/p' uapi/tessera.h |"
				"tail -n +2 | grep -n .");
	struct result script = run(
		"sed -n 's/^\t@reasons.\\([0-9]*\\). = \"\\(.*\\)\";/\\1:\\2/p' tools/trace/refused.bt");

	EXPECT_LINES(1, abi.text, "^1:NO_DISPLAY$");
	EXPECT_STREQ(abi.text, script.text);
}

TEST(leaks_names_who_holds_a_dead_token)
{
	struct result log = run_script("leaks", " --linger");
	long shopper = number_after(log.text, "shopper "),
	     keeper = number_after(log.text, "keeper ");
	long ticket = number_after(log.text, " ticket ");

	if (keeper > 0)
		kill((pid_t)keeper, SIGKILL);
	ASSERT_RAN(log);
	/* The two tickets die, and then the counter, with the shop. */
	EXPECT_LINES(3, log.text, " died; handles outside: 1$");
	EXPECT_LINES(3, log.text, " is held by pid %ld$", shopper);
	EXPECT_EQ(1, count_parts(log.text, HOSTILE_IN_HEX));
	EXPECT_LINES(1, log.text, " was let go by pid %ld,", shopper);
	EXPECT_LINES(2, log.text, "^@still_held_by_pid.*: %ld$", shopper);
	EXPECT_LINES(1, log.text, "^@still_held_by_pid\\[[0-9]+, %ld, ", ticket);
}

TEST_HARNESS_MAIN
