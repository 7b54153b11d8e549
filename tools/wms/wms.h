/* SPDX-License-Identifier: MIT */
/*
 * The window manager. The driver's table is the truth about displays, tokens and windows; WMS adds
 * Android's policy, and keeps a mirror of the table from which it derives stacking and focus.
 *
 * All that WMS knows is also outside the process, so that it can be killed at any instruction:
 *
 *	the table's bytes	what belongs to a display, an entry or a window
 *	its own records		sessions, toast tokens and the clients of starting windows
 *	the store		packages, tasks, timers and past refusals
 *
 * A request that changes several of these does so in an order that its repeat, or the recovery,
 * completes. The driver also edits the table by itself when tokens die. The mirror then lags until
 * the notice is served, so an object that is missing from the table is never an error.
 */
#ifndef WMS_WMS_H
#define WMS_WMS_H

#include <sys/queue.h>

#include <tessera/android.h>

#include "android/wms.h"
#include "daemon/daemon.h"
#include "util/map.h"

enum index_kind {
	INDEX_DISPLAY,
	INDEX_ENTRY,
	INDEX_ACTIVITY, /* entries by their token's id */
	INDEX_TOAST_ENTRY, /* the same */
	INDEX_WINDOW,
	INDEX_CLIENT, /* windows by their client's id */
	INDEX_TASK,
	INDEX_TOAST, /* by their token's id */
	INDEX_USER,
};

enum stored_kind {
	STORED_PACKAGE,
	STORED_TASK,
	STORED_REFUSAL,
	STORED_REMOVAL,
};

enum timer_kind {
	TIMER_HIDE_TOAST, /* by the window's id */
	TIMER_END_TOAST, /* by the token's id */
	TIMER_KILL_TOAST, /* by the token's id */
};

/* The cookies of WMS's own records. */
enum record_kind {
	RECORD_SESSION = 1,
	RECORD_TOAST,
	RECORD_STARTING_WINDOW,
};

/* Who sent a request, as the driver vouches, and the number that a repeat of it has too. */
struct caller {
	uid_t uid;
	pid_t pid;
	uint64_t serial;
};

TAILQ_HEAD(refusal_queue, refusal);

struct wms {
	struct daemon *daemon;
	struct tessera_conn *conn;
	struct map index;
	struct map presences; /* by display and uid */
	LIST_HEAD(, display) displays;
	LIST_HEAD(, display) displays_with_lasting_toasts;
	void *packages; /* a tsearch() tree */
	struct refusal_queue refusals;
	uint64_t last_package;
	uint64_t last_refusal;
	uint32_t n_displays;
	uint32_t n_tasks;
	uint32_t n_sessions;
	uint32_t n_refusals;
	bool restacked; /* since the last trace note */
};

/* Their context is the struct wms. */
extern const struct daemon_ops wms_ops;
extern const struct tessera_service wms_service;

/* Builds the state from what a predecessor left in the table, the records and the store. */
void wms_init(struct wms *wms, struct daemon *daemon);

/* Frees the memory and, like a crash, changes nothing outside the process. */
void wms_deinit(struct wms *wms);

/* Without memory WMS exits, and its successor goes on from the last commit. */
void *must_have(void *allocation);
void *must_allocate(size_t count, size_t size);
void must_index(struct wms *wms, enum index_kind kind, uint64_t id, void *object);

/* Takes @object out of the index, unless a newer one has taken over its id. */
void unindex(struct wms *wms, enum index_kind kind, uint64_t id, const void *object);

#endif /* WMS_WMS_H */
