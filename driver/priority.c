// SPDX-License-Identifier: GPL-2.0-only
#include <linux/capability.h>
#include <linux/sched/task.h>
#include <linux/user_namespace.h>

#include "peer.h"
#include "priority.h"

/* The thread gets nothing that it could not have taken with setpriority(). */
static int lowest_allowed_nice(void)
{
	if (ns_capable_noaudit(&init_user_ns, CAP_SYS_NICE))
		return MIN_NICE;
	return rlimit_to_nice(min_t(unsigned long, rlimit(RLIMIT_NICE), NICE_WIDTH));
}

static int own_nice(struct tessera_peer *peer)
{
	struct tessera_boost *boost;

	hlist_for_each_entry(boost, &peer->boosts, link) {
		if (boost->task == current)
			return boost->own_nice;
	}
	return task_nice(current);
}

void tessera_boost_begin(struct tessera_peer *peer, struct tessera_boost *boost, int caller_nice)
{
	/* Without the lock: only this thread adds boosts for itself. */
	if (caller_nice >= task_nice(current) && hlist_empty(&peer->boosts))
		return;
	boost->lent_nice = max(caller_nice, lowest_allowed_nice());

	tessera_peer_lock(peer);
	boost->own_nice = own_nice(peer);
	if (boost->lent_nice < boost->own_nice) {
		boost->task = get_task_struct(current);
		hlist_add_head(&boost->link, &peer->boosts);
		if (boost->lent_nice < task_nice(current))
			set_user_nice(current, boost->lent_nice);
	}
	tessera_peer_unlock(peer);
}

/* Only ever makes the thread less urgent, so it needs no permission. */
void tessera_boost_end(struct tessera_peer *peer, struct tessera_boost *boost)
{
	struct task_struct *task = boost->task;
	struct tessera_boost *other;
	s8 nice = boost->own_nice;

	tessera_peer_lock(peer);
	hlist_del(&boost->link);
	hlist_for_each_entry(other, &peer->boosts, link) {
		if (other->task == task)
			nice = min(nice, other->lent_nice);
	}
	if (task_nice(task) < nice)
		set_user_nice(task, nice);
	tessera_peer_unlock(peer);

	put_task_struct(task);
}
