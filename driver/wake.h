/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Sleeping under a spinlock, and waking a chosen task synchronously: with the hint
 * that the waker is about to sleep, so that the wakee takes over its CPU.
 */
#ifndef _TESSERA_WAKE_H
#define _TESSERA_WAKE_H

#include <linux/wait.h>

#include "clock.h"

extern int tessera_sync_wake_flags;

void tessera_wake_init(void);

/* @task sleeps in tessera_sleep_locked(), and the caller holds the lock that it gave there. */
static inline void tessera_wake(struct task_struct *task, bool sync)
{
	struct wait_queue_entry entry = { .private = task };

	default_wake_function(&entry, TASK_NORMAL, sync ? tessera_sync_wake_flags : 0, NULL);
}

/* Gives up the lock until a wake-up, a signal or the deadline. */
static inline void tessera_sleep_locked(spinlock_t *lock, ktime_t deadline)
{
	lockdep_assert_held(lock);

	__set_current_state(TASK_INTERRUPTIBLE);
	spin_unlock(lock);
	tessera_sleep_until(deadline);
	spin_lock(lock);
}

#endif /* _TESSERA_WAKE_H */
