/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The caller's side of a call.
 *
 * A call is listed at its caller from the send until its result is received, and
 * the list holds a reference. The result, a reply or an error, is set once, by
 * whoever comes first. At most one thread has the call claimed; only that thread
 * waits for it, takes its nested calls and ends it. Between two waits it is parked.
 *
 * The caller's registered buffers are touched only under the call's lock, with page
 * faults off: the request while there is no result, the reply while the window is
 * open. So the caller can shut the callee out at any moment, without waiting for it.
 */
#ifndef _TESSERA_CALL_H
#define _TESSERA_CALL_H

#include "message.h"
#include "transfer.h"

static inline bool tessera_call_has_result(const struct tessera_message *message)
{
	/* Pairs with tessera_call_fail_locked(). */
	return smp_load_acquire(&message->call.has_result);
}

/* Wakes the waiting thread, if there is one. @sync says that this one is about to sleep. */
static inline void tessera_call_wake_locked(struct tessera_call *call, bool sync)
{
	if (call->sleeper)
		tessera_wake(call->sleeper, sync);
}

/* The window borrows the transfer's reference to the buffer, so it closes before that ends. */
static inline void tessera_call_open_window(struct tessera_call *call,
					    const struct tessera_transfer *transfer)
{
	call->window = transfer->window;
	call->window_size = transfer->args.rx_data_size;
}

static inline void tessera_call_close_window(struct tessera_call *call)
{
	lockdep_assert_held(&call->lock);

	call->window.buffer = NULL;
	call->window_serial++;
}

int tessera_call_list(struct tessera_message *message, u64 id, u64 parent,
		      struct tessera_shortage *shortage);
struct tessera_message *tessera_call_find_host(const struct tessera_message *message);
struct tessera_message *tessera_call_from(struct tessera_peer *peer, u64 message_id);
struct tessera_message *tessera_call_claim(struct tessera_peer *peer, u64 id);
void tessera_call_park(struct tessera_message *message, struct file *file);
void tessera_call_end(struct tessera_message *message);
void tessera_call_fail_locked(struct tessera_message *message, int error);
void tessera_call_fail(struct tessera_message *message, int error);
void tessera_call_abort(struct tessera_message *message, int error);
int tessera_call_cancel(struct tessera_peer *peer, u64 id);
void tessera_calls_abandon(struct tessera_peer *peer, int error);
void tessera_calls_flush(struct tessera_peer *peer, struct file *file, struct files_struct *files);

#endif /* _TESSERA_CALL_H */
