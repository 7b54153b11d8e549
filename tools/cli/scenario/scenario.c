// SPDX-License-Identifier: MIT
#include "cli/scenario/scenario.h"

#include <string.h>

#include "cli/scenario/decode.h"
#include "cli/scenario/line.h"

struct builder {
	struct scenario *scenario;
	struct scenario_case **next_case;
	struct step **next_step;
	size_t n_steps;
};

void scenario_init(struct scenario *scenario, const char *path, FILE *messages)
{
	*scenario = (struct scenario){ .path = path, .messages = messages };
	pool_init(&scenario->pool);
}

void scenario_deinit(struct scenario *scenario)
{
	pool_deinit(&scenario->pool);
}

void scenario_error(struct scenario *scenario, unsigned int line, const char *format, ...)
{
	FILE *out = scenario->messages;
	va_list args;

	if (scenario->n_errors++ >= SCENARIO_MAX_ERRORS) {
		if (scenario->n_errors == SCENARIO_MAX_ERRORS + 1)
			text_print(out, TEXT_PLAIN, "%s: there are more errors\n", scenario->path);
		return;
	}
	if (line)
		text_print(out, TEXT_BOLD, "%s:%u: ", scenario->path, line);
	else
		text_print(out, TEXT_BOLD, "%s: ", scenario->path);
	va_start(args, format);
	text_vprint(out, TEXT_PLAIN, format, args);
	va_end(args);
	fputc('\n', out);
}

struct step *step_innermost(struct step *step)
{
	while (step->inner)
		step = step->inner;
	return step;
}

static void add_case(struct builder *builder, const char *title, unsigned int line)
{
	struct scenario *scenario = builder->scenario;
	struct scenario_case *added;

	POOL_NEW(&scenario->pool, added, 1);
	added->title = *title ? title : pool_print(&scenario->pool, "%s:%u", scenario->path, line);
	added->line = line;
	*builder->next_case = added;
	builder->next_case = &added->next;
	builder->next_step = &added->steps;
	scenario->n_cases++;
}

static void add_line(struct builder *builder, const char *text, size_t size, unsigned int number)
{
	struct line line = line_read(&builder->scenario->pool, text, size, number);

	switch (line.kind) {
	case LINE_BLANK:
		return;
	case LINE_CASE:
		add_case(builder, line.title, number);
		break;
	case LINE_STEP:
		*builder->next_step = line.step;
		builder->next_step = &line.step->next;
		break;
	case LINE_WRONG:
		scenario_error(builder->scenario, number, "%s", line.error);
		break;
	}
	builder->n_steps++;
}

/* A line ends in LF, CRLF or CR. A CRLF that was converted once too often has two CRs. */
static size_t line_break_size(const char *text)
{
	if (text[0] == '\r' && text[1] == '\r' && text[2] == '\n')
		return 3;
	return text[0] == '\r' && text[1] == '\n' ? 2 : 1;
}

static unsigned int line_at(const char *text, size_t offset)
{
	unsigned int line = 1;

	for (size_t at = 0; (at += strcspn(text + at, "\r\n")) < offset; line++)
		at += line_break_size(text + at);
	return line;
}

void scenario_parse(struct scenario *scenario, const char *bytes, size_t size)
{
	struct builder builder = { scenario, &scenario->cases, &scenario->prelude };
	struct decoded decoded = decode_scenario(&scenario->pool, bytes, size);
	unsigned int number = 1;

	if (decoded.error) {
		scenario_error(scenario, line_at(decoded.text, decoded.size), "%s", decoded.error);
		return;
	}
	if (decoded.guess)
		text_print(scenario->messages, TEXT_PLAIN,
			   "%s:%u: warning: this is not UTF-8, so the file is read as %s\n",
			   scenario->path, line_at(decoded.text, decoded.guess_offset),
			   decoded.guess);

	for (size_t at = 0; at < decoded.size && scenario->n_errors <= SCENARIO_MAX_ERRORS;
	     number++) {
		size_t n = strcspn(decoded.text + at, "\r\n");

		if (n > decoded.size - at)
			n = decoded.size - at;
		add_line(&builder, decoded.text + at, n, number);
		if (builder.n_steps > SCENARIO_MAX_STEPS) {
			scenario_error(scenario, number, "a file has at most %d steps; split it",
				       SCENARIO_MAX_STEPS);
			return;
		}
		at += n + line_break_size(decoded.text + at + n);
	}
	if (!builder.n_steps)
		text_print(scenario->messages, TEXT_PLAIN, "%s: warning: the file has no steps\n",
			   scenario->path);
	if (!scenario->n_cases)
		add_case(&builder, scenario->path, 1);
}
