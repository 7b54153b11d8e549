// SPDX-License-Identifier: GPL-2.0-only
/* The serving loops: the pool, a foreign loop, order, stopping and priority. */
#include <sys/epoll.h>
#include <sys/resource.h>

#include "support/harness.h"

#define N_THREADS 4

static int arrived, leave;

static unsigned int count_threads(pid_t process)
{
	char *status = read_file("/proc/%d/status", process);
	const unsigned int n_threads = strtoul(strstr(status, "Threads:") + 8, NULL, 10);

	free(status);
	return n_threads;
}

static int block(struct tessera_message *message)
{
	open_gate(arrived);
	wait_at_gate(leave);
	if (message->method)
		must_equal(0, tessera_stop(conn));
	return 0;
}

TEST_F(user, pool_grows_on_demand_up_to_its_limit_and_stops_whole)
{
	struct server server = { .handler = block, .max_threads = N_THREADS };
	struct tessera_parcel *replies[N_THREADS + 1];

	arrived = make_gate();
	leave = make_gate();
	start_server(&server);
	wait_until_blocked(server.pid);
	EXPECT_EQ(1, count_threads(server.pid));
	for (int i = 0; i <= N_THREADS; i++) {
		replies[i] = tessera_parcel_new(conn, NULL);
		ASSERT_EQ(0, tessera_call_start(conn, server.handle, 0, request, replies[i],
						TESSERA_FOREVER));
	}
	for (int i = 0; i < N_THREADS; i++)
		wait_at_gate(arrived);
	EXPECT_EQ(N_THREADS, count_threads(server.pid));
	EXPECT_EQ(1, peer_of(server.pid).n_queued);

	for (int i = 0; i <= N_THREADS + 1; i++)
		open_gate(leave);
	for (int i = 0; i <= N_THREADS; i++)
		EXPECT_EQ(0, tessera_call_wait(replies[i]));
	EXPECT_EQ(0, call(server.handle, 1));
	join_child(server.pid);
}

static void stop_serving(int signal)
{
	tessera_stop(conn);
}

static void stop_on_signal(void)
{
	must(signal(SIGTERM, stop_serving) != SIG_ERR);
}

TEST_F(user, signal_handler_can_stop_the_loop)
{
	struct server server = { .handler = echo, .max_threads = 2, .prepare = stop_on_signal };

	start_server(&server);
	check_echo(server.handle, 1);
	wait_until_blocked(server.pid);
	ASSERT_EQ(0, kill(server.pid, SIGTERM));
	join_child(server.pid);
}

static int stop(struct tessera_message *message)
{
	n_notices++;
	return tessera_stop(conn);
}

TEST_F(user, stop_ends_one_loop_even_if_it_comes_first)
{
	const uint64_t token = make_token(stop).handle;

	ASSERT_EQ(0, post(token, 0));
	ASSERT_EQ(0, tessera_stop(conn));
	EXPECT_EQ(0, tessera_serve(conn, 1));
	EXPECT_EQ(0, n_notices);
	EXPECT_EQ(0, tessera_serve(conn, N_THREADS));
	EXPECT_EQ(1, n_notices);

	/* Nothing is left of the wake-ups. */
	tessera_dispatch(conn, 100);
	EXPECT_EQ(1, own_peer().n_handles);
}

static int expect_in_order(struct tessera_message *message)
{
	static atomic_uint next, n_running;

	must(message->one_way);
	must_equal(1, ++n_running);
	must_equal(next++, message->method);
	sched_yield();
	n_running--;
	if (tessera_read_bool(message->request))
		open_gate(arrived);
	tessera_write_string(message->reply, "goes nowhere");
	return -EIO;
}

TEST_F(user, one_way_messages_are_handled_in_order_by_a_pool)
{
	struct server server = { .handler = expect_in_order, .max_threads = N_THREADS };

	arrived = make_gate();
	start_server(&server);
	for (uint32_t i = 0; i <= 300; i++) {
		tessera_write_bool(request, i == 300);
		ASSERT_EQ(0, post(server.handle, i));
	}
	wait_at_gate(arrived);
}

static struct tessera_message *held;

static int hold(struct tessera_message *message)
{
	held = message;
	tessera_defer(message);
	return 0;
}

TEST_F(user, deferred_one_way_message_holds_up_the_next)
{
	const uint64_t token = make_token(hold).handle;

	ASSERT_EQ(0, post(token, 1));
	ASSERT_EQ(0, post(token, 2));
	EXPECT_EQ(1, tessera_dispatch(conn, 10));
	EXPECT_EQ(1, held->method);
	EXPECT_EQ(0, tessera_reply(held, 0));
	EXPECT_EQ(1, tessera_dispatch(conn, 10));
	EXPECT_EQ(2, held->method);
	tessera_close(conn);
	EXPECT_EQ(-ENOTCONN, tessera_reply(held, 0));
}

static void count_hook(void *n_calls)
{
	/* The message is still open: its reply has not been sent. */
	must_equal(1, own_peer().n_open);
	++*(int *)n_calls;
}

TEST_F(user, foreign_loop_serves_calls)
{
	struct epoll_event event = { .events = EPOLLIN };
	const int epoll = epoll_create1(0);
	int n_hooks = 0;
	pid_t client;

	ASSERT_EQ(0, tessera_publish(conn, "echo", make_token(echo).handle));
	ASSERT_EQ(0, epoll_ctl(epoll, EPOLL_CTL_ADD, tessera_fd(conn), &event));
	tessera_before_reply(conn, count_hook, &n_hooks);
	EXPECT_EQ(0, epoll_wait(epoll, &event, 1, 0));
	EXPECT_EQ(0, tessera_dispatch(conn, 10));
	if (in_child(&client)) {
		connect_process();
		for (size_t size = 1; size <= 100000; size *= 10)
			check_echo(look_up("echo"), size);
		_exit(0);
	}
	for (int n_served = 0; n_served < 6;) {
		ASSERT_EQ(1, epoll_wait(epoll, &event, 1, -1));
		n_served += tessera_dispatch(conn, 1 + n_served % 2);
	}
	join_child(client);
	EXPECT_EQ(6, n_hooks);
	EXPECT_EQ(0, own_peer().n_open);
}

TEST_F(user, dispatch_and_serve_one_do_no_more_than_asked)
{
	const uint64_t token = make_token(echo).handle;

	EXPECT_EQ(-ETIMEDOUT, tessera_serve_one(conn, tessera_deadline_in(1)));
	for (int i = 0; i < 6; i++)
		ASSERT_EQ(0, post(token, 0));
	EXPECT_EQ(2, tessera_dispatch(conn, 2));
	EXPECT_EQ(0, tessera_serve_one(conn, TESSERA_FOREVER));
	EXPECT_EQ(3, tessera_dispatch(conn, 100));
}

static void *use_connection(void *server)
{
	for (unsigned int i = 0; i < 50; i++) {
		struct tessera_parcel *question = tessera_parcel_new(conn, &test_interface);
		struct tessera_parcel *answer = tessera_parcel_new(conn, NULL);
		const unsigned int seed = gettid() + i;
		const struct tessera_ref token = make_token(echo);
		size_t size = 97 * (size_t)i;
		const void *bytes;

		fill_pattern(tessera_reserve_bytes(question, size), size, seed);
		tessera_give_token(question, token.handle, SAME);
		must_equal(0, tessera_call(conn, i % 4 ? *(uint64_t *)server : token.handle, 0,
					   question, answer, TESSERA_FOREVER));
		bytes = tessera_read_bytes(answer, &size);
		must(size == 97 * (size_t)i && has_pattern(bytes, size, seed));
		must_equal(0, tessera_watch(conn, token.handle, keep_notice, NULL));
		must_equal(0, tessera_token_destroy(conn, token.handle, 0));
		tessera_parcel_free(question);
		tessera_parcel_free(answer);
	}
	return NULL;
}

TEST_F(user, threads_share_a_connection)
{
	struct server server = { .handler = echo, .max_threads = N_THREADS };
	pthread_t threads[N_THREADS];

	start_server(&server);
	for (int i = 0; i < N_THREADS; i++)
		ASSERT_EQ(0, pthread_create(&threads[i], NULL, use_connection, &server.handle));
	for (int i = 0; i < N_THREADS; i++)
		pthread_join(threads[i], NULL);
	EXPECT_EQ(1, own_peer().n_handles);
	EXPECT_EQ(0, own_peer().n_watches);
}

static int tell_nice(struct tessera_message *message)
{
	tessera_write_i32(message->reply, getpriority(PRIO_PROCESS, 0));
	tessera_inherit_nice(conn, message->method);
	return 0;
}

static void be_nice(void)
{
	must(!setpriority(PRIO_PROCESS, 0, 15));
}

TEST_F(root, server_that_asks_takes_its_callers_nice)
{
	struct server server = { .handler = tell_nice, .prepare = be_nice };
	static const int expected[] = { 15, -3, 15 };

	start_server(&server);
	ASSERT_EQ(0, setpriority(PRIO_PROCESS, 0, -3));
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		ASSERT_EQ(0, call(server.handle, i == 0));
		EXPECT_EQ(expected[i], tessera_read_i32(reply));
	}
}

static int tell_nice_in_company(struct tessera_message *message)
{
	tessera_write_i32(message->reply, getpriority(PRIO_PROCESS, 0));
	return block(message);
}

static void be_nice_and_inherit(void)
{
	be_nice();
	tessera_inherit_nice(conn, true);
}

TEST_F(root, new_thread_does_not_keep_the_nice_of_the_call_that_started_it)
{
	struct server server = { tell_nice_in_company, 2, be_nice_and_inherit };
	struct tessera_parcel *second = tessera_parcel_new(conn, NULL);

	arrived = make_gate();
	leave = make_gate();
	start_server(&server);
	ASSERT_EQ(0, setpriority(PRIO_PROCESS, 0, -3));
	ASSERT_EQ(0, tessera_call_start(conn, server.handle, 0, request, reply, TESSERA_FOREVER));
	wait_at_gate(arrived);
	ASSERT_EQ(0, setpriority(PRIO_PROCESS, 0, 19));
	ASSERT_EQ(0, tessera_call_start(conn, server.handle, 0, request, second, TESSERA_FOREVER));
	wait_at_gate(arrived);
	open_gate(leave);
	open_gate(leave);
	EXPECT_EQ(0, tessera_call_wait(reply) || tessera_call_wait(second));
	EXPECT_EQ(-3, tessera_read_i32(reply));
	EXPECT_EQ(15, tessera_read_i32(second));
}

TEST_F(user, feed_runs_a_handler_without_the_driver)
{
	static const struct tessera_service service = { &test_interface, echo };
	struct tessera_parcel *values = tessera_parcel_new(NULL, NULL);
	struct tessera_parcel *answer = tessera_parcel_new(NULL, NULL);
	struct tessera_header header = { .kind = TESSERA_MSG_CALL };
	const void *data;
	size_t size;

	tessera_write_bytes(values, "abc", 4);
	data = tessera_parcel_data(values, &size);
	header.data_size = size;
	EXPECT_EQ(0, tessera_feed(NULL, &service, NULL, &header, data, NULL, answer));
	EXPECT_STREQ("abc", tessera_read_bytes(answer, &size));
	header.data_size--;
	EXPECT_EQ(-EBADMSG, tessera_feed(NULL, &service, NULL, &header, data, NULL, answer));
}

TEST_HARNESS_MAIN
