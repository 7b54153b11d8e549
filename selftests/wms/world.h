/* SPDX-License-Identifier: MIT */
/*
 * A fresh system with the real daemons on a manual clock, and the means to be its clients. The test
 * runs as root. An actor is a connection with a session, which the test's thread uses under an
 * app's uid. Functions without a result succeed or die.
 */
#ifndef SELFTESTS_WMS_WORLD_H
#define SELFTESTS_WMS_WORLD_H

#include "android/activity_manager.h"
#include "android/window.h"
#include "android/wms_wire.h"
#include "driver/support/must.h"
#include "driver/support/process.h"
#include "init/system.h"

/* Far above the ids that the activity manager gives its own tasks. */
#define TEST_TASK (UINT64_C(1) << 40)

struct world {
	struct system *system;
	struct tessera_conn *conn;
	struct activity_manager am;
	struct wms_client wms;
	int log; /* a pipe from the daemons and apps */
};

struct actor {
	uid_t uid;
	const char *package;
	struct tessera_conn *conn;
	struct wms_session session;
	struct wms_verdict verdict; /* the latest */
};

extern struct world world;

void world_up(void);
void world_down(void);
void world_pass_time(uint64_t milliseconds);

/* Installs the package, whose zero fields mean a new uid and target SDK 29. */
struct actor *actor_new(struct wms_package package);

/* Another process of the same package, and the end of one. */
struct actor *actor_clone(const struct actor *actor);
void actor_free(struct actor *actor);

/* Has the calling thread act under @actor's uid or, with NULL, as root again. */
void act_as(const struct actor *actor);

/* A token that @actor owns. */
struct tessera_ref actor_token(struct actor *actor, const char *name);

/* Gives @actor a handle with @rights to the token that root holds as @handle. */
uint64_t actor_give(struct actor *actor, uint64_t handle, uint32_t rights);

/* addWindow. A zero client stands for a fresh one named @title, which @window then gets. */
int32_t actor_add(struct actor *actor, const char *title, struct wms_window *window);
void actor_remove(struct actor *actor, uint64_t client);

/* The same with the fields of a struct wms_window, for a window that is not named again. */
#define ADD(actor, title, ...) actor_add(actor, title, &(struct wms_window){ __VA_ARGS__ })

/* Root makes a token and registers it: for a window type, or as a resumed activity of @actor. */
struct tessera_ref register_token(const char *name, int32_t type, uint32_t display);
struct tessera_ref register_activity(const struct actor *actor, const char *name, uint64_t task,
				     int64_t position, bool starting_window);

/* The titles on @display from bottom to top; "(hidden)" and "*focused". It lasts until the next. */
const char *stack_of(uint32_t display);

/* All of a snapshot as text, to be freed. */
char *describe_state(void);

#endif
