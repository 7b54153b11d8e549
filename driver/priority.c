// SPDX-License-Identifier: GPL-2.0-only
#include <linux/capability.h>
#include <linux/sched/task.h>
#include <linux/user_namespace.h>

#include "message.h"
#include "priority.h"

/* The thread gets nothing that it could not have taken with setpriority(). */
static int lowest_allowed_nice(void)
{
	if (ns_capable_noaudit(&init_user_ns, CAP_SYS_NICE))
		return MIN_NICE;
	return rlimit_to_nice(min_t(unsigned long, rlimit(RLIMIT_NICE), NICE_WIDTH));
}

void tessera_boost_begin(struct tessera_boost *boost, int caller_nice)
{
	int own_nice = task_nice(current);
	int nice;

	if (caller_nice >= own_nice)
		return;
	nice = max(caller_nice, lowest_allowed_nice());
	if (nice >= own_nice)
		return;

	boost->task = get_task_struct(current);
	boost->old_nice = own_nice;
	set_user_nice(current, nice);
}

/* Only ever makes the thread less urgent, so calls can be answered in any order. */
void tessera_boost_end(struct tessera_boost *boost)
{
	if (task_nice(boost->task) < boost->old_nice)
		set_user_nice(boost->task, boost->old_nice);
	put_task_struct(boost->task);
	boost->task = NULL;
}
