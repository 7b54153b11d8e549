/* SPDX-License-Identifier: MIT */
/*
 * WMS's mirror of the driver's table. Each object has the driver's id, and its "data" is what the
 * driver keeps with it for a successor. The *_new() and *_free() functions only follow a change of
 * the table, by the driver's own rules; window_remove() and entry_unmap() make one.
 */
#ifndef WMS_MIRROR_H
#define WMS_MIRROR_H

#include "android/wms_control.h"
#include "wms/wms.h"

/* A heap of visible, focusable windows, with the topmost first. */
struct candidates {
	struct window **windows;
	size_t count;
	size_t room;
};

struct display {
	struct wms_display data;
	LIST_ENTRY(display) in_wms;
	LIST_HEAD(, entry) entries;
	size_t n_entries;
	size_t n_windows;
	size_t n_input_methods; /* windows of that type */
	struct candidates candidates;
	struct candidates input_candidates; /* those under an input method's token */

	/* Toasts without a timer. Between requests they belong to the uid that has the focus. */
	LIST_HEAD(, window) lasting_toasts;
	uid_t lasting_uid; /* that uid, if they are known to be all its own */
	LIST_ENTRY(display) with_lasting_toasts;
};

struct task {
	struct wms_task data;
	bool removed; /* it goes with its last entry */
	LIST_HEAD(, entry) entries;
	LIST_HEAD(, entry) visible_entries;
};

struct entry_data {
	uint64_t serial; /* of the request that registered it */
	struct wms_app_state state; /* an activity's */
	uid_t uid;
	bool internal; /* it gets the higher of its type's two layers */
	bool for_toast;
};

struct entry {
	uint64_t id;
	uint64_t token;
	int32_t type;
	uint32_t flags; /* TESSERA_ENTRY_* */
	struct entry_data data;
	char *name; /* fetched when first needed */
	struct display *display;
	struct task *task; /* NULL unless it is an activity's */
	struct window *system_starting;
	LIST_HEAD(, window) windows; /* sub-windows too */
	uint32_t n_windows;
	LIST_ENTRY(entry) in_display;
	LIST_ENTRY(entry) in_task;
	LIST_ENTRY(entry) in_visible;
	LIST_ENTRY(entry) in_resumed;
};

struct window_data {
	uint64_t session; /* its token's id */
	uint64_t serial; /* of the request that added it */
	uint64_t own_client; /* the root handle of the client, if that is WMS's */
	uid_t uid;
	pid_t pid;
	uint32_t flags;
	uint32_t private_flags;
	bool internal; /* its owner holds INTERNAL_SYSTEM_WINDOW */
	bool suppressed; /* by the app-op */
	bool may_last; /* a toast that needs no timer while its uid has the focus */
	bool timed_out;
	char package[WMS_MAX_NAME + 1]; /* only its text is kept */
};

struct window {
	uint64_t id;
	uint64_t client;
	int32_t type;
	struct window_data data;
	char *title; /* fetched when first needed */
	struct entry *entry;
	struct window *parent;
	LIST_HEAD(, window) children;
	size_t candidate; /* its place among its display's candidates, from 1; or zero */
	bool lasting;
	LIST_ENTRY(window) in_entry;
	LIST_ENTRY(window) in_parent;
	LIST_ENTRY(window) in_lasting;
};

struct display *display_new(struct wms *wms, const struct wms_display *data);
void display_free(struct wms *wms, struct display *display);

/* These two take the fields down to "data" from @model, and the display, entry and parent. */
struct entry *entry_new(struct wms *wms, const struct entry *model);
struct window *window_new(struct wms *wms, const struct window *model);

/* A window takes its sub-windows along, and its entry if that ends with it. */
void window_free(struct wms *wms, struct window *window);
void window_remove(struct wms *wms, struct window *window);

/* An entry without windows is freed. */
void entry_mark_unmapped(struct wms *wms, struct entry *entry);
void entry_unmap(struct wms *wms, struct entry *entry, bool with_windows);

/*
 * Any change to where an entry stands, or to whether it shows, goes between these two: they take it
 * and its windows out of all that is derived from that, and put them back.
 */
void entry_withdraw(struct wms *wms, struct entry *entry);
void entry_restore(struct wms *wms, struct entry *entry);

/* The same for one window. */
void window_withdraw(struct wms *wms, struct window *window);
void window_restore(struct wms *wms, struct window *window);

/* Write the data to the table. */
void entry_save(struct wms *wms, const struct entry *entry);
void window_save(struct wms *wms, const struct window *window);
size_t window_data_size(const struct window_data *data);

const char *entry_name(struct wms *wms, struct entry *entry);
const char *window_title(struct wms *wms, struct window *window);
bool entry_is_visible(const struct entry *entry);
bool window_is_visible(const struct window *window);

/* Exits if an edit of the table failed, unless that is because the object is gone. */
void check_edit(int result);

static inline bool entry_is_activity(const struct entry *entry)
{
	return entry->flags & TESSERA_ENTRY_ACTIVITY;
}

static inline bool entry_is_mapped(const struct entry *entry)
{
	return !(entry->flags & TESSERA_ENTRY_UNMAPPED);
}

/* An entry that has no windows stays only if it persists and is mapped. */
static inline bool entry_is_spent(const struct entry *entry)
{
	return !entry->n_windows &&
	       !(entry_is_mapped(entry) && (entry->flags & TESSERA_ENTRY_PERSIST));
}

static inline struct display *display_find(const struct wms *wms, uint32_t id)
{
	return map_get(&wms->index, INDEX_DISPLAY, id);
}

static inline struct entry *entry_find(const struct wms *wms, uint64_t id)
{
	return map_get(&wms->index, INDEX_ENTRY, id);
}

static inline struct entry *entry_of_activity(const struct wms *wms, uint64_t token)
{
	return map_get(&wms->index, INDEX_ACTIVITY, token);
}

static inline struct window *window_find(const struct wms *wms, uint64_t id)
{
	return map_get(&wms->index, INDEX_WINDOW, id);
}

static inline struct window *window_of_client(const struct wms *wms, uint64_t client)
{
	return map_get(&wms->index, INDEX_CLIENT, client);
}

#endif /* WMS_MIRROR_H */
