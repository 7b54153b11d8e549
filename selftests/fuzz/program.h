/* SPDX-License-Identifier: MIT */
/*
 * A program is a sequence of steps, each one ioctl by one of a few peers. A step names handles,
 * messages and objects by their place among those that exist when it runs, so any bytes make a
 * program, and one stays meaningful when it is mutated.
 */
#ifndef FUZZ_PROGRAM_H
#define FUZZ_PROGRAM_H

#include <linux/types.h>
#include <stdbool.h>
#include <stddef.h>

#define N_PEERS	  3
#define MAX_STEPS 120

enum step_kind {
	STEP_CREATE,
	STEP_RESOLVE,
	STEP_UPDATE,
	STEP_DROP,
	STEP_DERIVE,
	STEP_RELEASE,
	STEP_REVOKE,
	STEP_WATCH,
	STEP_DESCRIBE,
	STEP_CLAIM_REGISTRY,
	STEP_GET_REGISTRY,
	STEP_CALL,
	STEP_POST,
	STEP_REPLY,
	STEP_CANCEL,
	STEP_RECEIVE,
	STEP_AWAIT,
	STEP_BUFFER,
	STEP_LIMIT,
	STEP_INSPECT,
	STEP_RESET,
	STEP_REOPEN,
	STEP_CLAIM_TABLE,
	STEP_DISPLAY,
	STEP_ENTRY,
	STEP_WINDOW,
	STEP_EDIT,
	STEP_LOOK_UP,
	N_STEP_KINDS,
};

struct step {
	__u8 kind;
	__u8 peer;
	__u8 user; /* zero for the administrator */
	__u8 fault; /* which allocation or user copy to fail; zero for none */
	__u8 choices[12]; /* taken one after the other; zero is always the plainest */
};

struct program {
	/* If not zero, one word of the last step's arguments is overwritten. */
	__u8 scribble_word, scribble_value;
	__u8 n_steps;
	struct step steps[MAX_STEPS];
};

void seed_mutations(__u64 seed);
unsigned int random_below(unsigned int bound);
void generate_program(struct program *program);
void mutate_program(struct program *program, const struct program *donor);

#endif
