/* SPDX-License-Identifier: GPL-2.0-only WITH Linux-syscall-note */
/*
 * The ABI of /dev/tessera: unforgeable tokens, calls on them, and a table of
 * the windows that they carry.
 */
#ifndef _UAPI_LINUX_TESSERA_H
#define _UAPI_LINUX_TESSERA_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * DOC: Conventions
 *
 * Each ioctl takes one struct, laid out alike on 32 and 64 bits. A struct grows
 * only at its end, and the ioctl number carries the size that the program was
 * built with. Fields marked "out" are ignored on input. An ioctl that fails has
 * changed nothing. Times are nanoseconds of the caller's CLOCK_MONOTONIC, and
 * pids, uids and gids are as the caller's namespaces see them.
 *
 * To administer a domain is to hold CAP_NET_ADMIN over its network namespace.
 *
 * These errors mean the same for every ioctl, and are not listed again:
 *
 * - ENOTTY: no such ioctl.
 * - EINVAL: the request is malformed: a struct shorter than its first version,
 *   an unknown flag or value, or a padding or unused field that is not zero.
 * - E2BIG: the struct is longer than the driver's and its tail is not zero.
 * - EFAULT: a bad pointer.
 * - ENOMEM: out of memory.
 * - EMSGSIZE: a size or count is above its TESSERA_MAX_* constant.
 * - ENOENT: the peer has no such handle.
 * - EKEYREVOKED: the handle was revoked.
 * - EACCES: the handle lacks a right that the step needs.
 * - EOWNERDEAD: the token is dead.
 * - EDQUOT: a limit of &enum tessera_resource would be passed.
 */

#define TESSERA_DEVICE	    "/dev/tessera"
#define TESSERA_ABI_VERSION 1

#define TESSERA_MAX_NAME	255 /* bytes of a token's name */
#define TESSERA_MAX_RECORD_DATA 4096 /* bytes kept in a record */
#define TESSERA_MAX_TABLE_DATA	1024 /* bytes kept with a table object */
#define TESSERA_MAX_DATA	((16 << 20) + 4096) /* bytes of a message: 16 MiB and framing */
#define TESSERA_MAX_ITEMS	256 /* tokens and descriptors of a message */
#define TESSERA_MAX_DEPTH	64 /* calls in one chain of nested calls */
#define TESSERA_MAX_BUFFER	(64 << 20) /* bytes of a registered buffer */
#define TESSERA_MAX_EVENTS	8 /* events in a token's history */
#define TESSERA_MAX_TOPIC	31 /* bytes of a note's topic */
#define TESSERA_MAX_NOTE	1023 /* bytes of a note's text */
#define TESSERA_COMM_SIZE	16

/* Flag of the *_GET ioctls: take the object with the next id above the one given. */
#define TESSERA_GET_NEXT (1U << 0)

/**
 * struct tessera_info_args - TESSERA_IOC_INFO: describe the driver and the peer
 * @flags: zero
 * @version: out, TESSERA_ABI_VERSION of the driver; it rises with each addition
 * @domain: out, the inode number of the domain's network namespace
 * @peer: out, this peer's id, which its domain never uses again
 */
struct tessera_info_args {
	__u32 flags;
	__u32 version;
	__aligned_u64 domain;
	__aligned_u64 peer;
};

/**
 * struct tessera_reset_args - TESSERA_IOC_PEER_RESET: hand a peer to a new process
 * @flags: zero
 * @pad: zero
 *
 * Fails the calls that the peer was serving and those that a thread of it waits
 * for with ECONNRESET, forgets its other calls, closes its open messages with their
 * proofs, and unregisters its buffers.
 *
 * Records, handles, watches and all that is queued stay. The peer is from now on
 * listed under the calling process.
 */
struct tessera_reset_args {
	__u32 flags;
	__u32 pad;
};

/**
 * struct tessera_peer_args - TESSERA_IOC_PEER_GET: describe a peer of the domain
 * @flags: zero or TESSERA_GET_NEXT
 * @pid: out, the process that opened or last reset it
 * @peer: in and out, its id; without TESSERA_GET_NEXT zero means this peer
 * @uid: out, that process's effective uid at the time
 * @n_receivers: out, threads asleep until any message comes
 * @comm: out, that process's name at the time
 * @n_records: out, living records
 * @n_handles: out, handles
 * @n_watches: out, watches
 * @n_queued: out, messages and notices that wait to be received
 * @queued_bytes: out, their bytes
 * @n_open: out, messages received and not yet replied to
 * @n_calls: out, its own calls in flight
 * @n_received: out, messages and notices received so far, replies not counted
 * @pinned_bytes: out, size of its registered buffers
 *
 * A peer sees itself and the peers of the caller's uid; an administrator sees all.
 *
 * - ESRCH: no such peer is visible.
 */
struct tessera_peer_args {
	__u32 flags;
	__s32 pid;
	__aligned_u64 peer;
	__u32 uid;
	__u32 n_receivers;
	char comm[TESSERA_COMM_SIZE];
	__aligned_u64 n_records;
	__aligned_u64 n_handles;
	__aligned_u64 n_watches;
	__aligned_u64 n_queued;
	__aligned_u64 queued_bytes;
	__aligned_u64 n_open;
	__aligned_u64 n_calls;
	__aligned_u64 n_received;
	__aligned_u64 pinned_bytes;
};

/**
 * enum tessera_resource - what is counted and limited, with each default
 * @TESSERA_RES_POST_BYTES: share, bytes of queued one-way messages; 4 MiB
 * @TESSERA_RES_POST_MESSAGES: share, queued one-way messages; 4096
 * @TESSERA_RES_CALL_BYTES: share, bytes of queued calls; 64 MiB
 * @TESSERA_RES_CALL_MESSAGES: share, queued calls; 4096
 * @TESSERA_RES_QUEUED_HANDLES: share, tokens in queued messages; 16384
 * @TESSERA_RES_QUEUED_FDS: share, descriptors in queued messages; 1024
 * @TESSERA_RES_HANDLES: handles of a peer, and so its records too; 262144
 * @TESSERA_RES_WATCHES: watches of a peer; 262144
 * @TESSERA_RES_CALLS: a peer's own calls in flight; 4096
 * @TESSERA_RES_OPEN: a peer's open messages; 65536
 * @TESSERA_RES_BUFFERS: a peer's registered buffers; 1024
 * @TESSERA_RES_TABLE_OBJECTS: displays, entries and windows of the table; 2097152
 *
 * A share belongs to one sending user at one receiving peer. All uids of a user
 * namespace below the domain's count as the user who made that namespace.
 * Receipt ends the charge. A limit on bytes always admits one message of any
 * size. Replies and notices are charged to no share.
 */
enum tessera_resource {
	TESSERA_RES_POST_BYTES,
	TESSERA_RES_POST_MESSAGES,
	TESSERA_RES_CALL_BYTES,
	TESSERA_RES_CALL_MESSAGES,
	TESSERA_RES_QUEUED_HANDLES,
	TESSERA_RES_QUEUED_FDS,
	TESSERA_RES_HANDLES,
	TESSERA_RES_WATCHES,
	TESSERA_RES_CALLS,
	TESSERA_RES_OPEN,
	TESSERA_RES_BUFFERS,
	TESSERA_RES_TABLE_OBJECTS,
};

/**
 * struct tessera_quota_args - TESSERA_IOC_QUOTA_GET and TESSERA_IOC_QUOTA_SET
 * @flags: zero
 * @resource: an &enum tessera_resource
 * @handle: for GET of a share, a handle to one of the receiver's tokens, or
 *	zero for the limit alone; otherwise zero
 * @limit: out for GET; for SET the new limit, which holds for the whole domain
 * @used: out for GET, the use by the caller's user, peer or domain
 *
 * - EPERM: SET by one who does not administer the domain, or above the default
 *   without CAP_SYS_RESOURCE in the initial user namespace.
 */
struct tessera_quota_args {
	__u32 flags;
	__u32 resource;
	__aligned_u64 handle;
	__aligned_u64 limit;
	__aligned_u64 used;
};

#define TESSERA_RIGHT_CALL   (1U << 0) /* send calls and one-way messages */
#define TESSERA_RIGHT_ATTACH (1U << 1) /* attach windows; edit, for the table */
#define TESSERA_RIGHT_GIVE   (1U << 2) /* give the token on */
#define TESSERA_RIGHTS_ALL   (TESSERA_RIGHT_CALL | TESSERA_RIGHT_ATTACH | TESSERA_RIGHT_GIVE)
#define TESSERA_RIGHTS_SAME  (1U << 31) /* alone: whatever the source handle has */

#define TESSERA_STATE_DEAD    (1U << 0) /* the record is gone */
#define TESSERA_STATE_REVOKED (1U << 1)
#define TESSERA_STATE_OWN     (1U << 2) /* the holder owns the living record */
#define TESSERA_STATE_ROOT    (1U << 3) /* the handle that the record was made with */
#define TESSERA_STATE_PROOF   (1U << 4) /* shown, not given */
#define TESSERA_STATE_WATCHED (1U << 5)

#define TESSERA_RECORD_ACCEPT_FDS    (1U << 0) /* its messages may carry descriptors */
#define TESSERA_RECORD_NOTIFY_UNHELD (1U << 1) /* send TESSERA_MSG_UNHELD */

/**
 * struct tessera_create_args - TESSERA_IOC_RECORD_CREATE: make a record and its token
 * @flags: TESSERA_RECORD_*
 * @name_size: bytes at @name, none of them zero
 * @name: the token's name; it need not be unique and proves nothing
 * @cookie: comes back with each message to the token
 * @data: bytes to keep in the record
 * @data_size: their number
 * @pad: zero
 * @handle: out, the root handle, with all rights
 * @token: out, the token's id, which its domain never uses again
 */
struct tessera_create_args {
	__u32 flags;
	__u32 name_size;
	__aligned_u64 name;
	__aligned_u64 cookie;
	__aligned_u64 data;
	__u32 data_size;
	__u32 pad;
	__aligned_u64 handle;
	__aligned_u64 token;
};

/**
 * struct tessera_record_args - TESSERA_IOC_RECORD_RESOLVE and TESSERA_IOC_RECORD_UPDATE
 * @flags: zero
 * @data_size: bytes at @data; RESOLVE sets it to the size of the record's data
 * @handle: any handle or proof of the token
 * @cookie: out for RESOLVE; for UPDATE the new cookie
 * @data: for RESOLVE room for the data, or zero to leave it out; for UPDATE the
 *	new data
 * @root: out for RESOLVE, the record's root handle
 *
 * - EPERM: another peer owns the record.
 * - ENOBUFS: the data does not fit; @data_size says how large it is.
 */
struct tessera_record_args {
	__u32 flags;
	__u32 data_size;
	__aligned_u64 handle;
	__aligned_u64 cookie;
	__aligned_u64 data;
	__aligned_u64 root;
};

/**
 * struct tessera_handle_args - the ioctls that name one handle
 * @flags: zero
 * @reason: for DROP and REVOKE any number, which the history keeps and the
 *	notices carry; otherwise zero
 * @handle: the handle; out for REGISTRY_GET
 *
 * TESSERA_IOC_RECORD_DROP ends the record. When it returns the token is dead
 * and in no table, queued calls to it have failed, queued one-way messages to
 * it are gone and its watchers have their notices. All handles stay.
 *
 * TESSERA_IOC_HANDLE_RELEASE gives up a handle, also a dead or revoked one, and
 * its watch. What was given from it stays, and counts as given from its source.
 *
 * TESSERA_IOC_HANDLE_REVOKE revokes all that was derived or given from the
 * handle, at any remove, but not the handle itself. To make one grant revocable,
 * derive a handle and give that. Messages that are already queued are delivered.
 *
 * TESSERA_IOC_REGISTRY_CLAIM makes the token the domain's registry, and
 * TESSERA_IOC_TABLE_CLAIM makes it the key of a new, empty table, each until the
 * token dies. TESSERA_IOC_REGISTRY_GET gives any peer a handle to the registry
 * with TESSERA_RIGHT_CALL.
 *
 * - EPERM: DROP or a CLAIM by a peer that does not own the record; a CLAIM by
 *   one who does not administer the domain; RELEASE or REVOKE of a proof.
 * - EBUSY: RELEASE of the root handle of a living record; a CLAIM of what is
 *   already claimed.
 * - ECONNREFUSED: REGISTRY_GET while there is no registry.
 */
struct tessera_handle_args {
	__u32 flags;
	__u32 reason;
	__aligned_u64 handle;
};

/**
 * struct tessera_derive_args - TESSERA_IOC_HANDLE_DERIVE: a second handle for this peer
 * @flags: zero
 * @rights: some of the rights of @handle, or TESSERA_RIGHTS_SAME
 * @handle: the source; its token may be dead
 * @derived: out, the new handle
 *
 * - EPERM: the source is a proof.
 */
struct tessera_derive_args {
	__u32 flags;
	__u32 rights;
	__aligned_u64 handle;
	__aligned_u64 derived;
};

#define TESSERA_WATCH_CANCEL (1U << 0)

/**
 * struct tessera_watch_args - TESSERA_IOC_HANDLE_WATCH: ask to hear of a handle's end
 * @flags: zero, or TESSERA_WATCH_CANCEL to end the watch and take back its notice
 * @pad: zero
 * @handle: the handle
 * @cookie: comes back with the notice
 *
 * The watch sends one TESSERA_MSG_DEAD or TESSERA_MSG_REVOKED, at once if that
 * has already happened. It lasts until it is cancelled or the handle released.
 *
 * - EPERM: the handle is a proof.
 * - EEXIST: the handle has a watch.
 * - ESRCH: there is no watch to cancel.
 */
struct tessera_watch_args {
	__u32 flags;
	__u32 pad;
	__aligned_u64 handle;
	__aligned_u64 cookie;
};

/**
 * enum tessera_event_kind - what a token's history records
 * @TESSERA_EVENT_MADE: the process made the record
 * @TESSERA_EVENT_GIVEN: the process received a handle; the reason is its rights
 * @TESSERA_EVENT_REVOKED: the process revoked what it had given
 * @TESSERA_EVENT_DROPPED: the process dropped the record
 * @TESSERA_EVENT_CLOSED: the record went with the process's peer
 */
enum tessera_event_kind {
	TESSERA_EVENT_MADE = 1,
	TESSERA_EVENT_GIVEN,
	TESSERA_EVENT_REVOKED,
	TESSERA_EVENT_DROPPED,
	TESSERA_EVENT_CLOSED,
};

/**
 * struct tessera_event - one step in a token's life
 * @kind: an &enum tessera_event_kind
 * @reason: the number passed to DROP or REVOKE
 * @time: when
 * @pid: the process
 * @uid: its effective uid
 * @comm: its name
 */
struct tessera_event {
	__u32 kind;
	__u32 reason;
	__aligned_u64 time;
	__s32 pid;
	__u32 uid;
	char comm[TESSERA_COMM_SIZE];
};

/**
 * struct tessera_describe_args - TESSERA_IOC_HANDLE_GET: describe a handle and its token
 * @flags: zero, or TESSERA_GET_NEXT to list handles, and with them records.
 *	The list ends with ENOENT.
 * @rights: out, TESSERA_RIGHT_*
 * @peer: zero, or a peer that TESSERA_IOC_PEER_GET shows, to look at its handles
 * @handle: in and out, a handle or proof in any state; lists leave proofs out
 * @token: out, the token's id
 * @owner: out, the id of the peer that made the record
 * @watch_cookie: out, the cookie of this peer's own watch
 * @n_outside: out, handles of other peers than the owner that are not revoked
 * @state: out, TESSERA_STATE_*
 * @n_events: out, the number of @events
 * @events: out, oldest first: the token's making, its end, and its six latest
 *	gifts and revocations
 * @name: out, the token's name, ending in a zero byte
 *
 * Only an administrator and the user who made the token see @n_outside and the
 * gifts to other users.
 *
 * - ESRCH: no such peer is visible.
 */
struct tessera_describe_args {
	__u32 flags;
	__u32 rights;
	__aligned_u64 peer;
	__aligned_u64 handle;
	__aligned_u64 token;
	__aligned_u64 owner;
	__aligned_u64 watch_cookie;
	__aligned_u64 n_outside;
	__u32 state;
	__u32 n_events;
	struct tessera_event events[TESSERA_MAX_EVENTS];
	char name[TESSERA_MAX_NAME + 1];
};

/**
 * struct tessera_buffer_args - TESSERA_IOC_BUFFER_REGISTER and TESSERA_IOC_BUFFER_UNREGISTER
 * @flags: zero
 * @buffer: the buffer's id, never zero; out for REGISTER
 * @address: for REGISTER the start of writable memory, page-aligned; else zero
 * @size: for REGISTER its size, a whole number of pages; else zero
 *
 * A caller that names registered buffers has its request and its reply copied
 * once instead of twice, unless the reply has items.
 *
 * The pages stay pinned until they are unregistered and no call uses them. They
 * count against the user's RLIMIT_MEMLOCK, unless it has CAP_IPC_LOCK. The program
 * keeps them mapped at @address meanwhile.
 *
 * - EPERM: the locked-memory limit is spent.
 * - ENXIO: no such buffer.
 */
struct tessera_buffer_args {
	__u32 flags;
	__u32 buffer;
	__aligned_u64 address;
	__aligned_u64 size;
};

/**
 * enum tessera_item_type - what a message carries beside its bytes
 * @TESSERA_ITEM_GIVE: a lasting handle; the sender's needs TESSERA_RIGHT_GIVE
 * @TESSERA_ITEM_SHOW: a proof: a handle that lasts while the message is open and
 *	cannot be sent, derived from or watched. A reply cannot show. The proof
 *	stands for the sender's own handle: it is revoked when that is, and keeps it
 *	counted as held.
 * @TESSERA_ITEM_FD: a descriptor, received with O_CLOEXEC
 */
enum tessera_item_type {
	TESSERA_ITEM_GIVE = 1,
	TESSERA_ITEM_SHOW,
	TESSERA_ITEM_FD,
};

/**
 * struct tessera_item - a token or descriptor in a message
 * @type: an &enum tessera_item_type
 * @rights: some of the handle's rights, or TESSERA_RIGHTS_SAME; zero for a descriptor
 * @handle: the sender's handle, and on receipt the receiver's; zero for a descriptor
 * @token: out, the token's id
 * @state: out, TESSERA_STATE_* at the time of receipt
 * @fd: the descriptor; zero for a token
 *
 * A dead token can be sent, a revoked handle cannot. Each gift makes a new handle.
 *
 * Descriptors are installed last, when the message has been received. One that a
 * security module or RLIMIT_NOFILE refuses is closed and has a negative errno in
 * @fd. The message and its other items arrive all the same.
 */
struct tessera_item {
	__u32 type;
	__u32 rights;
	__aligned_u64 handle;
	__aligned_u64 token;
	__u32 state;
	__s32 fd;
};

/**
 * enum tessera_message_kind - what was received
 * @TESSERA_MSG_CALL: a call. It is open until TESSERA_OP_REPLY names its id.
 * @TESSERA_MSG_POST: a one-way message. It too is open until a TESSERA_OP_REPLY
 *	without bytes, items or code names its id, and only then does the next
 *	one-way message to the same token arrive.
 * @TESSERA_MSG_REPLY: the reply that ends a call; the id is the caller's own
 * @TESSERA_MSG_FAILURE: the call ended without a reply. The code is EOWNERDEAD,
 *	ETIMEDOUT, ECANCELED or ECONNRESET.
 * @TESSERA_MSG_DEAD: notice: a watched token died. The id is the handle, the
 *	cookie the watch's and the code the owner's reason.
 * @TESSERA_MSG_REVOKED: notice: a watched handle was revoked; fields as above
 * @TESSERA_MSG_UNHELD: notice: the last handle outside the owner was released or
 *	revoked. The id is the root handle and the cookie the record's. A handle
 *	given since then is not reflected.
 * @TESSERA_MSG_ENTRY_UNMAPPED: notice: the entry with this id lost its key. It
 *	is gone, or goes with its last window.
 * @TESSERA_MSG_WINDOW_GONE: notice: the window with this id is gone; the token
 *	is its client
 *
 * Calls, one-way messages and notices share one queue, so a peer that serves one
 * message at a time sees them in the order in which they were sent.
 */
enum tessera_message_kind {
	TESSERA_MSG_CALL = 1,
	TESSERA_MSG_POST,
	TESSERA_MSG_REPLY,
	TESSERA_MSG_FAILURE,
	TESSERA_MSG_DEAD,
	TESSERA_MSG_REVOKED,
	TESSERA_MSG_UNHELD,
	TESSERA_MSG_ENTRY_UNMAPPED,
	TESSERA_MSG_WINDOW_GONE,
};

#define TESSERA_MSG_F_ACCEPT_FDS (1U << 0) /* call: the reply may carry descriptors */
#define TESSERA_MSG_F_TRUNCATED	 (1U << 1) /* its bytes and items were discarded */
#define TESSERA_MSG_F_UNSEEN	 (1U << 2) /* failure: the call was never received */
#define TESSERA_MSG_F_TRACED	 (1U << 3) /* call, post: somebody listens to notes */

/**
 * struct tessera_header - describes what was received
 * @kind: an &enum tessera_message_kind
 * @flags: TESSERA_MSG_F_*
 * @id: names a call or one-way message in the domain and in traces; for other
 *	kinds see there
 * @token: the id of the token that it was sent to or that it is about
 * @cookie: the record's cookie when it was sent
 * @deadline: when the caller stops waiting; zero for never
 * @code: the sender's code
 * @data_size: the number of its bytes
 * @n_items: the number of its items
 * @pid: the sending process; zero if it is outside the receiver's pid namespace
 * @uid: its effective uid when it sent
 * @gid: its effective gid when it sent
 */
struct tessera_header {
	__u32 kind;
	__u32 flags;
	__aligned_u64 id;
	__aligned_u64 token;
	__aligned_u64 cookie;
	__aligned_u64 deadline;
	__u32 code;
	__u32 data_size;
	__u32 n_items;
	__s32 pid;
	__u32 uid;
	__u32 gid;
};

/**
 * enum tessera_op - the sending half of a transfer
 * @TESSERA_OP_NONE: send nothing
 * @TESSERA_OP_CALL: start a call on the target handle. It is in flight until its
 *	reply or failure has been received, or its process closes the peer.
 * @TESSERA_OP_POST: send a one-way message to the target handle
 * @TESSERA_OP_REPLY: answer and close the open message whose id is the target
 * @TESSERA_OP_CANCEL: fail the call with ECANCELED unless it already has a
 *	result. Either way the result is still to be received.
 */
enum tessera_op {
	TESSERA_OP_NONE,
	TESSERA_OP_CALL,
	TESSERA_OP_POST,
	TESSERA_OP_REPLY,
	TESSERA_OP_CANCEL,
};

#define TESSERA_XFER_RECEIVE	    (1U << 0) /* do the receiving half */
#define TESSERA_XFER_SEND_NOWAIT    (1U << 1) /* EAGAIN if the share is full */
#define TESSERA_XFER_RECEIVE_NOWAIT (1U << 2) /* EAGAIN if nothing is there */
#define TESSERA_XFER_ACCEPT_FDS	    (1U << 3) /* CALL: the reply may carry descriptors */
#define TESSERA_XFER_TRUNCATE	    (1U << 4) /* in place of ENOBUFS, the header alone */
#define TESSERA_XFER_INHERIT_NICE   (1U << 5) /* serve a call at its caller's nice */
#define TESSERA_XFER_NOT_OWN	    (1U << 6) /* CALL: EDEADLK if this peer is the owner */

/**
 * struct tessera_transfer_args - TESSERA_IOC_TRANSFER: send, then receive
 * @op: an &enum tessera_op
 * @flags: TESSERA_XFER_*; O_NONBLOCK on the file implies both NOWAIT flags.
 *	A flag is ignored where it does not apply.
 * @target: a handle for CALL and POST, a message's id for REPLY; otherwise zero
 * @call: a call's id, which the caller picks: not zero, and unlike those of its
 *	other calls in flight. CALL starts and CANCEL cancels this call. The
 *	receiving half waits for it, or if it is zero for any message or notice.
 * @parent: for CALL, the open message on whose behalf it is made, or zero. A
 *	call to a peer that waits further up this chain goes to that wait.
 * @deadline: zero for none. It ends the waits of this ioctl. For CALL it stays
 *	with the call, whose result is then a failure, even if it has already passed.
 * @data: the bytes to send
 * @items: the array of &struct tessera_item to send
 * @data_size: the number of bytes
 * @n_items: the number of items
 * @code: any number; the receiver gets it in the header
 * @data_buffer: for CALL, the registered buffer in which @data lies, or zero.
 *	The bytes are then read on receipt, at any time until the call has a result.
 * @rx_data: room for bytes; it may be the same as @data
 * @rx_items: room for items
 * @rx_data_size: how many bytes fit
 * @rx_n_items: how many items fit
 * @rx_buffer: in a wait for a call, the registered buffer in which @rx_data
 *	lies, or zero. It is written only while this ioctl runs.
 * @pad: zero
 * @quota_resource: out, the &enum tessera_resource that refused the send
 * @quota_pad: out, zero
 * @quota_limit: out, its limit
 * @quota_used: out, its use
 * @header: out, what was received
 *
 * Each half is atomic. The ioctl returns 0 if all that was asked for was done,
 * and fails with an errno if nothing was. If the sending half was done and the
 * receiving half was not, it returns the latter's errno as a positive number;
 * the program goes on with TESSERA_OP_NONE and the same @call. A wait for a call
 * yields a nested call, the reply or a failure. After a receiving half that
 * failed, the room for bytes and items holds nothing of use, with one exception:
 * after EFAULT a reply may lie in @rx_buffer, and the next try reads it from there.
 *
 * poll() reports POLLIN while a wait for any message may find one. It withholds
 * POLLOUT from a send that got EAGAIN until a share that refused the peer has
 * drained to half its limit or its token has died; a sender that sleeps wakes at
 * the same point. The next send on that handle, or its release, clears the matter.
 * A send on a proof does not affect POLLOUT. Only the first such handle to become
 * ready wakes a poller, so with EPOLLET try them all at each event.
 *
 * TESSERA_XFER_INHERIT_NICE lowers the thread's nice value to that of the caller
 * until the reply, as far as the thread's RLIMIT_NICE or CAP_SYS_NICE allows.
 *
 * A one-way message can carry only descriptors that cannot hold others: files,
 * directories, pipes, IP sockets, eventfds, dma-bufs and /dev/null's family.
 *
 * - EAGAIN: it would have to wait. If for a share, the quota fields are set, as
 *   they are for EDQUOT from the sending half.
 * - EDQUOT: from the receiving half, the peer is at TESSERA_RES_OPEN.
 * - EINTR: a signal ended a wait. If nothing was sent, SA_RESTART applies.
 * - ETIMEDOUT: a deadline passed. A REPLY that is too late still closes its message.
 * - ECANCELED: the caller no longer waits. The REPLY still closes its message.
 * - ENOBUFS: there is too little room. @header gives the sizes, and the message
 *   stays where it was.
 * - ESRCH: no such call in flight, or no such open message.
 * - EEXIST: a call with this id is in flight.
 * - EDEADLK: TESSERA_XFER_NOT_OWN is set and this peer owns the target.
 * - EBUSY: another thread is waiting for this call or replying to this message.
 * - ELOOP: the chain would be longer than TESSERA_MAX_DEPTH.
 * - EPERM: an item is a proof.
 * - EXFULL: the receiver is at its limit of handles.
 * - EBADF: an item is not an open descriptor.
 * - EOPNOTSUPP: the receiver does not accept descriptors.
 * - ETOOMANYREFS: a one-way message carries a descriptor that could hold others.
 * - ENXIO: no such buffer, or the bytes do not lie in it.
 */
struct tessera_transfer_args {
	__u32 op;
	__u32 flags;
	__aligned_u64 target;
	__aligned_u64 call;
	__aligned_u64 parent;
	__aligned_u64 deadline;
	__aligned_u64 data;
	__aligned_u64 items;
	__u32 data_size;
	__u32 n_items;
	__u32 code;
	__u32 data_buffer;
	__aligned_u64 rx_data;
	__aligned_u64 rx_items;
	__u32 rx_data_size;
	__u32 rx_n_items;
	__u32 rx_buffer;
	__u32 pad;
	__u32 quota_resource;
	__u32 quota_pad;
	__aligned_u64 quota_limit;
	__aligned_u64 quota_used;
	struct tessera_header header;
};

/**
 * enum tessera_call_state - how far a call has come
 * @TESSERA_CALL_QUEUED: not yet received
 * @TESSERA_CALL_SERVED: received, not yet answered
 * @TESSERA_CALL_ENDED: its result waits to be received
 */
enum tessera_call_state {
	TESSERA_CALL_QUEUED = 1,
	TESSERA_CALL_SERVED,
	TESSERA_CALL_ENDED,
};

/**
 * struct tessera_call_args - TESSERA_IOC_CALL_GET: describe a call in flight
 * @flags: zero or TESSERA_GET_NEXT
 * @state: out, an &enum tessera_call_state
 * @peer: zero, or a peer that TESSERA_IOC_PEER_GET shows, to look at its calls
 * @message: in and out, the id of the call's message, as its receiver sees it
 * @callee: out, the id of the peer that it waits for
 * @token: out, the id of the token that was called
 * @deadline: out, its deadline
 * @code: out, its code
 * @depth: out, its place in its chain, from 1
 *
 * - ESRCH: no such peer is visible, or it has no such call.
 */
struct tessera_call_args {
	__u32 flags;
	__u32 state;
	__aligned_u64 peer;
	__aligned_u64 message;
	__aligned_u64 callee;
	__aligned_u64 token;
	__aligned_u64 deadline;
	__u32 code;
	__u32 depth;
};

/**
 * struct tessera_note_args - TESSERA_IOC_NOTE: put a remark into the trace
 * @flags: zero
 * @topic_size: bytes at @topic, none of them zero; zero only asks who listens
 * @topic: what the note is about
 * @text: the note
 * @text_size: bytes at @text, none of them zero
 * @pad: zero
 * @token: the id of a token that it concerns, or zero
 *
 * Fires the tracepoint tessera_note, and returns 1 if that is enabled, else 0.
 * The driver vouches for the peer that wrote a note, not for what it says.
 */
struct tessera_note_args {
	__u32 flags;
	__u32 topic_size;
	__aligned_u64 topic;
	__aligned_u64 text;
	__u32 text_size;
	__u32 pad;
	__aligned_u64 token;
};

/**
 * DOC: The table
 *
 * The table holds displays, on each display entries, and under each entry
 * windows. An entry is mapped while its token is its key on its display; an
 * unmapped entry admits no window and goes with its last one. Entries and windows
 * have ids that rise as they are made and are never used again. Each object can keep
 * some bytes for its editor. The table's references to tokens grant nothing.
 *
 * When a token dies its entries are unmapped, the windows of its activity entries
 * go, and so does the window whose client it is.
 *
 * Each ioctl names a handle to the token that the table was claimed with. All but
 * the GETs need TESSERA_RIGHT_ATTACH on it. These errors mean the same for all:
 *
 * - ENOTDIR: that token is not the table's.
 * - ENODEV: no such display.
 * - ESRCH: no such entry or window.
 * - ENOBUFS: a GET has too little room for the data; the rest is filled in.
 */

/**
 * enum tessera_object_type - the three kinds of object in the table
 * @TESSERA_OBJECT_DISPLAY: a display
 * @TESSERA_OBJECT_ENTRY: an entry
 * @TESSERA_OBJECT_WINDOW: a window
 */
enum tessera_object_type {
	TESSERA_OBJECT_DISPLAY = 1,
	TESSERA_OBJECT_ENTRY,
	TESSERA_OBJECT_WINDOW,
};

#define TESSERA_REMOVE_WINDOWS (1U << 0)

/**
 * struct tessera_object_args - the table ioctls that name one object by its id
 * @flags: zero; TESSERA_REMOVE_WINDOWS when removing an entry
 * @type: an &enum tessera_object_type
 * @table: the table's handle
 * @id: the display's number, or the entry's or window's id
 * @data: for DISPLAY_ADD and TABLE_SET_DATA the bytes to keep; otherwise zero
 * @data_size: their number
 * @display: for ENTRY_MOVE the display to move to; otherwise zero
 *
 * TESSERA_IOC_DISPLAY_ADD adds a display, whose number fits in 32 bits.
 *
 * TESSERA_IOC_TABLE_REMOVE removes a display with all that is on it, removes a
 * window with its sub-windows, or unmaps an entry, whose windows stay unless
 * TESSERA_REMOVE_WINDOWS is set.
 *
 * TESSERA_IOC_ENTRY_MOVE moves an entry and its windows. An unmapped one stays so.
 *
 * TESSERA_IOC_TABLE_SET_DATA replaces the bytes kept with an object.
 *
 * - EEXIST: the display exists; the token is already a key on the other display.
 * - EBUSY: a window's slot on the other display is taken.
 */
struct tessera_object_args {
	__u32 flags;
	__u32 type;
	__aligned_u64 table;
	__aligned_u64 id;
	__aligned_u64 data;
	__u32 data_size;
	__u32 display;
};

#define TESSERA_ENTRY_ACTIVITY (1U << 0) /* an activity's token */
#define TESSERA_ENTRY_PERSIST  (1U << 1) /* stays when its last window goes */
#define TESSERA_ENTRY_NOTIFY   (1U << 2) /* send this peer TESSERA_MSG_ENTRY_UNMAPPED */
#define TESSERA_ENTRY_IMPLICIT (1U << 3) /* out: made for a window that needs no token */
#define TESSERA_ENTRY_UNMAPPED (1U << 4) /* out */

/**
 * struct tessera_entry_args - TESSERA_IOC_ENTRY_ADD: register a token on a display
 * @flags: TESSERA_ENTRY_*
 * @type: the type of window that the token is for; any number
 * @table: the table's handle
 * @handle: a handle or proof of the token, with TESSERA_RIGHT_ATTACH
 * @data: bytes to keep with the entry
 * @data_size: their number
 * @display: the display
 * @entry: out, the entry's id
 *
 * - EEXIST: the token is a key on this display, or this would be its second
 *   mapped activity entry on any.
 */
struct tessera_entry_args {
	__u32 flags;
	__u32 type;
	__aligned_u64 table;
	__aligned_u64 handle;
	__aligned_u64 data;
	__u32 data_size;
	__u32 display;
	__aligned_u64 entry;
};

/**
 * enum tessera_rule - what a window needs of its token
 * @TESSERA_RULE_FREE: nothing. It joins the token's entry if there is one, and
 *	otherwise gets an implicit entry, keyed by the token or, if that is missing
 *	or dead, by its client. A client that is already a key takes over from an
 *	implicit entry; beside any other, the new entry starts unmapped.
 * @TESSERA_RULE_ANY_ENTRY: an entry of any kind
 * @TESSERA_RULE_OWN_TYPE: an entry of the window's type
 * @TESSERA_RULE_ACTIVITY: an activity entry
 * @TESSERA_RULE_PARENT: the token is the client of a window that is not itself a
 *	sub-window. That parent's token and type must still meet the parent's
 *	child rule on the chosen display. The window shares its parent's entry.
 */
enum tessera_rule {
	TESSERA_RULE_FREE = 1,
	TESSERA_RULE_ANY_ENTRY,
	TESSERA_RULE_OWN_TYPE,
	TESSERA_RULE_ACTIVITY,
	TESSERA_RULE_PARENT,
};

/**
 * enum tessera_refusal - the checks on a new window, in the order they are made
 * @TESSERA_REFUSED_NOTHING: all passed
 * @TESSERA_REFUSED_NO_DISPLAY: the token leads to no display and the number names none
 * @TESSERA_REFUSED_CLIENT_RIGHT: the client's handle is revoked or cannot attach
 * @TESSERA_REFUSED_CLIENT_IN_USE: the client is already a window
 * @TESSERA_REFUSED_TOKEN_REVOKED: the token's handle is revoked
 * @TESSERA_REFUSED_TOKEN_RIGHT: the token's handle lacks TESSERA_RIGHT_ATTACH
 * @TESSERA_REFUSED_NO_PARENT: the token is not the client of a window
 * @TESSERA_REFUSED_PARENT_IS_CHILD: the parent is itself a sub-window
 * @TESSERA_REFUSED_NO_TOKEN: the rule needs a token and there is none
 * @TESSERA_REFUSED_TOKEN_DEAD: the rule needs a token and it is dead
 * @TESSERA_REFUSED_NO_ENTRY: the rule needs a token and it is no key on the display
 * @TESSERA_REFUSED_NOT_ACTIVITY: the entry is not an activity's
 * @TESSERA_REFUSED_WRONG_TYPE: the entry is for another type
 * @TESSERA_REFUSED_ENTRY_SLOT: the entry already has an exclusive window of this type
 * @TESSERA_REFUSED_CLIENT_DEAD: the client is dead
 * @TESSERA_REFUSED_DISPLAY_SLOT: the display already has an exclusive window of this type
 */
enum tessera_refusal {
	TESSERA_REFUSED_NOTHING,
	TESSERA_REFUSED_NO_DISPLAY,
	TESSERA_REFUSED_CLIENT_RIGHT,
	TESSERA_REFUSED_CLIENT_IN_USE,
	TESSERA_REFUSED_TOKEN_REVOKED,
	TESSERA_REFUSED_TOKEN_RIGHT,
	TESSERA_REFUSED_NO_PARENT,
	TESSERA_REFUSED_PARENT_IS_CHILD,
	TESSERA_REFUSED_NO_TOKEN,
	TESSERA_REFUSED_TOKEN_DEAD,
	TESSERA_REFUSED_NO_ENTRY,
	TESSERA_REFUSED_NOT_ACTIVITY,
	TESSERA_REFUSED_WRONG_TYPE,
	TESSERA_REFUSED_ENTRY_SLOT,
	TESSERA_REFUSED_CLIENT_DEAD,
	TESSERA_REFUSED_DISPLAY_SLOT,
};

#define TESSERA_WINDOW_DRY_RUN	     (1U << 0) /* check, but insert nothing */
#define TESSERA_WINDOW_FIXED_DISPLAY (1U << 1) /* the token does not choose the display */
#define TESSERA_WINDOW_NO_ACTIVITY   (1U << 2) /* FREE: an activity token counts as none */
#define TESSERA_WINDOW_ENTRY_SLOT    (1U << 3) /* the only one of its type in its entry */
#define TESSERA_WINDOW_DISPLAY_SLOT  (1U << 4) /* the only one of its type on its display */
#define TESSERA_WINDOW_NOTIFY	     (1U << 5) /* notices for it and its implicit entry */

/**
 * struct tessera_window_args - TESSERA_IOC_WINDOW_ADD: check and insert a window
 * @flags: TESSERA_WINDOW_*
 * @type: the window's type; any number
 * @table: the table's handle
 * @client: a handle or proof of the token that names the window
 * @token: a handle or proof of the token that it asks to be carried by, or zero
 * @rule: an &enum tessera_rule
 * @child_rule: the rule for its sub-windows, or zero for the same; never PARENT
 * @data: bytes to keep with the window
 * @data_size: their number
 * @display: in, the display asked for; out, the one chosen. A token that is a
 *	key only elsewhere leads to the display where it has been one the longest.
 * @refusal: out, an &enum tessera_refusal
 * @entry_display: out, the display of @entry; it can differ for a sub-window
 * @entry: out, the entry joined, made or found unfit; zero if there is none
 * @entry_flags: out, its TESSERA_ENTRY_*
 * @entry_type: out, its type
 * @window: out, the new window's id, or that of the window which is in its way
 * @parent: out, the parent's id, or zero
 *
 * @client and @token are judged by the rights of the handles given here, so a
 * window manager passes the proofs that the app showed it. A dry run that would
 * make an implicit entry reports its flags and type, and an @entry of zero.
 *
 * - EKEYREJECTED: a check failed. The out fields are filled as far as it came.
 */
struct tessera_window_args {
	__u32 flags;
	__u32 type;
	__aligned_u64 table;
	__aligned_u64 client;
	__aligned_u64 token;
	__u32 rule;
	__u32 child_rule;
	__aligned_u64 data;
	__u32 data_size;
	__u32 display;
	__u32 refusal;
	__u32 entry_display;
	__aligned_u64 entry;
	__u32 entry_flags;
	__u32 entry_type;
	__aligned_u64 window;
	__aligned_u64 parent;
};

#define TESSERA_GET_FIRST (1U << 1) /* TABLE_GET: the id given, or the next above */

/**
 * struct tessera_lookup_args - TESSERA_IOC_TABLE_GET: describe one object of the table
 * @flags: zero, TESSERA_GET_NEXT or TESSERA_GET_FIRST
 * @type: an &enum tessera_object_type
 * @table: the table's handle
 * @id: in and out, the display's number, or the entry's or window's id
 * @handle: zero, or a handle or proof, to look only at the entries of this token
 *	or the window whose client it is
 * @data: room for the object's bytes, or zero to leave them out
 * @data_size: in, the size of that room; out, the number of the object's bytes
 * @display: out, the display that it is on
 * @object_flags: out, the TESSERA_ENTRY_* or lasting TESSERA_WINDOW_* flags
 * @window_type: out, the type of the entry or window
 * @token: out, the id of an entry's token or of a window's client
 * @layout_token: out, the id of the token that a window named and kept, or zero
 * @entry: out, a window's entry
 * @parent: out, a window's parent, or zero
 * @generation: out, a number that changes with each change of the table
 * @name: out, the name of @token, ending in a zero byte
 */
struct tessera_lookup_args {
	__u32 flags;
	__u32 type;
	__aligned_u64 table;
	__aligned_u64 id;
	__aligned_u64 handle;
	__aligned_u64 data;
	__u32 data_size;
	__u32 display;
	__u32 object_flags;
	__u32 window_type;
	__aligned_u64 token;
	__aligned_u64 layout_token;
	__aligned_u64 entry;
	__aligned_u64 parent;
	__aligned_u64 generation;
	char name[TESSERA_MAX_NAME + 1];
};

#define TESSERA_IOC_MAGIC 0xBB

#define TESSERA_IOC_INFO	      _IOWR(TESSERA_IOC_MAGIC, 0x00, struct tessera_info_args)
#define TESSERA_IOC_TRANSFER	      _IOWR(TESSERA_IOC_MAGIC, 0x01, struct tessera_transfer_args)
#define TESSERA_IOC_PEER_RESET	      _IOW(TESSERA_IOC_MAGIC, 0x02, struct tessera_reset_args)
#define TESSERA_IOC_PEER_GET	      _IOWR(TESSERA_IOC_MAGIC, 0x03, struct tessera_peer_args)
#define TESSERA_IOC_CALL_GET	      _IOWR(TESSERA_IOC_MAGIC, 0x04, struct tessera_call_args)
#define TESSERA_IOC_QUOTA_GET	      _IOWR(TESSERA_IOC_MAGIC, 0x05, struct tessera_quota_args)
#define TESSERA_IOC_QUOTA_SET	      _IOW(TESSERA_IOC_MAGIC, 0x06, struct tessera_quota_args)
#define TESSERA_IOC_REGISTRY_CLAIM    _IOW(TESSERA_IOC_MAGIC, 0x07, struct tessera_handle_args)
#define TESSERA_IOC_REGISTRY_GET      _IOWR(TESSERA_IOC_MAGIC, 0x08, struct tessera_handle_args)
#define TESSERA_IOC_RECORD_CREATE     _IOWR(TESSERA_IOC_MAGIC, 0x09, struct tessera_create_args)
#define TESSERA_IOC_RECORD_RESOLVE    _IOWR(TESSERA_IOC_MAGIC, 0x0a, struct tessera_record_args)
#define TESSERA_IOC_RECORD_UPDATE     _IOW(TESSERA_IOC_MAGIC, 0x0b, struct tessera_record_args)
#define TESSERA_IOC_RECORD_DROP	      _IOW(TESSERA_IOC_MAGIC, 0x0c, struct tessera_handle_args)
#define TESSERA_IOC_HANDLE_GET	      _IOWR(TESSERA_IOC_MAGIC, 0x0d, struct tessera_describe_args)
#define TESSERA_IOC_HANDLE_DERIVE     _IOWR(TESSERA_IOC_MAGIC, 0x0e, struct tessera_derive_args)
#define TESSERA_IOC_HANDLE_RELEASE    _IOW(TESSERA_IOC_MAGIC, 0x0f, struct tessera_handle_args)
#define TESSERA_IOC_HANDLE_REVOKE     _IOW(TESSERA_IOC_MAGIC, 0x10, struct tessera_handle_args)
#define TESSERA_IOC_HANDLE_WATCH      _IOW(TESSERA_IOC_MAGIC, 0x11, struct tessera_watch_args)
#define TESSERA_IOC_BUFFER_REGISTER   _IOWR(TESSERA_IOC_MAGIC, 0x12, struct tessera_buffer_args)
#define TESSERA_IOC_BUFFER_UNREGISTER _IOW(TESSERA_IOC_MAGIC, 0x13, struct tessera_buffer_args)
#define TESSERA_IOC_NOTE	      _IOW(TESSERA_IOC_MAGIC, 0x14, struct tessera_note_args)
#define TESSERA_IOC_TABLE_CLAIM	      _IOW(TESSERA_IOC_MAGIC, 0x15, struct tessera_handle_args)
#define TESSERA_IOC_TABLE_GET	      _IOWR(TESSERA_IOC_MAGIC, 0x16, struct tessera_lookup_args)
#define TESSERA_IOC_TABLE_SET_DATA    _IOW(TESSERA_IOC_MAGIC, 0x17, struct tessera_object_args)
#define TESSERA_IOC_TABLE_REMOVE      _IOW(TESSERA_IOC_MAGIC, 0x18, struct tessera_object_args)
#define TESSERA_IOC_DISPLAY_ADD	      _IOW(TESSERA_IOC_MAGIC, 0x19, struct tessera_object_args)
#define TESSERA_IOC_ENTRY_ADD	      _IOWR(TESSERA_IOC_MAGIC, 0x1a, struct tessera_entry_args)
#define TESSERA_IOC_ENTRY_MOVE	      _IOW(TESSERA_IOC_MAGIC, 0x1b, struct tessera_object_args)
#define TESSERA_IOC_WINDOW_ADD	      _IOWR(TESSERA_IOC_MAGIC, 0x1c, struct tessera_window_args)

#endif /* _UAPI_LINUX_TESSERA_H */
