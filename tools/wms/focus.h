/* SPDX-License-Identifier: MIT */
/*
 * A display's focus is on its topmost window that is visible and focusable. Those windows are kept
 * in a heap, so the hidden ones cost nothing. While a window is in it, its rank must not change.
 */
#ifndef WMS_FOCUS_H
#define WMS_FOCUS_H

#include "wms/mirror.h"

/* Each does nothing for a window that cannot take the focus. */
void focus_offer(struct window *window);
void focus_withdraw(struct window *window);

/* NULL if no window has the focus. */
struct window *focus_get(const struct display *display);
bool focus_belongs_to(const struct display *display, uid_t uid);

void focus_deinit(struct display *display);

#endif /* WMS_FOCUS_H */
