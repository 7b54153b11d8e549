// SPDX-License-Identifier: MIT
#include "duel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>

#include "dice.h"
#include "driver/support/must.h"
#include "driver/support/process.h"

#define ROUNDS	     400
#define PATIENCE     300
#define MAX_HANDICAP 200000

struct arena {
	const struct duel *duel;
	unsigned int rounds;
	int handicap; /* spins that delay the first side, or if negative the second */
	atomic_uint arrivals;
	cpu_set_t cpus;
};

/*
 * Waking from a sleep takes far longer than the steps that are to overlap, so this spins. It gives
 * that up when the other side seems to have lost its CPU.
 */
static void meet(struct arena *arena, unsigned int *meetings)
{
	*meetings += 2;
	arena->arrivals++;
	for (unsigned int looks = 0; arena->arrivals < *meetings; looks++) {
		if (looks < PATIENCE)
			sched_yield();
		else
			relax();
	}
}

static void spin(int count)
{
	for (count += (int)roll(300); count > 0; count--)
		atomic_signal_fence(memory_order_seq_cst);
}

/* Left alone, the scheduler often has both sides take turns on one CPU. */
static void move_to_cpu(const cpu_set_t *allowed, int nth)
{
	cpu_set_t one;

	CPU_ZERO(&one);
	for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
		if (CPU_ISSET(cpu, allowed) && !nth--)
			CPU_SET(cpu, &one);
	if (CPU_COUNT(&one))
		must(!sched_setaffinity(0, sizeof(one), &one));
}

static void *run_second(void *argument)
{
	struct arena *arena = argument;
	unsigned int meetings = 0;

	seed_dice(2);
	move_to_cpu(&arena->cpus, 1);
	for (unsigned int round = 0; round < arena->rounds; round++) {
		meet(arena, &meetings);
		spin(-arena->handicap);
		arena->duel->second();
		meet(arena, &meetings);
	}
	return NULL;
}

static int adjust(int handicap, bool first_won)
{
	int step = 50 + (handicap < 0 ? -handicap : handicap) / 8;

	handicap += first_won ? step : -step;
	return handicap > MAX_HANDICAP || handicap < -MAX_HANDICAP ? handicap / 2 : handicap;
}

void fight(const struct duel *duel)
{
	struct arena arena = { .duel = duel, .rounds = scaled(ROUNDS) };
	unsigned int meetings = 0, first_wins = 0;
	pthread_t second;

	seed_dice(1);
	must(!sched_getaffinity(0, sizeof(arena.cpus), &arena.cpus));
	must_equal(0, pthread_create(&second, NULL, run_second, &arena));
	move_to_cpu(&arena.cpus, 0);
	for (unsigned int round = 0; round < arena.rounds; round++) {
		bool first_won;

		duel->prepare();
		meet(&arena, &meetings);
		spin(arena.handicap);
		duel->first();
		meet(&arena, &meetings);
		first_won = duel->judge();
		first_wins += first_won;
		arena.handicap = adjust(arena.handicap, first_won);
	}
	must_equal(0, pthread_join(second, NULL));
	fprintf(stderr, "# the first side won %u of %u rounds\n", first_wins, arena.rounds);
}
