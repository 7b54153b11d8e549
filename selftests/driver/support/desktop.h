/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture of the table's tests: the server edits a table that has displays 0 and 1. */
#ifndef SELFTESTS_DESKTOP_H
#define SELFTESTS_DESKTOP_H

#include "harness.h"

#define DISPLAY	 TESSERA_OBJECT_DISPLAY
#define ENTRY	 TESSERA_OBJECT_ENTRY
#define WINDOW	 TESSERA_OBJECT_WINDOW
#define ACTIVITY (TESSERA_ENTRY_ACTIVITY | TESSERA_ENTRY_PERSIST)

/* Types mean nothing to the driver. */
#define APP_TYPE   2
#define OTHER_TYPE 2011

static struct table table;

static inline __u64 new_token(void)
{
	return make_token(server, "token").handle;
}

static inline __u64 id_of(__u64 held)
{
	return describe(server, held).token;
}

static inline struct tessera_window_args must_be_admitted(struct tessera_window_args args)
{
	must_equal(TESSERA_REFUSED_NOTHING, args.refusal);
	return args;
}

/* Asks for a window with a new client. ADMIT() is for one that the test relies on. */
#define ASK(...)     ASK_WINDOW(table, .client = new_token(), __VA_ARGS__)
#define VERDICT(...) (ASK(__VA_ARGS__).refusal)
#define ADMIT(...)   must_be_admitted(ASK(__VA_ARGS__))

FIXTURE(desktop){};

FIXTURE_SETUP(desktop)
{
	enter_domain();
	connect_client();
	table = claim_table(server);
	ASSERT_EQ(0, add_display(table, 0));
	ASSERT_EQ(0, add_display(table, 1));
}

FIXTURE_TEARDOWN(desktop)
{
}

#endif
