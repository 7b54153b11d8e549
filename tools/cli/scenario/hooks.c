// SPDX-License-Identifier: MIT
#include "cli/scenario/hooks.h"

#include <search.h>
#include <string.h>

struct group {
	const char *name;
	TAILQ_HEAD(, hook) hooks;
	LIST_ENTRY(group) link; /* unless it is empty */
};

LIST_HEAD(group_list, group);

struct harvest {
	struct hook **hooks;
	size_t n_hooks;
	size_t capacity;
};

void hooks_init(struct hooks *hooks, struct pool *pool)
{
	*hooks = (struct hooks){ .pool = pool };
	TAILQ_INIT(&hooks->all);
}

void hooks_clear(struct hooks *hooks)
{
	tdestroy(hooks->groups, free);
	map_deinit(&hooks->filed);
	hooks_init(hooks, hooks->pool);
}

static int compare_names(const void *left, const void *right)
{
	const struct group *a = left, *b = right;

	return strcmp(a->name, b->name);
}

static struct group *find_group(const struct hooks *hooks, const char *name)
{
	struct group *const *node = tfind(&(struct group){ name }, &hooks->groups, compare_names);

	return node ? *node : NULL;
}

static void file_group(struct hooks *hooks, struct group *group, uint64_t activity)
{
	struct group_list *list = map_get(&hooks->filed, 0, activity);

	if (!list) {
		POOL_NEW(hooks->pool, list, 1);
		need_memory(!map_put(&hooks->filed, 0, activity, list));
	}
	LIST_INSERT_HEAD(list, group, link);
}

void hooks_add(struct hooks *hooks, const struct step *step, uint64_t activity)
{
	struct group *group = find_group(hooks, step->name);
	struct hook *hook;

	if (!group) {
		group = allocated(malloc(sizeof(*group)));
		group->name = step->name;
		TAILQ_INIT(&group->hooks);
		need_memory(tsearch(group, &hooks->groups, compare_names));
	}
	if (TAILQ_EMPTY(&group->hooks))
		file_group(hooks, group, activity);

	POOL_NEW(hooks->pool, hook, 1);
	hook->step = step;
	hook->rank = hooks->n_added++;
	TAILQ_INSERT_TAIL(&hooks->all, hook, in_all);
	TAILQ_INSERT_TAIL(&group->hooks, hook, in_group);
}

void hooks_follow(struct hooks *hooks, const char *name, uint64_t activity)
{
	struct group *group = find_group(hooks, name);

	if (group && !TAILQ_EMPTY(&group->hooks)) {
		LIST_REMOVE(group, link);
		file_group(hooks, group, activity);
	}
}

static void gather(struct harvest *harvest, struct hook *hook)
{
	if (harvest->n_hooks == harvest->capacity) {
		harvest->capacity = 2 * harvest->capacity + 1;
		harvest->hooks = allocated(
			reallocarray(harvest->hooks, harvest->capacity, sizeof(struct hook *)));
	}
	harvest->hooks[harvest->n_hooks++] = hook;
}

static void take_from(struct hooks *hooks, struct group *group, const struct callback *callback,
		      struct harvest *harvest)
{
	for (struct hook *hook = TAILQ_FIRST(&group->hooks), *next; hook; hook = next) {
		next = TAILQ_NEXT(hook, in_group);
		if (!callback_matches(&hook->step->callback, callback))
			continue;
		TAILQ_REMOVE(&group->hooks, hook, in_group);
		TAILQ_REMOVE(&hooks->all, hook, in_all);
		gather(harvest, hook);
	}
	if (TAILQ_EMPTY(&group->hooks))
		LIST_REMOVE(group, link);
}

static int compare_ranks(const void *left, const void *right)
{
	const struct hook *a = *(struct hook *const *)left, *b = *(struct hook *const *)right;

	return (a->rank > b->rank) - (a->rank < b->rank);
}

struct hook **hooks_take(struct hooks *hooks, uint64_t activity, const struct callback *callback,
			 size_t *n_taken)
{
	const struct group_list *list = map_get(&hooks->filed, 0, activity);
	struct harvest harvest = {};

	for (struct group *group = list ? LIST_FIRST(list) : NULL, *next; group; group = next) {
		next = LIST_NEXT(group, link);
		take_from(hooks, group, callback, &harvest);
	}
	if (harvest.hooks)
		qsort(harvest.hooks, harvest.n_hooks, sizeof(struct hook *), compare_ranks);
	*n_taken = harvest.n_hooks;
	return harvest.hooks;
}
