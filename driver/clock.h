/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Times cross the ABI in the caller's time namespace and are kept in the host's.
 * On both sides a deadline of zero means none.
 */
#ifndef _TESSERA_CLOCK_H
#define _TESSERA_CLOCK_H

#include <linux/hrtimer.h>
#include <linux/sched.h>
#include <linux/time_namespace.h>

static inline ktime_t tessera_clock_offset(void)
{
	struct timespec64 offset = {};

	timens_add_monotonic(&offset);
	return timespec64_to_ktime(offset);
}

/* Saturates, and keeps the result apart from "none". */
static inline ktime_t tessera_clock_shift(ktime_t time, ktime_t offset)
{
	ktime_t sum;

	if (check_add_overflow(time, offset, &sum))
		return KTIME_MAX;
	return max_t(ktime_t, sum, 1);
}

static inline ktime_t tessera_time_from_user(u64 time)
{
	if (!time)
		return 0;
	return tessera_clock_shift(min_t(u64, time, KTIME_MAX), -tessera_clock_offset());
}

static inline u64 tessera_time_to_user(ktime_t time)
{
	return time ? tessera_clock_shift(time, tessera_clock_offset()) : 0;
}

static inline bool tessera_expired(ktime_t deadline)
{
	return deadline && ktime_get() >= deadline;
}

/* The caller has set its task state. */
static inline void tessera_sleep_until(ktime_t deadline)
{
	if (deadline) {
		ktime_t expiry = deadline;

		schedule_hrtimeout_range(&expiry, current->timer_slack_ns, HRTIMER_MODE_ABS);
	} else {
		schedule();
	}
}

#endif /* _TESSERA_CLOCK_H */
