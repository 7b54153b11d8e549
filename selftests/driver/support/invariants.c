// SPDX-License-Identifier: MIT
#include "invariants.h"

#include "must.h"
#include "process.h"

#define DISPLAY TESSERA_OBJECT_DISPLAY
#define ENTRY	TESSERA_OBJECT_ENTRY
#define WINDOW	TESSERA_OBJECT_WINDOW

#define for_each_listed(object, listing, type)                              \
	for (const struct listed_object *object = (listing)->objects[type]; \
	     object < (listing)->objects[type] + (listing)->counts[type]; object++)

static void list_objects(struct table table, struct listing *listing, __u32 type)
{
	struct tessera_lookup_args seen = { .type = type };
	size_t count = 0;

	while (next_object(table, &seen)) {
		must(count < MAX_LISTED);
		must(!count || seen.id > listing->objects[type][count - 1].id);
		listing->objects[type][count++] = (struct listed_object){
			.id = seen.id,
			.token = seen.token,
			.entry = seen.entry,
			.parent = seen.parent,
			.display = seen.display,
			.flags = seen.object_flags,
			.type = seen.window_type,
		};
	}
	listing->counts[type] = count;
}

static const struct listed_object *must_find(const struct listing *listing, __u32 type, __u64 id)
{
	for_each_listed(object, listing, type)
		if (object->id == id)
			return object;
	die("the table refers to object %llu of type %u, which it lacks", id, type);
}

static bool is_mapped(const struct listed_object *entry)
{
	return !(entry->flags & TESSERA_ENTRY_UNMAPPED);
}

static void check_entry(const struct listing *listing, const struct listed_object *entry, bool dead)
{
	bool has_window = false;

	must_find(listing, DISPLAY, entry->display);
	must(!dead || (!is_mapped(entry) && !(entry->flags & TESSERA_ENTRY_ACTIVITY)));
	for_each_listed(window, listing, WINDOW)
		has_window |= window->entry == entry->id;
	must(has_window || (is_mapped(entry) && !(entry->flags & TESSERA_ENTRY_IMPLICIT)));

	for_each_listed(other, listing, ENTRY) {
		if (other == entry || other->token != entry->token || !is_mapped(entry) ||
		    !is_mapped(other))
			continue;
		must(other->display != entry->display);
		must(!(other->flags & entry->flags & TESSERA_ENTRY_ACTIVITY));
	}
}

static void check_window(const struct listing *listing, const struct listed_object *window)
{
	must_equal(must_find(listing, ENTRY, window->entry)->display, window->display);
	if (window->parent) {
		const struct listed_object *parent = must_find(listing, WINDOW, window->parent);

		must(!parent->parent && parent->entry == window->entry);
	}

	for_each_listed(other, listing, WINDOW) {
		__u32 both = other->type == window->type ? other->flags & window->flags : 0;

		if (other == window)
			continue;
		must(other->token != window->token);
		must(!(both & TESSERA_WINDOW_ENTRY_SLOT) || other->entry != window->entry);
		must(!(both & TESSERA_WINDOW_DISPLAY_SLOT) || other->display != window->display);
	}
}

void check_table(struct table table, struct listing *listing, bool (*is_dead)(__u64 token))
{
	size_t total = 0;

	for (__u32 type = DISPLAY; type <= WINDOW; type++) {
		list_objects(table, listing, type);
		total += listing->counts[type];
	}
	must_equal(total, get_quota(table.peer, TESSERA_RES_TABLE_OBJECTS, 0).used);

	for_each_listed(entry, listing, ENTRY)
		check_entry(listing, entry, is_dead(entry->token));
	for_each_listed(window, listing, WINDOW) {
		must(!is_dead(window->token));
		check_window(listing, window);
	}
}

char *take_census(void)
{
	return read_file("/sys/kernel/debug/tessera/objects");
}
