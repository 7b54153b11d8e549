// SPDX-License-Identifier: GPL-2.0-only
/* Text that comes from others stays text. */
#include "util/text.h"

#include "init/harness.h"

static const char *escaped(const char *text, size_t room)
{
	static char buffer[64];

	return text_escape(buffer, room, text);
}

TEST(ordinary_text_is_left_alone)
{
	EXPECT_STREQ("Boîte 日本 🙂 <a> \\", escaped("Boîte 日本 🙂 <a> \\", 64));
}

TEST(controls_and_broken_characters_are_shown)
{
	EXPECT_STREQ("\\x1b[2J\\n\\t\\r\\x7f", escaped("\033[2J\n\t\r\177", 64));
	EXPECT_STREQ("\\u009b\\u202e\\u2028", escaped("\xc2\x9b\xe2\x80\xae\xe2\x80\xa8", 64));
	EXPECT_STREQ("\\x9b\\xc0\\x9b\\xed\\xa0\\x80\\xe2\\x80",
		     escaped("\x9b\xc0\x9b\xed\xa0\x80\xe2\x80", 64));
}

TEST(a_cut_falls_between_characters)
{
	EXPECT_STREQ("a", escaped("aé", 3));
	EXPECT_STREQ("aé", escaped("aé", 4));
	EXPECT_STREQ("a", escaped("a\033", 5));
	EXPECT_STREQ("", escaped("a", 1));
}

TEST(only_the_formats_own_newline_ends_a_line_and_a_file_gets_no_colour)
{
	char text[64] = {};
	FILE *out = fmemopen(text, sizeof(text), "w");

	text_print(out, TEXT_RED, "<%s>\n", "a\nb");
	text_print(out, TEXT_RED, "%s", "c\n");
	fclose(out);
	EXPECT_STREQ("<a\\nb>\nc\\n", text);
}

TEST(distance_counts_edits_but_not_case)
{
	EXPECT_EQ(0, text_distance("STATUS", "status"));
	EXPECT_EQ(3, text_distance("kitten", "sitting"));
	EXPECT_EQ(2, text_distance("", "up"));
}

#define DEEP_PACKAGE "com.example.mail/.components.settings.application.notifications.profiles"

TEST(distance_sees_past_a_long_shared_start)
{
	EXPECT_EQ(1, text_distance(DEEP_PACKAGE ".Edt", DEEP_PACKAGE ".Edit"));
	EXPECT_EQ(4, text_distance(DEEP_PACKAGE ".Edt", DEEP_PACKAGE ".Show"));
}

TEST_HARNESS_MAIN
