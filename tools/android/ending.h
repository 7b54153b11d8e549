/* SPDX-License-Identifier: MIT */
/* Why a token ended: the reason that its owner passes to the driver, which keeps it for later. */
#ifndef ANDROID_ENDING_H
#define ANDROID_ENDING_H

#include <stdint.h>

/* They start high, so that another program's own small numbers are not misread. */
enum ending {
	ENDING_UNSPECIFIED = 0,
	ENDING_FINISHED = 0x41000001,
	ENDING_DESTROY_TIMEOUT, /* finished, and never reported its onDestroy */
	ENDING_PROCESS_DIED,
	ENDING_FORCE_STOPPED,
	ENDING_START_FAILED, /* the activity's start was undone */
	ENDING_DISPLAY_REMOVED,
	ENDING_TOAST_EXPIRED,
	ENDING_VIEW_RELEASED,
};

/* Words that follow "because", or NULL if @reason is not one of ours. */
const char *ending_phrase(uint32_t reason);

#endif /* ANDROID_ENDING_H */
