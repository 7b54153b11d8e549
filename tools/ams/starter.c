// SPDX-License-Identifier: MIT
#include "ams/starter.h"

#include <string.h>

#include "ams/activities.h"
#include "ams/lifecycle.h"
#include "ams/packages.h"
#include "ams/port.h"
#include "ams/processes.h"
#include "ams/stack.h"
#include "ams/tasks.h"

#define PER_USER_UIDS 100000

struct plan {
	const struct start *start;
	const struct component *component;
	const struct activity_class *class;
	uint32_t flags; /* with NEW_TASK where that is forced */

	struct activity *receiver; /* of the result */
	int32_t request;
	bool cancel_request;

	struct activity *source; /* NULL if it is finishing */
	const struct activity *heir_of; /* a finishing source, whose identity a new task takes */

	struct display *display;
	struct task *task; /* NULL for a new one */
	bool found_by_search;
	bool clear_task;
	struct activity *finish_from; /* it and all above it finish */
	struct activity *recipient; /* gets the intent, in place of a new instance */
	struct activity *finish_after; /* the instance that is made anew */
	bool create;
};

static bool is_single(const struct activity_class *class)
{
	return class->launch_mode == LAUNCH_SINGLE_TASK ||
	       class->launch_mode == LAUNCH_SINGLE_INSTANCE;
}

static bool is_instance(const struct activity *activity, const struct activity_class *class)
{
	return activity && !strcmp(activity->origin.class.component, class->component);
}

static bool forwards_result(const struct start *start)
{
	return start->source && start->intent->flags & INTENT_FORWARD_RESULT;
}

static int plan_result(struct ams *ams, struct plan *plan)
{
	const struct start *start = plan->start;

	if (forwards_result(start)) {
		if (start->request >= 0)
			return refuse(ams, -EALREADY,
				      "FORWARD_RESULT_FLAG used while also requesting a result");
		plan->receiver = activity_find(ams, start->source->saved.result_to);
		plan->request = start->source->saved.request;
	} else if (start->source && start->request >= 0 && !start->source->saved.finishing) {
		plan->receiver = start->source;
		plan->request = start->request;
	}
	if (plan->receiver && activity_count_results(ams, plan->receiver) >= AM_MAX_PENDING)
		return refuse(ams, -EDQUOT, "%d results wait for %s, which is the limit",
			      AM_MAX_PENDING, plan->receiver->origin.class.component);
	plan->cancel_request = plan->receiver && start->intent->flags & INTENT_NEW_TASK;
	return 0;
}

static void hand_over_result(struct ams *ams, const struct plan *plan)
{
	if (forwards_result(plan->start))
		activity_edit(ams, plan->start->source)->result_to = 0;
	if (plan->cancel_request)
		lifecycle_cancel_request(ams, plan->receiver, plan->request);
}

static int resolve(struct ams *ams, struct plan *plan)
{
	const char *text = plan->start->intent->component;
	char name[NAME_SIZE];

	if (!component_normalize(text, name))
		return refuse(ams, -EINVAL,
			      "\"%s\" is not a component such as com.example.app/.Main", text);
	plan->component = component_find(ams, name);
	if (plan->component && !plan->component->saved.disabled) {
		plan->class = &plan->component->saved.class;
		return 0;
	}

	/* This is the one refusal that Android lets the receiver hear of. */
	plan->cancel_request = plan->receiver;
	hand_over_result(ams, plan);
	if (plan->component)
		return refuse(
			ams, -ESRCH,
			"Unable to find explicit activity class {%s}; it is disabled in its AndroidManifest.xml",
			text);
	*strchrnul(name, '/') = '\0';
	if (!package_find(ams, name))
		return refuse(
			ams, -ESRCH,
			"Unable to find explicit activity class {%s}; the package %s is not installed",
			text, name);
	return refuse(
		ams, -ESRCH,
		"Unable to find explicit activity class {%s}; have you declared this activity in your AndroidManifest.xml?",
		text);
}

static bool may_use_display(const struct ams *ams, const struct caller *caller,
			    const struct display *display)
{
	const struct process *process = process_of_caller(ams, caller);

	if (!display->saved.owner[0] || caller->admin || caller->uid == display->saved.owner_uid ||
	    caller->uid % PER_USER_UIDS == PACKAGE_SYSTEM_UID)
		return true;
	if (process && process->package->saved.permissions & PERMISSION_INTERNAL_SYSTEM_WINDOW)
		return true;
	for (const struct activity *each = display_top(display); each; each = activity_below(each))
		if (each->package->saved.uid == caller->uid)
			return true;
	return false;
}

static int plan_display(struct ams *ams, struct plan *plan)
{
	const struct start *start = plan->start;

	if (start->display == AM_ANY_DISPLAY) {
		plan->display = start->source ? start->source->task->display :
						display_find(ams, DEFAULT_DISPLAY);
		return 0;
	}
	plan->display = display_find(ams, start->display);
	if (!plan->display)
		return refuse(
			ams, -EPERM,
			"Permission Denial: starting %s with launchDisplayId=%u: there is no such display",
			plan->component->saved.name, start->display);
	if (!may_use_display(ams, start->caller, plan->display))
		return refuse(
			ams, -EPERM,
			"Permission Denial: starting %s with launchDisplayId=%u: the display is private to %s",
			plan->component->saved.name, start->display, plan->display->saved.owner);
	return 0;
}

static void plan_flags(struct plan *plan)
{
	struct activity *source = plan->start->source;

	plan->flags = plan->start->intent->flags;
	if (!source || source->origin.class.launch_mode == LAUNCH_SINGLE_INSTANCE ||
	    is_single(plan->class))
		plan->flags |= INTENT_NEW_TASK;
	if (source && source->saved.finishing) {
		if (!(plan->flags & INTENT_NEW_TASK))
			plan->heir_of = source;
		plan->flags |= INTENT_NEW_TASK;
		source = NULL;
	}
	plan->source = source;
}

static bool wants_result(const struct plan *plan)
{
	return plan->receiver && !plan->cancel_request;
}

static bool reuses_top(const struct plan *plan)
{
	return plan->flags & INTENT_SINGLE_TOP || plan->class->launch_mode == LAUNCH_SINGLE_TOP;
}

static struct task *search_task(const struct ams *ams, const struct plan *plan)
{
	const struct activity *instance;

	if (wants_result(plan) || !(plan->flags & INTENT_NEW_TASK) ||
	    (plan->flags & INTENT_MULTIPLE_TASK && !is_single(plan->class)))
		return NULL;
	if (plan->class->launch_mode != LAUNCH_SINGLE_INSTANCE)
		return task_find_for(ams, plan->class, plan->display);
	instance = activity_find_single(ams, plan->class->component);
	return instance ? instance->task : NULL;
}

static void plan_clear_top(struct plan *plan)
{
	struct activity *instance = task_find_instance(plan->task, plan->class->component);

	if (instance)
		plan->finish_from = TAILQ_NEXT(instance, in_task);
	if (instance && (plan->class->launch_mode != LAUNCH_STANDARD || reuses_top(plan))) {
		plan->recipient = instance;
	} else {
		plan->finish_after = instance;
		plan->create = true;
	}
}

static bool plan_delivery_to_top(struct plan *plan, struct activity *top)
{
	if (wants_result(plan) || !is_instance(top, plan->class) || !top->process ||
	    !(reuses_top(plan) || plan->class->launch_mode == LAUNCH_SINGLE_TASK))
		return false;
	plan->recipient = top;
	plan->task = top->task;
	return true;
}

static void plan_in_found_task(struct plan *plan)
{
	struct activity *top = task_top_running(plan->task);

	plan->found_by_search = true;
	if (plan->start->display == AM_ANY_DISPLAY)
		plan->display = plan->task->display;

	if (plan->flags & INTENT_CLEAR_TASK) {
		plan->finish_from = TAILQ_FIRST(&plan->task->activities);
		plan->clear_task = true;
		plan->create = true;
	} else if (plan->flags & INTENT_CLEAR_TOP || is_single(plan->class)) {
		plan_clear_top(plan);
	} else if (!strcmp(plan->task->saved.root, plan->class->component)) {
		if (reuses_top(plan) && is_instance(top, plan->class))
			plan->recipient = top;
	} else if (!(plan->flags & INTENT_RESET_TASK_IF_NEEDED)) {
		plan->create = !plan_delivery_to_top(plan, top);
	}
}

static void plan_in_source_task(struct plan *plan)
{
	plan->task = plan->source->task;
	if (plan->flags & INTENT_CLEAR_TOP) {
		plan_clear_top(plan);
		return;
	}
	if (plan->flags & INTENT_REORDER_TO_FRONT)
		plan->recipient = task_find_instance(plan->task, plan->class->component);
	plan->create = !plan->recipient;
}

static void plan_task(const struct ams *ams, struct plan *plan)
{
	bool joins_source = plan->source &&
			    (wants_result(plan) || !(plan->flags & INTENT_NEW_TASK));

	plan->task = search_task(ams, plan);
	if (plan->task) {
		plan_in_found_task(plan);
		return;
	}
	if (joins_source)
		plan->display = plan->source->task->display;
	if (plan_delivery_to_top(plan, display_top_running(plan->display)))
		return;
	if (joins_source)
		plan_in_source_task(plan);
	else
		plan->create = true;
}

static int check_limits(struct ams *ams, const struct plan *plan)
{
	const struct package *package = plan->component->package;
	const struct process *process = process_find(package, plan->class->process);
	uid_t uid = plan->start->caller->uid;
	const struct user *user = map_get(&ams->map, KIND_USER, uid);

	if (plan->create && user && user->n_activities >= AM_MAX_ACTIVITIES)
		return refuse(
			ams, -EDQUOT,
			"uid %u has started %u activities that still exist, and the limit is %d",
			uid, user->n_activities, AM_MAX_ACTIVITIES);
	if (plan->recipient && activity_count_intents(ams, plan->recipient) >= AM_MAX_PENDING)
		return refuse(ams, -EDQUOT, "%d new intents wait for %s, which is the limit",
			      AM_MAX_PENDING, plan->class->component);
	/* So that no app can have another killed for a backlog. */
	if (process && process->n_backlog)
		return refuse(ams, -EDQUOT,
			      "the queue of %s is full: it is not reading its messages",
			      process->saved.name);
	return process_check_room(ams, package, plan->class->process);
}

static struct task *create_task(struct ams *ams, const struct plan *plan)
{
	const struct activity *heir_of = plan->heir_of;

	if (heir_of)
		return task_create(ams, plan->display, heir_of->task->saved.root,
				   heir_of->origin.class.affinity);
	return task_create(ams, plan->display, plan->class->component, plan->class->affinity);
}

static struct activity *create_instance(struct ams *ams, const struct plan *plan, struct task *task,
					struct tessera_ref token, bool switches_task)
{
	const struct activity_origin origin = {
		.token = token.handle,
		.package = plan->component->package->id,
		.launched_from = plan->start->caller->uid,
		.class = *plan->class,
		.intent = *plan->start->intent,
	};
	struct activity *activity = activity_create(ams, task, token.id, &origin);
	struct activity_image *image = activity_edit(ams, activity);

	if (wants_result(plan)) {
		image->result_to = plan->receiver->id;
		image->request = plan->request;
	}
	image->previewed = !plan->class->translucent &&
			   (switches_task ||
			    !process_find_attached(activity->package, plan->class->process));
	activity_update_roles(activity);
	return activity;
}

static enum launch_state launch_state_of(const struct activity *activity)
{
	if (activity->process)
		return LAUNCH_STATE_HOT;
	if (process_find_attached(activity->package, activity->origin.class.process))
		return LAUNCH_STATE_WARM;
	return LAUNCH_STATE_COLD;
}

static void carry_out(struct ams *ams, const struct plan *plan, struct tessera_ref token,
		      struct start_result *result)
{
	const struct activity *old_top = display_top_running(plan->display);
	bool switches_task = !old_top || old_top->task != plan->task;
	struct task *task = plan->task ?: create_task(ams, plan);
	const struct activity *top;

	hand_over_result(ams, plan);
	lifecycle_finish_from(ams, plan->finish_from);
	if (plan->finish_after)
		lifecycle_finish(ams, plan->finish_after, ACTIVITY_RESULT_CANCELED, "");
	stack_raise_task(ams, task, plan->display);
	if (plan->clear_task)
		task_set_root(ams, task, plan->class->component);

	if (plan->create) {
		create_instance(ams, plan, task, token, switches_task || plan->clear_task);
		result->outcome = START_SUCCESS;
	} else {
		result->outcome = plan->found_by_search && switches_task ? START_TASK_TO_FRONT :
									   START_DELIVERED_TO_TOP;
	}
	if (plan->recipient) {
		if (plan->recipient != task_top_running(task))
			activity_put_on_top(ams, plan->recipient);
		lifecycle_deliver_intent(ams, plan->recipient, plan->start->intent);
	}

	top = task_top_running(task);
	result->top = top->id;
	result->activity = (task_find_instance(task, plan->class->component) ?: top)->id;
	result->launch_state = launch_state_of(top);
	plan->display->saved.last_start = top->id;
	display_save(ams, plan->display);
	globals_edit(ams)->last_start_display = plan->display->id;
}

int start_activity(struct ams *ams, const struct start *start, struct start_result *result)
{
	struct plan plan = { .start = start };
	struct tessera_ref token = {};
	int error = plan_result(ams, &plan) ?: resolve(ams, &plan) ?: plan_display(ams, &plan);

	if (error)
		return error;
	plan_flags(&plan);
	plan_task(ams, &plan);
	error = check_limits(ams, &plan);
	if (error)
		return error;
	if (plan.create) {
		error = port_create_token(ams->port, plan.class->component, &token);
		if (error)
			return refuse(ams, error, "no token could be made for %s: %s",
				      plan.class->component, tessera_strerror(error));
	}
	carry_out(ams, &plan, token, result);
	return 0;
}
