// SPDX-License-Identifier: GPL-2.0-only
#include <linux/cred.h>
#include <linux/pid.h>
#include <linux/slab.h>

#include "clock.h"
#include "domain.h"
#include "token.h"

void tessera_actor_init_current(struct tessera_actor *actor)
{
	actor->pid = get_pid(task_tgid(current));
	actor->uid = current_euid();
	get_task_comm(actor->comm, current->group_leader);
}

void tessera_actor_copy(struct tessera_actor *copy, const struct tessera_actor *actor)
{
	*copy = *actor;
	get_pid(copy->pid);
}

void tessera_actor_destroy(struct tessera_actor *actor)
{
	put_pid(actor->pid);
}

/* Without an @actor the current process did it. */
static void moment_init(struct tessera_moment *moment, const struct tessera_actor *actor,
			enum tessera_event_kind kind, u32 reason)
{
	if (actor)
		tessera_actor_copy(&moment->actor, actor);
	else
		tessera_actor_init_current(&moment->actor);
	moment->time = ktime_get();
	moment->kind = kind;
	moment->reason = reason;
}

void tessera_history_init(struct tessera_history *history)
{
	moment_init(&history->made, NULL, TESSERA_EVENT_MADE, 0);
}

void tessera_history_destroy(struct tessera_history *history)
{
	tessera_actor_destroy(&history->made.actor);
	tessera_actor_destroy(&history->ended.actor);
	for (int i = 0; history->recent && i < TESSERA_RECENT_EVENTS; i++)
		tessera_actor_destroy(&history->recent->moments[i].actor);
	kfree(history->recent);
}

/* Makes room for gifts and revocations, so that noting one cannot fail. */
int tessera_history_prepare(struct tessera_token *token)
{
	struct tessera_recent *recent;

	if (READ_ONCE(token->history.recent))
		return 0;

	recent = kzalloc(sizeof(*recent), GFP_KERNEL_ACCOUNT);
	if (!recent)
		return -ENOMEM;
	if (cmpxchg(&token->history.recent, NULL, recent))
		kfree(recent);
	return 0;
}

void tessera_history_add(struct tessera_token *token, enum tessera_event_kind kind, u32 reason)
{
	struct tessera_moment *moments = token->history.recent->moments;

	lockdep_assert_held(&token->lock);

	tessera_actor_destroy(&moments[0].actor);
	memmove(&moments[0], &moments[1], (TESSERA_RECENT_EVENTS - 1) * sizeof(*moments));
	moment_init(&moments[TESSERA_RECENT_EVENTS - 1], NULL, kind, reason);
}

/* @closed is the process whose peer took the record with it, or NULL for a drop. */
void tessera_history_end(struct tessera_token *token, const struct tessera_actor *closed,
			 u32 reason)
{
	lockdep_assert_held(&token->lock);

	moment_init(&token->history.ended, closed,
		    closed ? TESSERA_EVENT_CLOSED : TESSERA_EVENT_DROPPED, reason);
}

static void insert_by_time(struct tessera_describe_args *args, const struct tessera_moment *moment)
{
	struct tessera_event event = {
		.kind = moment->kind,
		.reason = moment->reason,
		.time = tessera_time_to_user(moment->time),
		.pid = pid_vnr(moment->actor.pid),
		.uid = from_kuid_munged(current_user_ns(), moment->actor.uid),
	};
	u32 at;

	strscpy(event.comm, moment->actor.comm, sizeof(event.comm));
	for (at = args->n_events++; at && args->events[at - 1].time > event.time; at--)
		args->events[at] = args->events[at - 1];
	args->events[at] = event;
}

/* Fills in the events and the count of outside handles, as far as the caller may see. */
void tessera_history_describe(struct tessera_token *token, struct tessera_describe_args *args)
{
	const struct tessera_history *history = &token->history;
	bool sees_all = tessera_domain_may_see(token->domain, history->made.actor.uid);
	const struct tessera_recent *recent = READ_ONCE(history->recent);

	lockdep_assert_held(&token->lock);

	insert_by_time(args, &history->made);
	for (int i = 0; recent && i < TESSERA_RECENT_EVENTS; i++) {
		const struct tessera_moment *moment = &recent->moments[i];

		if (moment->kind == TESSERA_EVENT_REVOKED ||
		    (moment->kind && (sees_all || uid_eq(moment->actor.uid, current_euid()))))
			insert_by_time(args, moment);
	}
	if (history->ended.kind)
		insert_by_time(args, &history->ended);
	if (sees_all)
		args->n_outside = token->n_outside;
}
