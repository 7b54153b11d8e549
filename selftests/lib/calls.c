// SPDX-License-Identifier: GPL-2.0-only
/* Calls: answers and refusals, deadlines, signals, nesting, and calls that stay in the process. */
#include "support/harness.h"

static int gate;

static int tell_sender(struct tessera_message *message)
{
	tessera_write_u32(message->reply, message->method);
	tessera_write_i32(message->reply, message->pid);
	tessera_write_u32(message->reply, message->uid);
	tessera_write_u32(message->reply, message->gid);
	tessera_write_u64(message->reply, message->deadline);
	return 0;
}

TEST_F(root, handler_sees_the_sender)
{
	const uint64_t deadline = tessera_deadline_in(3600000);
	const uint64_t server = serve_in_child(tell_sender);

	become_user(ALICE);
	ASSERT_EQ(0, call_until(server, 7, deadline));
	EXPECT_EQ(7, tessera_read_u32(reply));
	EXPECT_EQ(getpid(), tessera_read_i32(reply));
	EXPECT_EQ(ALICE, tessera_read_u32(reply));
	EXPECT_EQ(ALICE, tessera_read_u32(reply));
	EXPECT_EQ(deadline, tessera_read_u64(reply));
}

static int fail_with_method(struct tessera_message *message)
{
	tessera_write_string(message->reply, "half an answer");
	if (tessera_read_more(message->request))
		return tessera_refuse(message, -(int)message->method, "no %s",
				      tessera_read_string(message->request));
	return -(int)message->method;
}

TEST_F(user, refusal_has_the_handlers_words_and_nothing_else)
{
	const uint64_t server = serve_in_child(fail_with_method);

	EXPECT_EQ(-ENOENT, call(server, ENOENT));
	EXPECT_STREQ("the service answered: No such file or directory", tessera_strerror(-ENOENT));
	EXPECT_TRUE(tessera_last_failure()->remote);
	EXPECT_STREQ("", tessera_read_string(reply));
	EXPECT_EQ(-ENOENT, tessera_read_end(reply));

	tessera_write_string(request, "\033[2Jway\n\xc2\x9b");
	EXPECT_EQ(-EPERM, call(server, EPERM));
	EXPECT_STREQ("no ?[2Jway???", tessera_strerror(-EPERM));
}

TEST_F(user, handler_cannot_fake_the_fate_of_a_call)
{
	static const uint32_t fates[] = { EOWNERDEAD, EKEYREVOKED, ETIMEDOUT, ECONNRESET,
					  ECANCELED,  ENOTCONN,	   EINTR,     100000 };
	const uint64_t server = serve_in_child(fail_with_method);

	for (size_t i = 0; i < ARRAY_SIZE(fates); i++)
		EXPECT_EQ(-EREMOTEIO, call(server, fates[i]));
}

static void publish_strict_service(void)
{
	static const char *const methods[] = { [1] = "echo" };
	static const struct tessera_interface strict = TESSERA_INTERFACE("test.Interface", methods);
	static const struct tessera_service service = { &strict, echo };
	struct tessera_ref token;

	must(!tessera_token_create(conn, &(struct tessera_token_spec){ .service = &service },
				   &token));
	must(!tessera_publish(conn, "strict", token.handle));
	must(!tessera_publish(conn, "mute", make_token(NULL).handle));
}

TEST_F(user, wrong_interface_method_and_values_are_named)
{
	static const struct tessera_interface other = { .name = "test.Other" };
	uint64_t strict;

	start_server(&(struct server){ .handler = echo, .prepare = publish_strict_service });
	strict = look_up("strict");
	EXPECT_EQ(-EPROTOTYPE, tessera_call(conn, strict, 1, tessera_parcel_new(conn, &other),
					    reply, TESSERA_FOREVER));
	EXPECT_SAYS(-EPROTOTYPE, "is 'test.Interface', but the request names 'test.Other'");
	EXPECT_EQ(-ENOSYS, call(strict, 0));
	EXPECT_EQ(-ENOSYS, call(strict, 2));
	EXPECT_SAYS(-ENOSYS, "test.Interface has no method 2");
	tessera_write_u32(request, 1);
	EXPECT_EQ(-EBADMSG, call(strict, 1));
	EXPECT_SAYS(-EBADMSG, "expected bytes, but found a u32");
	EXPECT_EQ(-ENOSYS, call(look_up("mute"), 0));
	EXPECT_SAYS(-ENOSYS, "takes no calls");
}

TEST_F(user, unfit_parcels_are_not_sent)
{
	const uint64_t server = serve_in_child(tell_sender);

	EXPECT_EQ(-EINVAL, tessera_call(conn, server, 0, request, request, TESSERA_FOREVER));
	EXPECT_EQ(-EINVAL, tessera_try_post(conn, server, 0, tessera_parcel_new(NULL, NULL)));
	EXPECT_EQ(-ENOMEM, tessera_call(conn, server, 0, NULL, reply, TESSERA_FOREVER));
	tessera_parcel_clear(request);
	tessera_write_fd(request, -1);
	EXPECT_EQ(-EBADF, call(server, 0));
	EXPECT_TRUE(tessera_last_failure()->unseen);
	EXPECT_EQ(0, tessera_call(conn, server, 0, request, NULL, TESSERA_FOREVER));
}

enum {
	HOLD,
	ANSWER
};

/* ANSWER replies to the call that HOLD kept, and tells what came of that. */
static int hold_and_answer(struct tessera_message *message)
{
	static struct tessera_message *held;
	static uint32_t n_held;

	if (message->method == HOLD) {
		held = message;
		tessera_defer(message);
		tessera_write_u32(message->reply, ++n_held);
		if (gate)
			open_gate(gate);
		return -EIO;
	}
	tessera_write_i32(message->reply, held ? tessera_reply(held, 0) : 1);
	held = NULL;
	return 0;
}

static int answer(uint64_t server)
{
	struct tessera_parcel *question = tessera_parcel_new(conn, &test_interface);
	struct tessera_parcel *outcome = tessera_parcel_new(conn, NULL);

	must_equal(0, tessera_call(conn, server, ANSWER, question, outcome, TESSERA_FOREVER));
	return tessera_read_i32(outcome);
}

/* A deadline may pass before the call is even received, so this tries longer ones. */
static void check_late_reply(uint64_t server)
{
	int outcome = 1;

	for (uint64_t milliseconds = 20; outcome == 1; milliseconds *= 2) {
		const uint64_t deadline = tessera_deadline_in(milliseconds);

		must_equal(-ETIMEDOUT, call_until(server, HOLD, deadline));
		must(tessera_now() >= deadline);
		outcome = answer(server);
	}
	must_equal(-ETIMEDOUT, outcome);
	must_equal(-ETIMEDOUT, tessera_read_end(reply));
	must_equal(0, own_peer().n_calls);
}

TEST_F(user, late_reply_fails_at_the_replier)
{
	check_late_reply(serve_in_child(hold_and_answer));
}

TEST_F(user, late_reply_fails_within_the_process)
{
	check_late_reply(make_token(hold_and_answer).handle);
}

static void check_cancel(uint64_t server)
{
	must_equal(0, tessera_call_start(conn, server, HOLD, request, reply, TESSERA_FOREVER));
	wait_at_gate(gate);
	must_equal(-ECANCELED, tessera_call_cancel(reply));
	must_equal(-ECANCELED, answer(server));
	must_equal(-ESRCH, tessera_call_wait(reply));

	/* A result that came first is not lost. */
	must_equal(0, tessera_call_start(conn, server, HOLD, request, reply, TESSERA_FOREVER));
	wait_at_gate(gate);
	must_equal(0, answer(server));
	must_equal(0, tessera_call_cancel(reply));
	must_equal(2, tessera_read_u32(reply));

	must_equal(0, tessera_call_start(conn, server, HOLD, request, reply, TESSERA_FOREVER));
	wait_at_gate(gate);
	tessera_parcel_free(reply);
	must_equal(-ECANCELED, answer(server));
	must_equal(0, own_peer().n_calls);
}

TEST_F(user, cancel)
{
	gate = make_gate();
	check_cancel(serve_in_child(hold_and_answer));
}

TEST_F(user, cancel_within_the_process)
{
	gate = make_gate();
	check_cancel(make_token(hold_and_answer).handle);
}

static void *interrupt_and_answer(void *server)
{
	wait_at_gate(gate);
	for (unsigned int n = 1; n <= 3; n++) {
		wait_until_blocked(getpid());
		must(!tgkill(getpid(), getpid(), SIGUSR1));
		while (signals_caught() < n)
			relax();
	}
	must_equal(0, answer(*(uint64_t *)server));
	return NULL;
}

static pthread_t start_interrupted_server(uint64_t *server)
{
	pthread_t thread;

	gate = make_gate();
	*server = serve_in_child(hold_and_answer);
	catch_signal(SIGUSR1, 0);
	must(!pthread_create(&thread, NULL, interrupt_and_answer, server));
	return thread;
}

TEST_F(user, call_outlasts_signals_and_is_made_once)
{
	uint64_t server;
	const pthread_t thread = start_interrupted_server(&server);

	EXPECT_EQ(0, call(server, HOLD));
	EXPECT_EQ(1, tessera_read_u32(reply));
	EXPECT_EQ(3, signals_caught());
	pthread_join(thread, NULL);
}

TEST_F(user, wait_reports_signals_and_resumes)
{
	uint64_t server;
	const pthread_t thread = start_interrupted_server(&server);

	ASSERT_EQ(0, tessera_call_start(conn, server, HOLD, request, reply, TESSERA_FOREVER));
	EXPECT_EQ(-EINTR, tessera_call_wait(reply));
	while (tessera_call_wait(reply) == -EINTR)
		;
	EXPECT_EQ(1, tessera_read_u32(reply));
	EXPECT_EQ(0, tessera_read_end(reply));
	pthread_join(thread, NULL);
}

static int exit_at_once(struct tessera_message *message)
{
	_exit(0);
}

TEST_F(user, server_that_dies_fails_the_call)
{
	const uint64_t server = serve_in_child(exit_at_once);

	EXPECT_EQ(-EOWNERDEAD, call(server, 0));
	EXPECT_FALSE(tessera_last_failure()->unseen);
	EXPECT_EQ(-EOWNERDEAD, call(server, 0));
	EXPECT_TRUE(tessera_last_failure()->unseen);
}

/* The request has three tokens. Calls the first with the ring turned by one, method - 1 times. */
static int pass_round(struct tessera_message *message)
{
	struct tessera_parcel *next = tessera_parcel_new(conn, &test_interface);
	struct tessera_parcel *result = tessera_parcel_new(conn, NULL);
	uint64_t ring[3];
	int error = 0;

	must_equal(getpid(), gettid());
	for (int i = 0; i < 3; i++)
		ring[i] = tessera_read_token(message->request).handle;
	for (int i = 1; i <= 3; i++)
		tessera_give_token(next, ring[i % 3], SAME);
	if (message->method > 1)
		error = tessera_call(conn, ring[0], message->method - 1, next, result,
				     TESSERA_FOREVER);
	tessera_write_u32(message->reply, 1 + (message->method > 1 ? tessera_read_u32(result) : 0));
	tessera_parcel_free(next);
	tessera_parcel_free(result);
	return error;
}

static void check_depth(uint64_t first, uint64_t second, uint64_t third)
{
	const uint64_t n_handles = own_peer().n_handles;

	for (uint32_t depth = TESSERA_MAX_DEPTH; depth <= TESSERA_MAX_DEPTH + 1; depth++) {
		tessera_give_token(request, second, SAME);
		tessera_give_token(request, third, SAME);
		tessera_give_token(request, first, SAME);
		must_equal(depth > TESSERA_MAX_DEPTH ? -ELOOP : 0, call(first, depth));
		must_equal(depth > TESSERA_MAX_DEPTH ? 0 : depth, tessera_read_u32(reply));
	}
	must_equal(n_handles, own_peer().n_handles);
}

TEST_F(user, nested_calls_run_on_the_waiting_threads_of_three_processes)
{
	const uint64_t first = serve_in_child(pass_round), second = serve_in_child(pass_round);

	check_depth(first, second, make_token(pass_round).handle);
}

TEST_F(user, calls_within_the_process_have_the_same_depth)
{
	const uint64_t own = make_token(pass_round).handle;

	check_depth(own, own, own);
}

TEST_F(user, chain_goes_on_through_a_call_within_the_process)
{
	const uint64_t server = serve_in_child(pass_round), own = make_token(pass_round).handle;

	tessera_give_token(request, own, SAME);
	tessera_give_token(request, own, SAME);
	tessera_give_token(request, server, SAME);
	ASSERT_EQ(0, call(server, 9));
	EXPECT_EQ(9, tessera_read_u32(reply));
}

static int echo_through_caller(struct tessera_message *message)
{
	check_echo(tessera_read_token(message->request).handle, 100000);
	return 0;
}

TEST_F(user, nested_call_may_be_large)
{
	const uint64_t server = serve_in_child(echo_through_caller);

	tessera_show_token(request, make_token(echo).handle, TESSERA_RIGHT_CALL);
	EXPECT_EQ(0, call(server, 0));
	EXPECT_EQ(0, tessera_read_end(reply));
}

TEST_F(user, own_token_is_called_without_a_message_and_by_the_handles_rights)
{
	const uint64_t root = make_token(tell_sender).handle;
	uint64_t callable, mute;

	ASSERT_EQ(0, tessera_derive(conn, root, TESSERA_RIGHT_CALL, &callable));
	ASSERT_EQ(0, tessera_derive(conn, root, TESSERA_RIGHT_GIVE, &mute));
	EXPECT_EQ(0, call(callable, 5));
	EXPECT_EQ(5, tessera_read_u32(reply));
	EXPECT_EQ(getpid(), tessera_read_i32(reply));
	EXPECT_EQ(0, own_peer().n_received);

	EXPECT_EQ(-EACCES, call(mute, 0));
	tessera_give_token(request, callable, SAME);
	EXPECT_EQ(-EACCES, call(root, 0));
	ASSERT_EQ(0, tessera_revoke(conn, root, 0));
	EXPECT_EQ(-EKEYREVOKED, call(callable, 0));
	check_echo(make_token(echo).handle, 100000);
}

static void *answer_later(void *server)
{
	wait_at_gate(gate);
	must_equal(0, answer(*(uint64_t *)server));
	return NULL;
}

TEST_F(user, own_call_waits_for_another_threads_reply)
{
	uint64_t own = make_token(hold_and_answer).handle;
	pthread_t thread;

	gate = make_gate();
	ASSERT_EQ(0, pthread_create(&thread, NULL, answer_later, &own));
	EXPECT_EQ(0, call(own, HOLD));
	EXPECT_EQ(1, tessera_read_u32(reply));
	pthread_join(thread, NULL);
}

TEST_HARNESS_MAIN
