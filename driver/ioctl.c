// SPDX-License-Identifier: GPL-2.0-only
#include <linux/fs.h>

#include "inspect.h"
#include "ioctl.h"
#include "note.h"
#include "record.h"
#include "registry.h"
#include "trace.h"
#include "transfer.h"
#include "watch.h"

/* A struct that grows keeps accepting the size given here, with the rest read as zero. */
static_assert(sizeof(struct tessera_info_args) == 24);
static_assert(sizeof(struct tessera_reset_args) == 8);
static_assert(sizeof(struct tessera_peer_args) == 112);
static_assert(sizeof(struct tessera_quota_args) == 32);
static_assert(sizeof(struct tessera_create_args) == 56);
static_assert(sizeof(struct tessera_record_args) == 40);
static_assert(sizeof(struct tessera_handle_args) == 16);
static_assert(sizeof(struct tessera_derive_args) == 24);
static_assert(sizeof(struct tessera_watch_args) == 24);
static_assert(sizeof(struct tessera_event) == 40);
static_assert(sizeof(struct tessera_describe_args) == 640);
static_assert(sizeof(struct tessera_buffer_args) == 24);
static_assert(sizeof(struct tessera_item) == 32);
static_assert(sizeof(struct tessera_header) == 64);
static_assert(sizeof(struct tessera_transfer_args) == 192);
static_assert(sizeof(struct tessera_call_args) == 56);
static_assert(sizeof(struct tessera_note_args) == 40);
static_assert(sizeof(struct tessera_object_args) == 40);
static_assert(sizeof(struct tessera_entry_args) == 48);
static_assert(sizeof(struct tessera_window_args) == 96);
static_assert(sizeof(struct tessera_lookup_args) == 352);

union tessera_args {
	struct tessera_info_args info;
	struct tessera_reset_args reset;
	struct tessera_peer_args peer;
	struct tessera_call_args call;
	struct tessera_quota_args quota;
	struct tessera_handle_args handle;
	struct tessera_create_args create;
	struct tessera_record_args record;
	struct tessera_describe_args describe;
	struct tessera_derive_args derive;
	struct tessera_watch_args watch;
	struct tessera_buffer_args buffer;
	struct tessera_note_args note;
	struct tessera_lookup_args lookup;
	struct tessera_object_args object;
	struct tessera_entry_args entry;
	struct tessera_window_args window;
};

/* The size tells versions of an ioctl apart, not ioctls. */
#define UNSIZED(cmd) ((cmd) & ~IOCSIZE_MASK)

static int load(const struct tessera_request *request, void *args, size_t size)
{
	if (request->size < size)
		return -EINVAL;
	return copy_struct_from_user(args, size, request->args, request->size);
}

#define RUN(handler, member) \
	(load(request, &args.member, sizeof(args.member)) ?: handler(request, &args.member))

/* Out of line, so that a transfer does not pay for clearing this stack frame. */
static noinline int dispatch(struct tessera_request *request, unsigned int cmd)
{
	union tessera_args args;

	switch (UNSIZED(cmd)) {
	case UNSIZED(TESSERA_IOC_INFO):
		return RUN(tessera_ioctl_info, info);
	case UNSIZED(TESSERA_IOC_PEER_RESET):
		return RUN(tessera_ioctl_peer_reset, reset);
	case UNSIZED(TESSERA_IOC_PEER_GET):
		return RUN(tessera_ioctl_peer_get, peer);
	case UNSIZED(TESSERA_IOC_CALL_GET):
		return RUN(tessera_ioctl_call_get, call);
	case UNSIZED(TESSERA_IOC_QUOTA_GET):
		return RUN(tessera_ioctl_quota_get, quota);
	case UNSIZED(TESSERA_IOC_QUOTA_SET):
		return RUN(tessera_ioctl_quota_set, quota);
	case UNSIZED(TESSERA_IOC_REGISTRY_CLAIM):
		return RUN(tessera_ioctl_registry_claim, handle);
	case UNSIZED(TESSERA_IOC_REGISTRY_GET):
		return RUN(tessera_ioctl_registry_get, handle);
	case UNSIZED(TESSERA_IOC_RECORD_CREATE):
		return RUN(tessera_ioctl_record_create, create);
	case UNSIZED(TESSERA_IOC_RECORD_RESOLVE):
		return RUN(tessera_ioctl_record_resolve, record);
	case UNSIZED(TESSERA_IOC_RECORD_UPDATE):
		return RUN(tessera_ioctl_record_update, record);
	case UNSIZED(TESSERA_IOC_RECORD_DROP):
		return RUN(tessera_ioctl_record_drop, handle);
	case UNSIZED(TESSERA_IOC_HANDLE_GET):
		return RUN(tessera_ioctl_handle_get, describe);
	case UNSIZED(TESSERA_IOC_HANDLE_DERIVE):
		return RUN(tessera_ioctl_handle_derive, derive);
	case UNSIZED(TESSERA_IOC_HANDLE_RELEASE):
		return RUN(tessera_ioctl_handle_release, handle);
	case UNSIZED(TESSERA_IOC_HANDLE_REVOKE):
		return RUN(tessera_ioctl_handle_revoke, handle);
	case UNSIZED(TESSERA_IOC_HANDLE_WATCH):
		return RUN(tessera_ioctl_handle_watch, watch);
	case UNSIZED(TESSERA_IOC_BUFFER_REGISTER):
		return RUN(tessera_ioctl_buffer_register, buffer);
	case UNSIZED(TESSERA_IOC_BUFFER_UNREGISTER):
		return RUN(tessera_ioctl_buffer_unregister, buffer);
	case UNSIZED(TESSERA_IOC_NOTE):
		return RUN(tessera_ioctl_note, note);
	case UNSIZED(TESSERA_IOC_TABLE_CLAIM):
		return RUN(tessera_ioctl_table_claim, handle);
	case UNSIZED(TESSERA_IOC_TABLE_GET):
		return RUN(tessera_ioctl_table_get, lookup);
	case UNSIZED(TESSERA_IOC_TABLE_SET_DATA):
		return RUN(tessera_ioctl_table_set_data, object);
	case UNSIZED(TESSERA_IOC_TABLE_REMOVE):
		return RUN(tessera_ioctl_table_remove, object);
	case UNSIZED(TESSERA_IOC_DISPLAY_ADD):
		return RUN(tessera_ioctl_display_add, object);
	case UNSIZED(TESSERA_IOC_ENTRY_ADD):
		return RUN(tessera_ioctl_entry_add, entry);
	case UNSIZED(TESSERA_IOC_ENTRY_MOVE):
		return RUN(tessera_ioctl_entry_move, object);
	case UNSIZED(TESSERA_IOC_WINDOW_ADD):
		return RUN(tessera_ioctl_window_add, window);
	default:
		return -ENOTTY;
	}
}

/* A wait that finds nothing and a list that ends are answers, not refusals. */
static bool is_refusal(unsigned int cmd, int err)
{
	switch (UNSIZED(cmd)) {
	case UNSIZED(TESSERA_IOC_TRANSFER):
		return err != -EAGAIN && err != -ERESTARTSYS && err != -ENOBUFS && err != -EDEADLK;
	case UNSIZED(TESSERA_IOC_PEER_GET):
	case UNSIZED(TESSERA_IOC_CALL_GET):
	case UNSIZED(TESSERA_IOC_HANDLE_GET):
	case UNSIZED(TESSERA_IOC_TABLE_GET):
		return err != -ESRCH && err != -ENOENT && err != -ENODEV;
	default:
		return true;
	}
}

__flatten long tessera_ioctl(struct file *file, unsigned int cmd, unsigned long arg)
{
	struct tessera_request request = {
		.peer = file->private_data,
		.file = file,
		.args = (void __user *)arg,
		.size = _IOC_SIZE(cmd),
	};
	int ret;

	if (likely(UNSIZED(cmd) == UNSIZED(TESSERA_IOC_TRANSFER)))
		ret = tessera_ioctl_transfer(&request);
	else
		ret = dispatch(&request, cmd);

	if (unlikely(ret < 0) && is_refusal(cmd, ret))
		trace_tessera_refuse(request.peer, cmd, ret);
	return ret;
}
