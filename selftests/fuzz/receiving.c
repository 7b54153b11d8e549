// SPDX-License-Identifier: MIT
/* The receiving half: what arrives was sent, to this peer, arrives once, and nothing is held back. */
#include <unistd.h>

#include "driver/support/message.h"
#include "driver/support/process.h"
#include "players.h"

__u64 choose_call(struct turn *turn)
{
	size_t n_calls = count_calls(turn->peer), skip = choose(turn, 256);

	if (!n_calls)
		return 1;
	skip %= n_calls;
	for_each_mail(mail)
		if (mail->sender == turn->peer && mail->in_flight && !skip--)
			return mail->call;
	return 1;
}

void choose_room(struct turn *turn, struct tessera_transfer_args *args)
{
	unsigned int options = choose(turn, 256);

	args->flags |= TESSERA_XFER_RECEIVE | (options & 1 ? TESSERA_XFER_TRUNCATE : 0) |
		       (options & 2 ? TESSERA_XFER_INHERIT_NICE : 0);
	args->rx_data = address_of(arena->in);
	args->rx_data_size = options >> 5 == 7 ? 8 : MAX_PAYLOAD;
	args->rx_items = address_of(arena->items_in);
	args->rx_n_items = options >> 5 == 6 ? 0 : MAX_CARGO;
	if (options & 4 && args->call && turn->peer->has_buffer) {
		args->rx_data = address_of(arena->shared_in);
		args->rx_buffer = turn->peer->buffer;
	}
	if (options >> 2 == 45)
		args->rx_items = bad_address();
}

static bool fits(const struct tessera_transfer_args *args)
{
	return args->header.data_size <= args->rx_data_size &&
	       args->header.n_items <= args->rx_n_items;
}

static void take_item(const struct turn *turn, struct cargo *cargo, const struct tessera_item *item)
{
	bool proof = cargo->type == TESSERA_ITEM_SHOW;

	must_equal(cargo->type, item->type);
	if (cargo->type == TESSERA_ITEM_FD) {
		must(item->fd < 0 ? turn->injected : !close(item->fd));
		return;
	}
	must_equal(cargo->grant->record->id, item->token);
	must_equal(cargo->rights, item->rights);
	must_equal(state_of(turn->peer,
			    (struct reference){ .grant = cargo->grant, .proof = proof }),
		   item->state);
	if (proof) {
		learn_number(turn->peer, item->handle);
		cargo->proof = item->handle;
	} else {
		hold_grant(cargo->grant, item->handle);
	}
}

static void take_contents(const struct turn *turn, const struct tessera_transfer_args *args,
			  struct contents *contents)
{
	const struct tessera_header *header = &args->header;

	must_equal(contents->code, header->code);
	must_equal(contents->size, header->data_size);
	must_equal(contents->n_items, header->n_items);
	must_equal(contents->uid, header->uid);
	must_equal(!fits(args), !!(header->flags & TESSERA_MSG_F_TRUNCATED));
	if (!fits(args)) {
		must(args->flags & TESSERA_XFER_TRUNCATE);
		discard_contents(contents);
		return;
	}
	must(has_pattern(args->rx_buffer ? arena->shared_in : arena->in, contents->size,
			 contents->seed));
	for (__u32 i = 0; i < contents->n_items; i++)
		take_item(turn, &contents->cargo[i], &arena->items_in[i]);
}

static void take_mail(const struct turn *turn, const struct tessera_transfer_args *args,
		      const struct mail *awaited)
{
	const struct tessera_header *header = &args->header;
	struct mail *found = NULL;

	for_each_mail(mail) {
		must(mail->id != header->id);
		if (mail->contents.code == header->code)
			found = mail;
	}
	if (!found || !is_receivable(found, turn->peer, awaited))
		die("message %u arrived where or when it should not", header->code);
	must_equal(found->kind, header->kind);
	must_equal(found->record->id, header->token);
	must_equal(found->cookie, header->cookie);
	take_contents(turn, args, &found->contents);
	found->id = header->id;
	found->stage = OPEN;
	found->seen = true;
}

static void take_result(const struct turn *turn, const struct tessera_transfer_args *args,
			struct mail *call)
{
	const struct tessera_header *header = &args->header;

	must_equal(call->call, header->id);
	must_equal(call->answered ? TESSERA_MSG_REPLY : TESSERA_MSG_FAILURE, header->kind);
	if (call->answered) {
		take_contents(turn, args, &call->reply);
	} else {
		must_equal(call->error, header->code);
		must_equal(call->seen ? 0 : TESSERA_MSG_F_UNSEEN, header->flags);
	}
	end_call(call);
}

static void take_notice(const struct peer *peer, const struct tessera_header *header)
{
	struct grant *grant = look_up(peer, header->id).grant;

	if (header->kind == TESSERA_MSG_ENTRY_UNMAPPED || header->kind == TESSERA_MSG_WINDOW_GONE) {
		must(peer->hears_table);
		return;
	}
	if (!grant)
		die("a notice of kind %u names no handle of the peer's", header->kind);
	must_equal(grant->record->id, header->token);
	if (header->kind == TESSERA_MSG_UNHELD) {
		must(grant->record->unheld_due && !grant->source);
		grant->record->unheld_due = false;
	} else {
		must_equal(grant->notice_due, header->kind);
		must_equal(~header->id, header->cookie);
		grant->notice_due = 0;
	}
}

void judge_receipt(struct turn *turn, const struct tessera_transfer_args *args, int result)
{
	struct mail *awaited = find_call(turn->peer, args->call);
	bool has_result = awaited && (awaited->answered || awaited->error);
	bool has_mail = false;

	if (!(args->flags & TESSERA_XFER_RECEIVE)) {
		must_equal(0, result);
		return;
	}
	settle();
	for_each_mail(mail)
		has_mail |= is_receivable(mail, turn->peer, awaited);
	expect_error(turn, args->call && !awaited, ESRCH);
	allow_error(turn, !has_mail && !has_result && (awaited || !count_notices(turn->peer)),
		    EAGAIN);
	allow_error(turn,
		    has_mail && count_mails(turn->peer, OPEN) >= model.limits[TESSERA_RES_OPEN],
		    EDQUOT);
	allow_error(turn, !fits(args) && !(args->flags & TESSERA_XFER_TRUNCATE), ENOBUFS);
	allow_error(turn, args->rx_items == bad_address() && args->header.n_items, EFAULT);
	if (!judge(turn, result))
		return;

	if (has_result)
		take_result(turn, args, awaited);
	else if (awaited || args->header.kind <= TESSERA_MSG_POST)
		take_mail(turn, args, awaited);
	else
		take_notice(turn->peer, &args->header);
}

static void receive_for(struct turn *turn, __u64 call)
{
	struct tessera_transfer_args args = { .call = call };

	choose_room(turn, &args);
	judge_receipt(turn, &args, perform(turn, TESSERA_IOC_TRANSFER, &args));
}

void play_receive(struct turn *turn)
{
	receive_for(turn, ANY_MESSAGE);
}

void play_await(struct turn *turn)
{
	receive_for(turn, choose_call(turn));
}
