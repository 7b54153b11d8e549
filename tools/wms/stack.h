/* SPDX-License-Identifier: MIT */
/*
 * The stacking order is not kept anywhere. It follows from types, ages and the activity manager's
 * ranks, so adding a window moves no other, and only those who ask for the whole stack sort it.
 */
#ifndef WMS_STACK_H
#define WMS_STACK_H

#include "wms/mirror.h"

/* Positive if @a lies above @b. Here an input method stands at its layer, not at its target. */
int stack_compare(const struct window *a, const struct window *b);

/* Bottom to top, in arrays to be freed. */
struct entry **stack_entries(const struct display *display);
struct window **stack_windows(const struct display *display);

int32_t window_base_layer(const struct window *window);
int32_t window_sub_layer(const struct window *window);
bool window_is_focusable(const struct window *window);
bool window_is_of_input_method(const struct window *window);

#endif /* WMS_STACK_H */
