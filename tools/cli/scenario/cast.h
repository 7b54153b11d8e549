/* SPDX-License-Identifier: MIT */
/*
 * The app processes, as init lists them, and the runner's end of its talk with the scripted ones.
 * An actor either runs, or sleeps in its main loop, or stands still in a call on the runner that is
 * kept open. Only the runner can make it go on from there.
 */
#ifndef SCENARIO_CAST_H
#define SCENARIO_CAST_H

#include <sys/queue.h>

#include "cli/scenario/stage.h"
#include "scripted/protocol.h"
#include "util/map.h"

struct actor {
	struct actor *next; /* in the order of their start */
	struct cast *cast;
	struct init_process process;
	bool scripted;
	bool gone;
	uint64_t peer; /* zero until it has said hello */
	uint64_t token; /* a handle on which to beckon it */

	bool awake; /* it lives, and its last word was not that it is idle */
	LIST_ENTRY(actor) in_awake;
	struct tessera_message *call; /* in which it stands still */
	enum runner_method reason; /* for that; a callback that has been begun counts as ready */
	unsigned int n_holds; /* callbacks that are not to return now, or ever */
};

struct cast {
	struct stage *stage;
	struct actor *actors;
	struct map living; /* by pid */
	LIST_HEAD(, actor) awake; /* all that a step has to look at, however many sleep */
	int queues; /* an epoll set of the scripted apps' connections */
	uint64_t token;
	bool stale; /* an actor is gone, and init has yet to say so */

	/* Gets the hellos, once they are read, and the one-way reports. */
	void (*heard)(void *context, struct actor *actor, struct tessera_message *message);
	void *context;
};

/* Becomes the domain's runner, and beckons the scripted apps that already run. */
bool cast_open(struct cast *cast);
void cast_close(struct cast *cast);

/* Asks init which processes there are. */
bool cast_refresh(struct cast *cast);

/* A living actor, or NULL; that is no failure. */
struct actor *cast_find(const struct cast *cast, pid_t pid);
struct actor *cast_find_process(const struct cast *cast, const char *name);
struct actor *cast_find_peer(const struct cast *cast, uint64_t peer);

/* An actor that has a message to wake it but has not yet said so, or NULL. */
struct actor *cast_find_waking(const struct cast *cast);

/* Takes in what has been sent. Returns how many messages that were, or -1. */
int cast_listen(struct cast *cast);

/* Sleeps until there is something to listen to, or @actor is gone. */
bool cast_await(struct cast *cast, struct actor *actor);

void cast_mark_gone(struct cast *cast, struct actor *actor);

/* Asks an actor that does not stand still to call. */
bool cast_beckon(struct cast *cast, struct actor *actor);

/* Answers the call in which @actor stands still. */
void cast_answer(struct cast *cast, struct actor *actor, const struct order *order);
void cast_release(struct cast *cast, struct actor *actor);

static inline bool actor_waits_in(const struct actor *actor, enum runner_method method)
{
	return actor->call && actor->reason == method;
}

#endif
