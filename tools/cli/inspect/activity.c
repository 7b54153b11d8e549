// SPDX-License-Identifier: MIT
/* tessera dumpsys activity. Where Android prints an object's hash, this prints its token's id. */
#include <string.h>

#include "android/activity_dump.h"
#include "cli/inspect/dumpsys.h"
#include "util/map.h"
#include "util/memory.h"

static void index_task(struct map *by_token, const struct task_entry *task)
{
	for (size_t i = 0; i < task->n_activities; i++)
		need_memory(!map_put(by_token, 0, task->activities[i].token, &task->activities[i]));
}

static struct map index_activities(const struct activity_dump *dump)
{
	struct map by_token = {};

	for (size_t i = 0; i < dump->n_displays; i++) {
		for (size_t j = 0; j < dump->displays[i].n_tasks; j++)
			index_task(&by_token, &dump->displays[i].tasks[j]);
	}
	return by_token;
}

static void print_record(const struct activity_entry *activity)
{
	say("ActivityRecord{%" PRIu64 " u0 %s t%" PRIu64 "}", activity->token,
	    activity->intent_component, activity->task);
}

static void print_reference(const struct map *by_token, uint64_t token)
{
	const struct activity_entry *activity = map_get(by_token, 0, token);

	if (activity)
		print_record(activity);
	else
		say("ActivityRecord{%" PRIu64 "}", token);
}

static void print_activity(const struct map *by_token, const struct activity_entry *activity,
			   size_t position)
{
	say("      * Hist #%zu: ", position);
	print_record(activity);
	say("\n");
	say("          packageName=%s processName=%s\n", activity->package, activity->process);
	if (activity->pid)
		say("          app=ProcessRecord{%d:%s/%u}", activity->pid, activity->process,
		    activity->uid);
	else
		say("          app=null");
	say(" launchedFromUid=%u\n", activity->launched_from_uid);
	say("          Intent { flg=0x%x cmp=%s }\n", activity->intent_flags,
	    activity->intent_component);
	if (strcmp(activity->component, activity->intent_component) != 0)
		say("          mActivityComponent=%s\n", activity->component);
	say("          taskAffinity=%s launchMode=%s fullscreen=%s\n",
	    *activity->affinity ? activity->affinity : "null",
	    launch_mode_name(activity->launch_mode), true_or_false(!activity->translucent));
	if (activity->result_to) {
		say("          resultTo=");
		print_reference(by_token, activity->result_to);
		say(" resultCode=%d\n", activity->request);
	}
	if (activity->n_results || activity->n_intents)
		say("          pendingResults=%u pendingNewIntents=%u\n", activity->n_results,
		    activity->n_intents);
	text_print(stdout, activity->state == ACTIVITY_RESUMED ? TEXT_GREEN : TEXT_PLAIN,
		   "          state=%s", activity_state_name(activity->state));
	say(" finishing=%s visible=%s idle=%s haveState=%s\n", true_or_false(activity->finishing),
	    true_or_false(activity->visible), true_or_false(activity->idle),
	    true_or_false(activity->have_state));
}

static void print_task(const struct map *by_token, const struct task_entry *task)
{
	say("    * TaskRecord{#%" PRIu64 " %c=%s U=0 sz=%zu}\n", task->id,
	    *task->affinity ? 'A' : 'I', *task->affinity ? task->affinity : task->root_component,
	    task->n_activities);
	say("      mActivityComponent=%s\n", task->root_component);
	for (size_t i = task->n_activities; i-- > 0;)
		print_activity(by_token, &task->activities[i], i);
}

static void print_activities(const struct activity_dump *dump)
{
	struct map by_token = index_activities(dump);

	say_heading("ACTIVITY MANAGER ACTIVITIES (dumpsys activity activities)\n");
	for (size_t i = 0; i < dump->n_displays; i++) {
		const struct display_entry *display = &dump->displays[i];

		say("Display #%u (activities from top to bottom):\n", display->id);
		if (display->owner || display->rotation)
			say("  rotation=%u owner=%s\n", display->rotation,
			    display->owner ?: "null");
		if (!display->n_tasks)
			say("    (nothing)\n");
		for (size_t j = display->n_tasks; j-- > 0;)
			print_task(&by_token, &display->tasks[j]);
		if (display->resumed) {
			say("    mResumedActivity: ");
			print_reference(&by_token, display->resumed);
			say("\n");
		}
	}
	map_deinit(&by_token);
}

static void print_processes(const struct activity_dump *dump)
{
	say_heading("ACTIVITY MANAGER RUNNING PROCESSES (dumpsys activity processes)\n");
	if (!dump->n_processes)
		say("  (nothing)\n");
	for (size_t i = 0; i < dump->n_processes; i++) {
		const struct process_entry *process = &dump->processes[i];

		say("  *APP* UID %u ProcessRecord{%d:%s/%u}\n", process->uid, process->pid,
		    process->name, process->uid);
		say("    packageList={%s} attached=%s activities=%u\n", process->package,
		    true_or_false(process->attached), process->n_activities);
	}
}

static void add_activity(struct json_object *object, const struct activity_entry *activity)
{
	json_add_id(object, "token", activity->token);
	json_add_text(object, "component", activity->component);
	json_add_text(object, "state", activity_state_name(activity->state));
	json_add_text(object, "package", activity->package);
	json_add_text(object, "process", activity->process);
	json_add_id(object, "pid", (uint64_t)activity->pid);
	json_add_number(object, "uid", activity->uid);
	json_add_number(object, "launched_from_uid", activity->launched_from_uid);
	json_add_text(object, "intent_component", activity->intent_component);
	json_add_number(object, "intent_flags", activity->intent_flags);
	json_add_text(object, "affinity", activity->affinity);
	json_add_text(object, "launch_mode", launch_mode_name(activity->launch_mode));
	json_add_id(object, "result_to", activity->result_to);
	json_add_number(object, "request", activity->request);
	json_add_number(object, "pending_results", activity->n_results);
	json_add_number(object, "pending_intents", activity->n_intents);
	json_add_bool(object, "finishing", activity->finishing);
	json_add_bool(object, "visible", activity->visible);
	json_add_bool(object, "idle", activity->idle);
	json_add_bool(object, "translucent", activity->translucent);
	json_add_bool(object, "have_state", activity->have_state);
}

static void add_task(struct json_object *object, const struct task_entry *task)
{
	struct json_object *activities;

	json_add_id(object, "id", task->id);
	json_add_text(object, "affinity", task->affinity);
	json_add_text(object, "root_component", task->root_component);
	activities = json_add_array(object, "activities");
	for (size_t i = task->n_activities; i-- > 0;)
		add_activity(json_append_object(activities), &task->activities[i]);
}

static void add_displays(struct json_object *list, const struct activity_dump *dump)
{
	for (size_t i = 0; i < dump->n_displays; i++) {
		const struct display_entry *display = &dump->displays[i];
		struct json_object *object = json_append_object(list), *tasks;

		json_add_number(object, "id", display->id);
		json_add_number(object, "rotation", display->rotation);
		json_add_text(object, "owner", display->owner);
		json_add_id(object, "resumed", display->resumed);
		tasks = json_add_array(object, "tasks");
		for (size_t j = display->n_tasks; j-- > 0;)
			add_task(json_append_object(tasks), &display->tasks[j]);
	}
}

static void add_processes(struct json_object *list, const struct activity_dump *dump)
{
	for (size_t i = 0; i < dump->n_processes; i++) {
		const struct process_entry *process = &dump->processes[i];
		struct json_object *object = json_append_object(list);

		json_add_text(object, "name", process->name);
		json_add_text(object, "package", process->package);
		json_add_id(object, "pid", (uint64_t)process->pid);
		json_add_number(object, "uid", process->uid);
		json_add_bool(object, "attached", process->attached);
		json_add_number(object, "activities", process->n_activities);
	}
}

static int dump_activities(struct session *session)
{
	bool activities = dumpsys_wants(session->invocation, "activities");
	bool processes = dumpsys_wants(session->invocation, "processes");
	struct activity_dump dump;
	int error = am_dump_activities(&session->am, &dump);

	if (error)
		return cli_call_failed("list the activities", error);
	if (invocation_has(session->invocation, OPTION_JSON)) {
		struct json_object *document = json_new_document();

		if (activities)
			add_displays(json_add_array(document, "displays"), &dump);
		if (processes)
			add_processes(json_add_array(document, "processes"), &dump);
		json_print(document);
	} else {
		if (activities)
			print_activities(&dump);
		if (activities && processes)
			say("\n");
		if (processes)
			print_processes(&dump);
	}
	activity_dump_deinit(&dump);
	return EXIT_OK;
}

static int run(const struct invocation *invocation)
{
	static const char *const sections[] = { "activities", "processes", NULL };

	return dumpsys_check_section(invocation, sections) ?:
							     session_run(invocation, dump_activities);
}

COMMAND(dumpsys_activity, .name = "dumpsys activity", .group = COMMAND_INSPECT, .rank = -5,
	.operands = "[activities | processes]", .max_operands = 1,
	.summary = "Show each display's tasks and activities, and the processes",
	.description =
		"Tasks and activities go from top to bottom. The number in ActivityRecord{} is\n"
		"the id of the activity's token, which tessera why takes.\n",
	.options = dumpsys_options, .run = run);
