// SPDX-License-Identifier: MIT
#include "wms/focus.h"

#include <stdlib.h>

#include "wms/stack.h"

static struct candidates *heap_for(const struct window *window)
{
	struct display *display = window->entry->display;

	return window_is_of_input_method(window) ? &display->input_candidates :
						   &display->candidates;
}

static struct window *at(const struct candidates *heap, size_t place)
{
	return place <= heap->count ? heap->windows[place - 1] : NULL;
}

static void put(struct candidates *heap, size_t place, struct window *window)
{
	heap->windows[place - 1] = window;
	window->candidate = place;
}

/* Fills the hole at @place, moving it up or down to where @window belongs. */
static void sift(struct candidates *heap, size_t place, struct window *window)
{
	for (; place > 1 && stack_compare(window, at(heap, place / 2)) > 0; place /= 2)
		put(heap, place, at(heap, place / 2));

	for (size_t child = place * 2; child <= heap->count; child = place * 2) {
		if (child < heap->count && stack_compare(at(heap, child + 1), at(heap, child)) > 0)
			child++;
		if (stack_compare(window, at(heap, child)) > 0)
			break;
		put(heap, place, at(heap, child));
		place = child;
	}
	put(heap, place, window);
}

void focus_offer(struct window *window)
{
	struct candidates *heap = heap_for(window);

	if (!window_is_focusable(window) || !window_is_visible(window))
		return;
	if (heap->count == heap->room) {
		heap->room = heap->room * 2 + 8;
		heap->windows =
			must_have(reallocarray(heap->windows, heap->room, sizeof(struct window *)));
	}
	sift(heap, ++heap->count, window);
}

void focus_withdraw(struct window *window)
{
	struct candidates *heap = heap_for(window);
	struct window *last;

	if (!window->candidate)
		return;
	last = heap->windows[--heap->count];
	if (last != window)
		sift(heap, window->candidate, last);
	window->candidate = 0;
}

/* While an input method is there, its windows sit above the topmost other candidate. */
struct window *focus_get(const struct display *display)
{
	struct window *input = at(&display->input_candidates, 1);
	struct window *other = at(&display->candidates, 1);

	if (!input || !other)
		return input ?: other;
	return display->n_input_methods || stack_compare(input, other) > 0 ? input : other;
}

bool focus_belongs_to(const struct display *display, uid_t uid)
{
	const struct window *focus = focus_get(display);

	return focus && focus->data.uid == uid;
}

void focus_deinit(struct display *display)
{
	free(display->candidates.windows);
	free(display->input_candidates.windows);
}
