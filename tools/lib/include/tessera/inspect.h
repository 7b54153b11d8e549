/* SPDX-License-Identifier: MIT */
/*
 * Looking at a domain: its peers, their handles and calls, a token's history, limits and their use.
 *
 * The functions that fill a struct of the ABI are inline, so that the driver is told the size that
 * the program was built with. Each *_next() moves a struct that was zeroed at first to the next
 * object, and returns 1, or 0 at the end. A @peer of zero is the connection's own.
 */
#ifndef TESSERA_INSPECT_H
#define TESSERA_INSPECT_H

#include <tessera/connection.h>

TESSERA_BEGIN_DECLS

struct tessera_quota {
	uint64_t limit;
	uint64_t used;
};

/* For a share, @handle names one of the receiver's tokens; otherwise it is zero. */
int tessera_quota_get(struct tessera_conn *conn, enum tessera_resource resource, uint64_t handle,
		      struct tessera_quota *quota);

/* Sets a limit for the whole domain, which takes an administrator. */
int tessera_quota_set(struct tessera_conn *conn, enum tessera_resource resource, uint64_t limit);

/* Puts a remark into the trace. Returns 1 if anyone listens, else 0; a NULL @topic only asks. */
int tessera_note(struct tessera_conn *conn, const char *topic, uint64_t token, const char *text);

/* Turns the result of a listing ioctl, whose list ends with @end, into that of a *_next(). */
static inline int tessera_listed(int result, int end)
{
	if (result == end)
		return 0;
	return result < 0 ? result : 1;
}

/* The driver's ABI version, the domain and this peer's id. */
static inline int tessera_info(struct tessera_conn *conn, struct tessera_info_args *info)
{
	info->flags = 0;
	return tessera_ioctl(conn, TESSERA_IOC_INFO, info);
}

/* A handle's or proof's rights and state, with its token's id, name and history. */
static inline int tessera_describe(struct tessera_conn *conn, uint64_t handle,
				   struct tessera_describe_args *info)
{
	info->flags = 0;
	info->peer = 0;
	info->handle = handle;
	return tessera_ioctl(conn, TESSERA_IOC_HANDLE_GET, info);
}

/* Lists handles. Those with both TESSERA_STATE_OWN and TESSERA_STATE_ROOT are the records. */
static inline int tessera_handle_next(struct tessera_conn *conn, uint64_t peer,
				      struct tessera_describe_args *info)
{
	info->flags = TESSERA_GET_NEXT;
	info->peer = peer;
	return tessera_listed(tessera_ioctl(conn, TESSERA_IOC_HANDLE_GET, info), -ENOENT);
}

/* Describes a peer. A user sees its own peers, and an administrator all. */
static inline int tessera_peer_get(struct tessera_conn *conn, uint64_t peer,
				   struct tessera_peer_args *info)
{
	info->flags = 0;
	info->peer = peer;
	return tessera_ioctl(conn, TESSERA_IOC_PEER_GET, info);
}

/* Lists the peers that the caller may see. */
static inline int tessera_peer_next(struct tessera_conn *conn, struct tessera_peer_args *info)
{
	info->flags = TESSERA_GET_NEXT;
	return tessera_listed(tessera_ioctl(conn, TESSERA_IOC_PEER_GET, info), -ESRCH);
}

/* Lists the calls that @peer has in flight. */
static inline int tessera_call_next(struct tessera_conn *conn, uint64_t peer,
				    struct tessera_call_args *info)
{
	info->flags = TESSERA_GET_NEXT;
	info->peer = peer;
	return tessera_listed(tessera_ioctl(conn, TESSERA_IOC_CALL_GET, info), -ESRCH);
}

TESSERA_END_DECLS

#endif /* TESSERA_INSPECT_H */
