// SPDX-License-Identifier: MIT
/* tessera why: the refusals that WMS kept, and the history that the driver keeps of a token. */
#include <stdlib.h>
#include <string.h>

#include "android/wms_inspect.h"
#include "cli/inspect/census.h"
#include "cli/inspect/dumpsys.h"
#include "util/units.h"

#define DEFAULT_COUNT 10

/* What the user asked about: an id, a name, or with neither everything. */
struct subject {
	const char *typed;
	uint64_t id;
	bool is_null;
	char component[ANDROID_MAX_NAME + 1]; /* the name in AMS's spelling, if it is a component */
};

static void read_subject(struct subject *subject, const char *typed)
{
	*subject = (struct subject){ .typed = typed };
	if (!typed)
		return;
	if (!typed[strspn(typed, "0123456789")])
		subject->id = strtoull(typed, NULL, 10);
	subject->is_null = !strcmp(typed, "null") || !strcmp(typed, "0");
	if (!component_normalize(typed, subject->component))
		*subject->component = '\0';
}

/* ".Compose" stands for that class in any package. */
static bool names_subject(const struct subject *subject, uint64_t id, const char *name)
{
	const char *slash = strchr(name, '/');

	if (!id)
		return false;
	if (subject->id)
		return id == subject->id;
	return !strcmp(name, *subject->component ? subject->component : subject->typed) ||
	       (slash && !strcmp(slash + 1, subject->typed));
}

static bool concerns(const struct subject *subject, const struct wms_refusal *refusal)
{
	return !subject->typed || (subject->is_null && !refusal->token) ||
	       names_subject(subject, refusal->token, refusal->token_name) ||
	       names_subject(subject, refusal->client, refusal->title);
}

static void print_refusal(const struct wms_refusal *refusal)
{
	text_print(stdout, TEXT_DIM, "%.2f s ago:\n",
		   (double)(tessera_now() - refusal->time) / NS_PER_S);
	for (const char *line = refusal->text; *line;) {
		size_t size = strcspn(line, "\n");

		text_print(stdout, line == refusal->text ? TEXT_RED : TEXT_PLAIN, "%.*s\n",
			   (int)size, line);
		line += size + !!line[size];
	}
}

static void add_refusal(struct json_object *object, const struct wms_refusal *refusal)
{
	json_add_number(object, "age_ms", (int64_t)((tessera_now() - refusal->time) / NS_PER_MS));
	json_add_text(object, "title", refusal->title);
	json_add_id(object, "client", refusal->client);
	json_add_id(object, "token", refusal->token);
	json_add_text(object, "token_name", refusal->token ? refusal->token_name : NULL);
	json_add_id(object, "pid", (uint64_t)refusal->pid);
	json_add_number(object, "uid", refusal->uid);
	json_add_text(object, "explanation", refusal->text);
}

/* These two print what they find, or with a @list add it to that. They return how much there is. */
static size_t tell_tokens(const struct subject *subject, const struct census *census,
			  struct json_object *list)
{
	size_t n = 0;

	for (size_t i = 0; i < census->n_tokens; i++) {
		const struct token_entry *token = census->tokens[i];

		if (!names_subject(subject, token->info.token, token->info.name))
			continue;
		n++;
		if (list) {
			token_add_json(json_append_object(list), token);
		} else {
			token_print(token, "", true);
			say("\n");
		}
	}
	return n;
}

static size_t tell_refusals(const struct subject *subject, const struct wms_refusals *kept,
			    size_t most, struct json_object *list)
{
	size_t n = 0, rank = 0, n_skipped;

	for (size_t i = 0; i < kept->n_refusals; i++)
		n += concerns(subject, &kept->refusals[i]);
	n_skipped = n > most ? n - most : 0;
	if (n_skipped && !list)
		say("(%zu earlier; -n %zu shows them too)\n", n_skipped, n);

	for (size_t i = 0; i < kept->n_refusals; i++) {
		if (!concerns(subject, &kept->refusals[i]) || rank++ < n_skipped)
			continue;
		if (list) {
			add_refusal(json_append_object(list), &kept->refusals[i]);
			continue;
		}
		if (rank > 1)
			say("\n");
		print_refusal(&kept->refusals[i]);
	}
	return n;
}

static int answer(const struct subject *subject, const struct census *census,
		  const struct wms_refusals *kept, size_t most, bool json)
{
	struct json_object *document = json ? json_new_document() : NULL;
	size_t n_tokens, n_refusals;

	n_tokens = tell_tokens(subject, census, json ? json_add_array(document, "tokens") : NULL);
	n_refusals = tell_refusals(subject, kept, most,
				   json ? json_add_array(document, "refusals") : NULL);
	if (json)
		json_print(document);

	if (subject->typed && !subject->is_null && !n_tokens && !n_refusals) {
		cli_fail(
			"no token \"%s\" is held by a process that you may see, or was refused lately",
			subject->typed);
		cli_hint("List the tokens with: tessera dumpsys tokens");
		return EXIT_FAILED;
	}
	if (!json && !n_refusals)
		say("No window%s has been refused lately.\n",
		    subject->typed ? " with that token" : "");
	return EXIT_OK;
}

static int explain(struct session *session)
{
	const struct invocation *invocation = session->invocation;
	const char *count = invocation_value(invocation, 'n');
	unsigned long long most = DEFAULT_COUNT;
	struct census census = {};
	struct wms_refusals kept;
	struct subject subject;
	int error, status;

	if (count && !cli_number("-n", count, INT32_MAX, &most))
		return EXIT_USAGE;
	read_subject(&subject, invocation->operands[0]);
	error = wms_get_refusals(&session->wms, &kept);
	if (error)
		return cli_call_failed("ask for the refusals", error);

	error = subject.typed ? census_take(&census, session->conn) : 0;
	status = error ? cli_call_failed("list the tokens", error) :
			 answer(&subject, &census, &kept, (size_t)most,
				invocation_has(invocation, OPTION_JSON));
	census_deinit(&census);
	wms_refusals_deinit(&kept);
	return status;
}

static int run(const struct invocation *invocation)
{
	return session_run(invocation, explain);
}

static const struct command_option options[] = {
	{ 'n', "count", "N", "show the latest N refusals in place of 10" },
	JSON_OPTION,
	{},
};

COMMAND(why, .name = "why", .group = COMMAND_INSPECT, .rank = -6, .operands = "[TOKEN]",
	.max_operands = 1, .summary = "Explain the windows that were refused, or one token's life",
	.description =
		"TOKEN is a token's id or name, a component, a window's title, or null. You see\n"
		"only what concerns your own processes, unless you administer the system.\n",
	.options = options, .run = run);
