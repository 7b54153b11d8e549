/* SPDX-License-Identifier: MIT */
/*
 * A turn is one step being played. Its player builds the ioctl from the step's choices, says from
 * the model which errors are due and which are possible, has the driver try, and brings the model
 * up to date. The program dies at the first disagreement.
 */
#ifndef FUZZ_TURN_H
#define FUZZ_TURN_H

#include <setjmp.h>
#include <sys/types.h>

#include "driver/support/must.h"
#include "driver/support/peer.h"
#include "model.h"

#define MAX_PAYLOAD (72 << 10)

/* All that the driver is pointed at. It lies far from everything else, for a scribble's sake. */
struct arena {
	char shared_out[MAX_PAYLOAD + (56 << 10)]; /* these two are what peers register */
	char shared_in[MAX_PAYLOAD + (56 << 10)];
	char out[MAX_PAYLOAD], in[MAX_PAYLOAD];
	struct tessera_item items_out[MAX_CARGO], items_in[MAX_CARGO];
};

struct errors {
	bool has[EHWPOISON + 1];
};

enum scribble_outcome {
	SCRIBBLE_WAS_REFUSED = 1,
	SCRIBBLE_TOOK_EFFECT, /* one that the model cannot follow */
};

struct turn {
	const struct step *step;
	struct peer *peer;
	uid_t uid; /* only root administers the domain */
	size_t next_choice;
	bool must_fail;
	struct errors possible;
	bool injected;
	__u8 scribble_word, scribble_value;
	jmp_buf *lost; /* where to go after a scribble, with its outcome */
};

extern struct arena *arena;
extern int plain_file, socket_file;
extern bool verbose, can_inject;

/* The step's next choice, below @count. */
unsigned int choose(struct turn *turn, unsigned int count);
/* Mostly one of the peer's handles or proofs, the newest first; now and then a stale number. */
struct reference choose_reference(struct turn *turn);
__u32 choose_rights(struct turn *turn);

void expect_error(struct turn *turn, bool condition, int error);
void allow_error(struct turn *turn, bool condition, int error);
/* Expects the errors of a handle that is missing, revoked or without @rights. True if it exists. */
bool expect_usable(struct turn *turn, struct reference reference, __u32 rights);
/* The same for one that must be of a living record of the peer's. */
void expect_own(struct turn *turn, struct reference reference);

int perform(struct turn *turn, unsigned long command, void *args);
/* Holds @result against what was expected, and forgets that. True for success. */
bool judge(struct turn *turn, int result);

static inline bool attempt(struct turn *turn, unsigned long command, void *args)
{
	return judge(turn, perform(turn, command, args));
}

#endif
