// SPDX-License-Identifier: GPL-2.0-only
/* The fuzzer's programs without its guidance: the same ones on every kernel, for a given SEED. */
#include <kselftest_harness.h>

#include "driver/support/process.h"
#include "game.h"

#pragma GCC diagnostic ignored "-Wmissing-prototypes"

FIXTURE(model){};

FIXTURE_SETUP(model)
{
	if (geteuid() != 0)
		SKIP(return, "needs root");
	prepare_games(false);
}

FIXTURE_TEARDOWN(model)
{
}

TEST_F_TIMEOUT(model, agrees_with_the_driver_on_random_programs, watchdog_seconds())
{
	__u64 seed = number_from_environment("SEED", 1);
	__u64 count = number_from_environment("PROGRAMS", 200), n_steps = 0;
	struct program program, donor;

	TH_LOG("SEED=%llu PROGRAMS=%llu", seed, count);
	seed_mutations(seed);
	generate_program(&donor);
	for (__u64 i = 0; i < count; i++) {
		generate_program(&program);
		mutate_program(&program, &donor);
		n_steps += play_program(&program);
		donor = program;
	}
	EXPECT_GT(n_steps, count);
}

TEST_HARNESS_MAIN
