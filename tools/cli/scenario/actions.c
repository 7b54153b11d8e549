// SPDX-License-Identifier: MIT
#include "cli/scenario/actions.h"

#include <poll.h>
#include <string.h>
#include <sys/param.h>

#include "android/activity_dump.h"
#include "cli/scenario/casting.h"
#include "cli/scenario/story.h"
#include "cli/scenario/window_actions.h"
#include "util/units.h"

#define LONGEST_POLL_MS 60000

static struct stage *stage_of(const struct scene *scene)
{
	return &scene->player->stage;
}

/* What AMS refuses is the step's result. A call that did not get there is no result. */
static bool answered(struct scene *scene, int error)
{
	if (error && !tessera_last_failure()->remote)
		return stage_check(stage_of(scene), error, "call AMS");
	if (error)
		outcome_throw(&scene->outcome, am_exception(error), tessera_strerror(error));
	return true;
}

static bool install(struct scene *scene)
{
	return answered(scene, am_install_package(&stage_of(scene)->am, scene->step->package_info,
						  &scene->uid));
}

static bool declare_activity(struct scene *scene)
{
	const struct step *step = scene->step;

	return answered(scene, am_add_component(&stage_of(scene)->am, step->package,
						step->component_info));
}

static bool add_display(struct scene *scene)
{
	const struct step *step = scene->step;

	return answered(scene, am_add_display(&stage_of(scene)->am, step->display, step->package));
}

static bool remove_display(struct scene *scene)
{
	return answered(scene, am_remove_display(&stage_of(scene)->am, scene->step->display));
}

static bool set_timeouts(struct scene *scene)
{
	int error = 0;

	for (enum am_timeout timeout = 0; timeout < AM_N_TIMEOUTS && !error; timeout++) {
		if (step_has(scene->step, FIELD_PAUSE + timeout))
			error = am_set_timeout(&stage_of(scene)->am, timeout,
					       scene->step->times[timeout]);
	}
	return answered(scene, error);
}

/* No callback has run yet, so the name is there in time for the first. */
static void name_activity(struct scene *scene, struct thing *activity)
{
	struct stage *stage = stage_of(scene);
	struct tessera_ref token;

	scene->subject = activity;
	names_bind(&scene->player->names, scene->step->name, REFERS_TO_ACTIVITY, activity);
	if (!activity->id)
		return;
	if (!activity->component)
		activity->component = pool_copy(&stage->pool, scene->step->component,
						strlen(scene->step->component));
	if (!activity->handle && !am_get_token(&stage->am, activity->id, &token))
		activity->handle = token.handle;
}

/* As a launcher does, or on behalf of an activity that has no process to do it. */
static bool start_from_runner(struct scene *scene, const struct thing *source)
{
	const struct step *step = scene->step;
	struct start_request request = {
		.source = source ? source->handle : 0,
		.request = step_has(step, FIELD_REQUEST) ? step->code : ACTIVITY_NO_REQUEST,
		.display = step_has(step, FIELD_DISPLAY) ? step->display : AM_ANY_DISPLAY,
	};
	struct start_result result = {};

	if (!stage_check(stage_of(scene),
			 intent_init(&request.intent, step->component,
				     step->flags | (source ? 0 : INTENT_NEW_TASK), step->name),
			 "make the intent") ||
	    !answered(scene, am_start_activity(&stage_of(scene)->am, &request, &result)))
		return false;
	name_activity(scene, names_thing(&scene->player->names, result.activity));
	return true;
}

static struct order intent_order(struct scene *scene, enum order_kind kind,
				 const struct thing *activity)
{
	const struct step *step = scene->step;

	return (struct order){
		.kind = kind,
		.name = step->name,
		.component = step->component,
		.activity = names_pass(&scene->player->names, scene->actor, activity),
		.flags = step->flags,
		.code = step->code,
		.display = step->display,
		.has_code = step_has(step, FIELD_REQUEST) || step_has(step, FIELD_RESULT),
		.has_display = step_has(step, FIELD_DISPLAY),
		.whole_task = step->whole_task,
	};
}

static bool start(struct scene *scene)
{
	const char *from = scene->step->context;
	struct thing *source, *started;
	struct order order;

	if (!from)
		return start_from_runner(scene, NULL);
	source = names_find(&scene->player->names, from, REFERS_TO_ACTIVITY, NULL);
	if (source && source->id && !thing_has_process(source))
		return start_from_runner(scene, source);
	if (!casting_by_context(scene, from, &source))
		return false;
	order = intent_order(scene, ORDER_START, source);
	if (!player_order(scene, &order, &started))
		return false;
	name_activity(scene, started);
	return true;
}

static bool embed(struct scene *scene)
{
	struct thing *container = casting_need_activity(scene, scene->step->context), *embedded;
	struct order order;

	if (!container || !casting_by_activity(scene, container))
		return false;
	order = intent_order(scene, ORDER_EMBED, container);
	if (!player_order(scene, &order, &embedded))
		return false;

	/* One that hangs in a callback has no outcome, but was named by its first report. */
	if (embedded->id || scene->outcome.exception)
		name_activity(scene, embedded);
	return true;
}

static bool find_subject(struct scene *scene)
{
	scene->subject = casting_need_activity(scene, scene->step->name);
	return scene->subject;
}

static bool finish(struct scene *scene)
{
	const struct step *step = scene->step;
	struct thing *nothing;
	struct order order;

	if (!find_subject(scene))
		return false;
	if (!thing_has_process(scene->subject))
		return !scene->subject->handle ||
		       answered(scene,
				am_finish_activity(&stage_of(scene)->am, scene->subject->handle,
						   step->code, NULL, step->whole_task));
	if (!casting_by_activity(scene, scene->subject))
		return false;
	order = intent_order(scene, ORDER_FINISH, scene->subject);
	return player_order(scene, &order, &nothing);
}

static bool back(struct scene *scene)
{
	return answered(scene, am_back(&stage_of(scene)->am, scene->step->display));
}

static bool move_task(struct scene *scene)
{
	uint32_t display = scene->step->verb == VERB_MOVE ? scene->step->display : AM_ANY_DISPLAY;

	return find_subject(scene) &&
	       answered(scene, am_move_task(&stage_of(scene)->am, scene->subject->id, display));
}

static bool rotate(struct scene *scene)
{
	return answered(scene, am_rotate(&stage_of(scene)->am, scene->step->display));
}

static bool kill_victim(struct scene *scene)
{
	const struct step *step = scene->step;
	struct stage *stage = stage_of(scene);
	struct package_dump dump;
	enum daemon_id daemon = 0;
	int error;

	if (step->package) {
		error = am_dump_packages(&stage->am, step->package, &dump);
		if (error)
			return answered(scene, error);
		package_dump_deinit(&dump);
		return stage_check(stage, system_kill_package(stage->system, step->package),
				   "kill the package");
	}
	while (strcmp(daemon_name(daemon), step->name) != 0)
		daemon++;
	return stage_check(stage, system_kill_daemon(stage->system, daemon), "kill the daemon") &&
	       stage_check(stage, system_status(stage->system, &stage->status), "ask init");
}

static bool force_stop(struct scene *scene)
{
	return answered(scene, am_force_stop(&stage_of(scene)->am, scene->step->package));
}

static bool wait_on_real_clock(struct player *player, uint64_t duration)
{
	struct pollfd messages = { .fd = tessera_fd(player->stage.conn), .events = POLLIN };
	uint64_t now = tessera_now(), until = now + duration;

	for (; now < until; now = tessera_now()) {
		if (poll(&messages, 1, (int)MIN((until - now) / NS_PER_MS + 1, LONGEST_POLL_MS)) <
		    0)
			return stage_fail(&player->stage, "the wait was interrupted");
		stage_renew_patience(&player->stage);
		if (!player_settle(player))
			return false;
	}
	return true;
}

static bool wait_for_time(struct scene *scene)
{
	struct stage *stage = stage_of(scene);
	uint64_t now, next_expiry, duration = scene->step->times[0];
	int result;

	story_wait(scene->player, scene->step);
	if (!stage->status.manual_clock)
		return wait_on_real_clock(scene->player, duration);
	result = system_read_clock(stage->system, &now, &next_expiry);
	while (result >= 0 && (result = system_step_clock(stage->system, now + duration)) > 0) {
		stage_renew_patience(stage);
		if (!player_settle(scene->player))
			return false;
	}
	return stage_check(stage, result, "move the clock");
}

static bool clear(struct scene *scene)
{
	names_clear_calls(&scene->player->names);
	return true;
}

static bool (*const actions[N_VERBS])(struct scene *scene) = {
	[VERB_PACKAGE] = install,
	[VERB_ACTIVITY] = declare_activity,
	[VERB_INSTALL] = install,
	[VERB_DISPLAY] = add_display,
	[VERB_REMOVE_DISPLAY] = remove_display,
	[VERB_TIMEOUTS] = set_timeouts,
	[VERB_START] = start,
	[VERB_EMBED] = embed,
	[VERB_FINISH] = finish,
	[VERB_BACK] = back,
	[VERB_FRONT] = move_task,
	[VERB_MOVE] = move_task,
	[VERB_ROTATE] = rotate,
	[VERB_KILL] = kill_victim,
	[VERB_FORCE_STOP] = force_stop,
	[VERB_WAIT] = wait_for_time,
	[VERB_BINDER] = action_binder,
	[VERB_DROP] = action_drop,
	[VERB_TOKEN] = action_token,
	[VERB_REMOVE_TOKEN] = action_remove_token,
	[VERB_ADD] = action_add,
	[VERB_VIEW] = action_show,
	[VERB_DIALOG] = action_show,
	[VERB_POPUP] = action_popup,
	[VERB_TOAST] = action_show,
	[VERB_REMOVE] = action_remove,
	[VERB_CLEAR] = clear,
};

bool action_take(struct scene *scene)
{
	return actions[scene->step->verb](scene);
}
