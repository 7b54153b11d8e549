// SPDX-License-Identifier: GPL-2.0-only
/* Tokens and descriptors in messages: who keeps what, rights, revocation and notices. */
#include <sys/resource.h>
#include <sys/socket.h>

#include "support/harness.h"

enum {
	IGNORE,
	KEEP,
	HAND_BACK,
	RELEASE,
	PASS_ON,
	WIDEN,
	MOVE,
	SHOW
};

static int hold_tokens(struct tessera_message *message)
{
	static uint64_t kept;
	uint64_t handle;

	switch (message->method) {
	case KEEP:
		kept = tessera_take_token(message->request).handle;
		return 0;
	case HAND_BACK:
		tessera_give_token(message->reply, kept, SAME);
		return 0;
	case RELEASE:
		return tessera_release(conn, kept);
	case PASS_ON:
		tessera_give_token(message->reply, tessera_read_token(message->request).handle,
				   SAME);
		return 0;
	case WIDEN:
		return tessera_derive(conn, kept, TESSERA_RIGHTS_ALL, &handle);
	case MOVE:
		tessera_move_token(message->reply, kept, SAME);
		return 0;
	case SHOW:
		tessera_show_token(message->reply, kept, SAME);
		return 0;
	default:
		return 0;
	}
}

static uint64_t n_outside(uint64_t handle)
{
	struct tessera_describe_args info = {};

	must_equal(0, tessera_describe(conn, handle, &info));
	return info.n_outside;
}

TEST_F(user, what_nobody_takes_is_released)
{
	struct server server = { .handler = hold_tokens };
	const struct tessera_ref token = make_token(NULL);
	uint64_t n_handles;

	start_server(&server);
	for (int i = 0; i < TESSERA_MAX_ITEMS; i++)
		tessera_give_token(request, token.handle, SAME);
	ASSERT_EQ(0, call(server.handle, IGNORE));
	EXPECT_EQ(0, n_outside(token.handle));

	n_handles = own_peer().n_handles;
	tessera_give_token(request, token.handle, TESSERA_RIGHT_GIVE);
	ASSERT_EQ(0, call(server.handle, PASS_ON));
	EXPECT_EQ(token.id, tessera_read_token(reply).id);
	EXPECT_EQ(n_handles + 1, own_peer().n_handles);
	tessera_parcel_clear(reply);
	EXPECT_EQ(n_handles, own_peer().n_handles);

	/* The server lets go after its reply, but without waiting for another message. */
	while (n_outside(token.handle))
		relax();
}

static void check_show(uint64_t server)
{
	const uint64_t token = make_token(NULL).handle, n_handles = own_peer().n_handles;

	tessera_show_token(request, token, SAME);
	must_equal(-EPERM, call(server, KEEP));
	must(strstr(tessera_strerror(-EPERM), "only shown"));
	must_equal(n_handles, own_peer().n_handles);
	must_equal(0, n_outside(token));
}

TEST_F(user, shown_token_cannot_be_kept_or_passed_on)
{
	const uint64_t server = serve_in_child(hold_tokens);

	check_show(server);
	tessera_show_token(request, make_token(NULL).handle, SAME);
	EXPECT_EQ(-EPERM, call(server, PASS_ON));
	EXPECT_SAYS(-EPERM, "could not send its reply");
}

TEST_F(user, shown_token_cannot_be_kept_or_passed_on_within_the_process)
{
	const uint64_t server = make_token(hold_tokens).handle;

	check_show(server);
	tessera_show_token(request, make_token(NULL).handle, SAME);
	EXPECT_EQ(-EPERM, call(server, PASS_ON));
}

TEST_F(user, rights_only_narrow)
{
	const uint64_t server = serve_in_child(hold_tokens);

	tessera_give_token(request, make_token(NULL).handle, TESSERA_RIGHT_CALL);
	ASSERT_EQ(0, call(server, KEEP));
	EXPECT_EQ(-EACCES, call(server, WIDEN));
	EXPECT_EQ(-EACCES, call(server, HAND_BACK));
	EXPECT_EQ(-EINVAL, call(server, SHOW));
	EXPECT_EQ(0, call(server, IGNORE));
}

TEST_F(user, moved_token_is_released_by_its_parcel)
{
	const uint64_t server = serve_in_child(hold_tokens);
	const struct tessera_ref token = make_token(NULL);

	tessera_give_token(request, token.handle, SAME);
	ASSERT_EQ(0, call(server, KEEP));
	ASSERT_EQ(0, call(server, MOVE));
	EXPECT_EQ(token.id, tessera_read_token(reply).id);
	EXPECT_EQ(-ENOENT, call(server, RELEASE));
}

TEST_F(user, revoking_ends_what_was_given_on_and_tells_its_holders)
{
	const uint64_t first = serve_in_child(hold_tokens), second = serve_in_child(hold_tokens);
	uint64_t root = make_token(echo).handle, grant, returned;

	ASSERT_EQ(0, tessera_derive(conn, root, SAME, &grant));
	tessera_give_token(request, grant, SAME);
	ASSERT_EQ(0, call(first, KEEP));
	tessera_give_token(request, root, SAME);
	ASSERT_EQ(0, call(second, KEEP));
	ASSERT_EQ(0, call(first, HAND_BACK));
	returned = tessera_take_token(reply).handle;
	ASSERT_EQ(0, tessera_watch(conn, returned, keep_notice, &grant));

	ASSERT_EQ(0, tessera_revoke(conn, grant, 42));
	await_notice();
	EXPECT_EQ(TESSERA_MSG_REVOKED, notice.kind);
	EXPECT_EQ(42, notice.reason);
	EXPECT_EQ(returned, notice.id);
	EXPECT_EQ(&grant, notice.context);
	EXPECT_EQ(-EKEYREVOKED, call(returned, 0));
	EXPECT_EQ(-EREMOTEIO, call(first, HAND_BACK));
	EXPECT_SAYS(-EREMOTEIO, "revoked");
	EXPECT_EQ(0, call(second, HAND_BACK));
}

TEST_F(user, watch_fires_once_also_after_the_death)
{
	struct server server = { .handler = echo };

	start_server(&server);
	ASSERT_EQ(0, tessera_watch(conn, server.handle, keep_notice, NULL));
	EXPECT_EQ(-EEXIST, tessera_watch(conn, server.handle, keep_notice, NULL));
	kill_child(server.pid);
	await_notice();
	EXPECT_EQ(TESSERA_MSG_DEAD, notice.kind);
	EXPECT_EQ(0, tessera_dispatch(conn, 10));

	ASSERT_EQ(0, tessera_watch(conn, server.handle, keep_notice, NULL));
	EXPECT_EQ(1, tessera_dispatch(conn, 10));
	EXPECT_EQ(2, n_notices);
	EXPECT_EQ(-ESRCH, tessera_unwatch(conn, server.handle));
}

TEST_F(user, unwatch_and_release_take_back_a_notice)
{
	const uint64_t one = make_token(NULL).handle, other = make_token(NULL).handle;

	ASSERT_EQ(0, tessera_watch(conn, one, keep_notice, NULL));
	ASSERT_EQ(0, tessera_watch(conn, other, keep_notice, NULL));
	EXPECT_EQ(-EBUSY, tessera_release(conn, one));
	ASSERT_EQ(0, tessera_token_drop(conn, one, 0));
	ASSERT_EQ(0, tessera_token_destroy(conn, other, 0));
	EXPECT_EQ(0, tessera_unwatch(conn, one));
	EXPECT_EQ(0, tessera_dispatch(conn, 10));
	EXPECT_EQ(-ENOENT, tessera_watch(conn, other, keep_notice, NULL));
}

TEST_F(user, owner_hears_when_the_last_outside_handle_goes)
{
	static const struct tessera_service service = { .unheld = keep_notice };
	struct server one = { .handler = hold_tokens }, other = one;
	struct tessera_ref token;

	start_server(&one);
	start_server(&other);
	ASSERT_EQ(0, tessera_token_create(conn, &(struct tessera_token_spec){ .service = &service },
					  &token));
	tessera_give_token(request, token.handle, SAME);
	ASSERT_EQ(0, call(one.handle, KEEP));
	ASSERT_EQ(0, call(one.handle, RELEASE));

	/* The notice that is now queued has ceased to be true. */
	tessera_give_token(request, token.handle, SAME);
	ASSERT_EQ(0, call(other.handle, KEEP));
	tessera_dispatch(conn, 10);
	EXPECT_EQ(0, n_notices);

	kill_child(other.pid);
	await_notice();
	EXPECT_EQ(TESSERA_MSG_UNHELD, notice.kind);
	EXPECT_EQ(token.handle, notice.id);
	EXPECT_EQ(token.id, notice.token);
}

static void count_release(void *n_releases)
{
	++*(int *)n_releases;
}

static int destroy_own_token(struct tessera_message *message)
{
	must_equal(0, tessera_token_destroy(conn, tessera_read_u64(message->request), 0));
	must_equal(0, *(int *)message->context);
	return 0;
}

TEST_F(user, context_is_released_once_and_after_the_last_handler)
{
	static const struct tessera_service service = { &test_interface, destroy_own_token,
							.release = count_release };
	int n_releases = 0;
	const struct tessera_token_spec spec = { .service = &service, .context = &n_releases };
	struct tessera_ref token;

	ASSERT_EQ(0, tessera_token_create(conn, &spec, &token));
	EXPECT_EQ(&n_releases, tessera_token_context(conn, token.id));
	tessera_write_u64(request, token.handle);
	ASSERT_EQ(0, post(token.handle, 0));
	EXPECT_EQ(1, tessera_dispatch(conn, 10));
	EXPECT_EQ(1, n_releases);
	EXPECT_EQ(NULL, tessera_token_context(conn, token.id));

	for (int i = 0; i < 100; i++)
		ASSERT_EQ(0, tessera_token_create(conn, &spec, &token));
	tessera_close(conn);
	EXPECT_EQ(101, n_releases);
}

TEST_F(user, only_the_owner_resolves_a_record)
{
	const struct tessera_token_spec spec = { .cookie = 5, .data = "first", .data_size = 6 };
	const uint64_t foreign = serve_in_child(echo);
	struct tessera_record record;
	struct tessera_ref token;
	char data[8];

	ASSERT_EQ(0, tessera_token_create(conn, &spec, &token));
	ASSERT_EQ(0, tessera_token_update(conn, token.handle, 6, "second", 7));
	EXPECT_EQ(-ENOBUFS, tessera_token_resolve(conn, token.handle, &record, data, 6));
	EXPECT_EQ(7, record.data_size);
	ASSERT_EQ(0, tessera_token_resolve(conn, token.handle, &record, data, sizeof(data)));
	EXPECT_STREQ("second", data);
	EXPECT_EQ(6, record.cookie);
	EXPECT_EQ(-EPERM, tessera_token_resolve(conn, foreign, &record, NULL, 0));
	EXPECT_EQ(-EPERM, tessera_token_bind(conn, foreign, NULL, data));
	ASSERT_EQ(0, tessera_token_drop(conn, token.handle, 0));
	EXPECT_EQ(-EOWNERDEAD, tessera_token_resolve(conn, token.handle, &record, NULL, 0));
}

enum {
	WRITE_TO_FD = 1,
	RETURN_FD,
	COUNT_FDS
};

static int use_fds(struct tessera_message *message)
{
	if (message->method == WRITE_TO_FD)
		return write(tessera_read_fd(message->request), "x", 1) == 1 ? 0 : -EIO;
	if (message->method == RETURN_FD)
		tessera_write_fd(message->reply, tessera_read_fd(message->request));
	if (message->method == COUNT_FDS)
		tessera_write_u32(message->reply, count_descriptors());
	return 0;
}

static void check_fds(uint64_t server)
{
	unsigned int theirs, ours;
	int ends[2], fd;
	char bytes[4];

	must(!pipe(ends));
	must_equal(0, call(server, COUNT_FDS));
	theirs = tessera_read_u32(reply);
	ours = count_descriptors();
	for (uint32_t method = IGNORE; method <= RETURN_FD; method++) {
		tessera_write_fd(request, ends[1]);
		must_equal(method == RETURN_FD ? -EOPNOTSUPP : 0, call(server, method));
	}
	tessera_parcel_accept_fds(reply);
	tessera_write_fd(request, ends[1]);
	must_equal(0, call(server, RETURN_FD));
	fd = tessera_take_fd(reply);
	tessera_parcel_clear(reply);
	must_equal(FD_CLOEXEC, fcntl(fd, F_GETFD));
	must_equal(1, write(fd, "y", 1));
	must_equal(2, read(ends[0], bytes, sizeof(bytes)));
	close(fd);

	must_equal(0, call(server, COUNT_FDS));
	must_equal(theirs, tessera_read_u32(reply));
	must_equal(ours, count_descriptors());
}

TEST_F(user, descriptors_travel_and_none_leaks)
{
	check_fds(serve_in_child(use_fds));
}

TEST_F(user, descriptors_travel_within_the_process)
{
	check_fds(make_token(use_fds).handle);
}

static void allow_no_descriptors(void)
{
	must(!setrlimit(RLIMIT_NOFILE, &(struct rlimit){}));
}

TEST_F(user, descriptors_go_only_where_they_are_welcome)
{
	struct server closed = { .handler = use_fds, .refuses_fds = true };
	struct server full = { .handler = use_fds, .prepare = allow_no_descriptors };

	start_server(&closed);
	start_server(&full);
	tessera_write_fd(request, STDERR_FILENO);
	EXPECT_EQ(-EOPNOTSUPP, call(closed.handle, IGNORE));
	tessera_write_fd(request, socket(AF_UNIX, SOCK_STREAM, 0));
	EXPECT_EQ(-ETOOMANYREFS, post(full.handle, IGNORE));
	tessera_write_fd(request, STDERR_FILENO);
	EXPECT_EQ(-EMFILE, call(full.handle, RETURN_FD));
	EXPECT_SAYS(-EMFILE, "RLIMIT_NOFILE");
}

TEST_HARNESS_MAIN
