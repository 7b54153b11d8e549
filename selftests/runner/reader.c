// SPDX-License-Identifier: GPL-2.0-only
/* The scenario reader: what it makes of each spelling, and what it says of each mistake. */
#include <iconv.h>

#include "cli/scenario/line.h"
#include "cli/scenario/references.h"
#include "init/harness.h"
#include "util/units.h"

#define PRELUDE "package a.b\nstart x a.b/.C\n"

static struct scenario scenario;
static char *messages;

static void read_bytes(const char *bytes, size_t size)
{
	size_t n_bytes;
	FILE *out = open_memstream(&messages, &n_bytes);

	scenario_init(&scenario, "t.scn", out);
	scenario_parse(&scenario, bytes, size);
	if (!scenario.n_errors)
		scenario_check_references(&scenario);
	fclose(out);
}

static void read_text(const char *text)
{
	read_bytes(text, strlen(text));
}

static const struct step *read_step(const char *text)
{
	static struct pool pool;
	struct line line = line_read(&pool, text, strlen(text), 1);

	if (line.kind != LINE_STEP)
		errx(EXIT_FAILURE, "%s: %s", text, line.error);
	return line.step;
}

TEST(each_mistake_is_named_with_its_line)
{
	static const char *const mistakes[][2] = {
		{ "strat y a.b/.C", "unknown step \"strat\"; did you mean \"start\"?" },
		{ "csae A title", "did you mean \"case\"?" },
		{ "expect widows 0: -", "did you mean \"windows\"?" },
		{ "dialog d contxt=x",
		  "unknown option \"contxt\" of dialog; did you mean \"context\"?" },
		{ "add w by=a.b type=TYPE_APLICATION", "did you mean \"APPLICATION\"?" },
		{ "start y a.b/.C flags=NEW_TASK,FLAG_ACTIVITY_CLEARTOP",
		  "did you mean \"CLEAR_TOP\"?" },
		{ "add w by=a.b type=2 private-flags=SCREEN_DECOR",
		  "did you mean \"IS_SCREEN_DECOR\"?" },
		{ "back => BAD_APP_TOKEN", "did you mean \"ADD_BAD_APP_TOKEN\"?" },
		{ "back => SecurityExeption", "did you mean \"SecurityException\"?" },
		{ "package c.d permission=SYSTEM_ALERT_WINDOWS",
		  "did you mean \"SYSTEM_ALERT_WINDOW\"?" },
		{ "package c.d alert-op=allow", "did you mean \"allowed\"?" },
		{ "activity a.b/.D launchMode=singleTaks", "did you mean \"singleTask\"?" },
		{ "activity a.b/.D noHistory=ture", "did you mean \"true\"?" },
		{ "activity a.b/.D configChanges=orientaton", "did you mean \"orientation\"?" },
		{ "popup p anchor=x at=locaton", "did you mean \"location\"?" },
		{ "on x onCraete back", "did you mean \"onCreate\"?" },
		{ "on x onCreate bakc", "did you mean \"back\"?" },
		{ "expect order x.onPuase", "did you mean \"onPause\"?" },
		{ "expect state x: RESUME", "did you mean \"RESUMED\"?" },
		{ "finish xx", "unknown activity \"xx\"; did you mean \"x\"?" },
		{ "remove x", "unknown window \"x\"; did you mean \"x.window\"?" },
		{ "add w by=a.c type=2", "unknown package \"a.c\"; did you mean \"a.b\"?" },
		{ "activity a.c/.D", "unknown package \"a.c\"" },
		{ "on x onStop view v context=x type=2 token=x.widow",
		  "did you mean \"x.window\"?" },
		{ "kill wns", "did you mean \"wms\"?" },
		{ "dialog d",
		  "context=ACT|PKG is missing; the step is: dialog NAME context=ACT|PKG" },
		{ "dialog context=x", "NAME is missing" },
		{ "dialog d context=", "context=ACT|PKG is missing" },
		{ "dialog d context=x context=x", "context= is given twice" },
		{ "start a.b/.C", "NAME is missing" },
		{ "start y Inbox", "\"Inbox\" is not a component" },
		{ "start y.window a.b/.C", "kept for an activity's main window" },
		{ "finish x now", "\"now\" does not belong here" },
		{ "finish x result=one", "\"one\" is not a whole number" },
		{ "finish x result=2147483648", "is not between" },
		{ "finish x =>", "is missing after =>" },
		{ "finish x => ok task=true", "\"task=true\" does not belong here" },
		{ "wait 5", "is not a time" },
		{ "wait -1s", "is not a time" },
		{ "wait 99999999999999999999999s", "longer than the limit" },
		{ "on x onCreate", "a step is missing" },
		{ "on x onCreate case A", "cannot start inside a callback" },
		{ "expect calls x onCreate", "a colon is missing" },
		{ "expect calls x:", "write - for an empty one" },
		{ "expect calls x: - onCreate", "does not belong here" },
		{ "expect calls x: onPause(1,2)", "takes no arguments" },
		{ "expect calls x: onActivityResult(1)", "onActivityResult(REQUEST,RESULT)" },
		{ "expect state x: gone RESUMED", "does not belong here" },
		{ "expect order onPause", "is not ACT.CALLBACK" },
		{ "expect windows 0: - => ADD_BAD_APP_TOKEN", "no result but ok" },
		{ "hang x onStop => SecurityException", "no result but ok" },
		{ "\033[2Jback", "unknown step \"\\x1b[2Jback\"" },
	};
	char text[256];

	for (size_t i = 0; i < ARRAY_SIZE(mistakes); i++) {
		snprintf(text, sizeof(text), PRELUDE "%s\n", mistakes[i][0]);
		read_text(text);
		EXPECT_EQ(1, scenario.n_errors);
		EXPECT_HAS(messages, "t.scn:3: ");
		EXPECT_HAS(messages, mistakes[i][1]);
	}
}

TEST(all_mistakes_of_a_file_are_told_up_to_a_limit)
{
	char text[SCENARIO_MAX_ERRORS * 20] = "";

	read_text("bakc\nback\n\nrotat\n");
	EXPECT_EQ(2, scenario.n_errors);
	EXPECT_HAS(messages, "t.scn:4: ");
	for (int i = 0; i < 2 * SCENARIO_MAX_ERRORS; i++)
		strcat(text, "bakc\n");
	read_text(text);
	EXPECT_HAS(
		messages,
		"t.scn:20: unknown step \"bakc\"; did you mean \"back\"?\nt.scn: there are more");
}

TEST(a_name_belongs_to_its_case)
{
	read_text("on x onCreate back\ncase 1\nstart x system/.C\ncase 2\nfinish x\n");
	EXPECT_STREQ("t.scn:5: unknown activity \"x\"; no step of this case makes one\n", messages);
}

TEST(lines_above_the_first_case_are_the_prelude)
{
	read_text("back\ncase  One => two # three\nrotate\nclear\nCASE\n");
	ASSERT_EQ(2, scenario.n_cases);
	EXPECT_EQ(VERB_BACK, scenario.prelude->verb);
	EXPECT_EQ(NULL, scenario.prelude->next);
	EXPECT_STREQ("One => two", scenario.cases->title);
	EXPECT_EQ(4, scenario.cases->steps->next->line);
	EXPECT_STREQ("t.scn:5", scenario.cases->next->title);

	read_text("back");
	EXPECT_EQ(1, scenario.n_cases);
	EXPECT_STREQ("", messages);
	read_text("# nothing\n");
	EXPECT_HAS(messages, "warning: the file has no steps");
}

TEST(values_are_read_exactly)
{
	const struct step *step = read_step("timeouts stop=1.25s pause=010ms attach=0");

	EXPECT_EQ(1250 * NS_PER_MS, step->times[AM_TIMEOUT_STOP]);
	EXPECT_EQ(10 * NS_PER_MS, step->times[AM_TIMEOUT_PAUSE]);
	EXPECT_TRUE(step_has(step, FIELD_ATTACH));
	EXPECT_FALSE(step_has(step, FIELD_IDLE));

	step = read_step(
		"start y a.b/a.b.C request=010 flags=new_task, 0x8000|FLAG_ACTIVITY_NO_HISTORY");
	EXPECT_STREQ("a.b/.C", step->component);
	EXPECT_EQ(10, step->code);
	EXPECT_EQ(INTENT_NEW_TASK | INTENT_CLEAR_TASK | INTENT_NO_HISTORY, step->flags);

	step = read_step(
		"activity a.b/c.D taskAffinity= noHistory=FALSE configChanges=locale|orientation");
	EXPECT_STREQ("c.D", step->component_info->name);
	EXPECT_STREQ("", step->component_info->affinity);
	EXPECT_FALSE(step->component_info->no_history);
	EXPECT_TRUE(step->component_info->handles_orientation);
	EXPECT_FALSE(read_step("activity a.b/.C configChanges=locale")
			     ->component_info->handles_orientation);

	EXPECT_STREQ("my  #1 app/a.xml",
		     read_step("install \"my  #1 app/a.xml\" sdk=25 # c")->file);
	EXPECT_STREQ("apps/a(1).xml", read_step("install apps/a(1).xml sdk=25")->file);
	EXPECT_STREQ("a.b", read_step("expect order a.b.onActivityResult(1,-1)")->items->name);
	EXPECT_EQ(3, read_step("expect token k: 0,1 , 2")->n_items);
	EXPECT_EQ(0, read_step("expect token k:-")->n_items);
}

TEST(a_result_belongs_to_the_innermost_step)
{
	const struct step *step =
		read_step("on a onStop on b onStart back => IllegalStateException");

	EXPECT_EQ(RESULT_SUCCESS, step->expected.kind);
	EXPECT_STREQ("back => IllegalStateException", step->inner->inner->text);
	EXPECT_EQ(TESSERA_ILLEGAL_STATE_EXCEPTION, step->inner->inner->expected.exception);
}

static void read_as(const char *encoding, const char *text)
{
	char bytes[1024], *in = (char *)text, *out = bytes;
	size_t size = strlen(text), room = sizeof(bytes);
	iconv_t converter = iconv_open(encoding, "UTF-8");

	must(iconv(converter, &in, &size, &out, &room) == 0);
	iconv_close(converter);
	read_bytes(bytes, out - bytes);
}

TEST(every_encoding_and_line_end_reads_alike)
{
	static const char *const encodings[] = { "UTF-8",    "UTF-16LE", "UTF-16BE",
						 "UTF-32LE", "UTF-32BE", "Windows-1252" };
	static const char *const ends[] = { "\n", "\r\n", "\r", " \t\r\r\n" };
	char text[128];

	for (size_t i = 0; i < 2 * ARRAY_SIZE(encodings) - 1; i++) {
		for (size_t j = 0; j < ARRAY_SIZE(ends); j++) {
			snprintf(text, sizeof(text), "%scase Café €%s%s\tdisplay\u00a07\t# ü%s",
				 i % 2 ? "\ufeff" : "", ends[j], ends[j], ends[j]);
			read_as(encodings[i / 2], text);
			ASSERT_EQ(0, scenario.n_errors);
			EXPECT_STREQ("Café €", scenario.cases->title);
			EXPECT_EQ(3, scenario.cases->steps->line);
			EXPECT_EQ(7, scenario.cases->steps->display);
		}
	}
	EXPECT_HAS(messages,
		   "t.scn:1: warning: this is not UTF-8, so the file is read as Windows-1252");
}

TEST(what_is_not_text_is_refused)
{
	read_bytes("back\nba\0ck", 10);
	EXPECT_HAS(messages, "t.scn:2: this is not a text file");
	read_bytes("\xff\xfex\0\n\0\0\xd8", 8);
	EXPECT_HAS(messages, "t.scn:2: the file is not valid UTF-16LE");
}

static void read_repeated(const char *start, const char *part, size_t n, const char *end)
{
	char *text = malloc(strlen(start) + n * strlen(part) + strlen(end) + 1);
	char *out = stpcpy(text, start);

	while (n--)
		out = stpcpy(out, part);
	read_bytes(text, stpcpy(out, end) - text);
	free(text);
}

TEST(each_limit_is_stated)
{
	read_repeated(PRELUDE, "on x onStop ", STEP_MAX_NESTING, "back");
	EXPECT_STREQ("", messages);
	read_repeated(PRELUDE, "on x onStop ", STEP_MAX_NESTING + 1, "back");
	EXPECT_HAS(messages, "nested more than 16 deep");
	read_repeated("binder ", "n", STEP_MAX_NAME, " by=system");
	EXPECT_STREQ("", messages);
	read_repeated("binder ", "n", STEP_MAX_NAME + 1, " by=system");
	EXPECT_HAS(messages, "a name has at most 200 bytes");
	read_repeated("", "#", LINE_MAX_SIZE + 1, "");
	EXPECT_HAS(messages, "a line has at most 65536 bytes");
	read_repeated("", "case a\n", SCENARIO_MAX_STEPS + 1, "");
	EXPECT_HAS(messages, "a file has at most 250000 steps");
}

TEST_HARNESS_MAIN
