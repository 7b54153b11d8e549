// SPDX-License-Identifier: GPL-2.0-only
#include "wake.h"

int tessera_sync_wake_flags __ro_after_init;

static int __init note_flags(struct wait_queue_entry *entry, unsigned int mode, int flags,
			     void *key)
{
	tessera_sync_wake_flags = flags;
	return 0;
}

/*
 * The flag for a synchronous wake-up is private to the scheduler, which hands it to
 * wake functions for them to pass on. So ask it once, instead of walking a wait queue
 * for each call.
 */
void __init tessera_wake_init(void)
{
	DECLARE_WAIT_QUEUE_HEAD_ONSTACK(head);
	struct wait_queue_entry entry;

	init_waitqueue_func_entry(&entry, note_flags);
	add_wait_queue(&head, &entry);
	wake_up_interruptible_sync(&head);
	remove_wait_queue(&head, &entry);
}
