/* SPDX-License-Identifier: MIT */
/*
 * Calls that wait for a start to come up. They are not stored: a crash fails them, and their
 * callers ask again.
 */
#ifndef TESSERA_AMS_WAITS_H
#define TESSERA_AMS_WAITS_H

#include "ams/model.h"

/* Writes the reply if the launch of @top has ended, and otherwise defers @message. */
int wait_for_launch(struct ams *ams, struct tessera_message *message, uint64_t top);

/* Answers those whose launch has ended, or with @all every one. */
void waits_answer(struct ams *ams, bool all);

#endif
