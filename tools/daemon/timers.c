// SPDX-License-Identifier: MIT
#include "daemon/timers.h"

#include <stdlib.h>
#include <sys/param.h>
#include <tessera/connection.h>

#include "util/log.h"
#include "util/map.h"

/* What the store keeps of a timer. */
struct expiry {
	uint64_t time;
	uint64_t sequence;
};

struct timer {
	struct expiry expiry;
	uint64_t id;
	uint16_t kind;
	size_t position;
};

struct timers {
	struct store *store;
	enum timers_clock clock;
	uint64_t manual_now;
	uint64_t last_sequence;
	struct map by_name;
	struct timer **heap;
	size_t n_timers;
	size_t capacity;
};

static bool is_earlier(const struct timer *a, const struct timer *b)
{
	if (a->expiry.time != b->expiry.time)
		return a->expiry.time < b->expiry.time;
	return a->expiry.sequence < b->expiry.sequence;
}

static void place(struct timers *timers, struct timer *timer, size_t position)
{
	timers->heap[position] = timer;
	timer->position = position;
}

/* Fills the hole at @position with @timer, and restores the heap's order. */
static void sift(struct timers *timers, struct timer *timer, size_t position)
{
	struct timer **heap = timers->heap;

	while (position && is_earlier(timer, heap[(position - 1) / 2])) {
		place(timers, heap[(position - 1) / 2], position);
		position = (position - 1) / 2;
	}
	for (size_t child; (child = 2 * position + 1) < timers->n_timers; position = child) {
		if (child + 1 < timers->n_timers && is_earlier(heap[child + 1], heap[child]))
			child++;
		if (!is_earlier(heap[child], timer))
			break;
		place(timers, heap[child], position);
	}
	place(timers, timer, position);
}

static void insert(struct timers *timers, uint16_t kind, uint64_t id, struct expiry expiry)
{
	struct timer *timer = malloc(sizeof(*timer));

	if (timers->n_timers == timers->capacity) {
		timers->capacity = 2 * timers->capacity + 16;
		timers->heap = reallocarray(timers->heap, timers->capacity, sizeof(struct timer *));
	}
	if (!timer || !timers->heap || map_put(&timers->by_name, kind, id, timer))
		log_fatal("out of memory");
	*timer = (struct timer){ .expiry = expiry, .id = id, .kind = kind };
	timers->last_sequence = MAX(timers->last_sequence, expiry.sequence);
	sift(timers, timer, timers->n_timers++);
}

struct timers *timers_new(struct store *store, enum timers_clock clock)
{
	const uint64_t *now = store_get(store, STORE_KIND_CLOCK, 0, NULL);
	struct timers *timers = malloc(sizeof(*timers));
	struct store_value *saved;
	size_t n_saved;

	if (!timers)
		log_fatal("out of memory");
	*timers = (struct timers){ .store = store, .clock = clock, .manual_now = now ? *now : 0 };

	saved = store_list(store, STORE_KIND_TIMER, STORE_KIND_TIMER + UINT16_MAX, &n_saved);
	for (size_t i = 0; i < n_saved; i++)
		insert(timers, (uint16_t)(saved[i].kind - STORE_KIND_TIMER), saved[i].id,
		       *(const struct expiry *)saved[i].data);
	free(saved);
	return timers;
}

struct timers *timers_free(struct timers *timers)
{
	if (!timers)
		return NULL;
	for (size_t i = 0; i < timers->n_timers; i++)
		free(timers->heap[i]);
	free(timers->heap);
	map_deinit(&timers->by_name);
	free(timers);
	return NULL;
}

uint64_t timers_now(const struct timers *timers)
{
	return timers->clock == TIMERS_MANUAL ? timers->manual_now : tessera_now();
}

void timers_start(struct timers *timers, uint16_t kind, uint64_t id, uint64_t delay)
{
	struct expiry expiry = { .sequence = timers->last_sequence + 1 };

	if (__builtin_add_overflow(timers_now(timers), delay, &expiry.time))
		expiry.time = TIMERS_NEVER;
	timers_cancel(timers, kind, id);
	insert(timers, kind, id, expiry);
	store_put(timers->store, STORE_KIND_TIMER + kind, id, &expiry, sizeof(expiry));
}

void timers_cancel(struct timers *timers, uint16_t kind, uint64_t id)
{
	struct timer *timer = map_remove(&timers->by_name, kind, id), *last;

	if (!timer)
		return;
	store_delete(timers->store, STORE_KIND_TIMER + kind, id);
	last = timers->heap[--timers->n_timers];
	if (last != timer)
		sift(timers, last, timer->position);
	free(timer);
}

bool timers_pending(const struct timers *timers, uint16_t kind, uint64_t id)
{
	return map_get(&timers->by_name, kind, id);
}

uint64_t timers_next(const struct timers *timers)
{
	return timers->n_timers ? timers->heap[0]->expiry.time : TIMERS_NEVER;
}

void timers_set_now(struct timers *timers, uint64_t now)
{
	if (now <= timers->manual_now)
		return;
	timers->manual_now = now;
	store_put(timers->store, STORE_KIND_CLOCK, 0, &now, sizeof(now));
}

bool timers_take_expired(struct timers *timers, uint16_t *kind, uint64_t *id)
{
	if (!timers->n_timers || timers_next(timers) > timers_now(timers))
		return false;
	*kind = timers->heap[0]->kind;
	*id = timers->heap[0]->id;
	timers_cancel(timers, *kind, *id);
	return true;
}
