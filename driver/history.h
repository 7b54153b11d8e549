/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A token's history answers "what happened to it?" after the fact. It keeps the
 * making and the end for good, and the latest few gifts and revocations. The
 * token's lock guards it.
 */
#ifndef _TESSERA_HISTORY_H
#define _TESSERA_HISTORY_H

#include <linux/ktime.h>
#include <linux/uidgid.h>

#include "../uapi/tessera.h"

struct tessera_token;

/* A process as it was at some moment. It can be named in any namespace later. */
struct tessera_actor {
	struct pid *pid;
	kuid_t uid;
	char comm[TESSERA_COMM_SIZE];
};

struct tessera_moment {
	struct tessera_actor actor;
	ktime_t time;
	enum tessera_event_kind kind; /* zero if it has not happened */
	u32 reason;
};

#define TESSERA_RECENT_EVENTS (TESSERA_MAX_EVENTS - 2)

struct tessera_recent {
	struct tessera_moment moments[TESSERA_RECENT_EVENTS]; /* oldest first */
};

struct tessera_history {
	struct tessera_moment made;
	struct tessera_moment ended;
	struct tessera_recent *recent; /* exists once a second handle does */
};

void tessera_actor_init_current(struct tessera_actor *actor);
void tessera_actor_copy(struct tessera_actor *copy, const struct tessera_actor *actor);
void tessera_actor_destroy(struct tessera_actor *actor);

void tessera_history_init(struct tessera_history *history);
void tessera_history_destroy(struct tessera_history *history);
int tessera_history_prepare(struct tessera_token *token);
void tessera_history_add(struct tessera_token *token, enum tessera_event_kind kind, u32 reason);
void tessera_history_end(struct tessera_token *token, const struct tessera_actor *closed,
			 u32 reason);
void tessera_history_describe(struct tessera_token *token, struct tessera_describe_args *args);

#endif /* _TESSERA_HISTORY_H */
