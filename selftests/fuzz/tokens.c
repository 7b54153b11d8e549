// SPDX-License-Identifier: MIT
/* The steps on records and handles. */
#include <unistd.h>

#include "players.h"

static __u32 choose_data_size(struct turn *turn)
{
	static const __u32 sizes[] = { 0, 0, 1, 40, TESSERA_MAX_RECORD_DATA };

	return sizes[choose(turn, ARRAY_SIZE(sizes))];
}

static void expect_room_for_handle(struct turn *turn)
{
	expect_error(turn, count_handles(turn->peer) >= model.limits[TESSERA_RES_HANDLES], EDQUOT);
}

void play_create(struct turn *turn)
{
	struct tessera_create_args args = { .flags = choose(turn, 4), .cookie = ++model.last_code };
	struct record *record = &model.records[model.n_records];

	args.data = address_of(arena->out);
	args.data_size = choose_data_size(turn);
	expect_room_for_handle(turn);
	if (!attempt(turn, TESSERA_IOC_RECORD_CREATE, &args))
		return;

	for_each_record(earlier)
		must(earlier->id != args.token);
	*record = (struct record){
		.owner = turn->peer,
		.id = args.token,
		.cookie = args.cookie,
		.root = args.handle,
		.flags = args.flags,
		.data_size = args.data_size,
		.alive = true,
	};
	model.n_records++;
	hold_grant(add_grant(record, NULL, turn->peer, TESSERA_RIGHTS_ALL), args.handle);
}

void play_resolve(struct turn *turn)
{
	struct reference token = choose_reference(turn);
	struct tessera_record_args args = {
		.handle = token.number,
		.data = address_of(arena->in),
		.data_size = choose_data_size(turn),
	};

	expect_own(turn, token);
	expect_error(turn, token.grant && token.grant->record->data_size > args.data_size, ENOBUFS);
	if (!attempt(turn, TESSERA_IOC_RECORD_RESOLVE, &args))
		return;
	must_equal(token.grant->record->cookie, args.cookie);
	must_equal(token.grant->record->root, args.root);
	must_equal(token.grant->record->data_size, args.data_size);
}

void play_update(struct turn *turn)
{
	struct reference token = choose_reference(turn);
	struct tessera_record_args args = {
		.handle = token.number,
		.cookie = ++model.last_code,
		.data = address_of(arena->out),
		.data_size = choose_data_size(turn),
	};

	expect_own(turn, token);
	if (!attempt(turn, TESSERA_IOC_RECORD_UPDATE, &args))
		return;
	token.grant->record->cookie = args.cookie;
	token.grant->record->data_size = args.data_size;
}

static bool attempt_on(struct turn *turn, unsigned long command, struct reference reference)
{
	return attempt(turn, command, &(struct tessera_handle_args){ .handle = reference.number });
}

void play_drop(struct turn *turn)
{
	struct reference token = choose_reference(turn);

	expect_own(turn, token);
	if (attempt_on(turn, TESSERA_IOC_RECORD_DROP, token))
		kill_record(token.grant->record);
}

void play_derive(struct turn *turn)
{
	struct reference source = choose_reference(turn);
	struct tessera_derive_args args = { .handle = source.number,
					    .rights = choose_rights(turn) };
	__u32 rights = args.rights == TESSERA_RIGHTS_SAME ? source.rights : args.rights;

	expect_usable(turn, source, rights);
	expect_error(turn, source.proof, EPERM);
	expect_room_for_handle(turn);
	if (attempt(turn, TESSERA_IOC_HANDLE_DERIVE, &args))
		hold_grant(add_grant(source.grant->record, source.grant, turn->peer, rights),
			   args.derived);
}

void play_release(struct turn *turn)
{
	struct reference handle = choose_reference(turn);
	struct grant *grant = handle.grant;

	expect_error(turn, !grant, ENOENT);
	expect_error(turn, handle.proof, EPERM);
	expect_error(turn, grant && !handle.proof && !grant->source && grant->record->alive, EBUSY);
	if (attempt_on(turn, TESSERA_IOC_HANDLE_RELEASE, handle))
		release_grant(grant);
}

void play_revoke(struct turn *turn)
{
	struct reference handle = choose_reference(turn);

	expect_usable(turn, handle, 0);
	expect_error(turn, handle.proof, EPERM);
	if (attempt_on(turn, TESSERA_IOC_HANDLE_REVOKE, handle))
		revoke_below(handle.grant);
}

void play_watch(struct turn *turn)
{
	struct reference handle = choose_reference(turn);
	bool cancels = choose(turn, 4) == 3;
	struct grant *grant = handle.grant;
	struct tessera_watch_args args = {
		.flags = cancels ? TESSERA_WATCH_CANCEL : 0,
		.handle = handle.number,
		.cookie = ~handle.number,
	};

	expect_error(turn, !grant, ENOENT);
	expect_error(turn, handle.proof, EPERM);
	if (grant && !handle.proof && grant->watched != cancels)
		expect_error(turn, true, cancels ? ESRCH : EEXIST);
	expect_error(turn,
		     !cancels && count_watches(turn->peer) >= model.limits[TESSERA_RES_WATCHES],
		     EDQUOT);
	if (!attempt(turn, TESSERA_IOC_HANDLE_WATCH, &args))
		return;
	grant->watched = !cancels;
	grant->fired = false;
	grant->notice_due = 0;
}

static void check_description(const struct peer *peer, const struct tessera_describe_args *seen)
{
	struct reference handle = look_up(peer, seen->handle);

	if (!handle.grant)
		die("the peer holds %#llx, which it was never given", seen->handle);
	must_equal(handle.grant->record->id, seen->token);
	must_equal(handle.rights, seen->rights);
	must_equal(state_of(peer, handle), seen->state);
	if (geteuid() == 0)
		must_equal(count_outside(handle.grant->record), seen->n_outside);
}

void play_describe(struct turn *turn)
{
	struct reference handle = choose_reference(turn);
	struct tessera_describe_args args = { .handle = handle.number };

	expect_error(turn, !handle.grant, ENOENT);
	if (attempt(turn, TESSERA_IOC_HANDLE_GET, &args))
		check_description(turn->peer, &args);
}

static void play_claim(struct turn *turn, unsigned long command, struct record **claimed)
{
	struct reference token = choose_reference(turn);

	expect_own(turn, token);
	expect_error(turn, turn->uid, EPERM);
	expect_error(turn, *claimed, EBUSY);
	if (attempt_on(turn, command, token))
		*claimed = token.grant->record;
}

void play_claim_registry(struct turn *turn)
{
	play_claim(turn, TESSERA_IOC_REGISTRY_CLAIM, &model.registry);
}

void play_claim_table(struct turn *turn)
{
	play_claim(turn, TESSERA_IOC_TABLE_CLAIM, &model.table);
}

void play_get_registry(struct turn *turn)
{
	struct tessera_handle_args args = {};
	struct record *registry = model.registry;

	expect_error(turn, !registry, ECONNREFUSED);
	expect_room_for_handle(turn);
	if (attempt(turn, TESSERA_IOC_REGISTRY_GET, &args))
		hold_grant(add_grant(registry, look_up(registry->owner, registry->root).grant,
				     turn->peer, TESSERA_RIGHT_CALL),
			   args.handle);
}

void audit_handles(const struct peer *peer)
{
	struct tessera_describe_args seen = { .flags = TESSERA_GET_NEXT };
	size_t count = 0;

	for (; !issue(peer->fd, TESSERA_IOC_HANDLE_GET, &seen); count++)
		check_description(peer, &seen);
	must_equal(count_handles(peer), count);
}
