/* SPDX-License-Identifier: MIT */
/*
 * Each display resumes its top running activity, shows those down to the first opaque one, and
 * stops the rest. An event only changes the order and marks the display. Settling then takes the
 * next steps towards that picture, as far as it can without a report from an app:
 *
 *	pause what is resumed and no longer on top, and wait for it;
 *	resume the top, and show or hide the others;
 *	once the top is idle, stop what is hidden and destroy what is finishing.
 *
 * It looks only at what is or should be seen, never at the activities further down.
 */
#ifndef TESSERA_AMS_STACK_H
#define TESSERA_AMS_STACK_H

#include "ams/model.h"

void stacks_settle(struct ams *ams);

/* Puts @task on top of @display, which may be another than its own. */
void stack_raise_task(struct ams *ams, struct task *task, struct display *display);

#endif
