// SPDX-License-Identifier: MIT
/* Any bytes as a scenario: the reader refuses them, or makes steps that the player can rely on. */
#include <stdint.h>
#include <string.h>

#include "cli/scenario/grammar.h"
#include "cli/scenario/references.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void require(bool holds)
{
	if (!holds)
		abort();
}

static void check_steps(const struct step *steps)
{
	for (; steps; steps = steps->next) {
		for (const struct step *step = steps; step; step = step->inner) {
			const struct verb_syntax *syntax = &verb_syntax[step->verb];

			require(step->line && *step->text);
			require((step->fields & syntax->required) == syntax->required);
			require(!step->inner == (step->verb != VERB_ON));
			require(!syntax->makes ||
				(step->name && strlen(step->name) <= TESSERA_MAX_NAME));
			require(step->verb != VERB_EXPECT_STATE || step->n_items == 1);
			require(step->verb != VERB_EXPECT_ORDER || step->n_items);
		}
	}
}

/* Whatever the file holds, the messages are safe for a terminal. */
static void check_messages(const char *text, size_t size)
{
	unsigned int code_point;

	for (size_t at = 0, n; at < size; at += n) {
		n = text_decode(text + at, size - at, &code_point);
		require(n && (code_point == '\n' || text_is_printable(code_point)));
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct scenario scenario;
	size_t n_bytes;
	char *text;
	FILE *messages = open_memstream(&text, &n_bytes);

	scenario_init(&scenario, "fuzz.scn", messages);
	scenario_parse(&scenario, (const char *)data, size);
	check_steps(scenario.prelude);
	for (const struct scenario_case *each = scenario.cases; each; each = each->next)
		check_steps(each->steps);
	require(scenario.n_errors || scenario.n_cases);
	scenario_check_references(&scenario);
	fclose(messages);
	require(!scenario.n_errors || n_bytes);
	check_messages(text, n_bytes);
	scenario_deinit(&scenario);
	free(text);
	return 0;
}
