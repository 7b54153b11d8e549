// SPDX-License-Identifier: GPL-2.0-only
/* Kills, signals and the end of whole namespaces, at random moments under the load of world.h. */
#include <sched.h>

#include "dice.h"
#include "driver/support/harness.h"
#include "driver/support/invariants.h"
#include "world.h"

#define N_CITIZENS		 4
#define N_WORLDS		 3
#define KILLS_PER_WORLD		 12
#define MOST_STEPS_BETWEEN_KILLS 200

struct ledger *ledger;

struct world {
	struct table table;
	pid_t broker, citizens[N_CITIZENS];
	int kept_peer; /* outlives its citizens, as init keeps a daemon's */
};

static bool is_dead(__u64 token)
{
	return ledger->is_dead[token];
}

static void start_citizen(struct world *world, unsigned int index)
{
	unsigned int stream = roll(1 << 30);

	if (!in_child(&world->citizens[index]))
		return;
	close(world->table.peer);
	if (index)
		close(world->kept_peer);
	run_citizen(index ? open_peer() : world->kept_peer, stream);
}

static void begin_world(struct world *world)
{
	must(!unshare(CLONE_NEWNET));
	/* Token ids start again in a new domain. */
	memset(ledger->is_dead, 0, sizeof(ledger->is_dead));
	world->table = claim_table(open_peer());
	for (__u32 display = 0; display < N_DISPLAYS; display++)
		must_equal(0, add_display(world->table, display));
	must_equal(0, claim_registry(world->table.peer,
				     make_token(world->table.peer, "broker").handle));
	must_equal(0, set_limit(world->table.peer, TESSERA_RES_POST_MESSAGES, 2));
	if (in_child(&world->broker))
		run_broker(world->table.peer, world->table.handle);

	world->kept_peer = open_peer();
	catch_signal(SIGUSR1, 0);
	catch_signal(SIGUSR2, SA_RESTART);
	for (unsigned int i = 0; i < N_CITIZENS; i++)
		start_citizen(world, i);
}

static void pester(const struct world *world)
{
	unsigned int until = ledger->n_steps + roll(MOST_STEPS_BETWEEN_KILLS);

	while (ledger->n_steps < until) {
		if (one_in(3))
			kill(world->citizens[roll(N_CITIZENS)], one_in(2) ? SIGUSR1 : SIGUSR2);
		if (one_in(50))
			free(read_file("/proc/self/fdinfo/%d", world->kept_peer));
		relax();
	}
}

static void end_world(struct world *world)
{
	static struct listing listing;

	for (unsigned int i = 0; i < N_CITIZENS; i++)
		must(!kill(world->citizens[i], SIGKILL));
	for (unsigned int i = 0; i < N_CITIZENS; i++)
		kill_child(world->citizens[i]);
	kill_child(world->broker);

	/* The kept peer's tokens are still in the table, and go from it with that peer. */
	while (IOCTL(world->kept_peer, PEER_GET, peer, .flags = TESSERA_GET_NEXT,
		     .peer = peer_id(world->kept_peer)) != -ESRCH)
		relax();
	check_table(world->table, &listing, is_dead);
	close(world->kept_peer);
	while (get_quota(world->table.peer, TESSERA_RES_TABLE_OBJECTS, 0).used != N_DISPLAYS)
		relax();
	close(world->table.peer);
}

static void run_worlds(void)
{
	struct world world;

	enter_domain();
	seed_dice(0);
	for (unsigned int i = 0; i < scaled(N_WORLDS); i++) {
		begin_world(&world);
		for (unsigned int kills = 0; kills < KILLS_PER_WORLD; kills++) {
			unsigned int victim = roll(N_CITIZENS);

			pester(&world);
			kill_child(world.citizens[victim]);
			start_citizen(&world, victim);
		}
		pester(&world);
		end_world(&world);
	}
}

/* Zero where debugfs cannot be read. The module's unloading checks the same counts. */
static long count_objects_of_driver(void)
{
	char *census = take_census();
	long total = 0;

	for (const char *at = census; at && (at = strchr(at, '\t')); at++)
		total += strtol(at, NULL, 10);
	free(census);
	return total;
}

FIXTURE(chaos){};

FIXTURE_SETUP(chaos)
{
	ledger = map_shared(sizeof(*ledger));
}

FIXTURE_TEARDOWN(chaos)
{
}

TEST_F(chaos, kills_and_signals_break_no_invariant)
{
	long before = count_objects_of_driver();
	pid_t child;

	if (in_child(&child)) {
		run_worlds();
		_exit(0);
	}
	join_child(child);
	while (count_objects_of_driver() > before)
		relax();

	TH_LOG("%u kills in %u steps: %u replies, %u windows, %u sends refused by an ended grant",
	       scaled(N_WORLDS) * (KILLS_PER_WORLD + N_CITIZENS), ledger->n_steps,
	       ledger->n_replies, ledger->n_windows, ledger->n_refusals);
	EXPECT_GT(ledger->n_replies, 0);
	EXPECT_GT(ledger->n_windows, 0);
	EXPECT_GT(ledger->n_refusals, 0);
}

TEST_HARNESS_MAIN
