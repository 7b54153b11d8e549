// SPDX-License-Identifier: MIT
#include "wms/stack.h"

#include <stdlib.h>
#include <string.h>

#include "android/window.h"

#define LAYER_MULTIPLIER 10000
#define LAYER_OFFSET	 1000

#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

enum band {
	BAND_WALLPAPER,
	BAND_ACTIVITY,
	BAND_ABOVE,
};

int32_t window_base_layer(const struct window *window)
{
	const struct window *root = window->parent ?: window;

	return window_layer(root->type, root->data.internal) * LAYER_MULTIPLIER + LAYER_OFFSET;
}

int32_t window_sub_layer(const struct window *window)
{
	return window->parent ? window_traits(window->type)->layer : 0;
}

bool window_is_focusable(const struct window *window)
{
	return !(window->data.flags & TESSERA_FLAG_NOT_FOCUSABLE);
}

bool window_is_of_input_method(const struct window *window)
{
	return window->entry->type == TESSERA_TYPE_INPUT_METHOD ||
	       window->entry->type == TESSERA_TYPE_INPUT_METHOD_DIALOG;
}

static enum band band_of(const struct entry *entry)
{
	if (entry_is_activity(entry))
		return BAND_ACTIVITY;
	return entry->type == TESSERA_TYPE_WALLPAPER ? BAND_WALLPAPER : BAND_ABOVE;
}

static int compare_entries(const struct entry *a, const struct entry *b)
{
	int order = COMPARE(band_of(a), band_of(b));

	if (order)
		return order;
	if (!entry_is_activity(a))
		order = window_layer(a->type, a->data.internal) -
			window_layer(b->type, b->data.internal);
	else if (a->task == b->task)
		order = COMPARE(a->data.state.position, b->data.state.position);
	else
		order = COMPARE(a->task->data.order, b->task->data.order) ?:
				COMPARE(a->task->data.id, b->task->data.id);
	return order ?: COMPARE(a->id, b->id);
}

static int rank_in_entry(const struct window *window)
{
	if (!entry_is_activity(window->entry))
		return window_base_layer(window);
	if (window->type == TESSERA_TYPE_BASE_APPLICATION)
		return -1;
	return window->type == TESSERA_TYPE_APPLICATION_STARTING;
}

/* A parent is older than its sub-windows, so it lies below those of sub-layer zero. */
static int compare_in_family(const struct window *a, const struct window *b)
{
	int32_t layer = window_sub_layer(a);

	if (layer != window_sub_layer(b))
		return layer - window_sub_layer(b);
	return layer < 0 ? COMPARE(b->id, a->id) : COMPARE(a->id, b->id);
}

int stack_compare(const struct window *a, const struct window *b)
{
	const struct window *root_a = a->parent ?: a, *root_b = b->parent ?: b;

	if (a->entry != b->entry)
		return compare_entries(a->entry, b->entry);
	if (root_a == root_b)
		return compare_in_family(a, b);
	return (rank_in_entry(root_a) - rank_in_entry(root_b)) ?: COMPARE(root_a->id, root_b->id);
}

static int order_entries(const void *a, const void *b)
{
	return compare_entries(*(struct entry *const *)a, *(struct entry *const *)b);
}

static int order_windows(const void *a, const void *b)
{
	return stack_compare(*(struct window *const *)a, *(struct window *const *)b);
}

struct entry **stack_entries(const struct display *display)
{
	struct entry **entries = must_allocate(display->n_entries, sizeof(struct entry *));
	struct entry *entry;
	size_t count = 0;

	LIST_FOREACH(entry, &display->entries, in_display)
		entries[count++] = entry;
	qsort(entries, count, sizeof(struct entry *), order_entries);
	return entries;
}

/* The topmost other window that takes keys. */
static const struct window *input_target(struct window *const *windows, size_t count)
{
	const struct window *target = NULL;

	for (size_t i = 0; i < count; i++) {
		const struct window *window = windows[i];

		if (!window_is_of_input_method(window) && window_is_visible(window) &&
		    band_of(window->entry) != BAND_WALLPAPER &&
		    (window_is_focusable(window) ||
		     window->type == TESSERA_TYPE_APPLICATION_STARTING))
			target = window;
	}
	return target;
}

static void place_input_methods(struct window **windows, size_t count)
{
	const struct window *target = input_target(windows, count);
	struct window **by_layer;
	size_t placed = 0;

	if (!target)
		return;
	by_layer = must_allocate(count, sizeof(struct window *));
	memcpy(by_layer, windows, count * sizeof(struct window *));
	for (size_t i = 0; i < count; i++) {
		if (!window_is_of_input_method(by_layer[i]))
			windows[placed++] = by_layer[i];
		if (by_layer[i] != target)
			continue;
		for (size_t j = 0; j < count; j++) {
			if (window_is_of_input_method(by_layer[j]))
				windows[placed++] = by_layer[j];
		}
	}
	free(by_layer);
}

struct window **stack_windows(const struct display *display)
{
	struct window **windows = must_allocate(display->n_windows, sizeof(struct window *));
	struct window *window;
	struct entry *entry;
	size_t count = 0;

	LIST_FOREACH(entry, &display->entries, in_display) {
		LIST_FOREACH(window, &entry->windows, in_entry)
			windows[count++] = window;
	}
	qsort(windows, count, sizeof(struct window *), order_windows);
	if (display->n_input_methods)
		place_input_methods(windows, count);
	return windows;
}
