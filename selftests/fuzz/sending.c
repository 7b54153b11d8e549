// SPDX-License-Identifier: MIT
/* The steps that send. Each may go on to receive in the same ioctl. */
#include "driver/support/message.h"
#include "driver/support/process.h"
#include "players.h"

#define N_CALL_IDS 6

/* A message on its way into the driver. Until it is sent, a gift's cargo is its source. */
struct draft {
	struct tessera_transfer_args args;
	struct contents contents;
	struct peer *receiver;
};

static void choose_item(struct turn *turn, struct draft *draft, __u32 index, bool accepts_fds)
{
	static const enum tessera_item_type types[] = { TESSERA_ITEM_GIVE, TESSERA_ITEM_GIVE,
							TESSERA_ITEM_SHOW, TESSERA_ITEM_FD };
	struct tessera_item *item = &arena->items_out[index];
	struct cargo *cargo = &draft->contents.cargo[index];
	struct reference source;

	*item = (struct tessera_item){ .type = types[choose(turn, ARRAY_SIZE(types))] };
	*cargo = (struct cargo){ .type = item->type };
	if (item->type == TESSERA_ITEM_FD) {
		const int files[] = { plain_file, plain_file, plain_file, socket_file, -1 };

		item->fd = files[choose(turn, ARRAY_SIZE(files))];
		expect_error(turn, !accepts_fds, EOPNOTSUPP);
		expect_error(turn, item->fd < 0, EBADF);
		expect_error(turn, item->fd == socket_file && draft->args.op == TESSERA_OP_POST,
			     ETOOMANYREFS);
		return;
	}

	source = choose_reference(turn);
	item->handle = source.number;
	item->rights = choose_rights(turn);
	cargo->grant = source.grant;
	cargo->rights = item->rights == SAME ? source.rights : item->rights;
	expect_usable(turn, source,
		      cargo->rights | (item->type == TESSERA_ITEM_GIVE ? TESSERA_RIGHT_GIVE : 0));
	expect_error(turn, source.proof, EPERM);
	expect_error(turn, item->type == TESSERA_ITEM_SHOW && draft->args.op == TESSERA_OP_REPLY,
		     EINVAL);
}

static void choose_contents(struct turn *turn, struct draft *draft, bool accepts_fds)
{
	static const __u32 sizes[] = {
		0, 1, 8, 64, 64, 64, 511, 512, 513, 4096, 9000, MAX_PAYLOAD
	};
	static const __u32 counts[] = { 0, 1, 1, 0, 2, MAX_CARGO };
	struct contents *contents = &draft->contents;
	size_t n_gifts = 0;

	contents->uid = turn->uid;
	contents->code = contents->seed = ++model.last_code;
	contents->size = sizes[choose(turn, ARRAY_SIZE(sizes))];
	contents->n_items = counts[choose(turn, ARRAY_SIZE(counts))];
	fill_pattern(arena->out, contents->size, contents->seed);
	for (__u32 i = 0; i < contents->n_items; i++) {
		choose_item(turn, draft, i, accepts_fds);
		n_gifts += contents->cargo[i].type == TESSERA_ITEM_GIVE;
	}
	if (n_gifts && draft->receiver)
		expect_error(turn,
			     count_handles(draft->receiver) + n_gifts >
				     model.limits[TESSERA_RES_HANDLES],
			     EXFULL);

	draft->args.code = contents->code;
	draft->args.data = address_of(arena->out);
	draft->args.data_size = contents->size;
	draft->args.items = address_of(arena->items_out);
	draft->args.n_items = contents->n_items;
}

static struct contents dispatch(const struct draft *draft)
{
	struct contents contents = draft->contents;

	for (__u32 i = 0; i < contents.n_items; i++) {
		struct cargo *cargo = &contents.cargo[i];

		if (cargo->type == TESSERA_ITEM_GIVE)
			cargo->grant = add_grant(cargo->grant->record, cargo->grant,
						 draft->receiver, cargo->rights);
	}
	return contents;
}

/* The driver says which share was short. It must be right about it. */
static void check_shortage(const struct turn *turn, const struct draft *draft)
{
	const struct tessera_transfer_args *args = &draft->args;
	__u64 wanted = args->n_items;

	must(args->quota_resource < TESSERA_RES_HANDLES);
	if (args->quota_resource == TESSERA_RES_POST_BYTES ||
	    args->quota_resource == TESSERA_RES_CALL_BYTES)
		wanted = args->quota_used ? args->data_size : 0;
	else if (args->quota_resource < TESSERA_RES_QUEUED_HANDLES)
		wanted = 1;
	must_equal(model.limits[args->quota_resource], args->quota_limit);
	must_equal(share_use(draft->receiver, turn->uid, args->quota_resource), args->quota_used);
	must(args->quota_used + wanted > args->quota_limit);
}

static struct record *choose_target(struct turn *turn, struct draft *draft)
{
	struct reference target = choose_reference(turn);
	struct record *record = NULL;

	draft->args.target = target.number;
	if (expect_usable(turn, target, TESSERA_RIGHT_CALL)) {
		record = target.grant->record;
		draft->receiver = record->owner;
		expect_error(turn, !record->alive, EOWNERDEAD);
	}
	choose_contents(turn, draft, record && record->flags & TESSERA_RECORD_ACCEPT_FDS);
	return record;
}

/* Returns the new mail, or NULL if it was refused. */
static struct mail *send_to(struct turn *turn, struct draft *draft, struct record *record,
			    int *result)
{
	struct tessera_transfer_args *args = &draft->args;
	struct mail *mail = &model.mails[model.n_mails];

	*result = perform(turn, TESSERA_IOC_TRANSFER, args);
	if (record && (*result == -EAGAIN ||
		       (*result == -EDQUOT && args->quota_resource != TESSERA_RES_CALLS))) {
		check_shortage(turn, draft);
		allow_error(turn, true, -*result);
	}
	if (!judge(turn, *result < 0 ? *result : 0))
		return NULL;

	*mail = (struct mail){
		.kind = args->op == TESSERA_OP_CALL ? TESSERA_MSG_CALL : TESSERA_MSG_POST,
		.sender = turn->peer,
		.record = record,
		.contents = dispatch(draft),
		.cookie = record->cookie,
	};
	model.n_mails++;
	settle();
	return mail;
}

static void maybe_receive_too(struct turn *turn, struct tessera_transfer_args *args)
{
	if (choose(turn, 4) == 3)
		choose_room(turn, args);
}

void play_post(struct turn *turn)
{
	struct draft draft = { .args.op = TESSERA_OP_POST };
	struct record *record = choose_target(turn, &draft);
	struct mail *mail;
	int result;

	maybe_receive_too(turn, &draft.args);
	maybe_start_sleeper(turn, &draft.args, draft.receiver, NULL);
	mail = send_to(turn, &draft, record, &result);
	if (!mail)
		return;
	must(share_use(draft.receiver, turn->uid, TESSERA_RES_POST_MESSAGES) <=
	     model.limits[TESSERA_RES_POST_MESSAGES]);
	judge_receipt(turn, &draft.args, -result);
}

/* Mostly the id of one of the peer's open messages, the newest first. */
static __u64 choose_open(struct turn *turn)
{
	unsigned int choice = choose(turn, 256);
	size_t n_open = count_mails(turn->peer, OPEN), skip;

	if (!n_open || choice >= 248)
		return (model.n_mails ? model.mails[choice % model.n_mails].id : 0) ?: NO_SUCH_ID;
	skip = n_open - 1 - choice % n_open;
	for_each_mail(mail)
		if (mail->record->owner == turn->peer && mail->stage == OPEN && !skip--)
			return mail->id;
	return NO_SUCH_ID;
}

static struct mail *find_host(struct mail *parent, const struct peer *receiver)
{
	while (parent && !(parent->sender == receiver && parent->in_flight && !parent->answered &&
			   !parent->error))
		parent = parent->parent;
	return parent;
}

static void choose_call_options(struct turn *turn, struct draft *draft)
{
	struct tessera_transfer_args *args = &draft->args;
	unsigned int options = choose(turn, 256);

	args->call = 1 + choose(turn, N_CALL_IDS);
	while (options < 240 && find_call(turn->peer, args->call))
		args->call++;
	expect_error(turn, find_call(turn->peer, args->call), EEXIST);
	expect_error(turn, count_calls(turn->peer) >= model.limits[TESSERA_RES_CALLS], EDQUOT);

	if (options & 1)
		args->flags |= TESSERA_XFER_ACCEPT_FDS;
	if (options & 2 && count_mails(turn->peer, OPEN)) {
		args->parent = choose_open(turn);
		expect_error(turn, !find_open(turn->peer, args->parent), ESRCH);
	}
	if (options & 4 && turn->peer->buffer) {
		args->data = address_of(arena->shared_out);
		args->data_buffer = turn->peer->buffer;
		draft->contents.seed = 0;
		expect_error(turn, !turn->peer->has_buffer, ENXIO);
	}
	/* A deadline that has passed, and a wait that sees to it at once. */
	if ((options & 0x38) == 0x38) {
		args->deadline = 1;
		choose_room(turn, args);
	} else {
		maybe_receive_too(turn, args);
	}
}

void play_call(struct turn *turn)
{
	struct draft draft = { .args.op = TESSERA_OP_CALL };
	struct record *record = choose_target(turn, &draft);
	struct mail *call, *parent, *host;
	int result;

	choose_call_options(turn, &draft);
	parent = find_open(turn->peer, draft.args.parent);
	allow_error(turn, parent && model.n_mails >= TESSERA_MAX_DEPTH, ELOOP);
	if (parent && parent->kind != TESSERA_MSG_CALL)
		parent = NULL;
	host = find_host(parent, draft.receiver);
	maybe_start_sleeper(turn, &draft.args, draft.receiver, host);
	call = send_to(turn, &draft, record, &result);
	if (!call)
		return;

	call->call = draft.args.call;
	call->in_flight = true;
	call->accepts_fds = draft.args.flags & TESSERA_XFER_ACCEPT_FDS;
	call->parent = parent;
	call->host = host;
	if (draft.args.deadline)
		fail_call(call, ETIMEDOUT);
	judge_receipt(turn, &draft.args, -result);
}

void play_reply(struct turn *turn)
{
	struct draft draft = { .args = { REPLY_TO(choose_open(turn)) } };
	struct mail *mail = find_open(turn->peer, draft.args.target);
	bool is_call = mail && mail->kind == TESSERA_MSG_CALL;
	int result;

	expect_error(turn, !mail, ESRCH);
	if (is_call) {
		draft.receiver = mail->sender;
		choose_contents(turn, &draft, mail->accepts_fds);
		expect_error(turn, mail->error, ECANCELED);
	}
	if (choose(turn, 4) == 3)
		draft.args.call = choose_call(turn);
	if (draft.args.call || choose(turn, 4) == 3)
		choose_room(turn, &draft.args);
	if (is_call)
		maybe_start_sleeper(turn, &draft.args, mail->sender, mail);

	result = perform(turn, TESSERA_IOC_TRANSFER, &draft.args);
	if (!judge(turn, result < 0 ? result : 0)) {
		if (result == -ECANCELED)
			close_mail(mail);
		return;
	}
	if (is_call) {
		mail->answered = true;
		mail->reply = dispatch(&draft);
	}
	close_mail(mail);
	judge_receipt(turn, &draft.args, -result);
}

void play_cancel(struct turn *turn)
{
	struct tessera_transfer_args args = { .op = TESSERA_OP_CANCEL, .call = choose_call(turn) };
	struct mail *call = find_call(turn->peer, args.call);
	int result;

	expect_error(turn, !call, ESRCH);
	maybe_receive_too(turn, &args);
	result = perform(turn, TESSERA_IOC_TRANSFER, &args);
	if (!judge(turn, result < 0 ? result : 0))
		return;
	fail_call(call, ECANCELED);
	judge_receipt(turn, &args, -result);
}
