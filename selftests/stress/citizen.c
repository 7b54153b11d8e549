// SPDX-License-Identifier: MIT
/* A citizen has two threads: one acts, and one serves what comes. */
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "dice.h"
#include "driver/support/buffer.h"
#include "driver/support/message.h"
#include "driver/support/table.h"
#include "world.h"

#define N_SLOTS	    3
#define SIZE	    (64 << 10)
#define CANARY_SIZE 64

struct possession {
	struct token token;
	__u64 grant;
	__u32 number;
};

struct acquaintance {
	__u64 handle;
	__u32 number;
};

static int peer;
static __u64 broker;
static struct table table;
static struct buffer buffer;
static struct possession possessions[N_SLOTS];
static struct acquaintance acquaintances[N_SLOTS];

static bool is_among(int error, const int *errors)
{
	while (*errors && *errors != error)
		errors++;
	return *errors;
}

#define must_be_ok_or(result, ...)                                             \
	do {                                                                   \
		int seen = (result);                                           \
		if (seen && !is_among(-seen, (const int[]){ __VA_ARGS__, 0 })) \
			die("%s is %s", #result, result_name(seen));           \
	} while (0)

static __u64 soon(void)
{
	return now() + roll(one_in(4) ? MILLISECOND : 200 * MILLISECOND);
}

/* Does a call to its end, and answers the calls that come back meanwhile. Returns the send's result. */
static int call(struct tessera_transfer_args *args)
{
	int result;

	args->op = TESSERA_OP_CALL;
	args->flags |= WAIT;
	do
		result = transfer(peer, args);
	while (result == -EINTR);
	if (result < 0)
		return result;

	while (result || args->header.kind == TESSERA_MSG_CALL) {
		if (result)
			must_equal(EINTR, abs(result));
		else
			must_be_ok_or(send_reply(peer, args->header.id), ETIMEDOUT, ECANCELED);
		args->op = result && args->deadline && one_in(4) ? TESSERA_OP_CANCEL :
								   TESSERA_OP_NONE;
		args->target = args->parent = args->code = args->data_buffer = 0;
		args->data_size = args->n_items = 0;
		result = transfer(peer, args);
	}
	return 0;
}

static struct message ask_broker(struct tessera_transfer_args args)
{
	struct message reply = {};

	args.target = broker;
	args.call = 1;
	args.rx_items = address_of(reply.items);
	args.rx_n_items = 1;
	must_equal(0, call(&args));
	must_equal(TESSERA_MSG_REPLY, args.header.kind);
	reply.header = args.header;
	return reply;
}

static void end_possession(struct possession *own)
{
	if (one_in(2)) {
		must_equal(0, revoke_handle(peer, own->grant));
		ledger->has_ended[own->number] = true;
	}
	must_equal(0, drop_record(peer, own->token.handle));
	ledger->has_ended[own->number] = true;
	ledger->is_dead[own->token.id] = true;
	must_equal(0, count_objects(table, TESSERA_OBJECT_WINDOW, own->grant));
	must_equal(0, release_handle(peer, own->token.handle));
	must_equal(0, release_handle(peer, own->grant));
}

static void renew_possession(struct possession *own)
{
	if (own->grant)
		end_possession(own);
	own->token = make_token_with(peer, "possession",
				     TESSERA_RECORD_ACCEPT_FDS | TESSERA_RECORD_NOTIFY_UNHELD, 0);
	own->grant = derive(peer, own->token.handle, SAME);
	own->number = ledger->n_grants++;
	must(own->number < MAX_GRANTS && own->token.id < MAX_SERIALS);
	must_equal(0, try_entry(table, roll(N_DISPLAYS), own->grant, roll(TESSERA_ENTRY_IMPLICIT)));
	ask_broker((struct tessera_transfer_args){
		.code = ERRAND_PUBLISH,
		BYTES(&own->number, sizeof(own->number)),
		ITEMS(GIVE(own->grant, SAME)),
	});
}

static void renew_acquaintance(struct acquaintance *other)
{
	struct message reply = ask_broker((struct tessera_transfer_args){ .code = ERRAND_FETCH });

	if (!reply.header.n_items)
		return;
	if (other->handle)
		must_equal(0, release_handle(peer, other->handle));
	*other = (struct acquaintance){ reply.items[0].handle, reply.header.code };
	must_equal(0, watch_handle(peer, other->handle, 0));
}

static void send_to(const struct acquaintance *other, const struct possession *own)
{
	struct tessera_item items[] = { SHOW(own->grant, SAME), GIVE(own->grant, SAME), FD(peer) };
	bool had_ended = ledger->has_ended[other->number], calls = !one_in(3);
	__u32 serial = ledger->n_serials++, size = roll(one_in(4) ? SIZE : 100);
	struct tessera_transfer_args args = {
		POST_TO(other->handle),
		.deadline = soon(),
		.code = serial,
		BYTES(buffer.bytes, size),
		.items = address_of(items),
		.n_items = roll(calls ? 4 : 3),
	};
	int result;

	must(serial < MAX_SERIALS);
	/* Nothing has been written here since the last call returned. */
	must(has_pattern(buffer.bytes, CANARY_SIZE, 0));
	fill_pattern(buffer.bytes, size, serial);
	if (calls) {
		args.call = 1;
		args.rx_data = args.data;
		args.rx_data_size = SIZE;
		args.data_buffer = args.rx_buffer = one_in(2) ? buffer.id : 0;
	}
	result = calls ? call(&args) : transfer(peer, &args);
	must_be_ok_or(result, EOWNERDEAD, EKEYREVOKED, ETIMEDOUT, EINTR);
	must(!had_ended || result == -EOWNERDEAD || result == -EKEYREVOKED);
	ledger->n_refusals += had_ended;

	if (!result && args.header.kind == TESSERA_MSG_REPLY) {
		must(args.header.data_size == size && has_pattern(buffer.bytes, size, ~serial));
		ledger->n_replies++;
	} else if (!result && calls) {
		must_be_ok_or(-(int)args.header.code, EOWNERDEAD, ETIMEDOUT, ECANCELED, ECONNRESET);
		must(!(args.header.flags & TESSERA_MSG_F_UNSEEN) || !ledger->was_received[serial]);
	}
	fill_pattern(buffer.bytes, CANARY_SIZE, 0);
}

static void add_window(const struct acquaintance *other, const struct possession *own)
{
	bool had_ended = ledger->has_ended[other->number];
	struct tessera_window_args window =
		ASK_WINDOW(table, .client = own->grant, .token = other->handle,
			   .display = roll(N_DISPLAYS),
			   .rule = TESSERA_RULE_FREE + roll(TESSERA_RULE_PARENT), .type = roll(2),
			   .flags = roll(TESSERA_WINDOW_NOTIFY << 1) & ~TESSERA_WINDOW_DRY_RUN);

	must(window.refusal || !had_ended || window.rule == TESSERA_RULE_FREE);
	ledger->n_windows += !window.refusal;
	if (window.refusal == TESSERA_REFUSED_CLIENT_IN_USE)
		must_be_ok_or(remove_object(table, TESSERA_OBJECT_WINDOW, window.window, 0), ESRCH);
	else if (window.entry && one_in(4))
		must_be_ok_or(move_entry(table, window.entry, roll(N_DISPLAYS)), ESRCH, EEXIST,
			      EBUSY);
}

/* Leaves a whole domain to be torn down when this process is killed. */
static void found_colony(void)
{
	struct table colony;

	must(!unshare(CLONE_NEWNET));
	colony = claim_table(open_peer());
	must_equal(0, add_display(colony, 0));
	must_equal(0, claim_registry(colony.peer, colony.handle));
	must_equal(0, REFUSAL(colony, .client = colony.handle, .rule = TESSERA_RULE_FREE,
			      .flags = TESSERA_WINDOW_NOTIFY));
	must_equal(0, send_call(colony.peer, colony.handle, 1, ITEMS(GIVE(colony.handle, SAME))));
}

static void act(void)
{
	struct acquaintance *other = &acquaintances[roll(N_SLOTS)];
	struct possession *own = &possessions[roll(N_SLOTS)];
	unsigned int choice = roll(16);

	if (!own->grant || choice == 0)
		renew_possession(own);
	else if (!other->handle || choice < 5)
		renew_acquaintance(other);
	else if (choice < 8)
		add_window(other, own);
	else if (one_in(200))
		found_colony();
	else
		send_to(other, own);
	ledger->n_steps++;
}

static void use_items(const struct message *message)
{
	for (__u32 i = 0; i < message->header.n_items; i++) {
		const struct tessera_item *item = &message->items[i];
		struct tessera_transfer_args back = {
			.target = item->handle,
			.call = 2,
			.parent = message->header.id,
			.deadline = soon(),
			.code = UINT32_MAX,
			.flags = TESSERA_XFER_TRUNCATE,
		};

		if (item->type == TESSERA_ITEM_FD)
			must(!close(item->fd));
		else if (item->type == TESSERA_ITEM_GIVE)
			must_equal(0, release_handle(peer, item->handle));
		else if (message->header.kind == TESSERA_MSG_CALL && one_in(2))
			must_be_ok_or(call(&back), EOWNERDEAD, EKEYREVOKED, ETIMEDOUT);
	}
}

static void serve(const struct message *message, char *bytes)
{
	const struct tessera_header *got = &message->header;

	if (got->kind > TESSERA_MSG_POST)
		return;
	if (got->code != UINT32_MAX) {
		must(has_pattern(bytes, got->data_size, got->code));
		must(!atomic_exchange(&ledger->was_received[got->code], true));
	}
	use_items(message);
	fill_pattern(bytes, got->data_size, ~got->code);
	must_be_ok_or(send_reply(peer, got->id,
				 BYTES(bytes, got->kind == TESSERA_MSG_CALL ? got->data_size : 0)),
		      ETIMEDOUT, ECANCELED);
}

static void *run_server(void *stream)
{
	char *bytes = map_pages(SIZE);
	struct message message;

	seed_dice(~*(unsigned int *)stream);
	for (;;) {
		int result = exchange(peer, &message, RX_BYTES(bytes, SIZE),
				      .flags = WAIT | TESSERA_XFER_INHERIT_NICE);

		must_be_ok_or(result, EINTR);
		if (!result)
			serve(&message, bytes);
	}
	return NULL;
}

/* A peer that others have had before still has their records. */
static void clear_inheritance(void)
{
	struct tessera_describe_args old = { .flags = TESSERA_GET_NEXT };

	must_equal(0, reset_peer(peer));
	while (!issue(peer, TESSERA_IOC_HANDLE_GET, &old)) {
		if (old.state & TESSERA_STATE_OWN && old.state & TESSERA_STATE_ROOT)
			must_equal(0, drop_record(peer, old.handle));
		must_equal(0, release_handle(peer, old.handle));
	}
}

void run_citizen(int own_peer, unsigned int stream)
{
	pthread_t server;

	peer = own_peer;
	seed_dice(stream);
	clear_inheritance();
	buffer = make_buffer(peer, SIZE);
	fill_pattern(buffer.bytes, CANARY_SIZE, 0);
	broker = get_registry(peer);
	table.peer = peer;
	table.handle =
		ask_broker((struct tessera_transfer_args){ .code = ERRAND_TABLE }).items[0].handle;
	must_equal(0, pthread_create(&server, NULL, run_server, &stream));
	for (;;)
		act();
}
