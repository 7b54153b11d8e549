// SPDX-License-Identifier: MIT
#include "dice.h"

#include <stdlib.h>

#include "driver/support/process.h"

static __thread unsigned short state[3];

void seed_dice(__u64 stream)
{
	__u64 mixed = (number_from_environment("SEED", 1) * 1000003 + stream) *
		      0x9e3779b97f4a7c15ULL;

	for (int i = 0; i < 3; i++)
		state[i] = mixed >> (16 + 16 * i);
}

unsigned int roll(unsigned int sides)
{
	return (unsigned int)(erand48(state) * sides);
}

bool one_in(unsigned int count)
{
	return !roll(count);
}

unsigned int scaled(unsigned int work)
{
	return work * number_from_environment("STRESS", 1);
}
