// SPDX-License-Identifier: MIT
#include "wms/toast.h"

#include <errno.h>
#include <stdlib.h>

#include "android/ending.h"
#include "wms/focus.h"
#include "wms/token.h"
#include "wms/user.h"

#define SHORT_DELAY (2000 * NS_PER_MS)
#define LONG_DELAY  (3500 * NS_PER_MS)
#define HIDE_DELAY  (3500 * NS_PER_MS)
#define KILL_DELAY  (11 * NS_PER_S)

static void toast_new(struct wms *wms, const struct toast *model)
{
	struct toast *toast = must_allocate(1, sizeof(*toast));
	struct user *user = user_get(wms, model->data.uid);

	*toast = *model;
	must_index(wms, INDEX_TOAST, toast->token.id, toast);
	LIST_INSERT_HEAD(&user->toasts, toast, in_user);
	user->n_toasts++;
}

int toast_enqueue(struct wms *wms, const struct caller *caller, uint32_t display,
		  enum tessera_toast_duration duration, uint64_t *handle)
{
	const struct user *user = user_get(wms, caller->uid);
	struct toast model = { .data = { .serial = caller->serial, .uid = caller->uid } };
	const struct tessera_token_spec spec = {
		.name = "toast",
		.flags = TESSERA_RECORD_NOTIFY_UNHELD,
		.cookie = RECORD_TOAST,
		.data = &model.data,
		.data_size = sizeof(model.data),
	};
	struct entry entry = {
		.type = TESSERA_TYPE_TOAST,
		.data = { .uid = caller->uid, .for_toast = true },
		.display = display_find(wms, display),
	};
	const struct toast *toast;
	int error;

	LIST_FOREACH(toast, &user->toasts, in_user) {
		if (toast->data.serial == caller->serial) {
			*handle = toast->token.handle;
			return 0;
		}
	}
	if (user->n_toasts >= WMS_MAX_USER_TOASTS)
		return -EDQUOT;
	error = tessera_token_create(wms->conn, &spec, &model.token);
	if (error)
		return error;

	/* Without its display the token stays unregistered, and the window is what fails. */
	entry.token = model.token.id;
	error = entry.display ? token_register(wms, &entry, model.token.handle) : 0;
	if (error) {
		tessera_token_destroy(wms->conn, model.token.handle, ENDING_UNSPECIFIED);
		return error;
	}
	toast_new(wms, &model);
	timers_start(wms->daemon->timers, TIMER_END_TOAST, model.token.id,
		     duration == TESSERA_TOAST_LONG ? LONG_DELAY : SHORT_DELAY);
	*handle = model.token.handle;
	return 0;
}

/* A token without its timer was never given out. */
void toast_recover(struct wms *wms, const struct tessera_describe_args *token)
{
	struct toast model = { .token = { .handle = token->handle, .id = token->token } };
	struct tessera_record record;

	if (timers_pending(wms->daemon->timers, TIMER_END_TOAST, token->token) &&
	    !tessera_token_resolve(wms->conn, token->handle, &record, &model.data,
				   sizeof(model.data)))
		toast_new(wms, &model);
	else
		tessera_token_destroy(wms->conn, token->handle, ENDING_UNSPECIFIED);
}

void toast_end(struct wms *wms, uint64_t token)
{
	struct toast *toast = map_remove(&wms->index, INDEX_TOAST, token);

	timers_cancel(wms->daemon->timers, TIMER_END_TOAST, token);
	if (map_get(&wms->index, INDEX_TOAST_ENTRY, token))
		timers_start(wms->daemon->timers, TIMER_KILL_TOAST, token, KILL_DELAY);
	if (!toast)
		return;
	tessera_token_destroy(wms->conn, toast->token.handle, ENDING_TOAST_EXPIRED);
	user_get(wms, toast->data.uid)->n_toasts--;
	LIST_REMOVE(toast, in_user);
	free(toast);
}

static bool is_live_toast(const struct window *window)
{
	return window->type == TESSERA_TYPE_TOAST && !window->data.timed_out;
}

static void stop_lasting(struct window *window)
{
	struct display *display = window->entry->display;

	if (!window->lasting)
		return;
	window->lasting = false;
	LIST_REMOVE(window, in_lasting);
	if (LIST_EMPTY(&display->lasting_toasts))
		LIST_REMOVE(display, with_lasting_toasts);
}

void toast_withdraw(struct wms *wms, struct window *window)
{
	if (!is_live_toast(window))
		return;
	presence_change(wms, window->entry->display->data.id, window->data.uid, 0, -1);
	stop_lasting(window);
}

void toast_restore(struct wms *wms, struct window *window)
{
	struct display *display = window->entry->display;

	if (!is_live_toast(window))
		return;
	presence_change(wms, display->data.id, window->data.uid, 0, 1);
	if (timers_pending(wms->daemon->timers, TIMER_HIDE_TOAST, window->id))
		return;
	if (!window->data.may_last) {
		timers_start(wms->daemon->timers, TIMER_HIDE_TOAST, window->id, HIDE_DELAY);
		return;
	}
	if (LIST_EMPTY(&display->lasting_toasts))
		LIST_INSERT_HEAD(&wms->displays_with_lasting_toasts, display, with_lasting_toasts);
	LIST_INSERT_HEAD(&display->lasting_toasts, window, in_lasting);
	window->lasting = true;
	if (window->data.uid != display->lasting_uid)
		display->lasting_uid = NO_UID;
}

static void follow_focus(struct wms *wms, struct display *display)
{
	const struct window *focus = focus_get(display);
	struct window *window, *next;

	if (focus && focus->data.uid == display->lasting_uid)
		return;
	for (window = LIST_FIRST(&display->lasting_toasts); window; window = next) {
		next = LIST_NEXT(window, in_lasting);
		if (focus && focus->data.uid == window->data.uid)
			continue;
		stop_lasting(window);
		timers_start(wms->daemon->timers, TIMER_HIDE_TOAST, window->id, HIDE_DELAY);
	}
	display->lasting_uid = focus ? focus->data.uid : NO_UID;
}

void toasts_follow_focus(struct wms *wms)
{
	struct display *display, *next;

	for (display = LIST_FIRST(&wms->displays_with_lasting_toasts); display; display = next) {
		next = LIST_NEXT(display, with_lasting_toasts);
		follow_focus(wms, display);
	}
}

static void hide(struct wms *wms, struct window *window)
{
	struct window *child;

	window_withdraw(wms, window);
	window->data.timed_out = true;
	window_restore(wms, window);
	LIST_FOREACH(child, &window->children, in_parent)
		focus_withdraw(child);
	window_save(wms, window);
}

void toast_timer_expired(struct wms *wms, enum timer_kind kind, uint64_t id)
{
	struct window *window;
	struct entry *entry;

	switch (kind) {
	case TIMER_HIDE_TOAST:
		window = window_find(wms, id);
		if (window)
			hide(wms, window);
		break;
	case TIMER_END_TOAST:
		toast_end(wms, id);
		break;
	case TIMER_KILL_TOAST:
		entry = map_get(&wms->index, INDEX_TOAST_ENTRY, id);
		if (entry)
			entry_unmap(wms, entry, true);
		break;
	}
}
