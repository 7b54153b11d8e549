// SPDX-License-Identifier: MIT
/* Shapes for the driver's own counts. */
#include <err.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "growth.h"

#define URGENT (-10)

/* A server that owns a token and the table, and a client that can call the token. */
struct stand {
	struct tessera_conn *server;
	struct tessera_conn *client;
	uint64_t token;
	uint64_t handle; /* the client's */
	uint64_t *items;
	uint64_t started_at;
};

static struct stand set_up(size_t n)
{
	struct stand stand = { .items = allocate((n + 1) * sizeof(*stand.items)) };
	struct tessera_handle_args claim = {}, get = {};

	check(tessera_open(&stand.server), "connect");
	check(tessera_open(&stand.client), "connect");
	claim.handle = stand.token = make_token(stand.server, "server");
	check(tessera_ioctl(stand.server, TESSERA_IOC_REGISTRY_CLAIM, &claim),
	      "claim the registry");
	check(tessera_ioctl(stand.client, TESSERA_IOC_REGISTRY_GET, &get), "find the server");
	stand.handle = get.handle;
	check(tessera_table_claim(stand.server, stand.token), "claim the table");
	for (uint32_t display = 0; display < 2; display++)
		check(tessera_display_add(stand.server, stand.token, display, NULL, 0),
		      "add a display");
	stand.started_at = tessera_now();
	return stand;
}

/* Closing is part of the work. */
static uint64_t tear_down(struct stand *stand)
{
	tessera_close(stand->client);
	tessera_close(stand->server);
	free(stand->items);
	return tessera_now() - stand->started_at;
}

static uint64_t transfer(struct tessera_conn *conn, struct tessera_transfer_args args)
{
	check(tessera_ioctl(conn, TESSERA_IOC_TRANSFER, &args), "transfer");
	return args.header.id;
}

static void send_all(struct stand *stand, enum tessera_op op, size_t n)
{
	for (size_t i = 0; i < n; i++)
		transfer(stand->client, (struct tessera_transfer_args){
						.op = op,
						.target = stand->handle,
						.call = op == TESSERA_OP_CALL ? n - i : 0,
					});
}

static uint64_t receive(struct stand *stand, uint32_t flags)
{
	return transfer(stand->server,
			(struct tessera_transfer_args){ .flags = TESSERA_XFER_RECEIVE | flags });
}

static void reply(struct stand *stand, uint64_t id)
{
	transfer(stand->server,
		 (struct tessera_transfer_args){ .op = TESSERA_OP_REPLY, .target = id });
}

static uint64_t queue_posts(const struct shape *shape, size_t n)
{
	struct stand stand = set_up(n);

	send_all(&stand, TESSERA_OP_POST, n);
	for (size_t i = 0; i < n; i++)
		reply(&stand, receive(&stand, 0));
	return tear_down(&stand);
}

static uint64_t list_calls(const struct shape *shape, size_t n)
{
	struct stand stand = set_up(n);
	struct tessera_call_args cursor = {};

	send_all(&stand, TESSERA_OP_CALL, n);
	while (check(tessera_call_next(stand.client, 0, &cursor), "list the calls"))
		;
	return tear_down(&stand);
}

static uint64_t lend_nice(const struct shape *shape, size_t n)
{
	struct stand stand = set_up(n);

	check_errno(setpriority(PRIO_PROCESS, 0, URGENT), "become urgent, which takes root");
	send_all(&stand, TESSERA_OP_CALL, n);
	check_errno(setpriority(PRIO_PROCESS, 0, 0), "setpriority");
	for (size_t i = 0; i < n; i++)
		stand.items[i] = receive(&stand, TESSERA_XFER_INHERIT_NICE);
	for (size_t i = 0; i < n; i++)
		reply(&stand, stand.items[i]);
	return tear_down(&stand);
}

static void ignore_notice(const struct tessera_notice *notice)
{
}

static uint64_t revoke_chain(const struct shape *shape, size_t n)
{
	struct stand stand = set_up(n);
	struct tessera_describe_args cursor = {};

	stand.items[0] = stand.token;
	for (size_t i = 1; i <= n; i++) {
		check(tessera_derive(stand.server, stand.items[i - 1], TESSERA_RIGHTS_SAME,
				     &stand.items[i]),
		      "derive a handle");
		check(tessera_watch(stand.server, stand.items[i], ignore_notice, NULL), "watch");
	}
	while (check(tessera_handle_next(stand.server, 0, &cursor), "list the handles"))
		;
	check(tessera_revoke(stand.server, stand.token, 0), "revoke");
	for (size_t i = 1; i <= n; i++)
		check(tessera_release(stand.server, stand.items[i]), "release a handle");
	return tear_down(&stand);
}

/* Returns the window's entry. */
static uint64_t add_window(struct stand *stand, struct tessera_window_args window)
{
	window.table = stand->token;
	window.client = make_token(stand->server, "window");
	window.rule = TESSERA_RULE_FREE;
	check(tessera_window_add(stand->server, &window), "add a window");
	return window.entry;
}

static uint64_t unmap_entries(const struct shape *shape, size_t n)
{
	struct stand stand = set_up(n);
	struct tessera_lookup_args cursor = { .type = TESSERA_OBJECT_ENTRY, .table = stand.token };

	cursor.handle = make_token(stand.server, "key");
	for (size_t i = 0; i < n; i++) {
		const struct tessera_window_args window = { .token = cursor.handle };

		check(tessera_table_remove(stand.server, stand.token, TESSERA_OBJECT_ENTRY,
					   add_window(&stand, window), 0),
		      "remove an entry");
	}
	while (check(tessera_table_next(stand.server, &cursor, NULL, 0), "list the entries"))
		;
	return tear_down(&stand);
}

static uint64_t move_slots(const struct shape *shape, size_t n)
{
	struct stand stand = set_up(n);
	struct tessera_window_args window = { .flags = TESSERA_WINDOW_DISPLAY_SLOT };

	for (window.type = 0; window.type < n; window.type++)
		stand.items[window.type] = add_window(&stand, window);
	for (size_t i = 0; i < n; i++)
		check(tessera_entry_move(stand.server, stand.token, stand.items[i], 1),
		      "move an entry");
	return tear_down(&stand);
}

const struct shape driver_shapes[] = {
	{ "queued-posts", 4000, queue_posts },
	{ "listed-calls", 4000, list_calls },
	{ "lent-nice", 4000, lend_nice },
	{ "derived-handles", 100000, revoke_chain },
	{ "unmapped-entries", 20000, unmap_entries },
	{ "moved-slots", 20000, move_slots },
	{},
};
