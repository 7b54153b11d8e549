// SPDX-License-Identifier: MIT
#include <stdbool.h>

#include <linux/bpf.h>

#include <bpf/bpf_helpers.h>

#include "probe.h"

#define PID_LIMIT   (4 << 20)
#define MAX_DOMAINS 16384

char probe_license[] SEC("license") = "Dual MIT/GPL";

/* Set before loading; were they not volatile, the compiler would take them for zero. */
const volatile struct probe_layout layouts[PROBE_MAX_TRACEPOINTS];
const volatile bool all_domains;
const volatile __u64 home_domain;
const volatile __u64 wake_at_bytes;
const volatile __u32 child_pid_offset;
const volatile __u32 tracer_pid;
const volatile __u64 tracer_pidns_device;
const volatile __u64 tracer_pidns_inode;

bool capturing; /* so that all tracepoints begin and end at once */
__u64 lost;
__u64 descendants[PID_LIMIT / 64]; /* a bit for each thread that stems from the tracer */

struct scratch {
	struct probe_record record;
	__u8 entry[PROBE_MAX_ENTRY];
};

struct {
	__uint(type, BPF_MAP_TYPE_RINGBUF);
} ring SEC(".maps");

struct {
	__uint(type, BPF_MAP_TYPE_PERCPU_ARRAY);
	__uint(max_entries, 1);
	__type(key, __u32);
	__type(value, struct scratch);
} scratches SEC(".maps");

struct {
	__uint(type, BPF_MAP_TYPE_LRU_HASH);
	__uint(max_entries, MAX_DOMAINS);
	__type(key, __u64);
	__type(value, bool);
} followed_domains SEC(".maps");

/* A field at the offset 0 is one that the entry lacks. */
static __u64 read_id(const __u8 *entry, __u32 offset)
{
	__u64 id = 0;

	if (offset)
		bpf_probe_read_kernel(&id, sizeof(id), entry + offset % PROBE_MAX_ENTRY);
	return id;
}

static __u32 read_word(const __u8 *entry, __u32 offset)
{
	__u32 word = 0;

	if (offset)
		bpf_probe_read_kernel(&word, sizeof(word), entry + offset % PROBE_MAX_ENTRY);
	return word;
}

static bool is_descendant(void)
{
	__u32 tid = bpf_get_current_pid_tgid() % PID_LIMIT;

	return descendants[tid / 64] >> (tid % 64) & 1;
}

static bool is_tracer(void)
{
	struct bpf_pidns_info ids;

	return !bpf_get_ns_current_pid_tgid(tracer_pidns_device, tracer_pidns_inode, &ids,
					    sizeof(ids)) &&
	       ids.tgid == tracer_pid;
}

SEC("tracepoint/sched/sched_process_fork")
int follow_fork(const __u8 *entry)
{
	__u32 child = read_word(entry, child_pid_offset) % PID_LIMIT;

	if (is_descendant() || is_tracer())
		__sync_fetch_and_or(&descendants[child / 64], 1ULL << (child % 64));
	else
		__sync_fetch_and_and(&descendants[child / 64], ~(1ULL << (child % 64)));
	return 1;
}

static bool is_wanted(__u64 domain, bool is_new)
{
	const bool yes = true;

	if (all_domains || domain == home_domain)
		return true;
	/* A new domain may bear the number of one that was followed. */
	if (is_new)
		bpf_map_delete_elem(&followed_domains, &domain);
	if (bpf_map_lookup_elem(&followed_domains, &domain))
		return true;
	if (!is_descendant())
		return false;
	bpf_map_update_elem(&followed_domains, &domain, &yes, BPF_ANY);
	return true;
}

/* Waking the reader for each record would disturb the very calls that it watches. */
static __u64 wake_up_flag(void)
{
	return bpf_ringbuf_query(&ring, BPF_RB_AVAIL_DATA) >= wake_at_bytes ? BPF_RB_FORCE_WAKEUP :
									      BPF_RB_NO_WAKEUP;
}

static __u64 size_of_entry(const __u8 *entry, const volatile struct probe_layout *layout)
{
	__u32 location = read_word(entry, layout->last_string_offset);

	return location ? (location & 0xffff) + (location >> 16) : layout->size;
}

/* Returns 1, so that perf and other users of the tracepoint still get the entry. */
SEC("tracepoint")
int copy_entry(__u8 *entry)
{
	__u32 tracepoint = bpf_get_attach_cookie(entry) % PROBE_MAX_TRACEPOINTS, zero = 0;
	const volatile struct probe_layout *layout = &layouts[tracepoint];
	struct scratch *scratch = bpf_map_lookup_elem(&scratches, &zero);
	__u64 ids = bpf_get_current_pid_tgid(), size;
	struct probe_record *record;

	if (!capturing || !scratch ||
	    !is_wanted(read_id(entry, layout->domain_offset),
		       read_id(entry, layout->new_peer_offset) == PROBE_FIRST_PEER))
		return 1;

	record = &scratch->record;
	record->time = bpf_ktime_get_ns();
	record->lost = lost;
	record->tracepoint = tracepoint;
	record->pid = ids >> 32;
	record->tid = (__u32)ids;
	record->uid = (__u32)bpf_get_current_uid_gid();
	bpf_get_current_comm(record->comm, sizeof(record->comm));

	size = size_of_entry(entry, layout);
	if (size > PROBE_MAX_ENTRY || bpf_probe_read_kernel(scratch->entry, size, entry) ||
	    bpf_ringbuf_output(&ring, record, sizeof(*record) + size, wake_up_flag()))
		__sync_fetch_and_add(&lost, 1);
	return 1;
}
