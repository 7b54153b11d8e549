// SPDX-License-Identifier: GPL-2.0-only
#include <linux/debugfs.h>
#include <linux/nsproxy.h>
#include <linux/seq_file.h>
#include <linux/string_helpers.h>

#include "census.h"
#include "handle.h"
#include "inspect.h"
#include "message.h"
#include "report.h"
#include "share.h"
#include "token.h"

/* Keeps a peer's report, and the time under its lock, small. The GET ioctls list everything. */
#define MAX_ROWS 256

static struct dentry *debugfs_dir;

static void put_text(struct seq_file *seq, const char *text)
{
	seq_escape_str(seq, text, ESCAPE_HEX | ESCAPE_NAP, NULL);
	seq_putc(seq, '\n');
}

static void put_use(struct seq_file *seq, const char *name, u64 used,
		    const struct tessera_peer *peer, enum tessera_resource resource)
{
	seq_printf(seq, "tessera-%s:\t%llu/%lu\n", name, used,
		   tessera_limit(peer->domain, resource));
}

static void report_counts(struct seq_file *seq, struct tessera_peer *peer)
{
	struct tessera_peer_args about;

	tessera_describe_peer(peer, &about);
	seq_printf(seq, "tessera-domain:\t%llu\n", peer->domain->id);
	seq_printf(seq, "tessera-peer:\t%llu\n", about.peer);
	seq_printf(seq, "tessera-process:\tpid=%d uid=%u comm=", about.pid, about.uid);
	put_text(seq, about.comm);
	seq_printf(seq, "tessera-records:\t%llu\n", about.n_records);
	put_use(seq, "handles", about.n_handles, peer, TESSERA_RES_HANDLES);
	put_use(seq, "watches", about.n_watches, peer, TESSERA_RES_WATCHES);
	put_use(seq, "calls", about.n_calls, peer, TESSERA_RES_CALLS);
	put_use(seq, "open", about.n_open, peer, TESSERA_RES_OPEN);
	put_use(seq, "buffers", READ_ONCE(peer->buffers.count), peer, TESSERA_RES_BUFFERS);
	seq_printf(seq, "tessera-pinned-bytes:\t%llu\n", about.pinned_bytes);
	seq_printf(seq, "tessera-queued:\t%llu\n", about.n_queued);
	seq_printf(seq, "tessera-queued-bytes:\t%llu\n", about.queued_bytes);
	seq_printf(seq, "tessera-receivers:\t%u\n", about.n_receivers);
	seq_printf(seq, "tessera-received:\t%llu\n", about.n_received);
}

static void report_share(struct seq_file *seq, const struct tessera_peer *peer,
			 const struct tessera_node *node)
{
	static const char *const names[TESSERA_N_SHARE_RESOURCES] = {
		[TESSERA_RES_POST_BYTES] = "post-bytes",  [TESSERA_RES_POST_MESSAGES] = "posts",
		[TESSERA_RES_CALL_BYTES] = "call-bytes",  [TESSERA_RES_CALL_MESSAGES] = "calls",
		[TESSERA_RES_QUEUED_HANDLES] = "handles", [TESSERA_RES_QUEUED_FDS] = "fds",
	};
	const struct tessera_share *share = container_of(node, struct tessera_share, node);

	seq_printf(seq, "tessera-share:\tuid=%u",
		   from_kuid_munged(current_user_ns(), KUIDT_INIT(node->key)));
	for (int resource = 0; resource < TESSERA_N_SHARE_RESOURCES; resource++)
		seq_printf(seq, " %s=%lu/%lu", names[resource], share->used[resource],
			   tessera_limit(peer->domain, resource));
	seq_putc(seq, '\n');
}

static void report_call(struct seq_file *seq, const struct tessera_peer *peer,
			const struct tessera_node *node)
{
	static const char *const states[] = {
		[TESSERA_CALL_QUEUED] = "queued",
		[TESSERA_CALL_SERVED] = "served",
		[TESSERA_CALL_ENDED] = "ended",
	};
	struct tessera_call_args call;

	tessera_describe_call(container_of(node, struct tessera_message, call.node), &call);
	seq_printf(seq, "tessera-call:\tid=%llu waits-for=%llu token=%llu code=%u depth=%u %s\n",
		   call.message, call.callee, call.token, call.code, call.depth,
		   states[call.state]);
}

static void report_open(struct seq_file *seq, const struct tessera_peer *peer,
			const struct tessera_node *node)
{
	const struct tessera_message *message = container_of(node, typeof(*message), delivery.node);

	seq_printf(seq, "tessera-serving:\tid=%llu from=%llu token=%llu code=%u %s\n",
		   message->header.id, message->sender->id, message->header.token,
		   message->header.code, tessera_message_is_call(message) ? "call" : "one-way");
}

static void report_index(struct seq_file *seq, struct tessera_peer *peer,
			 const struct tessera_index *index,
			 void (*report_row)(struct seq_file *seq, const struct tessera_peer *peer,
					    const struct tessera_node *node))
{
	const struct tessera_node *node;

	tessera_peer_lock(peer);
	node = tessera_index_first(index);
	for (int row = 0; node && row < MAX_ROWS; row++, node = tessera_index_next(node))
		report_row(seq, peer, node);
	tessera_peer_unlock(peer);
}

static void report_handles(struct seq_file *seq, struct tessera_peer *peer)
{
	struct tessera_handle *handle;
	u64 number = 0;

	for (int row = 0; row < MAX_ROWS && (handle = tessera_handle_next(peer, number)); row++) {
		u32 state = tessera_handle_state(handle, peer, false);

		number = handle->number;
		seq_printf(seq,
			   "tessera-handle:\t%llu token=%llu owner=%llu rights=%c%c%c %s%s name=",
			   number, handle->token->id, handle->token->owner_id,
			   handle->rights & TESSERA_RIGHT_CALL ? 'c' : '-',
			   handle->rights & TESSERA_RIGHT_ATTACH ? 'a' : '-',
			   handle->rights & TESSERA_RIGHT_GIVE ? 'g' : '-',
			   state & TESSERA_STATE_DEAD ? "dead" : "alive",
			   state & TESSERA_STATE_REVOKED ? ",revoked" : "");
		put_text(seq, handle->token->name);
		tessera_handle_put(handle);
	}
}

void tessera_report_peer(struct seq_file *seq, struct tessera_peer *peer)
{
	report_counts(seq, peer);
	report_index(seq, peer, &peer->shares, report_share);
	report_index(seq, peer, &peer->calls, report_call);
	report_index(seq, peer, &peer->open, report_open);
	report_handles(seq, peer);
}

/* Like /proc/net, this shows the reader's own network namespace. */
static int peers_show(struct seq_file *seq, void *unused)
{
	struct tessera_domain *domain = tessera_domain_get(current->nsproxy->net_ns);
	struct tessera_peer *peer;
	u64 id = 0;

	while (!seq_has_overflowed(seq) && (peer = tessera_domain_next_peer(domain, id))) {
		id = peer->id;
		tessera_report_peer(seq, peer);
		seq_putc(seq, '\n');
		tessera_peer_put(peer);
		cond_resched();
	}
	tessera_domain_put(domain);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(peers);

static int objects_show(struct seq_file *seq, void *unused)
{
	tessera_census_show(seq);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(objects);

void tessera_debugfs_init(void)
{
	debugfs_dir = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_file("peers", 0400, debugfs_dir, NULL, &peers_fops);
	debugfs_create_file("objects", 0400, debugfs_dir, NULL, &objects_fops);
}

void tessera_debugfs_exit(void)
{
	debugfs_remove(debugfs_dir);
}
