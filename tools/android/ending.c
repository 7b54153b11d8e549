// SPDX-License-Identifier: MIT
#include "android/ending.h"

#include <stddef.h>

const char *ending_phrase(uint32_t reason)
{
	switch (reason) {
	case ENDING_FINISHED:
		return "the activity finished";
	case ENDING_DESTROY_TIMEOUT:
		return "the activity finished and its onDestroy timed out";
	case ENDING_PROCESS_DIED:
		return "the activity's process died";
	case ENDING_FORCE_STOPPED:
		return "its package was force-stopped";
	case ENDING_START_FAILED:
		return "the activity could not be started";
	case ENDING_DISPLAY_REMOVED:
		return "its display was removed";
	case ENDING_TOAST_EXPIRED:
		return "the toast's time was up";
	case ENDING_VIEW_RELEASED:
		return "its view was freed or added anew";
	default:
		return NULL;
	}
}
