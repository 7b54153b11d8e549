// SPDX-License-Identifier: GPL-2.0-only
/* Each default limit, driven to its refusal inside a cgroup that caps memory. */
#include <sys/stat.h>

#include "support/buffer.h"
#include "support/harness.h"

#define CGROUPS	 "/sys/fs/cgroup"
#define MEGABYTE (1 << 20)
#define NOWAIT	 TESSERA_XFER_SEND_NOWAIT

/* Runs @step until it fails, which must be with @error and after just @expected times. */
#define must_stop_at(expected, error, step)                   \
	do {                                                  \
		__u64 n = 0;                                  \
		int result;                                   \
		while (!(result = (step)) && n <= (expected)) \
			n++;                                  \
		must_equal(-(error), result);                 \
		must_equal(expected, n);                      \
	} while (0)

static char cgroup[64];

static __u64 memory_in(const char *file)
{
	char *text = read_file("%s/%s", cgroup, file);
	__u64 bytes;

	must(text);
	bytes = strtoull(text, NULL, 10);
	free(text);
	return bytes;
}

static void cap_memory(unsigned int megabytes)
{
	char text[16];

	snprintf(text, sizeof(text), "%uM", megabytes);
	must_equal(0, write_file(text, "%s/memory.max", cgroup));
}

static __u64 limit_of(enum tessera_resource resource)
{
	return get_quota(server, resource, 0).limit;
}

/*
 * Checks a default and returns the limit to run into. Under KASAN and kmemleak each object is
 * several times its size, so there the largest limits are lowered to fit the same cap.
 */
static __u64 limit_to_reach(enum tessera_resource resource, __u64 by_default)
{
	must_equal(by_default, limit_of(resource));
	if (!access("/sys/kernel/debug/kmemleak", F_OK))
		must_equal(0, set_limit(server, resource, by_default / 32));
	return limit_of(resource);
}

FIXTURE(capped)
{
	char cgroup[sizeof(cgroup)];
};

FIXTURE_SETUP(capped)
{
	if (write_file("+memory", CGROUPS "/cgroup.subtree_control"))
		SKIP(return, "needs root and the memory controller of cgroup2");
	snprintf(cgroup, sizeof(cgroup), CGROUPS "/tessera-test-%d", getpid());
	ASSERT_EQ(0, mkdir(cgroup, 0755));
	strcpy(self->cgroup, cgroup);
	ASSERT_EQ(0, write_file("0", "%s/cgroup.procs", cgroup));
	ASSERT_TRUE(enter_domain_as_root());
	connect_client();
}

FIXTURE_TEARDOWN_PARENT(capped)
{
	EXPECT_EQ(0, rmdir(self->cgroup));
}

TEST_F(capped, queued_bytes_count_against_the_cgroup_of_the_sender)
{
	char *bytes = map_pages(16 * MEGABYTE);
	__u64 before = memory_in("memory.current");

	cap_memory(96);
	must_stop_at(4, EAGAIN, send_post(client, handle, BYTES(bytes, MEGABYTE), .flags = NOWAIT));
	must_stop_at(4, EAGAIN,
		     send_call(client, handle, n + 1, BYTES(bytes, 16 * MEGABYTE),
			       .flags = NOWAIT));
	EXPECT_GT(memory_in("memory.current"), before + 64 * MEGABYTE);
	close(server);
	EXPECT_LT(memory_in("memory.current"), before + 8 * MEGABYTE);
}

TEST_F(capped, queued_messages_handles_and_descriptors)
{
	struct tessera_item items[TESSERA_MAX_ITEMS];
	int gate = make_gate();

	cap_memory(32);
	for (size_t i = 0; i < ARRAY_SIZE(items); i++)
		items[i] = (struct tessera_item)GIVE(handle, SAME);
	must_stop_at(16384 / TESSERA_MAX_ITEMS, EAGAIN,
		     send_post(client, handle, .items = address_of(items),
			       .n_items = TESSERA_MAX_ITEMS, .flags = NOWAIT));
	must_stop_at(1024, EAGAIN, send_post(client, handle, ITEMS(FD(gate)), .flags = NOWAIT));
	must_stop_at(3008, EAGAIN, send_post(client, handle, .flags = NOWAIT));
	must_stop_at(4096, EDQUOT, send_call(client, handle, n + 1, .flags = NOWAIT));
}

TEST_F(capped, records_handles_and_watches)
{
	const __u64 most = limit_to_reach(TESSERA_RES_HANDLES, 262144);
	const __u64 most_watches = limit_to_reach(TESSERA_RES_WATCHES, 262144);
	const __u64 before = memory_in("memory.current");
	struct tessera_create_args made = {};

	cap_memory(224);
	must_stop_at(most - 1, EDQUOT,
		     issue(client, TESSERA_IOC_RECORD_CREATE, &made) ?:
			     watch_handle(client, made.handle, 0));
	EXPECT_EQ(0, watch_handle(client, handle, 0));
	EXPECT_EQ(most_watches, peer_state(client).n_watches);
	EXPECT_GT(memory_in("memory.current"), before + most * 64);
	EXPECT_EQ(0, IOCTL(server, RECORD_CREATE, create));
}

static int leave_call_open(void)
{
	int result;

	must_equal(0, send_call(client, handle, 1));
	result = TRANSFER(server, .flags = PEEK);
	must_equal(0, TRANSFER(client, .op = TESSERA_OP_CANCEL, .call = 1, .flags = PEEK));
	return result;
}

TEST_F(capped, open_messages)
{
	const __u64 most = limit_to_reach(TESSERA_RES_OPEN, 65536);

	cap_memory(64);
	must_stop_at(most, EDQUOT, leave_call_open());
	ASSERT_EQ(0, reset_peer(server));
	EXPECT_EQ(0, leave_call_open());
}

TEST_F(capped, buffers)
{
	__u64 page = address_of(map_pages(page_size()));

	cap_memory(16);
	must_stop_at(1024, EDQUOT, try_register(client, page, page_size()));
	EXPECT_EQ(1024 * page_size(), peer_state(client).pinned_bytes);
}

TEST_F(capped, table_objects)
{
	const __u64 most = limit_to_reach(TESSERA_RES_TABLE_OBJECTS, 2097152);
	struct table table = claim_table(server);

	cap_memory(512);
	must_stop_at(most, EDQUOT, add_display(table, n));
	ASSERT_EQ(0, drop_record(server, table.handle));
	EXPECT_EQ(0, get_quota(server, TESSERA_RES_TABLE_OBJECTS, 0).used);
}

TEST_HARNESS_MAIN
