// SPDX-License-Identifier: MIT
#include "model.h"

#include "driver/support/must.h"

struct model model;

struct reference look_up(const struct peer *peer, __u64 number)
{
	for_each_grant(grant)
		if (grant->holder == peer && grant->place == HELD && grant->number == number)
			return (struct reference){ number, grant, grant->rights, false };

	for_each_mail(mail) {
		if (mail->record->owner != peer || mail->stage != OPEN)
			continue;
		for (__u32 i = 0; i < mail->contents.n_items; i++) {
			const struct cargo *cargo = &mail->contents.cargo[i];

			if (cargo->type == TESSERA_ITEM_SHOW && cargo->proof == number)
				return (struct reference){ number, cargo->grant, cargo->rights,
							   true };
		}
	}
	return (struct reference){ .number = number };
}

__u32 state_of(const struct peer *peer, struct reference reference)
{
	const struct grant *grant = reference.grant;
	__u32 state = grant->revoked ? TESSERA_STATE_REVOKED : 0;

	if (!grant->record->alive)
		state |= TESSERA_STATE_DEAD;
	else if (grant->record->owner == peer)
		state |= TESSERA_STATE_OWN;
	if (reference.proof)
		return state | TESSERA_STATE_PROOF;
	return state | (grant->source ? 0 : TESSERA_STATE_ROOT) |
	       (grant->watched ? TESSERA_STATE_WATCHED : 0);
}

size_t count_handles(const struct peer *peer)
{
	size_t count = 0;

	for_each_grant(grant)
		count += grant->holder == peer && grant->place == HELD;
	return count;
}

size_t count_watches(const struct peer *peer)
{
	size_t count = 0;

	for_each_grant(grant)
		count += grant->holder == peer && grant->watched;
	return count;
}

static bool is_being_shown(const struct grant *grant)
{
	for_each_mail(mail)
		for (__u32 i = 0; i < mail->contents.n_items; i++)
			if (mail->contents.cargo[i].type == TESSERA_ITEM_SHOW &&
			    mail->contents.cargo[i].grant == grant)
				return true;
	return false;
}

size_t count_outside(const struct record *record)
{
	size_t count = 0;

	for_each_grant(grant)
		count += grant->record == record && grant->holder != record->owner &&
			 !grant->revoked && (grant->place != GONE || is_being_shown(grant));
	return count;
}

size_t count_mails(const struct peer *receiver, enum stage stage)
{
	size_t count = 0;

	for_each_mail(mail)
		count += mail->record->owner == receiver && mail->stage == stage;
	return count;
}

size_t count_calls(const struct peer *caller)
{
	size_t count = 0;

	for_each_mail(mail)
		count += mail->sender == caller && mail->in_flight;
	return count;
}

size_t count_notices(const struct peer *peer)
{
	size_t count = 0;

	for_each_grant(grant)
		count += grant->holder == peer && grant->notice_due;
	for_each_record(record)
		count += record->owner == peer && record->unheld_due;
	return count;
}

__u64 share_use(const struct peer *receiver, uid_t uid, enum tessera_resource resource)
{
	__u64 use[N_RESOURCES] = {};

	for_each_mail(mail) {
		const struct contents *contents = &mail->contents;
		bool call = mail->kind == TESSERA_MSG_CALL;

		if (mail->record->owner != receiver || mail->stage != QUEUED ||
		    contents->uid != uid)
			continue;
		use[call ? TESSERA_RES_CALL_BYTES : TESSERA_RES_POST_BYTES] += contents->size;
		use[call ? TESSERA_RES_CALL_MESSAGES : TESSERA_RES_POST_MESSAGES]++;
		for (__u32 i = 0; i < contents->n_items; i++)
			use[contents->cargo[i].grant ? TESSERA_RES_QUEUED_HANDLES :
						       TESSERA_RES_QUEUED_FDS]++;
	}
	return use[resource];
}

struct mail *find_call(const struct peer *caller, __u64 call)
{
	for_each_mail(mail)
		if (mail->sender == caller && mail->in_flight && mail->call == call)
			return mail;
	return NULL;
}

struct mail *find_open(const struct peer *receiver, __u64 id)
{
	for_each_mail(mail)
		if (mail->record->owner == receiver && mail->stage == OPEN && mail->id == id)
			return mail;
	return NULL;
}

bool is_receivable(const struct mail *mail, const struct peer *peer, const struct mail *call)
{
	const struct mail *host = mail->host && mail->host->in_flight ? mail->host : NULL;

	if (mail->record->owner != peer || mail->stage != QUEUED || host != call)
		return false;
	for (const struct mail *earlier = model.mails; earlier < mail; earlier++)
		if (mail->kind == TESSERA_MSG_POST && earlier->kind == TESSERA_MSG_POST &&
		    earlier->record == mail->record && earlier->stage != CLOSED)
			return false;
	return true;
}

struct peer *add_peer(int fd)
{
	struct peer *peer = &model.peers[model.n_peers++];

	peer->fd = fd;
	return peer;
}

struct grant *add_grant(struct record *record, struct grant *source, struct peer *holder,
			__u32 rights)
{
	struct grant *grant = &model.grants[model.n_grants++];

	*grant = (struct grant){ record, source, holder, .place = IN_FLIGHT, .rights = rights };
	return grant;
}

/* No number ever comes a second time. */
void learn_number(struct peer *peer, __u64 number)
{
	must(number);
	for (size_t i = 0; i < peer->n_numbers; i++)
		must(peer->numbers[i] != number);
	peer->numbers[peer->n_numbers++] = number;
}

void hold_grant(struct grant *grant, __u64 number)
{
	learn_number(grant->holder, number);
	grant->place = HELD;
	grant->number = number;
}

void release_grant(struct grant *grant)
{
	grant->place = GONE;
	grant->watched = false;
	grant->notice_due = 0;
}

void revoke_below(const struct grant *top)
{
	for_each_grant(grant)
		for (const struct grant *above = grant->source; above; above = above->source)
			grant->revoked |= above == top;
}

void kill_record(struct record *record)
{
	record->alive = false;
	record->unheld_due = false;
	if (model.registry == record)
		model.registry = NULL;
	if (model.table == record)
		model.table = NULL;
	for_each_mail(mail)
		if (mail->record == record && mail->stage == QUEUED)
			fail_call(mail, EOWNERDEAD);
}

void discard_contents(struct contents *contents)
{
	for (__u32 i = 0; i < contents->n_items; i++) {
		struct cargo *cargo = &contents->cargo[i];

		if (cargo->type == TESSERA_ITEM_GIVE && cargo->grant->place == IN_FLIGHT)
			cargo->grant->place = GONE;
	}
	contents->n_items = 0;
}

void close_mail(struct mail *mail)
{
	mail->stage = CLOSED;
	discard_contents(&mail->contents);
}

void fail_call(struct mail *call, int error)
{
	if (!call->answered && !call->error)
		call->error = error;
	if (call->stage == QUEUED)
		close_mail(call);
}

void end_call(struct mail *call)
{
	call->in_flight = false;
	discard_contents(&call->reply);
}

void end_work(struct peer *peer, int error)
{
	for_each_mail(mail) {
		if (mail->sender == peer && mail->in_flight) {
			fail_call(mail, error);
			end_call(mail);
		}
		if (mail->record->owner == peer && mail->stage == OPEN) {
			fail_call(mail, error);
			close_mail(mail);
		}
	}
	peer->has_buffer = false;
}

void remove_peer(struct peer *peer)
{
	for_each_record(record)
		if (record->owner == peer && record->alive)
			kill_record(record);
	end_work(peer, EOWNERDEAD);
	for_each_grant(grant)
		if (grant->holder == peer)
			release_grant(grant);
}

void settle(void)
{
	for_each_grant(grant) {
		if (!grant->watched || grant->fired || (!grant->revoked && grant->record->alive))
			continue;
		grant->fired = true;
		grant->notice_due = grant->revoked ? TESSERA_MSG_REVOKED : TESSERA_MSG_DEAD;
	}
	for_each_record(record) {
		bool held = count_outside(record);

		if (record->alive && record->flags & TESSERA_RECORD_NOTIFY_UNHELD)
			record->unheld_due |= record->held && !held;
		record->held = held;
	}
}
