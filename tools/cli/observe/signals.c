// SPDX-License-Identifier: MIT
#include "cli/observe/signals.h"

#include <errno.h>
#include <stddef.h>
#include <sys/signalfd.h>

#include "util/array.h"

int signals_catch(int extra, sigset_t *before)
{
	static const int endings[] = { SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE };
	sigset_t set;
	int fd;

	sigemptyset(&set);
	sigaddset(&set, extra);
	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		struct sigaction action;

		/* Under nohup, a blocked SIGHUP would be queued although it is ignored. */
		sigaction(endings[i], NULL, &action);
		if (endings[i] != SIGHUP || action.sa_handler != SIG_IGN)
			sigaddset(&set, endings[i]);
	}
	fd = signalfd(-1, &set, SFD_CLOEXEC | SFD_NONBLOCK);
	if (fd < 0)
		return -errno;
	sigprocmask(SIG_BLOCK, &set, before);
	return fd;
}
