// SPDX-License-Identifier: MIT
/*
 * The steps on the table. The model says who may edit it and which tokens may enter it. What is in
 * it is read back from the driver after each change, and must be sound.
 */
#include "driver/support/invariants.h"
#include "players.h"

#define N_DISPLAYS 3
#define N_TYPES	   3

static struct listing listing;

static bool is_dead(__u64 token)
{
	for_each_record(record)
		if (record->id == token)
			return !record->alive;
	die("the table has token %llu, which nobody made", token);
}

static struct table owners_table(void)
{
	return (struct table){ model.table->owner->fd, model.table->root };
}

void audit_table(void)
{
	if (model.table)
		check_table(owners_table(), &listing, is_dead);
	else
		must_equal(0, get_quota(model.slots[0]->fd, TESSERA_RES_TABLE_OBJECTS, 0).used);
}

/* Mostly the peer's newest handle to the table, if it has one. */
static __u64 choose_table(struct turn *turn, __u32 rights)
{
	bool any = turn->step->choices[0] >= 240;
	struct reference table = choose_reference(turn);

	for_each_grant(grant)
		if (!any && grant->record == model.table && grant->holder == turn->peer &&
		    grant->place == HELD)
			table = look_up(turn->peer, grant->number);

	if (expect_usable(turn, table, rights) && table.grant->record != model.table)
		expect_error(turn, true, table.grant->record->alive ? ENOTDIR : EOWNERDEAD);
	return table.number;
}

static __u64 choose_object(struct turn *turn, __u32 type)
{
	size_t count = model.table ? listing.counts[type] : 0, choice = choose(turn, 256);

	return count && choice < 248 ? listing.objects[type][choice % count].id : choice;
}

static __u32 choose_data_size(struct turn *turn)
{
	static const __u32 sizes[] = { 0, 0, 12, TESSERA_MAX_TABLE_DATA };

	return sizes[choose(turn, ARRAY_SIZE(sizes))];
}

static __u64 generation(void)
{
	struct tessera_lookup_args first = { .type = TESSERA_OBJECT_DISPLAY };

	return model.table && next_object(owners_table(), &first) ? first.generation : 0;
}

/* The errors that depend on the table's contents are all possible, and must change nothing. */
static bool attempt_edit(struct turn *turn, unsigned long command, void *args)
{
	static const int errors[] = { ENODEV, ESRCH, EEXIST, EBUSY };
	__u64 before = generation();
	bool done;

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		allow_error(turn, command != TESSERA_IOC_WINDOW_ADD, errors[i]);
	allow_error(turn, model.limits[TESSERA_RES_TABLE_OBJECTS] < 2ULL * MAX_STEPS, EDQUOT);
	done = attempt(turn, command, args);
	if (done)
		audit_table();
	else
		must_equal(before, generation());
	return done;
}

void play_display(struct turn *turn)
{
	struct tessera_object_args args = {
		.type = TESSERA_OBJECT_DISPLAY,
		.table = choose_table(turn, TESSERA_RIGHT_ATTACH),
		.data = address_of(arena->out),
	};

	args.id = choose(turn, N_DISPLAYS);
	args.data_size = choose_data_size(turn);
	attempt_edit(turn, TESSERA_IOC_DISPLAY_ADD, &args);
}

void play_entry(struct turn *turn)
{
	struct tessera_entry_args args = { .table = choose_table(turn, TESSERA_RIGHT_ATTACH) };
	struct reference token = choose_reference(turn);

	args.handle = token.number;
	args.flags = choose(turn, TESSERA_ENTRY_IMPLICIT);
	args.display = choose(turn, N_DISPLAYS);
	args.type = choose(turn, N_TYPES);
	args.data = address_of(arena->out);
	args.data_size = choose_data_size(turn);
	if (expect_usable(turn, token, TESSERA_RIGHT_ATTACH))
		expect_error(turn, !token.grant->record->alive, EOWNERDEAD);
	if (attempt_edit(turn, TESSERA_IOC_ENTRY_ADD, &args))
		turn->peer->hears_table |= args.flags & TESSERA_ENTRY_NOTIFY;
}

static bool can_attach(struct reference reference)
{
	return reference.grant && !reference.grant->revoked &&
	       reference.rights & TESSERA_RIGHT_ATTACH;
}

static void check_admission(const struct tessera_window_args *args, struct reference token)
{
	struct tessera_lookup_args entry;

	if (args->rule == TESSERA_RULE_FREE)
		return;
	if (args->rule == TESSERA_RULE_PARENT) {
		must_equal(token.grant->record->id,
			   get_object(owners_table(), TESSERA_OBJECT_WINDOW, args->parent).token);
		return;
	}
	entry = get_object(owners_table(), TESSERA_OBJECT_ENTRY, args->entry);
	must_equal(token.grant->record->id, entry.token);
	must(!(entry.object_flags & TESSERA_ENTRY_UNMAPPED));
	must(args->rule != TESSERA_RULE_ACTIVITY || entry.object_flags & TESSERA_ENTRY_ACTIVITY);
	must(args->rule != TESSERA_RULE_OWN_TYPE || entry.window_type == args->type);
}

void play_window(struct turn *turn)
{
	struct tessera_window_args args = { .table = choose_table(turn, TESSERA_RIGHT_ATTACH) };
	struct reference client = choose_reference(turn), token = choose_reference(turn);

	if (choose(turn, 4) == 3)
		token = (struct reference){};
	args.client = client.number;
	args.token = token.number;
	args.rule = TESSERA_RULE_FREE + choose(turn, TESSERA_RULE_PARENT);
	args.child_rule = choose(turn, TESSERA_RULE_PARENT);
	args.flags = choose(turn, TESSERA_WINDOW_NOTIFY << 1);
	args.display = choose(turn, N_DISPLAYS);
	args.type = choose(turn, N_TYPES);
	args.data = address_of(arena->out);
	args.data_size = choose_data_size(turn);

	expect_error(turn, !client.grant || (token.number && !token.grant), ENOENT);
	allow_error(turn, true, EKEYREJECTED);
	expect_error(turn, !can_attach(client) || !client.grant->record->alive, EKEYREJECTED);
	expect_error(turn, token.number && !can_attach(token), EKEYREJECTED);
	expect_error(turn,
		     args.rule != TESSERA_RULE_FREE && !(token.grant && token.grant->record->alive),
		     EKEYREJECTED);
	if (!attempt_edit(turn, TESSERA_IOC_WINDOW_ADD, &args))
		return;
	check_admission(&args, token);
	turn->peer->hears_table |= args.flags & TESSERA_WINDOW_NOTIFY;
}

void play_edit(struct turn *turn)
{
	static const __u32 types[] = { TESSERA_OBJECT_WINDOW, TESSERA_OBJECT_ENTRY,
				       TESSERA_OBJECT_ENTRY, TESSERA_OBJECT_WINDOW,
				       TESSERA_OBJECT_DISPLAY };
	struct tessera_object_args args = { .table = choose_table(turn, TESSERA_RIGHT_ATTACH) };
	unsigned long command = TESSERA_IOC_TABLE_REMOVE;
	unsigned int action = choose(turn, 5);

	args.type = action >= 3 ? TESSERA_OBJECT_ENTRY : types[choose(turn, ARRAY_SIZE(types))];
	args.id = choose_object(turn, args.type);
	if (action >= 3) {
		command = TESSERA_IOC_ENTRY_MOVE;
		args.display = choose(turn, N_DISPLAYS);
	} else if (action == 2) {
		command = TESSERA_IOC_TABLE_SET_DATA;
		args.data = address_of(arena->out);
		args.data_size = choose_data_size(turn);
	} else if (action == 1 && args.type == TESSERA_OBJECT_ENTRY) {
		args.flags = TESSERA_REMOVE_WINDOWS;
	}
	attempt_edit(turn, command, &args);
}

void play_look_up(struct turn *turn)
{
	struct tessera_lookup_args args = { .table = choose_table(turn, 0) };
	struct reference token = {};

	args.type = TESSERA_OBJECT_DISPLAY + choose(turn, TESSERA_OBJECT_WINDOW);
	args.flags = choose(turn, TESSERA_GET_FIRST + 1);
	args.id = choose_object(turn, args.type);
	args.data = address_of(arena->in);
	args.data_size = choose_data_size(turn);
	if (args.type != TESSERA_OBJECT_DISPLAY && choose(turn, 2)) {
		token = choose_reference(turn);
		args.handle = token.number;
		expect_error(turn, !token.grant, ENOENT);
		allow_error(turn, token.grant && token.grant->revoked, EKEYREVOKED);
	}
	allow_error(turn, true, args.type == TESSERA_OBJECT_DISPLAY ? ENODEV : ESRCH);
	allow_error(turn, args.data_size < TESSERA_MAX_TABLE_DATA, ENOBUFS);
	if (attempt(turn, TESSERA_IOC_TABLE_GET, &args) && token.grant)
		must_equal(token.grant->record->id, args.token);
}
