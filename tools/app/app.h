/* SPDX-License-Identifier: MIT */
/*
 * One process of an app, Android's ActivityThread. It holds the connections to both daemons, the
 * client records, and the work that is put off until the main loop's next turn: attaching the views
 * that were added, and, once no message waits, reporting activities as idle.
 */
#ifndef APP_APP_H
#define APP_APP_H

#include <sys/queue.h>

#include <tessera/app.h>

#include "android/activity_manager.h"
#include "android/wms_session.h"
#include "util/map.h"

TAILQ_HEAD(view_queue, tessera_view);
TAILQ_HEAD(activity_queue, tessera_activity);

struct tessera_context {
	struct tessera_app *app;
	struct tessera_activity *activity; /* NULL for the application's or a service's */
	uint64_t default_token;
	uint32_t display; /* an activity's is in its record */
	SLIST_ENTRY(tessera_context) in_app;
};

struct activity_class {
	char component[ANDROID_MAX_NAME + 1]; /* empty for the one that stands for all others */
	struct tessera_activity_callbacks callbacks;
	void *data;
};

struct tessera_app {
	struct tessera_conn *conn;
	struct activity_manager am;
	struct wms_session session;
	struct app_binding binding;
	struct tessera_context context;
	struct exception exception; /* the latest */
	struct map running; /* activities by their token's id, from launch to destruction */
	uint64_t last_sequence;
	bool quitting;

	void *classes; /* a tree of tsearch() */
	SLIST_HEAD(, tessera_context) contexts;
	LIST_HEAD(, tessera_activity) activities; /* all that are not yet freed */
	LIST_HEAD(, tessera_view) views; /* the same, but for the activities' decors */
	struct view_queue roots; /* the views that are added and can leak, oldest first */
	struct view_queue attaching;
	struct activity_queue idling;
};

/* Makes @error, with the words of its latest failure, the app's exception of this @kind. */
enum tessera_exception app_throw_errno(struct tessera_app *app, enum tessera_exception kind,
				       int error);

/*
 * Copies a struct that starts with its size into ours, which may be longer or shorter. False if it
 * is NULL, has no size, or sets something that this release does not know.
 */
bool copy_sized(void *ours, size_t size, const void *theirs);

/* NULL if nothing is registered for @component. */
const struct activity_class *app_find_class(const struct tessera_app *app, const char *component);

#endif /* APP_APP_H */
