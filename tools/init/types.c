// SPDX-License-Identifier: MIT
#include "init/types.h"

#include <stdio.h>
#include <string.h>
#include <sys/wait.h>

const char *daemon_name(enum daemon_id daemon)
{
	return daemon == DAEMON_AMS ? "ams" : "wms";
}

const char *daemon_state_name(enum daemon_state state)
{
	switch (state) {
	case DAEMON_STARTING:
		return "starting";
	case DAEMON_RUNNING:
		return "running";
	case DAEMON_BACKING_OFF:
		return "backing-off";
	}
	return "unknown";
}

const char *init_describe_exit(char text[INIT_EXIT_TEXT_SIZE], int wait_status)
{
	if (!WIFSIGNALED(wait_status))
		snprintf(text, INIT_EXIT_TEXT_SIZE, "exited with status %d",
			 WEXITSTATUS(wait_status));
	else if (sigabbrev_np(WTERMSIG(wait_status)))
		snprintf(text, INIT_EXIT_TEXT_SIZE, "was killed by SIG%s",
			 sigabbrev_np(WTERMSIG(wait_status)));
	else
		snprintf(text, INIT_EXIT_TEXT_SIZE, "was killed by signal %d",
			 WTERMSIG(wait_status));
	return text;
}
