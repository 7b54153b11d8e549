// SPDX-License-Identifier: GPL-2.0-only
/* What holds for every ioctl: its layout, how it grows, and how it refuses a bad request. */
#include <assert.h>
#include <stddef.h>
#include <sys/stat.h>

#include "support/harness.h"
#include "support/scene.h"

/* Released, and so fixed for ever, on 32 bits as on 64. */
#define FIRST_SIZE(type, size, last)                                                            \
	static_assert(offsetof(struct type, last) + sizeof(((struct type *)0)->last) == (size), \
		      #type)
FIRST_SIZE(tessera_info_args, 24, peer);
FIRST_SIZE(tessera_reset_args, 8, pad);
FIRST_SIZE(tessera_peer_args, 112, pinned_bytes);
FIRST_SIZE(tessera_quota_args, 32, used);
FIRST_SIZE(tessera_create_args, 56, token);
FIRST_SIZE(tessera_record_args, 40, root);
FIRST_SIZE(tessera_handle_args, 16, handle);
FIRST_SIZE(tessera_derive_args, 24, derived);
FIRST_SIZE(tessera_watch_args, 24, cookie);
FIRST_SIZE(tessera_event, 40, comm);
FIRST_SIZE(tessera_describe_args, 640, name);
FIRST_SIZE(tessera_buffer_args, 24, size);
FIRST_SIZE(tessera_item, 32, fd);
FIRST_SIZE(tessera_header, 64, gid);
FIRST_SIZE(tessera_transfer_args, 192, header);
FIRST_SIZE(tessera_call_args, 56, depth);
FIRST_SIZE(tessera_note_args, 40, token);
FIRST_SIZE(tessera_object_args, 40, display);
FIRST_SIZE(tessera_entry_args, 48, entry);
FIRST_SIZE(tessera_window_args, 96, parent);
FIRST_SIZE(tessera_lookup_args, 352, name);

#define GROWTH	     24
#define UNKNOWN_FLAG (1U << 30)

enum role {
	ZERO, /* padding, or unused by this ioctl */
	HANDLE,
	POINTER,
	COUNT, /* has a TESSERA_MAX_* */
	OUTPUT,
};

struct field {
	unsigned long command;
	enum role role;
	const char *name;
	size_t offset, size;
};

#define FIELD(ioctl, role, member)                                                    \
	{                                                                             \
		TESSERA_IOC_##ioctl, role, #member, offsetof(union any_args, member), \
			sizeof(((union any_args *)0)->member)                         \
	}

static const struct field fields[] = {
	FIELD(INFO, OUTPUT, info.version),
	FIELD(INFO, OUTPUT, info.peer),
	FIELD(PEER_RESET, ZERO, reset.pad),
	FIELD(PEER_GET, OUTPUT, peer.comm),
	FIELD(PEER_GET, OUTPUT, peer.n_calls),
	FIELD(CALL_GET, OUTPUT, call.state),
	FIELD(QUOTA_GET, HANDLE, quota.handle),
	FIELD(QUOTA_GET, OUTPUT, quota.used),
	FIELD(QUOTA_SET, ZERO, quota.handle),
	FIELD(REGISTRY_CLAIM, ZERO, handle.reason),
	FIELD(REGISTRY_CLAIM, HANDLE, handle.handle),
	FIELD(REGISTRY_GET, ZERO, handle.reason),
	FIELD(REGISTRY_GET, OUTPUT, handle.handle),
	FIELD(RECORD_CREATE, ZERO, create.pad),
	FIELD(RECORD_CREATE, POINTER, create.name),
	FIELD(RECORD_CREATE, POINTER, create.data),
	FIELD(RECORD_CREATE, COUNT, create.name_size),
	FIELD(RECORD_CREATE, COUNT, create.data_size),
	FIELD(RECORD_CREATE, OUTPUT, create.handle),
	FIELD(RECORD_CREATE, OUTPUT, create.token),
	FIELD(RECORD_RESOLVE, HANDLE, record.handle),
	FIELD(RECORD_RESOLVE, POINTER, record.data),
	FIELD(RECORD_RESOLVE, OUTPUT, record.root),
	FIELD(RECORD_UPDATE, HANDLE, record.handle),
	FIELD(RECORD_UPDATE, POINTER, record.data),
	FIELD(RECORD_UPDATE, COUNT, record.data_size),
	FIELD(RECORD_DROP, HANDLE, handle.handle),
	FIELD(HANDLE_GET, HANDLE, describe.handle),
	FIELD(HANDLE_GET, OUTPUT, describe.n_events),
	FIELD(HANDLE_GET, OUTPUT, describe.name),
	FIELD(HANDLE_DERIVE, HANDLE, derive.handle),
	FIELD(HANDLE_DERIVE, OUTPUT, derive.derived),
	FIELD(HANDLE_RELEASE, ZERO, handle.reason),
	FIELD(HANDLE_RELEASE, HANDLE, handle.handle),
	FIELD(HANDLE_REVOKE, HANDLE, handle.handle),
	FIELD(HANDLE_WATCH, ZERO, watch.pad),
	FIELD(HANDLE_WATCH, HANDLE, watch.handle),
	FIELD(BUFFER_REGISTER, POINTER, buffer.address),
	FIELD(BUFFER_REGISTER, OUTPUT, buffer.buffer),
	FIELD(BUFFER_UNREGISTER, ZERO, buffer.address),
	FIELD(BUFFER_UNREGISTER, ZERO, buffer.size),
	FIELD(NOTE, ZERO, note.pad),
	FIELD(NOTE, POINTER, note.topic),
	FIELD(NOTE, POINTER, note.text),
	FIELD(NOTE, COUNT, note.topic_size),
	FIELD(NOTE, COUNT, note.text_size),
	FIELD(TABLE_CLAIM, ZERO, handle.reason),
	FIELD(TABLE_CLAIM, HANDLE, handle.handle),
	FIELD(TABLE_GET, HANDLE, lookup.table),
	FIELD(TABLE_GET, HANDLE, lookup.handle),
	FIELD(TABLE_GET, POINTER, lookup.data),
	FIELD(TABLE_GET, OUTPUT, lookup.name),
	FIELD(TABLE_SET_DATA, ZERO, object.display),
	FIELD(TABLE_SET_DATA, HANDLE, object.table),
	FIELD(TABLE_SET_DATA, POINTER, object.data),
	FIELD(TABLE_SET_DATA, COUNT, object.data_size),
	FIELD(TABLE_REMOVE, ZERO, object.data),
	FIELD(TABLE_REMOVE, ZERO, object.data_size),
	FIELD(TABLE_REMOVE, ZERO, object.display),
	FIELD(TABLE_REMOVE, HANDLE, object.table),
	FIELD(DISPLAY_ADD, ZERO, object.display),
	FIELD(DISPLAY_ADD, HANDLE, object.table),
	FIELD(DISPLAY_ADD, POINTER, object.data),
	FIELD(DISPLAY_ADD, COUNT, object.data_size),
	FIELD(ENTRY_ADD, HANDLE, entry.table),
	FIELD(ENTRY_ADD, HANDLE, entry.handle),
	FIELD(ENTRY_ADD, POINTER, entry.data),
	FIELD(ENTRY_ADD, COUNT, entry.data_size),
	FIELD(ENTRY_ADD, OUTPUT, entry.entry),
	FIELD(ENTRY_MOVE, ZERO, object.data),
	FIELD(ENTRY_MOVE, ZERO, object.data_size),
	FIELD(ENTRY_MOVE, HANDLE, object.table),
	FIELD(WINDOW_ADD, HANDLE, window.table),
	FIELD(WINDOW_ADD, HANDLE, window.client),
	FIELD(WINDOW_ADD, HANDLE, window.token),
	FIELD(WINDOW_ADD, POINTER, window.data),
	FIELD(WINDOW_ADD, COUNT, window.data_size),
	FIELD(WINDOW_ADD, OUTPUT, window.refusal),
	FIELD(WINDOW_ADD, OUTPUT, window.entry),
	FIELD(WINDOW_ADD, OUTPUT, window.parent),
	FIELD(TRANSFER, ZERO, transfer.pad),
	FIELD(TRANSFER, POINTER, transfer.data),
	FIELD(TRANSFER, POINTER, transfer.items),
	FIELD(TRANSFER, POINTER, transfer.rx_data),
	FIELD(TRANSFER, POINTER, transfer.rx_items),
	FIELD(TRANSFER, COUNT, transfer.data_size),
	FIELD(TRANSFER, COUNT, transfer.n_items),
	FIELD(TRANSFER, OUTPUT, transfer.quota_pad),
	FIELD(TRANSFER, OUTPUT, transfer.quota_used),
	FIELD(TRANSFER, OUTPUT, transfer.header),
};

/* The request under test, and a page to build its spoilt copies in. */
static struct scene scene;
static struct request request;
static char *before, *page;

static unsigned long with_size(size_t size)
{
	unsigned long command = request.command;

	return _IOC(_IOC_DIR(command), _IOC_TYPE(command), _IOC_NR(command), size);
}

static union any_args *fresh_copy(void)
{
	memset(page, 0, sizeof(request.args) + GROWTH);
	memcpy(page, &request.args, _IOC_SIZE(request.command));
	return (union any_args *)page;
}

static void must_refuse(const char *fault, int error, unsigned long command, void *args)
{
	int result = issue(request.peer, command, args);

	if (result != -error)
		die("%s with %s: %s, not %s", request.name, fault, result_name(result),
		    result_name(-error));
}

static void spoil_field(const struct field *field, __u64 value, int error)
{
	char *at = (char *)fresh_copy() + field->offset;
	__u32 narrow = value;

	if (field->size == sizeof(narrow))
		memcpy(at, &narrow, sizeof(narrow));
	else
		memcpy(at, &value, sizeof(value));
	must_refuse(field->name, error, request.command, page);
}

static bool is_in_use(const struct field *field)
{
	static const char zeros[sizeof(__u64)];

	return memcmp((char *)&request.args + field->offset, zeros, field->size);
}

/* Faults that show only once something has been sent or registered are tested with their subject. */
static bool has_late_pointers(void)
{
	const struct tessera_transfer_args *args = &request.args.transfer;

	return request.command == TESSERA_IOC_TRANSFER &&
	       (args->data_buffer || (args->op && args->flags & TESSERA_XFER_RECEIVE));
}

static void spoil_fields(void)
{
	for (const struct field *field = fields; field < fields + ARRAY_SIZE(fields); field++) {
		if (field->command != request.command)
			continue;
		if (field->role == ZERO)
			spoil_field(field, 1, EINVAL);
		if (field->role == HANDLE)
			spoil_field(field, NO_SUCH_ID, ENOENT);
		if (field->role == COUNT && is_in_use(field))
			spoil_field(field, UINT32_MAX, EMSGSIZE);
		if (field->role == POINTER && is_in_use(field) && !has_late_pointers()) {
			spoil_field(field, bad_address(), EFAULT);
			spoil_field(field, 0xffff800000000000ULL, EFAULT);
		}
	}
}

static void spoil_struct(void)
{
	size_t size = _IOC_SIZE(request.command);
	union any_args *args = fresh_copy();

	must_refuse("no struct", EFAULT, request.command, NULL);
	must_refuse("half a struct", EFAULT, request.command, page + page_size() - size / 2);
	must_refuse("a short struct", EINVAL, with_size(size - 1), args);
	must_refuse("an empty struct", EINVAL, with_size(0), args);
	page[size + GROWTH - 1] = 1;
	must_refuse("an unknown field", E2BIG, with_size(size + GROWTH), args);

	args = fresh_copy();
	if (request.command == TESSERA_IOC_TRANSFER)
		args->transfer.flags |= UNKNOWN_FLAG;
	else
		args->info.flags |= UNKNOWN_FLAG;
	must_refuse("an unknown flag", EINVAL, request.command, args);
}

/* A transfer that only sends has nothing to write back. */
static void spoil_answer(void)
{
	if (!(_IOC_DIR(request.command) & _IOC_READ) ||
	    (request.command == TESSERA_IOC_TRANSFER && request.args.transfer.op))
		return;
	fresh_copy();
	must(!mprotect(page, page_size(), PROT_READ));
	must_refuse("a read-only struct", EFAULT, request.command, page);
	must(!mprotect(page, page_size(), PROT_READ | PROT_WRITE));
}

/* As a program would send it that is built with a later header and clears nothing it need not. */
static int issue_grown(void)
{
	fresh_copy();
	for (const struct field *field = fields; field < fields + ARRAY_SIZE(fields); field++)
		if (field->command == request.command && field->role == OUTPUT)
			memset(page + field->offset, 0xa5, field->size);
	return issue(request.peer, with_size(_IOC_SIZE(request.command) + GROWTH), page);
}

FIXTURE(scenes){};

FIXTURE_SETUP(scenes)
{
	enter_domain();
	page = map_pages(page_size());
}

FIXTURE_TEARDOWN(scenes)
{
}

TEST_F(scenes, a_bad_request_changes_nothing_and_a_grown_one_works)
{
	__u64 tried = 0;

	for (unsigned int i = 0; open_scene(&scene, &request, i); i++) {
		before = snapshot(&scene);
		spoil_struct();
		spoil_fields();
		spoil_answer();
		EXPECT_TRUE(matches_snapshot(&scene, before))
		TH_LOG("in %s", request.name);
		EXPECT_EQ(0, issue_grown())
		TH_LOG("in %s", request.name);
		tried |= 1ULL << _IOC_NR(request.command);
		free(before);
		close_scene(&scene);
	}

	/* The driver knows no ioctl that the list of requests lacks. */
	server = open_peer();
	for (unsigned int number = 0; number <= _IOC_NRMASK; number++) {
		if (number < 64 && tried >> number & 1)
			continue;
		EXPECT_EQ(-ENOTTY, issue(server, _IOWR(TESSERA_IOC_MAGIC, number, __u64), page));
		EXPECT_EQ(-ENOTTY, issue(server, _IOW(TESSERA_IOC_MAGIC, number, __u64), page));
	}
}

TEST_F(user, a_foreign_magic_or_direction_is_no_ioctl_of_ours)
{
	struct tessera_info_args args = {};

	EXPECT_EQ(-ENOTTY, issue(server, _IOWR(TESSERA_IOC_MAGIC + 1, 0, args), &args));
	EXPECT_EQ(-ENOTTY, issue(server, _IOR(TESSERA_IOC_MAGIC, 0, args), &args));
	EXPECT_EQ(-1, read(server, &args, sizeof(args)));
	EXPECT_EQ(-1, write(server, &args, sizeof(args)));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, page_size(), PROT_READ, MAP_SHARED, server, 0));
}

TEST_F(user, info_names_the_version_domain_and_peer)
{
	struct tessera_info_args info = {};
	struct stat namespace;

	ASSERT_EQ(0, issue(server, TESSERA_IOC_INFO, &info));
	ASSERT_EQ(0, stat("/proc/self/ns/net", &namespace));
	EXPECT_EQ(TESSERA_ABI_VERSION, info.version);
	EXPECT_EQ(namespace.st_ino, info.domain);
	EXPECT_NE(0, info.peer);
	EXPECT_NE(info.peer, peer_id(client));
	close(server);
	EXPECT_NE(info.peer, peer_id(open_peer()));
}

TEST_F(user, a_transfer_refuses_fields_that_its_operation_does_not_use)
{
	const struct tessera_transfer_args malformed[] = {
		{ .op = TESSERA_OP_CANCEL + 1 },
		{ CALL_TO(handle, 0) },
		{ .flags = PEEK, .target = handle },
		{ .flags = PEEK, TEXT("unused") },
		{ .flags = PEEK, .code = 1 },
		{ .flags = PEEK, .parent = 1 },
		{ .flags = PEEK, .rx_buffer = 1 },
		{ .op = TESSERA_OP_CANCEL, .call = 1, .target = handle },
		{ .op = TESSERA_OP_CANCEL, .call = 1, ITEMS(GIVE(handle, SAME)) },
		{ POST_TO(handle), .parent = 1 },
		{ POST_TO(handle), .data_buffer = 1 },
		{ POST_TO(handle), ITEMS({ .type = 0 }) },
		{ POST_TO(handle), ITEMS({ .type = TESSERA_ITEM_FD + 1 }) },
		{ POST_TO(handle),
		  ITEMS({ .type = TESSERA_ITEM_GIVE, .handle = handle, .fd = 1 }) },
		{ POST_TO(handle), ITEMS({ .type = TESSERA_ITEM_FD, .handle = handle }) },
		{ POST_TO(handle), ITEMS({ .type = TESSERA_ITEM_FD, .rights = SAME }) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(malformed); i++) {
		struct tessera_transfer_args args = malformed[i];

		EXPECT_EQ(-EINVAL, transfer(client, &args))
		TH_LOG("in case %zu", i);
	}
	EXPECT_EQ(0, peer_state(server).n_queued);
}

TEST_F(user, a_received_item_can_be_sent_on_as_it_is)
{
	struct message message;

	ASSERT_EQ(0, send_post(client, handle, ITEMS(GIVE(handle, SAME))));
	message = next_closed(server);
	EXPECT_EQ(0, send_post(server, service.handle, ITEMS(message.items[0])));
}

TEST_F(user, a_pointer_is_never_cut_to_32_bits)
{
	static char text[8];
	__u64 far = address_of(text) | 0x0040000000000000ULL;

	EXPECT_EQ(-EFAULT, send_post(client, handle, .data = far, .data_size = sizeof(text)));
}

/* Mends one fault after the other. */
TEST_F(user, which_error_wins)
{
	struct token mortal = make_token(server, "mortal");
	__u64 dead = give(server, mortal.handle, client, SAME), mute = derive(client, dead, 0);
	__u64 grant = derive(client, dead, 0), revoked = derive(client, grant, 0);

	ASSERT_EQ(0, revoke_handle(client, grant));
	ASSERT_EQ(0, drop_record(server, mortal.handle));
	ASSERT_EQ(0, set_limit(server, TESSERA_RES_POST_MESSAGES, 0));
	EXPECT_EQ(-EINVAL, send_post(client, NO_SUCH_ID, .data_size = UINT32_MAX, .pad = 1));
	EXPECT_EQ(-EMSGSIZE, send_post(client, NO_SUCH_ID, .data_size = UINT32_MAX));
	EXPECT_EQ(-ENOENT, send_post(client, NO_SUCH_ID));
	EXPECT_EQ(-EKEYREVOKED, send_post(client, revoked));
	EXPECT_EQ(-EACCES, send_post(client, mute));
	EXPECT_EQ(-EOWNERDEAD, send_post(client, dead));
	EXPECT_EQ(-EDQUOT, send_post(client, handle));
	EXPECT_EQ(-EOWNERDEAD, resolve_record(client, dead));
}

TEST_HARNESS_MAIN
