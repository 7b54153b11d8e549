/* SPDX-License-Identifier: MIT */
/*
 * Seeded choices, a stream for each thread. SEED picks the streams and STRESS multiplies the work.
 * A seed fixes what each thread tries, though not how the threads interleave.
 */
#ifndef STRESS_DICE_H
#define STRESS_DICE_H

#include <linux/types.h>
#include <stdbool.h>

void seed_dice(__u64 stream);
unsigned int roll(unsigned int sides);
bool one_in(unsigned int count);
unsigned int scaled(unsigned int work);

#endif
