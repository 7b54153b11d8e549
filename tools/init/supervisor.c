// SPDX-License-Identifier: MIT
#include "init/supervisor.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <linux/tessera.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/wait.h>
#include <tessera/connection.h>
#include <unistd.h>

#include "init/launch.h"
#include "init/loop.h"
#include "util/log.h"
#include "util/paths.h"
#include "util/units.h"

/* A crash is quick if the daemon has served for less than this. */
#define HEALTHY_AGE  (5 * NS_PER_S)
#define FREE_CRASHES 4
#define FIRST_DELAY  (50 * NS_PER_MS)
/* Apps wait for a daemon that is down, so one that does serve between crashes is soon tried again. */
#define MAX_DELAY_AFTER_SERVING NS_PER_S
#define MAX_DELAY		(30 * NS_PER_S)

int supervisor_init(struct supervisor *supervisor, enum daemon_id id)
{
	struct tessera_info_args info = {};
	char name[32];
	int error;

	*supervisor = (struct supervisor){ .id = id, .peer_fd = -1, .store_fd = -1 };
	snprintf(name, sizeof(name), "tessera-%s", daemon_name(id));
	supervisor->program = path_of_helper(name);
	if (!supervisor->program) {
		log_warning("cannot find libexec/tessera/%s", name);
		return -ECHILD;
	}

	supervisor->peer_fd = open(TESSERA_DEVICE, O_RDWR | O_CLOEXEC);
	if (supervisor->peer_fd >= 0 && !ioctl(supervisor->peer_fd, TESSERA_IOC_INFO, &info))
		supervisor->store_fd = memfd_create(name, MFD_CLOEXEC);
	if (supervisor->store_fd < 0) {
		error = -errno;
		log_warning("cannot open a peer and a store for %s: %m", daemon_name(id));
		return error;
	}
	supervisor->status.peer = info.peer;
	return 0;
}

void supervisor_deinit(struct supervisor *supervisor)
{
	if (supervisor->status.pid) {
		launch_kill(supervisor->status.pid);
		waitpid(supervisor->status.pid, NULL, 0);
	}
	if (supervisor->peer_fd >= 0)
		close(supervisor->peer_fd);
	if (supervisor->store_fd >= 0)
		close(supervisor->store_fd);
	free(supervisor->program);
}

static uint64_t delay_after(uint32_t n_quick_crashes, bool was_serving)
{
	if (n_quick_crashes <= FREE_CRASHES)
		return 0;
	return MIN(FIRST_DELAY << MIN(n_quick_crashes - FREE_CRASHES - 1, 16),
		   was_serving ? MAX_DELAY_AFTER_SERVING : MAX_DELAY);
}

static void back_off(struct supervisor *supervisor, uint64_t delay)
{
	supervisor->status.state = DAEMON_BACKING_OFF;
	supervisor->status.delay = delay;
	supervisor->restart_at = tessera_now() + delay;
}

static void start(struct supervisor *supervisor)
{
	pid_t pid = launch_daemon(supervisor->program, supervisor->peer_fd, supervisor->store_fd);

	if (pid < 0) {
		log_warning("cannot start %s: %s", daemon_name(supervisor->id), strerror(-pid));
		back_off(supervisor, MAX_DELAY_AFTER_SERVING);
		return;
	}
	supervisor->status.state = DAEMON_STARTING;
	supervisor->status.pid = pid;
	supervisor->status.delay = 0;
}

void supervisor_ready(struct supervisor *supervisor)
{
	supervisor->status.state = DAEMON_RUNNING;
	supervisor->has_served = true;
	supervisor->running_since = tessera_now();
}

void supervisor_kill(struct supervisor *supervisor)
{
	if (!supervisor->status.pid) {
		supervisor->restart_at = 0;
		return;
	}
	launch_kill(supervisor->status.pid);
	supervisor->killed = true;
}

/* Returns how long to wait before the next start. */
static uint64_t count_crash(struct supervisor *supervisor)
{
	struct daemon_status *status = &supervisor->status;
	bool was_serving = status->state == DAEMON_RUNNING;
	const char *name = daemon_name(supervisor->id);
	char how[INIT_EXIT_TEXT_SIZE];
	uint64_t delay;

	if (was_serving && tessera_now() - supervisor->running_since >= HEALTHY_AGE)
		status->n_quick_crashes = 0;
	delay = delay_after(++status->n_quick_crashes, was_serving);

	init_describe_exit(how, status->last_exit);
	if (!supervisor->has_served)
		log_warning("%s (pid %d) %s before it had started", name, status->pid, how);
	else if (!delay)
		log_warning("%s (pid %d) %s; restarting it", name, status->pid, how);
	else
		log_warning(
			"%s (pid %d) %s and keeps crashing, %u times in a row; next try in %llu ms",
			name, status->pid, how, status->n_quick_crashes,
			(unsigned long long)(delay / NS_PER_MS));
	return delay;
}

void supervisor_reaped(struct supervisor *supervisor, int wait_status)
{
	struct tessera_reset_args reset = {};

	/* Callers hear at once that their calls were cut short, however long the back-off is. */
	if (ioctl(supervisor->peer_fd, TESSERA_IOC_PEER_RESET, &reset))
		log_warning("cannot reset the peer of %s: %m", daemon_name(supervisor->id));

	supervisor->status.last_exit = wait_status;
	supervisor->status.n_restarts++;
	back_off(supervisor, supervisor->killed ? 0 : count_crash(supervisor));
	supervisor->status.pid = 0;
	supervisor->killed = false;
}

bool supervisor_is_quiet(const struct supervisor *supervisor)
{
	return supervisor->status.state == DAEMON_RUNNING && !supervisor->killed;
}

uint64_t supervisor_tick(struct supervisor *supervisor)
{
	if (!supervisor->status.pid && supervisor->restart_at <= tessera_now())
		start(supervisor);
	return supervisor->status.pid ? LOOP_NEVER : supervisor->restart_at;
}
