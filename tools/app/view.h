/* SPDX-License-Identifier: MIT */
/*
 * A view stands for the root of what a window shows. Each add makes it a fresh client, as each of
 * Android's ViewRootImpl has its own, and it is attached one turn of the main loop later.
 */
#ifndef APP_VIEW_H
#define APP_VIEW_H

#include "app/app.h"

struct tessera_view {
	struct tessera_context *context;
	char title[TESSERA_MAX_NAME + 1];

	/* Of the latest add. */
	struct tessera_ref client;
	bool owns_client;
	uint64_t layout_token;
	uint64_t layout_token_id;
	uint64_t own_token; /* a toast's or presentation's, which goes with the window */
	int32_t type;
	int32_t result;
	uint32_t display;
	bool left_context; /* it is on @display, whichever its context has */
	char *explanation;

	bool added;
	bool attached;
	struct view_queue *roots; /* the queue that @in_roots is in, or NULL */
	TAILQ_ENTRY(tessera_view) in_roots;
	TAILQ_ENTRY(tessera_view) in_attaching;
	LIST_ENTRY(tessera_view) in_app;
};

/* How a view is added, beyond its layout. */
struct placement {
	uint32_t display;
	uint64_t client; /* the caller's, or zero for a fresh one */
	bool left_context;
	bool can_leak;
};

/* For a view that is part of something else, and holds no reference to its context. */
void view_init(struct tessera_view *view, struct tessera_context *context, const char *title);
void view_deinit(struct tessera_view *view);

/* ViewRootImpl.setView: adds with exactly @layout, and turns a refusal into its exception. */
enum tessera_exception view_add(struct tessera_view *view, const struct tessera_layout *layout,
				const struct placement *placement);

/* Removes its window, if it has one. */
void view_remove(struct tessera_view *view);

/* Removes the views that carry the token with this id, and reports each as leaked by @activity. */
void views_close_leaked(struct tessera_activity *activity, uint64_t token_id);

/* Attaches the view that has waited longest. False if none waits. */
bool views_attach_next(struct tessera_app *app);

/* Frees the memory of all views, once the connection is closed. */
void views_discard(struct tessera_app *app);

#endif /* APP_VIEW_H */
