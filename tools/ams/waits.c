// SPDX-License-Identifier: MIT
#include "ams/waits.h"

#include <stdlib.h>

#include "ams/activities.h"
#include "ams/tasks.h"

struct wait {
	struct tessera_message *message;
	uint64_t activity;
	uint32_t display;
	TAILQ_ENTRY(wait) in_ams;
};

static bool reply_with(const struct wait *wait, enum launch_end end, const struct activity *top)
{
	tessera_write_u32(wait->message->reply, end);
	tessera_write_string(wait->message->reply, top ? top->origin.class.component : "");
	return true;
}

/* Writes the reply and returns true if the launch has ended. */
static bool conclude(const struct ams *ams, struct wait *wait)
{
	const struct activity *activity = activity_find(ams, wait->activity);
	const struct display *display;
	const struct activity *top;

	if (activity)
		wait->display = activity->task->display->id;
	display = display_find(ams, wait->display);
	/* An activity that starts another and finishes has handed its launch on. */
	if (display && (!activity || activity->saved.finishing))
		activity = activity_find(ams, display->saved.last_start);
	if (!display || !activity || activity->saved.finishing)
		return reply_with(wait, LAUNCH_END_GONE, NULL);

	top = display_top_running(activity->task->display);
	if (top->saved.state == ACTIVITY_RESUMED && top->saved.idle)
		return reply_with(wait, top->saved.drawn ? LAUNCH_END_DRAWN : LAUNCH_END_TIMEOUT,
				  top);
	return top->saved.attach_timed_out && reply_with(wait, LAUNCH_END_TIMEOUT, top);
}

int wait_for_launch(struct ams *ams, struct tessera_message *message, uint64_t top)
{
	struct wait first_look = {
		.message = message,
		.activity = top,
		.display = ams->saved.last_start_display,
	};
	struct user *user;
	struct wait *wait;

	if (conclude(ams, &first_look))
		return 0;
	user = user_get(ams, message->uid);
	if (user->n_waits >= AM_MAX_WAITS)
		return refuse(ams, -EDQUOT, "uid %u waits for %d launches, which is the limit",
			      message->uid, AM_MAX_WAITS);
	user->n_waits++;
	wait = must_alloc(1, sizeof(*wait));
	*wait = first_look;
	TAILQ_INSERT_TAIL(&ams->waits, wait, in_ams);
	tessera_defer(message);
	return 0;
}

void waits_answer(struct ams *ams, bool all)
{
	struct wait *next;

	for (struct wait *wait = TAILQ_FIRST(&ams->waits); wait; wait = next) {
		uid_t uid = wait->message->uid;

		next = TAILQ_NEXT(wait, in_ams);
		if (all)
			reply_with(wait, LAUNCH_END_GONE, NULL);
		else if (!conclude(ams, wait))
			continue;
		tessera_reply(wait->message, 0);
		TAILQ_REMOVE(&ams->waits, wait, in_ams);
		free(wait);
		user_get(ams, uid)->n_waits--;
		user_put(ams, uid);
	}
}
