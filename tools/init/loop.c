// SPDX-License-Identifier: MIT
#include "init/loop.h"

#include <errno.h>
#include <limits.h>
#include <sys/epoll.h>
#include <sys/param.h>
#include <tessera/connection.h>

#include "util/log.h"
#include "util/units.h"

static int epoll_fd(void)
{
	static int fd = -1;

	if (fd < 0)
		fd = epoll_create1(EPOLL_CLOEXEC);
	if (fd < 0)
		log_fatal("cannot make an epoll descriptor: %m");
	return fd;
}

int loop_add(struct source *source)
{
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = source };

	return epoll_ctl(epoll_fd(), EPOLL_CTL_ADD, source->fd, &event) ? -errno : 0;
}

void loop_remove(struct source *source)
{
	epoll_ctl(epoll_fd(), EPOLL_CTL_DEL, source->fd, NULL);
}

static int milliseconds_until(uint64_t deadline)
{
	uint64_t now;

	if (deadline == LOOP_NEVER)
		return -1;
	now = tessera_now();
	return deadline <= now ? 0 : (int)MIN((deadline - now) / NS_PER_MS + 1, INT_MAX);
}

/* One event at a time, since serving one source may free another. epoll takes them in turn. */
void loop_step(uint64_t deadline)
{
	struct epoll_event event;
	int n = epoll_wait(epoll_fd(), &event, 1, milliseconds_until(deadline));

	if (n < 0 && errno != EINTR)
		log_fatal("cannot wait for events: %m");
	if (n > 0) {
		struct source *source = event.data.ptr;

		source->readable(source);
	}
}
