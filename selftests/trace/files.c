// SPDX-License-Identifier: GPL-2.0-only
/* The files that tessera trace writes, read back with a strict JSON parser. */
#include <json-c/json.h>

#include "harness.h"

#define N_RUNS	    2
#define MAX_THREADS 16

static struct json_object *parse(const char *text, size_t size)
{
	struct json_tokener *tokener = json_tokener_new();

	json_tokener_set_flags(tokener, JSON_TOKENER_STRICT | JSON_TOKENER_VALIDATE_UTF8);
	return json_tokener_parse_ex(tokener, text, (int)size);
}

static const char *text_at(struct json_object *object, const char *path)
{
	struct json_object *value;

	return json_pointer_get(object, path, &value) ? "" : json_object_get_string(value);
}

static bool has(struct json_object *object, const char *path, const char *text)
{
	return !strcmp(text_at(object, path), text);
}

#define for_each_record(record, list)                                                       \
	for (size_t record##_i = 0; (record = json_object_array_get_idx(list, record##_i)); \
	     record##_i++)

static struct json_object *find(struct json_object *list, const char *path, const char *text,
				const char *other_path, const char *other_text)
{
	struct json_object *record;

	for_each_record(record, list) {
		if (has(record, path, text) && has(record, other_path, other_text))
			return record;
	}
	return NULL;
}

static int count(struct json_object *list, const char *path, const char *text,
		 const char *other_path, const char *other_text)
{
	struct json_object *record;
	int n_found = 0;

	for_each_record(record, list)
		n_found += has(record, path, text) && has(record, other_path, other_text);
	return n_found;
}

/* The workload runs twice, in domains whose peers, tokens and messages have the same ids. */
static char *trace_to(const char *path, const char *options)
{
	struct result result = run("tessera trace %s -o %s -- sh -c '" WORKLOAD " && " WORKLOAD
				   "' >/dev/null && cat %s",
				   options, path, path);

	return result.status ? NULL : result.text;
}

/* Whether each thread's slices nest and end, with every flow inside one. */
static bool slices_are_sound(struct json_object *events)
{
	int tids[MAX_THREADS] = {}, depths[MAX_THREADS] = {}, n_open = 0;
	struct json_object *event;
	double time = 0;

	for_each_record(event, events) {
		int tid = atoi(text_at(event, "/tid")), thread = 0;
		int step = has(event, "/ph", "B") - has(event, "/ph", "E");

		while (thread < MAX_THREADS - 1 && tids[thread] && tids[thread] != tid)
			thread++;
		tids[thread] = tid;
		depths[thread] += step;
		n_open += step;
		if (depths[thread] < has(event, "/cat", "flow") ||
		    atof(text_at(event, "/ts")) < time)
			return false;
		time = atof(text_at(event, "/ts"));
	}
	return !n_open;
}

TEST(perfetto_has_an_arrow_for_each_message_and_reply)
{
	char *text = trace_to("/tmp/trace.json", "");
	struct json_object *trace, *events, *start;
	int n_arrows = 0;

	ASSERT_NE(NULL, text);
	EXPECT_TRUE(is_plain_text(text));
	trace = parse(text, strlen(text));
	ASSERT_NE(NULL, trace);
	EXPECT_STREQ("0", text_at(trace, "/otherData/lost"));
	events = json_object_object_get(trace, "traceEvents");

	EXPECT_EQ(N_RUNS * N_PRICES, count(events, "/cat", "call", "/name", "test.Shop.price"));
	EXPECT_EQ(N_RUNS * N_PRICES, count(events, "/cat", "receive", "/name", "test.Shop.price"));
	EXPECT_EQ(N_RUNS * N_RINGS, count(events, "/cat", "post", "/name", "test.Shop.ring"));
	EXPECT_TRUE(slices_are_sound(events));
	for_each_record(start, events) {
		const char *id = text_at(start, "/id");

		if (!has(start, "/ph", "s"))
			continue;
		ASSERT_EQ(1, count(events, "/ph", "f", "/id", id));
		EXPECT_STRNE(text_at(start, "/pid"),
			     text_at(find(events, "/ph", "f", "/id", id), "/pid"));
		n_arrows++;
	}
	EXPECT_EQ(N_RUNS * (N_CALLS + N_RINGS + N_CALLS - 1), n_arrows);

	EXPECT_EQ(N_RUNS * 2, count(events, "/cat", "made", "/args/token name", HOSTILE_SHOWN));
	EXPECT_EQ(N_RUNS, count(events, "/ph", "M", "/args/name", HOSTILE_COMM_SHOWN));
}

/* As a browser does, takes the data to end at the first closing tag. */
static struct json_object *events_of_page(const char *page)
{
	const char *data = strstr(page, "id=\"trace\">");

	if (!data)
		return NULL;
	data = strchr(data, '>') + 1;
	return json_object_object_get(parse(data, strcspn(data, "<")), "events");
}

TEST(page_holds_each_event_as_data)
{
	char *page = trace_to("/tmp/trace.html", "");
	struct json_object *events, *stack;

	ASSERT_NE(NULL, page);
	events = events_of_page(page);
	ASSERT_NE(NULL, events);
	EXPECT_EQ(N_CALLS, count(events, "/kind", "call", "/domain", "1"));
	EXPECT_EQ(N_CALLS, count(events, "/kind", "call", "/domain", "2"));
	EXPECT_EQ(N_RUNS * N_PRICES, count(events, "/kind", "reply", "/method", "test.Shop.price"));
	EXPECT_EQ(N_RUNS * N_CALLS, count(events, "/kind", "call", "/otherProcess", "shop"));
	EXPECT_EQ(N_RUNS * N_ENTRIES_REFUSED,
		  count(events, "/kind", "refusal", "/rows/1/0", "  rule   a ticket"));

	/* The stack was noted twice, in pieces, and is there once and whole. */
	EXPECT_EQ(N_RUNS, count(events, "/kind", "windows", "/rows/0/0", "display"));
	stack = json_object_object_get(find(events, "/kind", "windows", "/domain", "1"), "rows");
	EXPECT_EQ(N_LONG_NOTE_WINDOWS, count(stack, "/0", "window", "/4", "APPLICATION"));

	EXPECT_EQ(N_RUNS * 2, count(events, "/kind", "made", "/name", HOSTILE_SHOWN));
	EXPECT_EQ(2, count_parts(page, "<script"));
	EXPECT_EQ(2, count_parts(page, "</script"));
	EXPECT_EQ(0, count_parts(page, "\033"));
	EXPECT_LINES(0, page, "(inner|outer|Adjacent)HTML|document\\.write|eval\\(");
	EXPECT_LINES(0, page, "https?:|src=|href=|url\\(|@import");
}

TEST(filtered_page_keeps_the_stacks)
{
	char *page = trace_to("/tmp/trace.html", "--token plain");
	struct json_object *events;

	ASSERT_NE(NULL, page);
	events = events_of_page(page);
	ASSERT_NE(NULL, events);
	EXPECT_EQ(0, count(events, "/kind", "call", "/domain", "1"));
	EXPECT_EQ(1, count(events, "/kind", "made", "/domain", "1"));
	EXPECT_EQ(1, count(events, "/kind", "windows", "/domain", "1"));
}

TEST_HARNESS_MAIN
