// SPDX-License-Identifier: MIT
#include "ams/death.h"

#include <signal.h>
#include <string.h>
#include <sys/wait.h>

#include "ams/activities.h"
#include "ams/outbox.h"
#include "ams/processes.h"
#include "ams/tasks.h"
#include "util/log.h"

#define MAX_UNSAVED_LAUNCHES 2
#define RECENT_LAUNCH	     (60 * NS_PER_S)

enum death death_from_status(int wait_status)
{
	if (WIFEXITED(wait_status))
		return WEXITSTATUS(wait_status) ? DEATH_CRASHED : DEATH_KILLED;
	switch (WTERMSIG(wait_status)) {
	case SIGKILL:
	case SIGTERM:
	case SIGINT:
	case SIGHUP:
		return DEATH_KILLED;
	default:
		return DEATH_CRASHED;
	}
}

static bool awaits(const struct activity *activity, const struct process *process)
{
	return !process->saved.thread && !activity->process && activity->saved.visible &&
	       activity->package == process->package &&
	       !strcmp(activity->origin.class.process, process->saved.name);
}

static bool outlives_process(const struct ams *ams, const struct activity *activity,
			     enum death death)
{
	const struct activity_image *image = &activity->saved;

	if (image->finishing || (!image->have_state && !activity->origin.class.state_not_needed))
		return false;
	if (image->visible)
		return death != DEATH_CRASHED && image->n_failures < DEATH_MAX_FAILURES;
	return image->launch_count <= MAX_UNSAVED_LAUNCHES ||
	       timers_now(ams->timers) - image->last_launch >= RECENT_LAUNCH;
}

static void lose_process(struct ams *ams, struct activity *activity, enum death death)
{
	struct activity_image *image = activity_edit(ams, activity);

	image->n_failures += image->visible;
	display_unsettle(ams, activity->task->display);
	if (!outlives_process(ams, activity, death)) {
		activity_remove(ams, activity,
				image->finishing  ? ENDING_FINISHED :
				activity->process ? ENDING_PROCESS_DIED :
						    ENDING_START_FAILED);
	} else if (activity->process) {
		activity_cancel_timers(ams, activity);
		activity_set_process(ams, activity, NULL);
		image->waiting = false;
		image->drawn = image->visible;
		activity_set_state(ams, activity, ACTIVITY_DESTROYED);
	}
}

void death_of_process(struct ams *ams, struct process *process, enum death death)
{
	struct activity *next;

	for (struct activity *activity = activities_first(ams); activity; activity = next) {
		next = activities_next(activity);
		if (activity->process == process || awaits(activity, process))
			lose_process(ams, activity, death);
	}
	process_remove(ams, process);
}

/* The activities stay as they are, and the next change on their display tries again. */
void death_before_attach(struct ams *ams, struct process *process)
{
	log_warning("Process %s (pid %d) failed to attach", process->saved.name,
		    process->saved.pid);
	for (struct activity *each = activities_first(ams); each; each = activities_next(each))
		if (awaits(each, process))
			activity_edit(ams, each)->attach_timed_out = true;
	outbox_add(ams, EFFECT_KILL_PROCESS, process->id);
	process_remove(ams, process);
}

void force_stop(struct ams *ams, struct package *package)
{
	struct activity *next;

	for (struct activity *activity = activities_first(ams); activity; activity = next) {
		next = activities_next(activity);
		if (activity->package == package)
			activity_remove(ams, activity, ENDING_FORCE_STOPPED);
	}
	while (!TAILQ_EMPTY(&package->processes)) {
		struct process *process = TAILQ_FIRST(&package->processes);

		outbox_add(ams, EFFECT_KILL_PROCESS, process->id);
		process_remove(ams, process);
	}
}
