// SPDX-License-Identifier: GPL-2.0-only
/* Descriptors in messages. */
#include <sched.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include "support/harness.h"

/* A pipe's reader sees a hangup exactly when nothing refers to the writer any more. */
struct probe {
	int reader, writer;
};

static struct probe make_probe(void)
{
	int ends[2];

	must(!pipe(ends));
	return (struct probe){ .reader = ends[0], .writer = ends[1] };
}

static bool is_closed(struct probe probe)
{
	return poll_events(probe.reader) & POLLHUP;
}

static void wait_until_closed(struct probe probe)
{
	must_equal(1, poll(&(struct pollfd){ .fd = probe.reader }, 1, -1));
}

static struct probe send_probe(enum tessera_op op, __u64 target, __u64 call)
{
	struct probe probe = make_probe();

	must_equal(0, TRANSFER(op == TESSERA_OP_REPLY ? server : client, .op = op, .target = target,
			       .call = call, ITEMS(FD(probe.writer))));
	close(probe.writer);
	must(!is_closed(probe));
	return probe;
}

static __u64 serve_call(__u32 flags)
{
	must_equal(0, send_call(client, handle, 1, .flags = flags));
	return next_message(server).header.id;
}

TEST_F(user, a_descriptor_reaches_another_process)
{
	struct probe probe;
	char text[4] = {};
	pid_t child;

	if (in_child(&child)) {
		struct tessera_item item = wait_for(server, ANY_MESSAGE).items[0];

		must_equal(TESSERA_ITEM_FD, item.type);
		must_equal(0, item.handle | item.token | item.rights | item.state);
		must_equal(FD_CLOEXEC, fcntl(item.fd, F_GETFD));
		must_equal(3, write(item.fd, "hey", 3));
		_exit(0);
	}
	probe = make_probe();
	ASSERT_EQ(0, send_post(client, handle, ITEMS(FD(probe.writer))));
	close(probe.writer);
	join_child(child);
	EXPECT_EQ(3, read(probe.reader, text, sizeof(text)));
	EXPECT_STREQ("hey", text);
	EXPECT_TRUE(is_closed(probe));
}

TEST_F(user, only_a_record_that_accepts_them_gets_descriptors)
{
	__u64 plain = give(server, make_token(server, "plain").handle, client, SAME);

	EXPECT_EQ(-EOPNOTSUPP, send_post(client, plain, ITEMS(FD(make_probe().writer))));
	EXPECT_EQ(-EOPNOTSUPP, send_call(client, plain, 1, ITEMS(FD(make_probe().writer))));
	EXPECT_EQ(0, peer_state(server).n_queued);
}

TEST_F(user, only_a_caller_that_accepts_them_gets_descriptors)
{
	__u64 id = serve_call(0);
	struct tessera_header call;
	struct probe probe;

	EXPECT_EQ(-EOPNOTSUPP, send_reply(server, id, ITEMS(FD(make_probe().writer))));
	ASSERT_EQ(0, send_reply(server, id));

	ASSERT_EQ(0, send_call(client, handle, 2, .flags = TESSERA_XFER_ACCEPT_FDS));
	call = next_message(server).header;
	EXPECT_EQ(TESSERA_MSG_F_ACCEPT_FDS, call.flags);
	probe = send_probe(TESSERA_OP_REPLY, call.id, 0);
	ASSERT_EQ(0, close(next_for(client, 2).items[0].fd));
	EXPECT_TRUE(is_closed(probe));
}

TEST_F(user, one_bad_descriptor_sends_none)
{
	struct probe probe = make_probe();

	EXPECT_EQ(-EBADF, send_post(client, handle, ITEMS(FD(probe.writer), FD(-1))));
	EXPECT_EQ(-EBADF, send_call(client, handle, 1, ITEMS(FD(probe.writer), FD(999))));
	close(probe.writer);
	EXPECT_TRUE(is_closed(probe));
}

TEST_F(user, a_receive_that_fails_installs_no_descriptor)
{
	struct probe probe = send_probe(TESSERA_OP_POST, handle, 0);
	unsigned int before = count_descriptors();

	EXPECT_EQ(-ENOBUFS, TRANSFER(server, .flags = PEEK));
	EXPECT_EQ(-EFAULT, TRANSFER(server, .flags = PEEK, RX_ITEMS(bad_address(), 1)));
	EXPECT_FALSE(is_closed(probe));
	EXPECT_EQ(0, TRANSFER(server, .flags = PEEK | TESSERA_XFER_TRUNCATE));
	EXPECT_TRUE(is_closed(probe));
	EXPECT_EQ(before, count_descriptors());
}

TEST_F(user, a_descriptor_with_no_room_is_closed_and_the_rest_arrives)
{
	struct probe first = make_probe(), second = make_probe();
	struct message message;
	struct rlimit limit;

	ASSERT_EQ(0, send_call(client, handle, 1, TEXT("rest"),
			       ITEMS(FD(first.writer), FD(second.writer), GIVE(handle, SAME))));
	close(second.writer);
	close(first.writer);
	ASSERT_EQ(0, getrlimit(RLIMIT_NOFILE, &limit));
	limit.rlim_cur = first.writer + 1;
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &limit));

	message = next_message(server);
	EXPECT_EQ(first.writer, message.items[0].fd);
	EXPECT_EQ(-EMFILE, message.items[1].fd);
	EXPECT_EQ(service.id, describe(server, message.items[2].handle).token);
	EXPECT_STREQ("rest", message.data);
	EXPECT_FALSE(is_closed(first));
	EXPECT_TRUE(is_closed(second));
}

TEST_F(user, descriptors_that_are_never_received_are_closed)
{
	struct token other = make_token_with(server, "other", TESSERA_RECORD_ACCEPT_FDS, 0);
	struct probe probe = send_probe(TESSERA_OP_CALL, handle, 2);

	ASSERT_EQ(0, cancel_call(client, 2));
	EXPECT_TRUE(is_closed(probe));

	probe = send_probe(TESSERA_OP_POST, give(server, other.handle, client, SAME), 0);
	ASSERT_EQ(0, drop_record(server, other.handle));
	EXPECT_TRUE(is_closed(probe));

	probe = send_probe(TESSERA_OP_REPLY, serve_call(TESSERA_XFER_ACCEPT_FDS), 0);
	ASSERT_EQ(0, reset_peer(client));
	EXPECT_TRUE(is_closed(probe));

	probe = send_probe(TESSERA_OP_POST, handle, 0);
	close(server);
	EXPECT_TRUE(is_closed(probe));
}

TEST_F(user, a_post_carries_what_cannot_hold_descriptors)
{
	const int plain[] = {
		memfd_create("plain", 0),    open("/", O_RDONLY | O_DIRECTORY),
		make_probe().reader,	     eventfd(0, 0),
		open("/dev/null", O_RDONLY), open("/dev/zero", O_RDONLY),
	};
	int inet = socket(AF_INET, SOCK_DGRAM, 0);

	for (size_t i = 0; i < ARRAY_SIZE(plain); i++) {
		EXPECT_EQ(0, send_post(client, handle, ITEMS(FD(plain[i]))))
		TH_LOG("with descriptor %zu", i);
	}
	/* Not every kernel has IP. */
	if (inet >= 0)
		must_equal(0, send_post(client, handle, ITEMS(FD(inet))));
}

TEST_F(user, only_a_call_carries_what_can_hold_descriptors)
{
	const int holders[] = { socket(AF_UNIX, SOCK_STREAM, 0), epoll_create1(0), client, server };

	for (size_t i = 0; i < ARRAY_SIZE(holders); i++) {
		EXPECT_EQ(-ETOOMANYREFS, send_post(client, handle, ITEMS(FD(holders[i]))));
		ASSERT_EQ(0, send_call(client, handle, i + 1, ITEMS(FD(holders[i]))));
		EXPECT_GE(next_closed(server).items[0].fd, 0);
	}
}

TEST_F(user, a_peer_can_be_handed_over_in_a_call)
{
	int travelling = open_peer(), arrived;
	struct token token = make_token(travelling, "luggage");

	ASSERT_EQ(0, send_call(client, handle, 1, ITEMS(FD(travelling))));
	close(travelling);
	arrived = next_closed(server).items[0].fd;
	EXPECT_EQ(0, resolve_record(arrived, token.handle));
}

/* In each of these a child ties a knot with a probe in it, and exits. */
static void peers_in_their_own_call(int probe)
{
	must_equal(0, send_call(client, handle, 1, ITEMS(FD(client), FD(server), FD(probe))));
}

static void peers_in_an_uncollected_reply(int probe)
{
	must_equal(0, send_reply(server, serve_call(TESSERA_XFER_ACCEPT_FDS),
				 ITEMS(FD(client), FD(server), FD(probe))));
}

static void peers_in_a_socket_in_their_call(int probe)
{
	char control[CMSG_SPACE(sizeof(int[2]))] = {};
	struct msghdr header = { .msg_control = control, .msg_controllen = sizeof(control) };
	struct cmsghdr *rights = CMSG_FIRSTHDR(&header);
	int sockets[2];

	must(!socketpair(AF_UNIX, SOCK_DGRAM, 0, sockets));
	*rights = (struct cmsghdr){ .cmsg_len = CMSG_LEN(sizeof(int[2])),
				    .cmsg_level = SOL_SOCKET,
				    .cmsg_type = SCM_RIGHTS };
	memcpy(CMSG_DATA(rights), (int[]){ client, server }, sizeof(int[2]));
	must_equal(0, sendmsg(sockets[0], &header, 0));
	must_equal(0, send_call(client, handle, 1, ITEMS(FD(sockets[1]), FD(probe))));
}

static void a_call_from_a_thread_that_has_ended(int probe)
{
	struct waiter sender;

	start_transfer(&sender, client,
		       (struct tessera_transfer_args){ CALL_TO(handle, 1),
						       ITEMS(FD(client), FD(server), FD(probe)) });
	must_equal(0, join_waiter(&sender));
}

static void a_call_before_the_descriptor_table_is_unshared(int probe)
{
	struct waiter sharer;

	/* The thread keeps the old table alive for a while. */
	start_waiter(&sharer, client, .flags = WAIT);
	peers_in_their_own_call(probe);
	must(!unshare(CLONE_FILES));
}

static void a_call_before_an_exec(int probe)
{
	must(!fcntl(client, F_SETFD, 0));
	peers_in_their_own_call(probe);
	execlp("true", "true", NULL);
	die("cannot run true: %m");
}

TEST_F(user, no_cycle_keeps_itself_alive)
{
	void (*const knots[])(int) = {
		peers_in_their_own_call,
		peers_in_an_uncollected_reply,
		peers_in_a_socket_in_their_call,
		a_call_from_a_thread_that_has_ended,
		a_call_before_the_descriptor_table_is_unshared,
		a_call_before_an_exec,
	};

	for (size_t i = 0; i < ARRAY_SIZE(knots); i++) {
		struct probe probe = make_probe();
		struct tessera_peer_args last = { .flags = TESSERA_GET_NEXT,
						  .peer = peer_id(client) };
		pid_t child;

		if (in_child(&child)) {
			connect_client();
			knots[i](probe.writer);
			_exit(0);
		}
		close(probe.writer);
		join_child(child);
		wait_until_closed(probe);
		while (IOCTL(client, PEER_GET, peer, .flags = last.flags, .peer = last.peer) !=
		       -ESRCH)
			relax();
	}
}

TEST_HARNESS_MAIN
