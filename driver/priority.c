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

static struct tessera_boost *boost_of(const struct rb_node *node)
{
	return rb_entry_safe(node, struct tessera_boost, node);
}

static int compare_task(const void *task, const struct rb_node *node)
{
	const void *other = boost_of(node)->task;

	return (task > other) - (task < other);
}

static bool comes_before(struct rb_node *node, const struct rb_node *other)
{
	const struct tessera_boost *boost = boost_of(node);
	int order = compare_task(boost->task, other);

	return order ? order < 0 : boost->lent_nice < boost_of(other)->lent_nice;
}

static struct tessera_boost *most_urgent(struct tessera_peer *peer, const struct task_struct *task)
{
	tessera_peer_assert_locked(peer);

	return boost_of(rb_find_first(task, &peer->boosts, compare_task));
}

void tessera_boost_begin(struct tessera_peer *peer, struct tessera_boost *boost, int caller_nice)
{
	struct tessera_boost *other;

	/* Without the lock: only this thread adds boosts for itself. */
	if (caller_nice >= task_nice(current) && RB_EMPTY_ROOT(&peer->boosts))
		return;
	boost->lent_nice = max(caller_nice, lowest_allowed_nice());

	tessera_peer_lock(peer);
	other = most_urgent(peer, current);
	boost->own_nice = other ? other->own_nice : task_nice(current);
	if (boost->lent_nice < boost->own_nice) {
		boost->task = get_task_struct(current);
		rb_add(&boost->node, &peer->boosts, comes_before);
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
	rb_erase(&boost->node, &peer->boosts);
	other = most_urgent(peer, task);
	if (other)
		nice = min(nice, other->lent_nice);
	if (task_nice(task) < nice)
		set_user_nice(task, nice);
	tessera_peer_unlock(peer);

	put_task_struct(task);
}
