// SPDX-License-Identifier: GPL-2.0-only
/* A connection across fork, exec and the death of its process; and the table through it. */
#include "support/harness.h"

TEST_F(user, forked_child_has_no_connection_and_harms_nothing)
{
	const uint64_t server = serve_in_child(echo);
	const int fd = tessera_fd(conn);
	uint64_t moved;
	pid_t child;

	ASSERT_EQ(0, tessera_derive(conn, server, SAME, &moved));
	tessera_move_token(reply, moved, SAME);
	if (in_child(&child)) {
		must_equal(-1, fcntl(fd, F_GETFD));
		must_equal(-ENOTCONN, call(server, 0));
		must_equal(-ENOTCONN, tessera_release(conn, server));
		must_equal(-ENOTCONN, tessera_serve(conn, 2));
		tessera_close(conn);
		tessera_parcel_free(reply);
		_exit(0);
	}
	join_child(child);
	EXPECT_EQ(0, state_of(moved));
	check_echo(server, 1);
	EXPECT_EQ(FD_CLOEXEC, fcntl(fd, F_GETFD));
}

static int fork_and_tell(struct tessera_message *message)
{
	const pid_t child = fork();

	if (!child)
		pause();
	tessera_write_i32(message->reply, child);
	return 0;
}

TEST_F(user, child_does_not_keep_its_parents_tokens_alive)
{
	struct server server = { .handler = fork_and_tell };

	start_server(&server);
	ASSERT_EQ(0, call(server.handle, 0));
	ASSERT_EQ(0, tessera_watch(conn, server.handle, keep_notice, NULL));
	kill_child(server.pid);
	await_notice();
	EXPECT_EQ(0, kill(tessera_read_i32(reply), SIGKILL));
}

static int crash(struct tessera_message *message)
{
	_exit(0);
}

static int tell_context(struct tessera_message *message)
{
	tessera_write_string(message->reply, message->context);
	return tessera_stop(conn);
}

static _Noreturn void live_first_life(int peer)
{
	static const struct tessera_service service = { &test_interface, crash };
	const struct tessera_token_spec spec = { .service = &service,
						 .data = "kept",
						 .data_size = 5 };
	struct tessera_ref token;

	must_equal(0, tessera_adopt(peer, &conn));
	must_equal(0, tessera_token_create(conn, &spec, &token));
	must_equal(0, tessera_publish(conn, "phoenix", token.handle));
	die("stopped with %d", tessera_serve(conn, 1));
}

static _Noreturn void live_second_life(int peer)
{
	static const struct tessera_service service = { &test_interface, tell_context };
	struct tessera_describe_args info = {};
	struct tessera_record record;
	char data[8];

	must_equal(0, tessera_adopt(peer, &conn));
	must_equal(1, tessera_handle_next(conn, 0, &info));
	must_equal(TESSERA_STATE_OWN | TESSERA_STATE_ROOT, info.state);
	must_equal(0, tessera_token_resolve(conn, info.handle, &record, data, sizeof(data)));
	must_equal(0, tessera_token_bind(conn, info.handle, &service, data));
	must_equal(0, tessera_handle_next(conn, 0, &info));
	_exit(-tessera_serve(conn, 1));
}

TEST_F(user, successor_adopts_the_peer_with_its_records_and_queue)
{
	struct tessera_parcel *queued = tessera_parcel_new(conn, NULL);
	const int peer = open(TESSERA_DEVICE, O_RDWR | O_NONBLOCK);
	uint64_t server;
	pid_t child;

	if (in_child(&child))
		live_first_life(peer);
	server = look_up("phoenix");
	ASSERT_EQ(0, tessera_call_start(conn, server, 0, request, reply, TESSERA_FOREVER));
	join_child(child);
	ASSERT_EQ(0, tessera_call_start(conn, server, 0, request, queued, TESSERA_FOREVER));

	if (in_child(&child))
		live_second_life(peer);
	EXPECT_EQ(-ECONNRESET, tessera_call_wait(reply));
	EXPECT_EQ(0, tessera_call_wait(queued));
	EXPECT_STREQ("kept", tessera_read_string(queued));
	join_child(child);
}

TEST_F(user, other_descriptor_is_not_adopted)
{
	EXPECT_EQ(-ENOTTY, tessera_adopt(open("/dev/null", O_RDWR), &conn));
	EXPECT_SAYS(-ENOTTY, "is no peer of /dev/tessera");
	EXPECT_EQ(NULL, conn);
}

TEST_F(user, calls_in_flight_and_history_can_be_seen)
{
	struct server server = { .handler = echo };
	struct tessera_describe_args info = {};
	struct tessera_call_args in_flight = {};
	struct tessera_info_args own = {};

	ASSERT_EQ(0, tessera_info(conn, &own));
	EXPECT_EQ(own_peer().peer, own.peer);
	start_server(&server);
	ASSERT_EQ(0, tessera_call_start(conn, server.handle, 9, request, reply, TESSERA_FOREVER));
	ASSERT_EQ(1, tessera_call_next(conn, 0, &in_flight));
	EXPECT_EQ(9, in_flight.code);
	EXPECT_EQ(0, tessera_call_next(conn, 0, &in_flight));
	ASSERT_EQ(0, tessera_describe(conn, server.handle, &info));
	EXPECT_STREQ("made", tessera_event_name(info.events[0].kind));
	EXPECT_EQ(server.pid, info.events[0].pid);
	EXPECT_LE(0, tessera_note(conn, "topic", 0, "text"));
}

TEST_F(user, table_is_edited_and_tells_of_a_death)
{
	const uint64_t table = make_token(NULL).handle, activity = make_token(NULL).handle;
	struct tessera_entry_args entry = { .flags = TESSERA_ENTRY_ACTIVITY,
					    .table = table,
					    .handle = activity };
	struct tessera_window_args window = { .flags = TESSERA_WINDOW_NOTIFY,
					      .table = table,
					      .client = make_token(NULL).handle,
					      .rule = TESSERA_RULE_ACTIVITY };
	struct tessera_lookup_args object = { .table = table, .type = TESSERA_OBJECT_DISPLAY };
	char data[8] = "";

	ASSERT_EQ(0, tessera_table_claim(conn, table));
	ASSERT_EQ(0, tessera_display_add(conn, table, 0, NULL, 0));
	ASSERT_EQ(0, tessera_display_add(conn, table, 5, "old", 4));
	ASSERT_EQ(0, tessera_table_set_data(conn, table, TESSERA_OBJECT_DISPLAY, 5, "new", 4));
	EXPECT_EQ(1, tessera_table_next(conn, &object, data, sizeof(data)));
	EXPECT_EQ(0, object.id);
	EXPECT_EQ(1, tessera_table_next(conn, &object, data, sizeof(data)));
	EXPECT_STREQ("new", data);
	EXPECT_EQ(0, tessera_table_next(conn, &object, data, sizeof(data)));

	ASSERT_EQ(0, tessera_entry_add(conn, &entry));
	ASSERT_EQ(0, tessera_entry_move(conn, table, entry.entry, 5));
	EXPECT_EQ(-EKEYREJECTED, tessera_window_add(conn, &window));
	EXPECT_STREQ("NO_TOKEN", tessera_refusal_name(window.refusal));
	window.token = activity;
	ASSERT_EQ(0, tessera_window_add(conn, &window));
	EXPECT_EQ(5, window.display);

	tessera_on_notice(conn, keep_notice, NULL);
	ASSERT_EQ(0, tessera_token_drop(conn, activity, 0));
	await_notice();
	EXPECT_EQ(TESSERA_MSG_WINDOW_GONE, notice.kind);
	EXPECT_EQ(window.window, notice.id);
	EXPECT_EQ(0, tessera_table_remove(conn, table, TESSERA_OBJECT_DISPLAY, 5, 0));
}

TEST_HARNESS_MAIN
