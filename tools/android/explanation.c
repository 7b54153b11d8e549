// SPDX-License-Identifier: MIT
#include "android/explanation.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "android/ending.h"
#include "android/window.h"
#include "util/text.h"

#define NSEC_PER_CENTISECOND 10000000

void explanation_add(struct explanation_line *line, const char *format, ...)
{
	size_t used = strlen(line->text);
	va_list args;

	va_start(args, format);
	vsnprintf(line->text + used, sizeof(line->text) - used, format, args);
	va_end(args);
}

void explanation_add_age(struct explanation_line *line, uint64_t then)
{
	uint64_t now = tessera_now();
	uint64_t age = now > then ? (now - then) / NSEC_PER_CENTISECOND : 0;

	explanation_add(line, "%" PRIu64 ".%02" PRIu64 " s ago", age / 100, age % 100);
}

const struct tessera_event *token_event(const struct tessera_describe_args *token,
					enum tessera_event_kind kind)
{
	for (uint32_t i = token->n_events; i > 0; i--) {
		if (token->events[i - 1].kind == kind)
			return &token->events[i - 1];
	}
	return NULL;
}

static void add_deed(struct explanation_line *line, const char *verb,
		     const struct tessera_event *event)
{
	const char *phrase = ending_phrase(event->reason);

	explanation_add(line, "%s by %.*s ", verb, TESSERA_COMM_SIZE, event->comm);
	explanation_add_age(line, event->time);
	if (phrase)
		explanation_add(line, " because %s", phrase);
	else if (event->reason)
		explanation_add(line, " with the reason %u", event->reason);
}

static bool was_given_before(const struct tessera_describe_args *token, uint32_t index)
{
	for (uint32_t i = 0; i < index; i++) {
		if (token->events[i].kind == TESSERA_EVENT_GIVEN &&
		    token->events[i].pid == token->events[index].pid)
			return true;
	}
	return false;
}

static void add_holders(struct explanation_line *line, const struct tessera_describe_args *token)
{
	const char *separator = ", held by";

	for (uint32_t i = 0; i < token->n_events; i++) {
		const struct tessera_event *event = &token->events[i];

		if (event->kind != TESSERA_EVENT_GIVEN || was_given_before(token, i))
			continue;
		explanation_add(line, "%s %.*s (pid %d)", separator, TESSERA_COMM_SIZE, event->comm,
				event->pid);
		separator = " and";
	}
}

void explanation_add_history(struct explanation_line *line,
			     const struct tessera_describe_args *token)
{
	const struct tessera_event *event;

	explanation_add(line, "%" PRIu64 ", %s: ", (uint64_t)token->token,
			token->name[0] ? token->name : "unnamed");
	event = token_event(token, TESSERA_EVENT_MADE);
	if (event)
		add_deed(line, "made", event);
	add_holders(line, token);

	event = token_event(token, TESSERA_EVENT_REVOKED);
	if (event && (token->state & TESSERA_STATE_REVOKED))
		add_deed(line, ", revoked", event);
	event = token_event(token, TESSERA_EVENT_DROPPED);
	if (event)
		add_deed(line, ", dropped", event);
	event = token_event(token, TESSERA_EVENT_CLOSED);
	if (event) {
		explanation_add(line, ", ended ");
		explanation_add_age(line, event->time);
		explanation_add(line, " because its owner, pid %d, was killed or exited",
				event->pid);
	}
}

void explanation_format(const struct explanation *explanation, char text[EXPLANATION_MAX_TEXT + 1])
{
	struct explanation_line heading = { "" }, safe[4];

	explanation_add(&heading, "%s: %s \"%s\" (", explanation->verdict,
			explanation->about_token ? "token" : "window", explanation->title);
	if (explanation->type || !explanation->about_token)
		explanation_add(&heading, "%s, ", window_type_label(explanation->type).text);
	explanation_add(&heading, "display %u) from %s, pid %d", explanation->display,
			explanation->package, explanation->pid);

	snprintf(text, EXPLANATION_MAX_TEXT + 1, "%s\n  rule   %s\n  token  %s\n  try    %s\n",
		 text_escape(safe[0].text, sizeof(safe[0].text), heading.text),
		 text_escape(safe[1].text, sizeof(safe[1].text), explanation->rule.text),
		 text_escape(safe[2].text, sizeof(safe[2].text), explanation->token.text),
		 text_escape(safe[3].text, sizeof(safe[3].text), explanation->advice.text));
}
