/* SPDX-License-Identifier: MIT */
/*
 * What a scenario's names stand for. A thing is one token: an activity's, a window's client or a
 * plain one. The runner keeps a handle to each, so that it can hand on even a dead one, and beside
 * that only what the apps reported. States, tasks and windows are always asked of the system.
 *
 * Several names can stand for one thing. A name that is given again stands for the newer thing,
 * except where only an older one is of the kind that is wanted.
 */
#ifndef SCENARIO_NAMES_H
#define SCENARIO_NAMES_H

#include "cli/scenario/cast.h"
#include "cli/scenario/grammar.h"
#include "cli/scenario/hooks.h"
#include "util/map.h"

struct call_record {
	struct call_record *next;
	struct call_record *next_of_activity;
	size_t number; /* rises along both lists */
	struct thing *activity;
	const struct actor *actor;
	struct callback callback;
};

struct leak {
	struct leak *next;
	uint64_t client;
};

struct thing {
	uint64_t id; /* zero if the step that was to make it failed */
	uint64_t handle;
	const char *name; /* the one that it is printed by, or NULL */
	struct actor *actor; /* the process that made it, or last ran the activity */
	bool shared; /* another process has used it as a client */

	/* An activity's */
	const char *component;
	bool embedded;
	bool created; /* it has had a callback */
	struct thing *window;
	struct call_record *calls; /* since the last "clear" */
	struct call_record *last_call;
	struct leak *leaks; /* of its latest destruction, in order */
	struct leak *last_leak;
};

struct names {
	struct stage *stage;
	struct hooks *hooks; /* which follow their names */
	struct map things; /* by id */
	struct map holders; /* (pid, id): the actor, if it holds the token */
	void *bindings; /* a tree of tsearch() */
	struct thing nothing;
	struct call_record *calls; /* of all activities since the last "clear" */
	struct call_record *last_call;
};

void names_deinit(struct names *names);

/* The thing with this @id, which is made if need be. */
struct thing *names_thing(struct names *names, uint64_t id);

/* The same for a token that @actor passed in @parcel. */
struct thing *names_accept(struct names *names, struct actor *actor, struct tessera_parcel *parcel,
			   const struct passed_token *token);

/* How to name @thing to @actor, which is handed it if it lacks it. */
struct passed_token names_pass(struct names *names, struct actor *actor, const struct thing *thing);

void names_bind(struct names *names, const char *name, enum reference kind, struct thing *thing);

/* What @name stands for among these @kinds, or NULL. @kind, unless NULL, says which it is. */
struct thing *names_find(struct names *names, const char *name, unsigned int kinds,
			 enum reference *kind);

/* The same, but fails the stage if there is none. */
struct thing *names_need(struct names *names, const char *name, unsigned int kinds);

/* Calls @visit with each name of these @kinds. */
void names_walk(struct names *names, unsigned int kinds,
		void (*visit)(void *context, const char *name), void *context);

/* The name of the token with this @id, or else "token N". */
const char *names_label(struct names *names, uint64_t id);

/* Takes in a report on an activity, and names the activity if no step has. */
struct thing *names_accept_activity(struct names *names, struct actor *actor,
				    struct tessera_parcel *parcel);

void names_record_call(struct names *names, struct thing *activity,
		       const struct callback *callback);
void names_record_leak(struct names *names, struct thing *activity, uint64_t client);
void names_clear_calls(struct names *names);

#endif
