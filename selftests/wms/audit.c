// SPDX-License-Identifier: MIT
#include "wms/audit.h"

#include <assert.h>
#include <stdlib.h>

#include "wms/focus.h"
#include "wms/stack.h"
#include "wms/user.h"

static size_t audit_entries(struct wms *wms)
{
	struct tessera_lookup_args object = { .type = TESSERA_OBJECT_ENTRY,
					      .table = wms->daemon->table };
	size_t count = 0;

	for (; tessera_table_next(wms->conn, &object, NULL, 0) > 0; count++) {
		const struct entry *entry = entry_find(wms, object.id);

		assert(entry && entry->token == object.token);
		assert(entry->display->data.id == object.display);
		assert(entry->flags == object.object_flags);
		assert(entry->type == (int32_t)object.window_type);
	}
	return count;
}

static size_t audit_windows(struct wms *wms)
{
	struct tessera_lookup_args object = { .type = TESSERA_OBJECT_WINDOW,
					      .table = wms->daemon->table };
	size_t count = 0;

	for (; tessera_table_next(wms->conn, &object, NULL, 0) > 0; count++) {
		const struct window *window = window_find(wms, object.id);

		assert(window && window == window_of_client(wms, object.token));
		assert(window->entry->id == object.entry);
		assert(window->parent == window_find(wms, object.parent));
	}
	return count;
}

static bool is_live_toast(const struct window *window)
{
	return window->type == TESSERA_TYPE_TOAST && !window->data.timed_out;
}

static void audit_toast(struct wms *wms, const struct window *toast, struct window *const *stack)
{
	const struct display *display = toast->entry->display;
	uint32_t n_toasts = 0;

	for (size_t i = 0; i < display->n_windows; i++)
		n_toasts += is_live_toast(stack[i]) && stack[i]->data.uid == toast->data.uid;
	assert(n_toasts == presence_get(wms, display->data.id, toast->data.uid).n_toasts);
	assert(timers_pending(wms->daemon->timers, TIMER_HIDE_TOAST, toast->id) ||
	       focus_belongs_to(display, toast->data.uid));
}

static void audit_display(struct wms *wms, const struct display *display)
{
	struct window **stack = stack_windows(display);
	const struct window *focus = NULL;

	for (size_t i = 0; i < display->n_windows; i++) {
		if (window_is_visible(stack[i]) && window_is_focusable(stack[i]))
			focus = stack[i];
		if (is_live_toast(stack[i]))
			audit_toast(wms, stack[i], stack);
	}
	assert(focus == focus_get(display));
	free(stack);
}

void audit(struct wms *wms)
{
	size_t n_entries = 0, n_windows = 0;
	const struct display *display;

	LIST_FOREACH(display, &wms->displays, in_wms) {
		n_entries += display->n_entries;
		n_windows += display->n_windows;
		audit_display(wms, display);
	}
	assert(n_entries == audit_entries(wms));
	assert(n_windows == audit_windows(wms));
}
