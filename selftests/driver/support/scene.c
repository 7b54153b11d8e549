// SPDX-License-Identifier: MIT
#include "scene.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define BUFFER_SIZE (128 << 10)
#define LARGE	    100000

/* Requests point here, so these outlast the function that makes them. */
static char bytes[LARGE], room[LARGE];
static struct tessera_item call_items[3], reply_items[2], item_room[4];

#define ALL_OF(array)	.items = address_of(array), .n_items = ARRAY_SIZE(array)
#define ALL_ROOM(array) RX_ITEMS(array, ARRAY_SIZE(array))
#define SOME_DATA	BYTES(bytes, 100)

static void set_scene(struct scene *s)
{
	struct tessera_window_args window;
	struct message call;

	s->server = open_peer();
	s->client = open_peer();
	s->newcomer = open_peer();
	must(!pipe(s->pipe));
	s->service = make_token_with(s->server, "service", TESSERA_RECORD_ACCEPT_FDS, 1).handle;
	s->activity = make_token(s->server, "activity").handle;
	s->pane = make_token(s->server, "pane").handle;
	s->spare = make_token_with(s->server, "spare", TESSERA_RECORD_NOTIFY_UNHELD, 2).handle;
	s->callback = make_token(s->client, "callback").handle;
	s->to_server = give(s->server, s->service, s->client, SAME);
	s->to_client = give(s->client, s->callback, s->server, SAME);
	s->to_newcomer = give(s->newcomer, make_token(s->newcomer, "new").handle, s->server, SAME);
	must_equal(0, watch_handle(s->client, give(s->server, s->activity, s->client, SAME), 3));
	must_equal(0, IOCTL(s->server, RECORD_UPDATE, record, .handle = s->service, TEXT("data")));
	s->buffer = make_buffer(s->client, BUFFER_SIZE);

	s->table = claim_table(s->server);
	must_equal(0, add_display(s->table, 0));
	must_equal(0, add_display(s->table, 1));
	s->entry = add_entry(s->table, 0, s->activity,
			     TESSERA_ENTRY_ACTIVITY | TESSERA_ENTRY_NOTIFY, 2);
	window = ASK_WINDOW(s->table, .client = s->pane, .token = s->activity, TEXT("title"),
			    .rule = TESSERA_RULE_ACTIVITY,
			    .flags = TESSERA_WINDOW_NOTIFY | TESSERA_WINDOW_DISPLAY_SLOT);
	s->window = window.window;
	s->generation = get_object(s->table, TESSERA_OBJECT_WINDOW, s->window).generation;

	must_equal(0, send_call(s->client, s->to_server, 1, ITEMS(SHOW(s->callback, SAME)),
				.flags = TESSERA_XFER_ACCEPT_FDS));
	call = next_message(s->server);
	s->open_call = call.header.id;
	s->proof = call.items[0].handle;

	call_items[0] = (struct tessera_item)GIVE(s->callback, SAME);
	call_items[1] = (struct tessera_item)SHOW(s->to_server, SAME);
	call_items[2] = (struct tessera_item)FD(s->pipe[0]);
	reply_items[0] = (struct tessera_item)GIVE(s->spare, SAME);
	reply_items[1] = (struct tessera_item)FD(s->pipe[0]);
}

static void publish_registry(struct scene *s)
{
	must_equal(0, claim_registry(s->server, s->spare));
}

static void drop_table(struct scene *s)
{
	must_equal(0, drop_record(s->server, s->table.handle));
}

static void watch_server(struct scene *s)
{
	must_equal(0, watch_handle(s->client, s->to_server, 4));
}

static void queue_call(struct scene *s)
{
	must_equal(0,
		   send_call(s->client, s->to_server, 2, BYTES(bytes, LARGE), ALL_OF(call_items)));
}

static void queue_call_in_buffer(struct scene *s)
{
	must_equal(0, send_call(s->client, s->to_server, 2, BYTES(s->buffer.bytes, LARGE),
				.data_buffer = s->buffer.id));
}

static void queue_posts(struct scene *s)
{
	must_equal(0, send_post(s->client, s->to_server, SOME_DATA, ALL_OF(call_items)));
	must_equal(0, send_post(s->client, s->to_server));
}

static void queue_nested_call(struct scene *s)
{
	must_equal(0, send_call(s->server, s->to_client, 1, .parent = s->open_call, SOME_DATA));
}

static void queue_reply(struct scene *s)
{
	must_equal(0, send_reply(s->server, s->open_call, SOME_DATA, ALL_OF(reply_items)));
}

static void queue_failure(struct scene *s)
{
	must_equal(0, cancel_call(s->client, 1));
}

static void queue_notices(struct scene *s)
{
	must_equal(0, drop_record(s->server, s->activity));
}

/* The 64th and 65th handle of a peer lie in different nodes of an xarray. */
static void crowd_handles(struct scene *s)
{
	while (derive(s->server, s->spare, SAME) % 64 != 63)
		;
}

static void crowd_and_queue_call(struct scene *s)
{
	crowd_handles(s);
	queue_call(s);
}

#define AFTER(setup, title, who, ioctl, member, ...)                                             \
	{                                                                                        \
		.name = title, .peer = s->who, .command = TESSERA_IOC_##ioctl, .prepare = setup, \
		.args.member = {                                                                 \
			__VA_ARGS__                                                              \
		}                                                                                \
	}
#define VARIANT(title, ...)	     AFTER(NULL, title, __VA_ARGS__)
#define PLAIN(who, ioctl, ...)	     VARIANT(#ioctl, who, ioctl, __VA_ARGS__)
#define XFER(setup, title, who, ...) AFTER(setup, title, who, TRANSFER, transfer, __VA_ARGS__)
#define TABLE			     .table = s->table.handle

static bool pick_request(const struct scene *s, struct request *request, unsigned int index)
{
	const struct request requests[] = {
		PLAIN(server, INFO, info, .flags = 0),
		PLAIN(server, PEER_RESET, reset, .flags = 0),
		VARIANT("PEER_RESET of a caller", client, PEER_RESET, reset, .flags = 0),
		PLAIN(server, PEER_GET, peer, .flags = TESSERA_GET_NEXT),
		PLAIN(client, CALL_GET, call, .message = s->open_call),
		PLAIN(client, QUOTA_GET, quota, .handle = s->to_server),
		PLAIN(server, QUOTA_SET, quota, .resource = TESSERA_RES_POST_MESSAGES, .limit = 9),
		PLAIN(server, REGISTRY_CLAIM, handle, .handle = s->spare),
		AFTER(publish_registry, "REGISTRY_GET", client, REGISTRY_GET, handle, .flags = 0),
		PLAIN(server, RECORD_CREATE, create, .flags = TESSERA_RECORD_NOTIFY_UNHELD,
		      .name = address_of("made"), .name_size = 4, SOME_DATA),
		AFTER(crowd_handles, "RECORD_CREATE in a crowd", server, RECORD_CREATE, create,
		      .cookie = 1),
		PLAIN(server, RECORD_RESOLVE, record, .handle = s->service, BYTES(room, 100)),
		PLAIN(server, RECORD_UPDATE, record, .handle = s->service, .cookie = 9, SOME_DATA),
		PLAIN(server, RECORD_DROP, handle, .handle = s->activity),
		PLAIN(server, HANDLE_GET, describe, .handle = s->proof),
		PLAIN(server, HANDLE_DERIVE, derive, .handle = s->spare, .rights = SAME),
		PLAIN(client, HANDLE_RELEASE, handle, .handle = s->to_server),
		PLAIN(server, HANDLE_REVOKE, handle, .handle = s->activity),
		PLAIN(client, HANDLE_WATCH, watch, .handle = s->to_server),
		AFTER(watch_server, "HANDLE_WATCH to cancel", client, HANDLE_WATCH, watch,
		      .flags = TESSERA_WATCH_CANCEL, .handle = s->to_server),
		PLAIN(server, BUFFER_REGISTER, buffer, .address = address_of(s->buffer.bytes),
		      .size = BUFFER_SIZE),
		PLAIN(client, BUFFER_UNREGISTER, buffer, .buffer = s->buffer.id),
		PLAIN(server, NOTE, note, .topic = address_of("topic"), .topic_size = 5,
		      .text = address_of("text"), .text_size = 4),
		AFTER(drop_table, "TABLE_CLAIM", server, TABLE_CLAIM, handle, .handle = s->spare),
		PLAIN(server, TABLE_GET, lookup, TABLE, .type = TESSERA_OBJECT_WINDOW,
		      .id = s->window, .handle = s->pane, BYTES(room, 100)),
		PLAIN(server, TABLE_SET_DATA, object, TABLE, .type = TESSERA_OBJECT_WINDOW,
		      .id = s->window, SOME_DATA),
		PLAIN(server, TABLE_REMOVE, object, TABLE, .type = TESSERA_OBJECT_DISPLAY),
		PLAIN(server, DISPLAY_ADD, object, TABLE, .type = TESSERA_OBJECT_DISPLAY,
		      .id = 1000, SOME_DATA),
		PLAIN(server, ENTRY_ADD, entry, TABLE, .flags = TESSERA_ENTRY_NOTIFY,
		      .handle = s->spare, SOME_DATA),
		PLAIN(server, ENTRY_MOVE, object, TABLE, .type = TESSERA_OBJECT_ENTRY,
		      .id = s->entry, .display = 1),
		PLAIN(server, WINDOW_ADD, window, TABLE, .client = s->proof, .token = s->spare,
		      .rule = TESSERA_RULE_FREE, .type = 5, SOME_DATA,
		      .flags = TESSERA_WINDOW_NOTIFY | TESSERA_WINDOW_ENTRY_SLOT |
			       TESSERA_WINDOW_DISPLAY_SLOT),
		VARIANT("WINDOW_ADD under a parent", server, WINDOW_ADD, window, TABLE,
			.client = s->proof, .token = s->pane, .rule = TESSERA_RULE_PARENT),

		XFER(NULL, "a call", client, CALL_TO(s->to_server, 2), SOME_DATA,
		     ALL_OF(call_items)),
		XFER(NULL, "a large call", client, CALL_TO(s->to_server, 2), BYTES(bytes, LARGE)),
		XFER(NULL, "a call in a buffer", client, CALL_TO(s->to_server, 2),
		     BYTES(s->buffer.bytes, LARGE), .data_buffer = s->buffer.id),
		XFER(NULL, "a nested call", server, CALL_TO(s->to_client, 1),
		     .parent = s->open_call),
		XFER(NULL, "a post", client, POST_TO(s->to_server), SOME_DATA, ALL_OF(call_items)),
		XFER(NULL, "a first post", server, POST_TO(s->to_newcomer), SOME_DATA),
		XFER(NULL, "a reply", server, REPLY_TO(s->open_call), BYTES(bytes, LARGE),
		     ALL_OF(reply_items)),
		XFER(NULL, "a cancel", client, .op = TESSERA_OP_CANCEL, .call = 1),
		XFER(queue_call, "receiving a call", server, .flags = PEEK, RX_BYTES(room, LARGE),
		     ALL_ROOM(item_room)),
		XFER(crowd_and_queue_call, "receiving in a crowd", server, .flags = PEEK,
		     RX_BYTES(room, LARGE), ALL_ROOM(item_room)),
		XFER(queue_call_in_buffer, "receiving from a buffer", server, .flags = PEEK,
		     RX_BYTES(room, LARGE)),
		XFER(queue_call, "receiving a header", server,
		     .flags = PEEK | TESSERA_XFER_TRUNCATE),
		XFER(queue_posts, "receiving a post", server, .flags = PEEK, RX_BYTES(room, LARGE),
		     ALL_ROOM(item_room)),
		XFER(queue_nested_call, "receiving a nested call", client, .flags = PEEK, .call = 1,
		     RX_BYTES(room, LARGE)),
		XFER(queue_reply, "receiving a reply", client, .flags = PEEK, .call = 1,
		     RX_BYTES(room, LARGE), ALL_ROOM(item_room)),
		XFER(queue_failure, "receiving a failure", client, .flags = PEEK, .call = 1),
		XFER(queue_notices, "receiving a notice of a watch", client, .flags = PEEK),
		XFER(queue_notices, "receiving a notice of the table", server, .flags = PEEK),
		XFER(queue_call, "replying and receiving", server, REPLY_TO(s->open_call),
		     SOME_DATA, .flags = PEEK, RX_BYTES(room, LARGE), ALL_ROOM(item_room)),
	};

	if (index >= ARRAY_SIZE(requests))
		return false;
	memcpy(request, &requests[index], sizeof(*request));
	return true;
}

bool open_scene(struct scene *scene, struct request *request, unsigned int index)
{
	set_scene(scene);
	if (!pick_request(scene, request, index)) {
		close_scene(scene);
		return false;
	}
	if (request->prepare)
		request->prepare(scene);
	return true;
}

static bool is_received_descriptor(const struct tessera_item *item)
{
	return item->type == TESSERA_ITEM_FD && item->fd >= 0;
}

unsigned int count_received_descriptors(void)
{
	unsigned int count = 0;

	for (size_t i = 0; i < ARRAY_SIZE(item_room); i++)
		count += is_received_descriptor(&item_room[i]);
	return count;
}

void close_scene(struct scene *scene)
{
	for (size_t i = 0; i < ARRAY_SIZE(item_room); i++)
		if (is_received_descriptor(&item_room[i]))
			close(item_room[i].fd);
	memset(item_room, 0, sizeof(item_room));
	close(scene->server);
	close(scene->client);
	close(scene->newcomer);
	close(scene->pipe[0]);
	close(scene->pipe[1]);
	munmap(scene->buffer.bytes, BUFFER_SIZE + page_size());
}
