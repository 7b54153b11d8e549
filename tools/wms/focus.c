// SPDX-License-Identifier: MIT
#include "wms/focus.h"

#include <stdlib.h>

#include "wms/stack.h"

/* An input method sits above the topmost other candidate, whatever its layer. */
static bool outranks(const struct window *a, const struct window *b)
{
	if (window_is_of_input_method(a) != window_is_of_input_method(b))
		return window_is_of_input_method(a);
	return stack_compare(a, b) > 0;
}

static struct window *candidate_at(const struct display *display, size_t place)
{
	return display->candidates[place - 1];
}

static void put(struct display *display, size_t place, struct window *window)
{
	display->candidates[place - 1] = window;
	window->candidate = place;
}

/* Fills the hole at @place, moving it up or down to where @window belongs. */
static void sift(struct display *display, size_t place, struct window *window)
{
	for (; place > 1 && outranks(window, candidate_at(display, place / 2)); place /= 2)
		put(display, place, candidate_at(display, place / 2));

	for (size_t child = place * 2; child <= display->n_candidates; child = place * 2) {
		if (child < display->n_candidates &&
		    outranks(candidate_at(display, child + 1), candidate_at(display, child)))
			child++;
		if (outranks(window, candidate_at(display, child)))
			break;
		put(display, place, candidate_at(display, child));
		place = child;
	}
	put(display, place, window);
}

void focus_offer(struct window *window)
{
	struct display *display = window->entry->display;

	if (!window_is_focusable(window) || !window_is_visible(window))
		return;
	if (display->n_candidates == display->room_for_candidates) {
		display->room_for_candidates = display->room_for_candidates * 2 + 8;
		display->candidates = must_have(reallocarray(display->candidates,
							     display->room_for_candidates,
							     sizeof(struct window *)));
	}
	sift(display, ++display->n_candidates, window);
}

void focus_withdraw(struct window *window)
{
	struct display *display = window->entry->display;
	struct window *last;

	if (!window->candidate)
		return;
	last = candidate_at(display, display->n_candidates--);
	if (last != window)
		sift(display, window->candidate, last);
	window->candidate = 0;
}

struct window *focus_get(const struct display *display)
{
	return display->n_candidates ? candidate_at(display, 1) : NULL;
}

bool focus_belongs_to(const struct display *display, uid_t uid)
{
	const struct window *focus = focus_get(display);

	return focus && focus->data.uid == uid;
}
