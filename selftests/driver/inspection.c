// SPDX-License-Identifier: GPL-2.0-only
/* Live state: the ioctls that describe peers and calls, fdinfo, debugfs, and notes. */
#include <dirent.h>
#include <sched.h>
#include <stdarg.h>
#include <sys/prctl.h>
#include <sys/stat.h>

#include "support/harness.h"
#include "support/scene.h"

#define DEBUGFS "/sys/kernel/debug/tessera"
#define TRACEFS "/sys/kernel/tracing/instances/tessera-test"

__attribute__((format(printf, 2, 3))) static bool has_line(const char *text, const char *format,
							   ...)
{
	char line[256];
	va_list arguments;

	must(text);
	va_start(arguments, format);
	vsnprintf(line, sizeof(line), format, arguments);
	va_end(arguments);
	if (strstr(text, line))
		return true;
	fprintf(stderr, "# missing: %s\n", line);
	return false;
}

static char *fdinfo(int peer)
{
	return read_file("/proc/self/fdinfo/%d", peer);
}

static struct tessera_call_args first_call(int observer, __u64 peer)
{
	struct tessera_call_args call = { .flags = TESSERA_GET_NEXT, .peer = peer };

	must_equal(0, issue(observer, TESSERA_IOC_CALL_GET, &call));
	return call;
}

static int note(const char *topic, __u32 topic_size, const char *text, __u32 text_size)
{
	return IOCTL(server, NOTE, note, .topic = address_of(topic), .topic_size = topic_size,
		     .text = address_of(text), .text_size = text_size, .token = service.id);
}

TEST_F(user, a_peer_is_described_with_its_counts)
{
	struct tessera_peer_args seen = { .peer = peer_id(server) };
	__u64 received = peer_state(server).n_received;
	char comm[TESSERA_COMM_SIZE] = {};

	ASSERT_EQ(0, prctl(PR_GET_NAME, comm));
	ASSERT_EQ(0, watch_handle(server, derive(server, service.handle, SAME), 0));
	for (__u64 call = 1; call <= 4; call++)
		ASSERT_EQ(0, send_call(client, handle, call, TEXT("1234")));
	next_message(server);

	ASSERT_EQ(0, issue(client, TESSERA_IOC_PEER_GET, &seen));
	EXPECT_EQ(getpid(), seen.pid);
	EXPECT_EQ(geteuid(), seen.uid);
	EXPECT_STREQ(comm, seen.comm);
	EXPECT_EQ(1, seen.n_records);
	EXPECT_EQ(2, seen.n_handles);
	EXPECT_EQ(1, seen.n_watches);
	EXPECT_EQ(3, seen.n_queued);
	EXPECT_EQ(15, seen.queued_bytes);
	EXPECT_EQ(1, seen.n_open);
	EXPECT_EQ(received + 1, seen.n_received);
	EXPECT_EQ(4, peer_state(client).n_calls);
	close(server);
	EXPECT_EQ(-ESRCH, issue(client, TESSERA_IOC_PEER_GET, &seen));
}

TEST_F(user, a_call_is_described_from_queue_to_result)
{
	__u64 deadline = now() + HOUR, id;
	struct tessera_call_args call;

	EXPECT_EQ(-ESRCH, IOCTL(client, CALL_GET, call, .flags = TESSERA_GET_NEXT));
	ASSERT_EQ(0, send_call(client, handle, 50, .code = 7, .deadline = deadline));
	call = first_call(server, peer_id(client));
	EXPECT_EQ(TESSERA_CALL_QUEUED, call.state);
	EXPECT_EQ(peer_id(server), call.callee);
	EXPECT_EQ(service.id, call.token);
	EXPECT_EQ(deadline, call.deadline);
	EXPECT_EQ(7, call.code);
	EXPECT_EQ(1, call.depth);

	id = next_message(server).header.id;
	EXPECT_EQ(id, call.message);
	EXPECT_EQ(TESSERA_CALL_SERVED, first_call(client, 0).state);
	ASSERT_EQ(0, send_call(server, service.handle, 1, .parent = id));
	EXPECT_EQ(2, first_call(server, 0).depth);
	ASSERT_EQ(0, send_reply(server, id));
	EXPECT_EQ(TESSERA_CALL_ENDED, first_call(client, 0).state);
	ASSERT_EQ(0, outcome(client, 50));
	EXPECT_EQ(-ESRCH, IOCTL(client, CALL_GET, call, .message = id));
}

TEST_F(user, calls_are_listed_oldest_first_while_they_come_and_go)
{
	struct tessera_call_args cursor = { .flags = TESSERA_GET_NEXT };

	/* The caller's ids fall, and each call's code is its place in the listing. */
	for (__u32 code = 1; code <= 3; code++)
		ASSERT_EQ(0, send_call(client, handle, 100 - code, .code = code));
	for (__u32 code = 1; code <= 20; code++) {
		ASSERT_EQ(0, issue(client, TESSERA_IOC_CALL_GET, &cursor));
		EXPECT_EQ(code, cursor.code);
		EXPECT_EQ(0, IOCTL(client, CALL_GET, call, .message = cursor.message));
		ASSERT_EQ(0, send_reply(server, next_message(server).header.id));
		ASSERT_EQ(0, outcome(client, 100 - code));
		EXPECT_EQ(-ESRCH, IOCTL(client, CALL_GET, call, .message = cursor.message));
		if (code + 3 <= 20)
			ASSERT_EQ(0, send_call(client, handle, 97 - code, .code = code + 3));
	}
	EXPECT_EQ(-ESRCH, issue(client, TESSERA_IOC_CALL_GET, &cursor));
}

TEST_F(root, a_user_sees_only_its_own_peers)
{
	struct tessera_peer_args list = { .flags = TESSERA_GET_NEXT };
	struct tessera_describe_args watched = { .peer = peer_id(client), .handle = handle };
	__u64 foreign = peer_id(client);
	int first, second;

	ASSERT_EQ(0, send_call(client, handle, 1));
	ASSERT_EQ(0, watch_handle(client, handle, 0x5ec2e7));
	ASSERT_EQ(0, seteuid(ALICE));
	first = open_peer();
	second = open_peer();
	ASSERT_EQ(0, issue(second, TESSERA_IOC_PEER_GET, &list));
	EXPECT_EQ(peer_id(first), list.peer);
	EXPECT_EQ(ALICE, list.uid);
	ASSERT_EQ(0, issue(second, TESSERA_IOC_PEER_GET, &list));
	EXPECT_EQ(-ESRCH, issue(second, TESSERA_IOC_PEER_GET, &list));
	EXPECT_EQ(-ESRCH, IOCTL(first, PEER_GET, peer, .peer = foreign));
	EXPECT_EQ(-ESRCH, issue(first, TESSERA_IOC_HANDLE_GET, &watched));
	EXPECT_EQ(-ESRCH, IOCTL(first, CALL_GET, call, .peer = foreign, .flags = TESSERA_GET_NEXT));
	EXPECT_EQ(0, IOCTL(client, PEER_GET, peer, .peer = foreign));

	/* An administrator sees the handle, but not the cookie, which may be an address. */
	ASSERT_EQ(0, seteuid(0));
	ASSERT_EQ(0, issue(first, TESSERA_IOC_HANDLE_GET, &watched));
	EXPECT_EQ(service.id, watched.token);
	EXPECT_EQ(0, watched.watch_cookie);
	EXPECT_EQ(0, IOCTL(server, PEER_GET, peer, .peer = peer_id(first)));
}

TEST_F(user, fdinfo_shows_queues_quotas_and_who_waits_for_whom)
{
	__u64 id;

	ASSERT_EQ(0, send_call(client, handle, 1, .code = 7));
	ASSERT_EQ(0, send_post(client, handle, TEXT("1234")));
	id = next_message(server).header.id;

	EXPECT_TRUE(has_line(fdinfo(server), "tessera-peer:\t%llu\n", peer_id(server)));
	EXPECT_TRUE(has_line(fdinfo(server), "tessera-process:\tpid=%d uid=0 ", getpid()));
	EXPECT_TRUE(has_line(fdinfo(server), "tessera-open:\t1/65536\n"));
	EXPECT_TRUE(has_line(fdinfo(server), "tessera-queued-bytes:\t5\n"));
	EXPECT_TRUE(has_line(fdinfo(server), "uid=0 post-bytes=5/4194304 posts=1/4096 "));
	EXPECT_TRUE(has_line(fdinfo(server),
			     "tessera-serving:\tid=%llu from=%llu token=%llu code=7", id,
			     peer_id(client), service.id));
	EXPECT_TRUE(has_line(fdinfo(client), "tessera-call:\tid=%llu waits-for=%llu ", id,
			     peer_id(server)));
	EXPECT_TRUE(has_line(fdinfo(client), "rights=cag alive name=service\n"));

	ASSERT_EQ(0, revoke_handle(server, service.handle));
	close(server);
	EXPECT_TRUE(has_line(fdinfo(client), "dead,revoked name=service\n"));
}

TEST_F(user, a_name_cannot_forge_a_line_of_fdinfo)
{
	char *text;

	make_token(server, "\033[2J\ntessera-peer:\t0\x9b");
	text = fdinfo(server);
	EXPECT_TRUE(has_line(text, "name=\\x1b[2J\\x0atessera-peer:\\x090\\x9b\n"));
	EXPECT_NULL(strchr(text, '\033'));
}

TEST_F(root, debugfs_lists_the_peers_of_the_domain)
{
	char *text = read_file(DEBUGFS "/peers");

	if (!text)
		SKIP(return, "needs debugfs");
	EXPECT_TRUE(has_line(text, "%s", strstr(fdinfo(server), "tessera-peer:")));
	EXPECT_TRUE(has_line(text, "tessera-peer:\t%llu\n", peer_id(client)));
	ASSERT_EQ(0, unshare(CLONE_NEWNET));
	EXPECT_STREQ("", read_file(DEBUGFS "/peers"));
	become_user(ALICE);
	EXPECT_NULL(read_file(DEBUGFS "/peers"));
}

TEST_F(root, debugfs_counts_objects_in_and_out)
{
	char *before = read_file(DEBUGFS "/objects");
	struct token token;

	if (!before)
		SKIP(return, "needs debugfs");
	token = make_token(server, "counted");
	EXPECT_STRNE(before, read_file(DEBUGFS "/objects"));
	ASSERT_EQ(0, drop_record(server, token.handle));
	ASSERT_EQ(0, release_handle(server, token.handle));
	EXPECT_STREQ(before, read_file(DEBUGFS "/objects"));
}

TEST_F(user, a_note_is_checked_though_nobody_listens)
{
	char text[TESSERA_MAX_NOTE + 1];

	memset(text, 'x', sizeof(text));
	EXPECT_EQ(0, note(NULL, 0, NULL, 0));
	EXPECT_EQ(0, note(text, TESSERA_MAX_TOPIC, text, TESSERA_MAX_NOTE));
	EXPECT_EQ(-EMSGSIZE, note(text, TESSERA_MAX_TOPIC + 1, text, 1));
	EXPECT_EQ(-EMSGSIZE, note(text, 1, text, TESSERA_MAX_NOTE + 1));
	EXPECT_EQ(-EINVAL, note("a\0b", 3, text, 1));
	EXPECT_EQ(-EINVAL, note(text, 1, "a\0b", 3));
}

/* Listens to all the driver's tracepoints, in a trace buffer of its own. */
FIXTURE(traced){};

FIXTURE_SETUP(traced)
{
	if (!enter_domain_as_root() || mkdir(TRACEFS, 0700))
		SKIP(return, "needs root and tracefs");
	ASSERT_EQ(0, write_file("1", TRACEFS "/events/tessera/enable"));
	connect_client();
}

FIXTURE_TEARDOWN_PARENT(traced)
{
	EXPECT_EQ(0, rmdir(TRACEFS));
}

TEST_F(traced, a_listener_gets_notes_and_receivers_are_told_of_it)
{
	EXPECT_EQ(1, note(NULL, 0, NULL, 0));
	EXPECT_EQ(1, note("weather", 7, "fine today", 10));
	EXPECT_TRUE(has_line(read_file(TRACEFS "/trace"), "fine today"));
	ASSERT_EQ(0, send_post(client, handle));
	EXPECT_EQ(TESSERA_MSG_F_TRACED, next_message(server).header.flags);
}

TEST_F(traced, each_tracepoint_fires_and_none_shows_a_kernel_address)
{
	struct request request;
	struct dirent *event;
	struct scene scene;
	DIR *events;
	char *trace;

	for (unsigned int i = 0; open_scene(&scene, &request, i); i++) {
		EXPECT_GE(issue(request.peer, request.command, &request.args), 0);
		if (request.command == TESSERA_IOC_WINDOW_ADD)
			must_equal(-EKEYREJECTED,
				   issue(request.peer, request.command, &request.args));
		close_scene(&scene);
	}
	EXPECT_EQ(-ENOENT, send_post(client, NO_SUCH_ID));

	trace = read_file(TRACEFS "/trace");
	events = opendir(TRACEFS "/events/tessera");
	ASSERT_NE(NULL, events);
	while ((event = readdir(events)))
		if (!strncmp(event->d_name, "tessera_", strlen("tessera_")))
			must(has_line(trace, " %s: ", event->d_name));
	closedir(events);
	EXPECT_NULL(strstr(trace, "ffff"));
}

TEST_HARNESS_MAIN
