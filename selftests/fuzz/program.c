// SPDX-License-Identifier: MIT
#include "program.h"

#include <stdlib.h>
#include <string.h>

#include "driver/support/must.h"

/* Every peer gets a token and the first peer's; the first gets theirs, a table and two displays. */
static const struct step opening[] = {
	{ STEP_CREATE, 0, .choices = { 1 } },
	{ STEP_CLAIM_REGISTRY, 0 },
	{ STEP_CREATE, 1, .choices = { 3 } },
	{ STEP_GET_REGISTRY, 1 },
	{ STEP_POST, 1, .choices = { 0, 0, 1, 0, 1 } },
	{ STEP_CREATE, 2, .choices = { 1 } },
	{ STEP_GET_REGISTRY, 2 },
	{ STEP_CALL, 2, .choices = { 0, 0, 1, 0, 1 } },
	{ STEP_RECEIVE, 0 },
	{ STEP_REPLY, 0 },
	{ STEP_RECEIVE, 0 },
	{ STEP_CREATE, 0 },
	{ STEP_CLAIM_TABLE, 0 },
	{ STEP_DISPLAY, 0 },
	{ STEP_DISPLAY, 0, .choices = { 0, 1 } },
};

/* How often each kind is drawn, beyond once. */
static const __u8 extra_weights[N_STEP_KINDS] = {
	[STEP_CREATE] = 3,  [STEP_DERIVE] = 2, [STEP_WATCH] = 1,   [STEP_CALL] = 7,
	[STEP_POST] = 5,    [STEP_REPLY] = 6,  [STEP_RECEIVE] = 8, [STEP_AWAIT] = 3,
	[STEP_RELEASE] = 1, [STEP_ENTRY] = 2,  [STEP_WINDOW] = 6,  [STEP_EDIT] = 2,
	[STEP_BUFFER] = 1,
};

void seed_mutations(__u64 seed)
{
	srandom((unsigned int)seed);
}

unsigned int random_below(unsigned int bound)
{
	return (unsigned int)random() % bound;
}

static bool one_in(unsigned int count)
{
	return !random_below(count);
}

static __u8 random_choice(void)
{
	return one_in(3) ? 0 : random_below(one_in(2) ? 4 : 256);
}

static struct step random_step(void)
{
	struct step step = { .peer = random_below(N_PEERS) };

	do
		step.kind = random_below(N_STEP_KINDS);
	while (random_below(9) > extra_weights[step.kind]);
	if (step.kind >= STEP_CLAIM_TABLE && !one_in(8))
		step.peer = 0;
	if (one_in(6))
		step.user = random_below(3);
	if (one_in(12))
		step.fault = 1 + random_below(12);
	for (size_t i = 0; i < ARRAY_SIZE(step.choices); i++)
		step.choices[i] = random_choice();
	return step;
}

static void insert_step(struct program *program, size_t at, struct step step)
{
	if (program->n_steps == MAX_STEPS)
		program->n_steps--;
	if (at > program->n_steps)
		at = program->n_steps;
	memmove(&program->steps[at + 1], &program->steps[at],
		(program->n_steps++ - at) * sizeof(step));
	program->steps[at] = step;
}

void generate_program(struct program *program)
{
	size_t length = ARRAY_SIZE(opening) + 10 + random_below(60);

	*program = (struct program){ .n_steps = ARRAY_SIZE(opening) };
	memcpy(program->steps, opening, sizeof(opening));
	while (program->n_steps < length)
		program->steps[program->n_steps++] = random_step();
}

/* Mostly past the opening, without which little else can happen. */
static size_t random_place(const struct program *program)
{
	size_t first = program->n_steps > ARRAY_SIZE(opening) && !one_in(16) ? ARRAY_SIZE(opening) :
									       0;

	return first + random_below(program->n_steps - first);
}

static void mutate_once(struct program *program, const struct program *donor)
{
	size_t at = random_place(program), from = random_place(donor);
	struct step *step = &program->steps[at];

	switch (random_below(9)) {
	case 0:
	case 1:
		insert_step(program, at + 1, random_step());
		break;
	case 2:
		for (unsigned int copies = 1 + random_below(4); copies; copies--)
			insert_step(program, at, *step);
		break;
	case 3:
		for (size_t count = 1 + random_below(10); count && from < donor->n_steps; count--)
			insert_step(program, at++, donor->steps[from++]);
		break;
	case 4:
		if (program->n_steps > 1)
			memmove(step, step + 1, (--program->n_steps - at) * sizeof(*step));
		break;
	case 5:
		step->fault = step->fault ? 0 : 1 + random_below(12);
		break;
	case 6:
		step->peer = random_below(N_PEERS);
		break;
	default:
		step->choices[random_below(ARRAY_SIZE(step->choices))] = random_choice();
	}
}

void mutate_program(struct program *program, const struct program *donor)
{
	do
		mutate_once(program, donor);
	while (!one_in(5));

	program->scribble_word = one_in(2) ? random_below(256) : 0;
	program->scribble_value = random_below(256);
	if (program->scribble_word)
		insert_step(program, MAX_STEPS, random_step());
}
