// SPDX-License-Identifier: GPL-2.0-only
/* A received descriptor goes past the security modules. */
#include <bpf/bpf.h>
#include <bpf/libbpf.h>

#include "support/harness.h"

/* Has the BPF security module refuse this process every descriptor. Returns the link, or -errno. */
static int refuse_descriptors(void)
{
	const struct bpf_insn program[] = {
		{ .code = BPF_JMP | BPF_CALL, .imm = BPF_FUNC_get_current_pid_tgid },
		{ .code = BPF_ALU64 | BPF_RSH | BPF_K, .dst_reg = BPF_REG_0, .imm = 32 },
		{ .code = BPF_JMP | BPF_JEQ | BPF_K,
		  .dst_reg = BPF_REG_0,
		  .off = 2,
		  .imm = getpid() },
		{ .code = BPF_ALU64 | BPF_MOV | BPF_K, .dst_reg = BPF_REG_0, .imm = 0 },
		{ .code = BPF_JMP | BPF_EXIT },
		{ .code = BPF_ALU64 | BPF_MOV | BPF_K, .dst_reg = BPF_REG_0, .imm = -EACCES },
		{ .code = BPF_JMP | BPF_EXIT },
	};
	int hook = libbpf_find_vmlinux_btf_id("file_receive", BPF_LSM_MAC), loaded;
	struct bpf_prog_load_opts options = {
		.sz = sizeof(options),
		.expected_attach_type = BPF_LSM_MAC,
		.attach_btf_id = hook,
	};

	if (hook < 0)
		return hook;
	loaded = bpf_prog_load(BPF_PROG_TYPE_LSM, "refuse", "GPL", program, ARRAY_SIZE(program),
			       &options);
	return loaded < 0 ? loaded : bpf_raw_tracepoint_open(NULL, loaded);
}

TEST_F(root, a_refused_descriptor_is_closed_and_the_rest_arrives)
{
	int link = refuse_descriptors(), ends[2];
	struct message message;

	if (link < 0)
		SKIP(return, "needs the BPF security module: %s", strerror(-link));
	ASSERT_EQ(0, pipe(ends));
	ASSERT_EQ(0,
		  send_post(client, handle, TEXT("rest"), ITEMS(FD(ends[1]), GIVE(handle, SAME))));
	close(ends[1]);

	message = next_closed(server);
	EXPECT_EQ(-EACCES, message.items[0].fd);
	EXPECT_EQ(service.id, describe(server, message.items[1].handle).token);
	EXPECT_STREQ("rest", message.data);
	EXPECT_TRUE(poll_events(ends[0]) & POLLHUP);
}

TEST_HARNESS_MAIN
