// SPDX-License-Identifier: GPL-2.0-only
/* The table: who may edit it, and how its displays, entries and windows come, move and go. */
#include "support/desktop.h"

#define FREE TESSERA_RULE_FREE

static bool is_unmapped(__u64 entry)
{
	return get_object(table, ENTRY, entry).object_flags & TESSERA_ENTRY_UNMAPPED;
}

static int set_data(enum tessera_object_type type, __u64 id, const char *data, __u32 size)
{
	return IOCTL(server, TABLE_SET_DATA, object, .table = table.handle, .type = type, .id = id,
		     BYTES(data, size));
}

/* The client, as an editor with these rights. */
static struct table share_table(__u32 rights)
{
	return (struct table){ client, give(server, table.handle, client, rights) };
}

TEST_F(desktop, there_is_one_table_for_as_long_as_its_token_lives)
{
	struct table old = table;
	__u64 token = new_token();

	add_entry(table, 0, token, ACTIVITY, APP_TYPE);
	ADMIT(.token = token, .rule = FREE);
	EXPECT_EQ(-EBUSY, IOCTL(server, TABLE_CLAIM, handle, .handle = new_token()));
	ASSERT_EQ(0, drop_record(server, table.handle));
	EXPECT_EQ(-EOWNERDEAD, add_display(old, 2));
	EXPECT_EQ(0, get_quota(server, TESSERA_RES_TABLE_OBJECTS, 0).used);

	table = claim_table(server);
	EXPECT_EQ(-EOWNERDEAD, add_display(old, 2));
	EXPECT_EQ(0, count_objects(table, DISPLAY, 0));
	EXPECT_EQ(0, count_objects(table, WINDOW, 0));
	ASSERT_EQ(0, add_display(table, 0));
	EXPECT_EQ(0, try_entry(table, 0, token, ACTIVITY));
}

TEST_F(desktop, editing_takes_the_right_to_attach_on_the_token_of_the_table)
{
	struct table reader = share_table(TESSERA_RIGHT_CALL | TESSERA_RIGHT_GIVE);
	struct table editor = share_table(TESSERA_RIGHT_ATTACH), impostor = { client, handle };
	struct tessera_window_args window = ADMIT(.rule = FREE);

	EXPECT_EQ(-ENOTDIR, add_display(impostor, 2));
	EXPECT_EQ(-ENOTDIR, find_object(impostor, DISPLAY, 0));
	EXPECT_EQ(0, find_object(reader, WINDOW, window.window));
	EXPECT_EQ(-EACCES, add_display(reader, 2));
	EXPECT_EQ(-EACCES, try_entry(reader, 0, handle, 0));
	EXPECT_EQ(-EACCES, move_entry(reader, window.entry, 1));
	EXPECT_EQ(-EACCES, remove_object(reader, WINDOW, window.window, 0));
	EXPECT_EQ(-EACCES,
		  IOCTL(client, TABLE_SET_DATA, object, .table = reader.handle, .type = DISPLAY));
	EXPECT_EQ(-EACCES, IOCTL(client, WINDOW_ADD, window, .table = reader.handle,
				 .client = handle, .rule = FREE));

	drop_capabilities();
	EXPECT_EQ(0, add_display(editor, 2));
	ASSERT_EQ(0, revoke_handle(server, table.handle));
	EXPECT_EQ(-EKEYREVOKED, add_display(editor, 3));
	EXPECT_EQ(-EKEYREVOKED, find_object(reader, DISPLAY, 0));
}

TEST_F(desktop, the_table_outlives_its_editor)
{
	struct table editor = share_table(SAME);
	__u64 entry = add_entry(editor, 0, handle, TESSERA_ENTRY_NOTIFY, 0);
	__u64 window = give(server, new_token(), client, SAME);

	ASSERT_EQ(entry, ASK_WINDOW(editor, .client = window, .token = handle, .rule = FREE,
				    .flags = TESSERA_WINDOW_NOTIFY)
				 .entry);
	close(client);
	EXPECT_FALSE(is_unmapped(entry));
	EXPECT_EQ(1, count_objects(table, WINDOW, 0));
	ASSERT_EQ(0, drop_record(server, service.handle));
	EXPECT_TRUE(is_unmapped(entry));
}

TEST_F(desktop, references_from_the_table_are_not_outside_handles)
{
	struct token token = make_token_with(client, "app", TESSERA_RECORD_NOTIFY_UNHELD, 0);
	__u64 held = give(client, token.handle, server, SAME);

	add_entry(table, 0, held, ACTIVITY, APP_TYPE);
	ASSERT_EQ(0, REFUSAL(table, .client = held, .token = held, .rule = FREE));
	ASSERT_EQ(0, release_handle(server, held));
	EXPECT_EQ(TESSERA_MSG_UNHELD, next_message(client).header.kind);
	EXPECT_EQ(1, count_objects(table, WINDOW, 0));
}

TEST_F(desktop, displays_have_any_32_bit_number_once)
{
	struct tessera_lookup_args cursor = { .type = DISPLAY };
	const __u32 expected[] = { 0, 1, 7, UINT32_MAX };

	EXPECT_EQ(-EEXIST, add_display(table, 0));
	ASSERT_EQ(0, add_display(table, UINT32_MAX));
	ASSERT_EQ(0, add_display(table, 7));
	EXPECT_EQ(-EINVAL, IOCTL(server, DISPLAY_ADD, object, .table = table.handle,
				 .type = DISPLAY, .id = 1ULL << 32));
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		ASSERT_TRUE(next_object(table, &cursor));
		EXPECT_EQ(expected[i], cursor.id);
	}
	EXPECT_FALSE(next_object(table, &cursor));
}

TEST_F(desktop, what_is_not_there_has_its_own_errno)
{
	__u64 entry = add_entry(table, 0, new_token(), 0, 0);

	EXPECT_EQ(-ENODEV, find_object(table, DISPLAY, 9));
	EXPECT_EQ(-ENODEV, find_object(table, DISPLAY, 1ULL << 32));
	EXPECT_EQ(-ENODEV, remove_object(table, DISPLAY, 9, 0));
	EXPECT_EQ(-ENODEV, set_data(DISPLAY, 9, NULL, 0));
	EXPECT_EQ(-ENODEV, try_entry(table, 9, new_token(), 0));
	EXPECT_EQ(-ENODEV, move_entry(table, entry, 9));
	EXPECT_EQ(-ESRCH, move_entry(table, NO_SUCH_ID, 1));
	for (enum tessera_object_type type = ENTRY; type <= WINDOW; type++) {
		EXPECT_EQ(-ESRCH, find_object(table, type, NO_SUCH_ID));
		EXPECT_EQ(-ESRCH, remove_object(table, type, NO_SUCH_ID, 0));
		EXPECT_EQ(-ESRCH, set_data(type, NO_SUCH_ID, NULL, 0));
	}
	EXPECT_EQ(-ESRCH, find_object(table, WINDOW, entry));
	EXPECT_EQ(-EINVAL, find_object(table, 0, 0));
	EXPECT_EQ(-EINVAL, remove_object(table, WINDOW + 1, 0, 0));
	EXPECT_EQ(-EINVAL, remove_object(table, DISPLAY, 0, TESSERA_REMOVE_WINDOWS));
}

TEST_F(desktop, a_removed_display_takes_all_that_is_on_it)
{
	__u64 token = new_token(), elsewhere = add_entry(table, 0, token, 0, 0);
	struct tessera_window_args top;

	add_entry(table, 1, token, ACTIVITY, APP_TYPE);
	top = ADMIT(.token = token, .rule = FREE, .display = 1,
		    .flags = TESSERA_WINDOW_DISPLAY_SLOT);
	ADMIT(.token = top.client, .rule = TESSERA_RULE_PARENT, .display = 1);
	ASSERT_EQ(0, remove_object(table, ENTRY, ADMIT(.rule = FREE, .display = 1).entry, 0));
	ASSERT_EQ(0, remove_object(table, DISPLAY, 1, 0));
	EXPECT_EQ(0, count_objects(table, WINDOW, 0));
	EXPECT_EQ(1, count_objects(table, ENTRY, 0));
	EXPECT_EQ(2, get_quota(server, TESSERA_RES_TABLE_OBJECTS, 0).used);
	EXPECT_FALSE(is_unmapped(elsewhere));
	ASSERT_EQ(0, add_display(table, 1));
	EXPECT_EQ(0, try_entry(table, 1, token, ACTIVITY));
}

TEST_F(desktop, a_token_is_registered_once_a_display_and_is_one_activity)
{
	__u64 token = new_token(), entry = add_entry(table, 0, token, ACTIVITY, APP_TYPE);
	struct tessera_lookup_args seen = get_object(table, ENTRY, entry);

	EXPECT_EQ(id_of(token), seen.token);
	EXPECT_EQ(ACTIVITY, seen.object_flags);
	EXPECT_EQ(APP_TYPE, seen.window_type);
	EXPECT_STREQ("token", seen.name);
	EXPECT_EQ(-EEXIST, try_entry(table, 0, derive(server, token, SAME), 0));
	EXPECT_EQ(-EEXIST, try_entry(table, 1, token, ACTIVITY));
	EXPECT_EQ(0, try_entry(table, 1, token, 0));
	EXPECT_EQ(2, count_objects(table, ENTRY, token));
	ASSERT_EQ(0, remove_object(table, ENTRY, entry, 0));
	EXPECT_GT(add_entry(table, 0, token, ACTIVITY, APP_TYPE), entry);
}

TEST_F(desktop, registering_takes_a_living_token_that_can_attach)
{
	__u64 token = new_token(), copy = derive(server, token, SAME);

	EXPECT_EQ(-EACCES, try_entry(table, 0, derive(server, token, TESSERA_RIGHT_CALL), 0));
	EXPECT_EQ(-EINVAL, try_entry(table, 0, token, TESSERA_ENTRY_IMPLICIT));
	EXPECT_EQ(-EINVAL, try_entry(table, 0, token, TESSERA_ENTRY_UNMAPPED));
	ASSERT_EQ(0, revoke_handle(server, token));
	EXPECT_EQ(-EKEYREVOKED, try_entry(table, 0, copy, 0));
	ASSERT_EQ(0, drop_record(server, token));
	EXPECT_EQ(-EOWNERDEAD, try_entry(table, 0, token, 0));
	EXPECT_EQ(0, count_objects(table, ENTRY, 0));
	EXPECT_EQ(0, try_entry(table, 0,
			       show(client, handle, 1, handle, SAME, server).items[0].handle, 0));
}

TEST_F(desktop, only_a_persistent_entry_outlasts_its_last_window)
{
	for (__u32 persist = 0; persist <= TESSERA_ENTRY_PERSIST;
	     persist += TESSERA_ENTRY_PERSIST) {
		__u64 token = new_token(), entry = add_entry(table, 0, token, persist, 0);

		ASSERT_EQ(0, remove_object(table, WINDOW,
					   ADMIT(.token = token, .rule = FREE).window, 0));
		EXPECT_EQ(persist ? 0 : -ESRCH, find_object(table, ENTRY, entry));
	}
}

TEST_F(desktop, an_unmapped_entry_keeps_its_windows_and_goes_with_the_last)
{
	__u64 token = new_token(), entry = add_entry(table, 0, token, TESSERA_ENTRY_PERSIST, 0);
	__u64 window = ADMIT(.token = token, .rule = FREE).window;

	ASSERT_EQ(0, remove_object(table, ENTRY, entry, 0));
	EXPECT_TRUE(is_unmapped(entry));
	EXPECT_NE(entry, ADMIT(.token = token, .rule = FREE).entry);
	ASSERT_EQ(0, remove_object(table, WINDOW, window, 0));
	EXPECT_EQ(-ESRCH, find_object(table, ENTRY, entry));
	EXPECT_EQ(1, count_objects(table, ENTRY, token));
}

TEST_F(desktop, a_token_keeps_its_unmapped_entries_in_order_until_it_dies)
{
	__u64 tokens[] = { new_token(), new_token(), new_token() }, entries[12];
	struct tessera_lookup_args cursor = { .type = ENTRY, .handle = tokens[1] };

	for (size_t i = 0; i < ARRAY_SIZE(entries); i++) {
		__u32 flags = i % 2 ? ACTIVITY : TESSERA_ENTRY_PERSIST;

		entries[i] = add_entry(table, 0, tokens[i % 3], flags, APP_TYPE);
		ADMIT(.token = tokens[i % 3], .rule = FREE);
		if (i == 4)
			ASSERT_EQ(0, move_entry(table, entries[1], 1));
		if (i < 9)
			ASSERT_EQ(0, remove_object(table, ENTRY, entries[i], 0));
	}
	for (size_t i = 1; i < ARRAY_SIZE(entries); i += 3) {
		ASSERT_TRUE(next_object(table, &cursor));
		EXPECT_EQ(entries[i], cursor.id);
	}
	EXPECT_FALSE(next_object(table, &cursor));

	ASSERT_EQ(0, drop_record(server, tokens[1]));
	for (size_t i = 0; i < ARRAY_SIZE(entries); i++)
		EXPECT_EQ(i % 3 == 1 && i % 2 ? -ESRCH : 0, find_object(table, ENTRY, entries[i]));
}

TEST_F(desktop, an_entry_can_be_removed_with_its_windows)
{
	struct tessera_window_args top = ADMIT(.token = new_token(), .rule = FREE);

	ADMIT(.token = top.client, .rule = TESSERA_RULE_PARENT);
	ADMIT(.token = top.token, .rule = FREE);
	ASSERT_EQ(0, remove_object(table, ENTRY, top.entry, TESSERA_REMOVE_WINDOWS));
	EXPECT_EQ(0, count_objects(table, ENTRY, 0));
	EXPECT_EQ(0, count_objects(table, WINDOW, 0));
}

TEST_F(desktop, an_entry_moves_with_its_windows_and_their_slots)
{
	const __u32 slot = TESSERA_WINDOW_DISPLAY_SLOT;
	struct tessera_window_args mover = ADMIT(.token = new_token(), .rule = FREE, .flags = slot);
	__u64 rival = ADMIT(.rule = FREE, .flags = slot, .display = 1).window;
	__u64 twin = add_entry(table, 1, mover.token, 0, 0);

	EXPECT_EQ(-EEXIST, move_entry(table, mover.entry, 1));
	ASSERT_EQ(0, remove_object(table, ENTRY, twin, 0));
	EXPECT_EQ(-EBUSY, move_entry(table, mover.entry, 1));
	EXPECT_EQ(0, get_object(table, WINDOW, mover.window).display);
	ASSERT_EQ(0, remove_object(table, WINDOW, rival, 0));

	ASSERT_EQ(0, move_entry(table, mover.entry, 1));
	EXPECT_EQ(0, move_entry(table, mover.entry, 1));
	EXPECT_EQ(1, get_object(table, ENTRY, mover.entry).display);
	EXPECT_EQ(1, get_object(table, WINDOW, mover.window).display);
	EXPECT_EQ(1, ADMIT(.token = mover.token, .rule = TESSERA_RULE_ANY_ENTRY).display);
	EXPECT_EQ(TESSERA_REFUSED_NOTHING, VERDICT(.rule = FREE, .flags = slot));
	EXPECT_EQ(TESSERA_REFUSED_DISPLAY_SLOT, VERDICT(.rule = FREE, .flags = slot, .display = 1));
	ASSERT_EQ(0, remove_object(table, DISPLAY, 0, 0));
	EXPECT_EQ(0, find_object(table, WINDOW, mover.window));
}

TEST_F(desktop, a_removed_token_does_not_return_with_a_move)
{
	struct tessera_window_args window = ADMIT(.token = new_token(), .rule = FREE);

	ASSERT_EQ(0, remove_object(table, ENTRY, window.entry, 0));
	ASSERT_EQ(0, move_entry(table, window.entry, 1));
	EXPECT_TRUE(is_unmapped(window.entry));
	EXPECT_EQ(TESSERA_REFUSED_NO_ENTRY,
		  VERDICT(.token = window.token, .rule = TESSERA_RULE_ANY_ENTRY, .display = 1));
}

TEST_F(desktop, a_dead_activity_takes_its_windows_and_other_entries_leave_theirs)
{
	__u64 token = new_token(), activity = add_entry(table, 0, token, ACTIVITY, APP_TYPE);
	__u64 plain = add_entry(table, 1, token, TESSERA_ENTRY_PERSIST, OTHER_TYPE);
	__u64 stays = ADMIT(.token = token, .rule = FREE, .display = 1).window;

	ADMIT(.token = ADMIT(.token = token, .rule = FREE).client, .rule = TESSERA_RULE_PARENT);
	ASSERT_EQ(0, drop_record(server, token));
	EXPECT_EQ(-ESRCH, find_object(table, ENTRY, activity));
	EXPECT_TRUE(is_unmapped(plain));
	EXPECT_EQ(0, find_object(table, WINDOW, stays));
	EXPECT_EQ(1, count_objects(table, WINDOW, 0));
}

TEST_F(desktop, a_window_goes_with_its_client)
{
	__u64 app = give(client, make_token(client, "window").handle, server, SAME);

	ASSERT_EQ(0, REFUSAL(table, .client = app, .rule = FREE));
	ADMIT(.token = app, .rule = TESSERA_RULE_PARENT);
	EXPECT_EQ(1, count_objects(table, WINDOW, app));
	close(client);
	EXPECT_EQ(0, count_objects(table, WINDOW, 0));
	EXPECT_EQ(0, count_objects(table, ENTRY, 0));
}

TEST_F(desktop, the_editor_hears_what_a_death_took)
{
	struct table editor = share_table(SAME);
	__u64 entry = add_entry(editor, 0, handle, ACTIVITY | TESSERA_ENTRY_NOTIFY, APP_TYPE);
	struct token pane = make_token(client, "window");
	__u64 window = ASK_WINDOW(editor, .client = pane.handle, .token = handle, .rule = FREE,
				  .flags = TESSERA_WINDOW_NOTIFY)
			       .window;
	struct tessera_header notices[2];
	bool window_first;

	ADMIT(.token = service.handle, .rule = FREE);
	ASSERT_EQ(0, drop_record(server, service.handle));
	notices[0] = next_message(client).header;
	notices[1] = next_message(client).header;
	window_first = notices[0].kind == TESSERA_MSG_WINDOW_GONE;
	EXPECT_EQ(TESSERA_MSG_WINDOW_GONE, notices[!window_first].kind);
	EXPECT_EQ(window, notices[!window_first].id);
	EXPECT_EQ(pane.id, notices[!window_first].token);
	EXPECT_EQ(TESSERA_MSG_ENTRY_UNMAPPED, notices[window_first].kind);
	EXPECT_EQ(entry, notices[window_first].id);
	EXPECT_EQ(service.id, notices[window_first].token);
	EXPECT_EQ(-EAGAIN, try_receive(client, ANY_MESSAGE));
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_F(desktop, the_editor_hears_of_an_implicit_entry_too)
{
	struct tessera_window_args window = ADMIT(.token = new_token(), .rule = FREE,
						  .flags = TESSERA_WINDOW_NOTIFY);

	ASSERT_EQ(0, drop_record(server, window.token));
	EXPECT_EQ(window.entry, next_message(server).header.id);
	ASSERT_EQ(0, drop_record(server, window.client));
	EXPECT_EQ(window.window, next_message(server).header.id);
	EXPECT_EQ(-EAGAIN, try_receive(server, ANY_MESSAGE));
}

TEST_F(desktop, each_object_keeps_its_editors_bytes)
{
	struct tessera_entry_args entry = { .table = table.handle,
					    .handle = new_token(),
					    TEXT("kept") };
	char data[TESSERA_MAX_TABLE_DATA + 1], room[TESSERA_MAX_TABLE_DATA];
	__u64 ids[] = { [DISPLAY] = 2, [WINDOW] = ADMIT(.rule = FREE, TEXT("kept")).window };

	ASSERT_EQ(0, IOCTL(server, DISPLAY_ADD, object, .table = table.handle, .type = DISPLAY,
			   .id = 2, TEXT("kept")));
	ASSERT_EQ(0, issue(server, TESSERA_IOC_ENTRY_ADD, &entry));
	ids[ENTRY] = entry.entry;
	for (enum tessera_object_type type = DISPLAY; type <= WINDOW; type++) {
		struct tessera_lookup_args get = { .table = table.handle,
						   .type = type,
						   .id = ids[type],
						   BYTES(room, 4) };
		__u64 generation;

		EXPECT_EQ(-ENOBUFS, issue(server, TESSERA_IOC_TABLE_GET, &get));
		ASSERT_EQ(sizeof("kept"), get.data_size);
		ASSERT_EQ(0, issue(server, TESSERA_IOC_TABLE_GET, &get));
		EXPECT_STREQ("kept", room);
		generation = get.generation;

		fill_pattern(data, sizeof(data), type);
		EXPECT_EQ(-EMSGSIZE, set_data(type, ids[type], data, sizeof(data)));
		ASSERT_EQ(0, set_data(type, ids[type], data, sizeof(room)));
		get.data_size = sizeof(room);
		ASSERT_EQ(0, issue(server, TESSERA_IOC_TABLE_GET, &get));
		EXPECT_TRUE(has_pattern(room, sizeof(room), type));
		EXPECT_NE(generation, get.generation);
		ASSERT_EQ(0, set_data(type, ids[type], NULL, 0));
		EXPECT_EQ(0, get_object(table, type, ids[type]).data_size);
	}
}

TEST_F(desktop, a_listing_follows_the_order_of_making)
{
	struct tessera_lookup_args cursor = { .type = WINDOW };
	__u64 windows[20];

	for (size_t i = 0; i < ARRAY_SIZE(windows); i++)
		windows[i] = ADMIT(.rule = FREE, .display = i % 2).window;
	for (size_t i = 0; i < ARRAY_SIZE(windows); i++) {
		ASSERT_TRUE(next_object(table, &cursor));
		EXPECT_EQ(windows[i], cursor.id);
		ASSERT_EQ(0, remove_object(table, WINDOW, cursor.id, 0));
	}
	EXPECT_FALSE(next_object(table, &cursor));
	EXPECT_EQ(-EINVAL, IOCTL(server, TABLE_GET, lookup, .table = table.handle, .type = WINDOW,
				 .flags = TESSERA_GET_FIRST | TESSERA_GET_NEXT));
}

TEST_HARNESS_MAIN
