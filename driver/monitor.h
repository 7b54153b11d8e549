/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A monitor is a spinlock under which a chosen task can be woken synchronously: with
 * the hint that the waker is about to sleep, so that the wakee takes over its CPU.
 *
 * Modules can give that hint only through a wait queue. So this is one, with a single
 * fixed entry that is pointed at the task for each wake-up.
 */
#ifndef _TESSERA_MONITOR_H
#define _TESSERA_MONITOR_H

#include <linux/wait.h>

#include "clock.h"

struct tessera_monitor {
	wait_queue_head_t head;
	struct wait_queue_entry entry;
};

/* The caller initialises head.lock, so that each kind of monitor has its own lock class. */
static inline void tessera_monitor_init(struct tessera_monitor *monitor)
{
	monitor->head.head = (struct list_head){ &monitor->entry.entry, &monitor->entry.entry };
	monitor->entry.entry = (struct list_head){ &monitor->head.head, &monitor->head.head };
	monitor->entry.flags = WQ_FLAG_EXCLUSIVE;
	monitor->entry.func = default_wake_function;
}

/* The lock is held, and @task sleeps in tessera_monitor_sleep(). */
static inline void tessera_monitor_wake(struct tessera_monitor *monitor, struct task_struct *task,
					bool sync)
{
	monitor->entry.private = task;
	if (sync)
		__wake_up_locked_sync_key(&monitor->head, TASK_NORMAL, NULL);
	else
		wake_up_process(task);
}

/* Gives up the lock until a wake-up, a signal or the deadline. */
static inline void tessera_monitor_sleep(struct tessera_monitor *monitor, ktime_t deadline)
{
	lockdep_assert_held(&monitor->head.lock);

	__set_current_state(TASK_INTERRUPTIBLE);
	spin_unlock(&monitor->head.lock);
	tessera_sleep_until(deadline);
	spin_lock(&monitor->head.lock);
}

#endif /* _TESSERA_MONITOR_H */
