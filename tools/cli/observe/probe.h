/* SPDX-License-Identifier: MIT */
/*
 * What the BPF program and its loader share. One program serves every tracepoint: it copies the
 * tracepoint's entry into the ring behind a small header, and knows nothing of its fields. The
 * loader learns those from tracefs, so the module needs no BTF.
 */
#ifndef TESSERA_OBSERVE_PROBE_H
#define TESSERA_OBSERVE_PROBE_H

#include <linux/types.h>

#define PROBE_MAX_TRACEPOINTS 64
#define PROBE_MAX_ENTRY	      2048
#define PROBE_COMM_SIZE	      16

/* A domain's number can be used again, so a new one is known by the opening of its first peer. */
#define PROBE_FIRST_PEER 1

struct probe_layout {
	__u32 size; /* of the entry's fields, which its strings follow */
	__u32 last_string_offset; /* of the field that locates the last string, or zero */
	__u32 domain_offset;
	__u32 new_peer_offset; /* of the id of a peer that was just opened, or zero */
};

/* In the ring, the tracepoint's entry follows. */
struct probe_record {
	__u64 time;
	__u64 lost; /* the number of records that had found the ring full before this one */
	__u32 tracepoint; /* its place among the layouts */
	__u32 pid;
	__u32 tid;
	__u32 uid;
	char comm[PROBE_COMM_SIZE];
};

#endif
