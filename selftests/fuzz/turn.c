// SPDX-License-Identifier: MIT
#include "turn.h"

#include <stdio.h>
#include <string.h>

#include "coverage.h"
#include "driver/support/injection.h"

#define STALE_CHOICE 240

struct arena *arena;
int plain_file, socket_file;
bool verbose, can_inject;

unsigned int choose(struct turn *turn, unsigned int count)
{
	const struct step *step = turn->step;
	size_t index = turn->next_choice++, size = ARRAY_SIZE(step->choices);

	/* A step that needs more choices than it has takes the high bits of the early ones. */
	return (step->choices[index % size] >> (index / size * 3)) % count;
}

struct reference choose_reference(struct turn *turn)
{
	const struct peer *peer = turn->peer;
	unsigned int choice = choose(turn, 256);
	__u64 valid[ARRAY_SIZE(peer->numbers)];
	size_t n_valid = 0;

	for (size_t i = peer->n_numbers; i--;)
		if (look_up(peer, peer->numbers[i]).grant)
			valid[n_valid++] = peer->numbers[i];
	if (choice < STALE_CHOICE && n_valid)
		return look_up(peer, valid[choice % n_valid]);

	/* A number that this peer, or another, has had at some time. */
	if (choice % 2)
		peer = model.slots[choice % N_PEERS];
	return look_up(turn->peer,
		       peer->n_numbers ? peer->numbers[choice % peer->n_numbers] : NO_SUCH_ID);
}

__u32 choose_rights(struct turn *turn)
{
	unsigned int choice = choose(turn, 24);

	return choice < 16 ? TESSERA_RIGHTS_SAME : choice - 16;
}

void expect_error(struct turn *turn, bool condition, int error)
{
	turn->must_fail |= condition;
	allow_error(turn, condition, error);
}

void allow_error(struct turn *turn, bool condition, int error)
{
	turn->possible.has[error] |= condition;
}

bool expect_usable(struct turn *turn, struct reference reference, __u32 rights)
{
	expect_error(turn, !reference.grant, ENOENT);
	if (!reference.grant)
		return false;
	expect_error(turn, reference.grant->revoked, EKEYREVOKED);
	expect_error(turn, rights & ~reference.rights, EACCES);
	return true;
}

void expect_own(struct turn *turn, struct reference reference)
{
	if (!expect_usable(turn, reference, 0))
		return;
	if (reference.grant->record->alive)
		expect_error(turn, reference.grant->record->owner != turn->peer, EPERM);
	else
		expect_error(turn, true, EOWNERDEAD);
}

static void scribble(const struct turn *turn, unsigned long command, char *args)
{
	static const __u32 values[] = { 0,	 1,	     2,		 3,	     5,
					255,	 256,	     257,	 4096,	     4097,
					1 << 24, 0x7fffffff, 0x80000000, 0xfffff000, 0xffffffff };
	char *at = args +
		   turn->scribble_word % (_IOC_SIZE(command) / sizeof(__u32)) * sizeof(__u32);
	__u32 word;

	memcpy(&word, at, sizeof(word));
	if (turn->scribble_value % 2)
		word ^= 1U << (turn->scribble_value / 2 % 32);
	else
		word = values[turn->scribble_value / 2 % ARRAY_SIZE(values)];
	memcpy(at, &word, sizeof(word));
}

int perform(struct turn *turn, unsigned long command, void *args)
{
	bool injects = can_inject && turn->step->fault;
	int result;

	if (turn->scribble_word)
		scribble(turn, command, args);
	if (injects)
		arm_fault(turn->step->fault);
	begin_coverage();
	result = issue(turn->peer->fd, command, args);
	end_coverage();
	turn->injected = injects && disarm_fault();

	if (verbose)
		printf("#   ioctl %#lx: %s%s\n", _IOC_NR(command), result_name(result),
		       turn->injected ? ", with a fault" : "");
	if (!turn->scribble_word)
		return result;

	/* Only these two failures change anything: they close the message that they answer. */
	if (result >= 0 || result == -ETIMEDOUT || result == -ECANCELED)
		longjmp(*turn->lost, SCRIBBLE_TOOK_EFFECT);
	longjmp(*turn->lost, SCRIBBLE_WAS_REFUSED);
}

bool judge(struct turn *turn, int result)
{
	allow_error(turn, turn->injected, ENOMEM);
	allow_error(turn, turn->injected, EFAULT);
	if (result > 0 || result < -EHWPOISON || (result && !turn->possible.has[-result]))
		die("the model has no reason for %s", result_name(result));
	for (int error = 1; !result && turn->must_fail; error++)
		if (turn->possible.has[error])
			die("the step succeeded, but %s was due", result_name(-error));

	turn->must_fail = false;
	turn->possible = (struct errors){};
	return !result;
}
