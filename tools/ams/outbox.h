/* SPDX-License-Identifier: MIT */
/*
 * What an event has promised to others. It is committed with the event and sent afterwards, and
 * each item leaves the store in a commit of its own. So a crash repeats at most one: an effect is
 * idempotent, and an app knows a repeated transaction by its sequence number.
 */
#ifndef TESSERA_AMS_OUTBOX_H
#define TESSERA_AMS_OUTBOX_H

#include "ams/model.h"
#include "android/transaction.h"

/* A process with this many transactions beyond what its queue holds is killed. */
#define OUTBOX_MAX_BACKLOG 16384

/* In the order in which they are carried out, all before the first transaction. */
enum effect_kind {
	EFFECT_KILL_PROCESS,
	EFFECT_RELEASE_HANDLE,
	EFFECT_REMOVE_PACKAGE,
	EFFECT_SET_PACKAGE,
	EFFECT_ADD_DISPLAY,
	EFFECT_END_TOKEN,
	EFFECT_SET_TASK,
	EFFECT_ADD_TOKEN,
	EFFECT_UPDATE_TOKEN,
	EFFECT_REMOVE_TASK,
	EFFECT_REMOVE_DISPLAY,
	EFFECT_START_PROCESS,
	N_EFFECT_KINDS,
};

/* Picks up what the store holds, so the processes must have been loaded. */
struct outbox *outbox_new(struct ams *ams);
void outbox_free(struct outbox *outbox);

/* @subject is the id of an object, whose state is read when its turn comes, or a handle. */
void outbox_add(struct ams *ams, enum effect_kind kind, uint64_t subject);
void outbox_end_token(struct ams *ams, uint64_t handle, enum ending reason);
void outbox_remove_package(struct ams *ams, const char *name);

/* Numbers and copies @transaction. What a launch needs of the activity's origin is added later. */
void outbox_send(struct ams *ams, struct process *process, const struct transaction *transaction);

/* Drops the backlog of a process that is about to be freed. */
void outbox_forget(struct ams *ams, struct process *process);

/* How a process turned out to be of no use. */
struct outbox_failure {
	struct process *process;
	int error;
};

/* Sends all that was committed and returns true, or stops at a process that must be given up. */
bool outbox_flush(struct ams *ams, struct outbox_failure *failure);

#endif
