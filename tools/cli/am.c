// SPDX-License-Identifier: MIT
/* tessera am, with the options and the output of "adb shell am". */
#include <inttypes.h>
#include <string.h>

#include "android/activity_dump.h"
#include "cli/session.h"
#include "util/units.h"

#define OPTION_DISPLAY 256
/* The key of an --activity-* option is its flag. */
#define FIRST_FLAG_KEY	    INTENT_CLEAR_TASK
#define INTENT_NO_ANIMATION 0x00010000

#define HONOURED_FLAGS                                                                            \
	(INTENT_NO_HISTORY | INTENT_SINGLE_TOP | INTENT_NEW_TASK | INTENT_MULTIPLE_TASK |         \
	 INTENT_CLEAR_TOP | INTENT_FORWARD_RESULT | INTENT_REORDER_TO_FRONT | INTENT_CLEAR_TASK | \
	 INTENT_RESET_TASK_IF_NEEDED | INTENT_NO_ANIMATION)

static const char *const launch_states[] = {
	[LAUNCH_STATE_COLD] = "COLD",
	[LAUNCH_STATE_WARM] = "WARM",
	[LAUNCH_STATE_HOT] = "HOT",
};

static int read_options(const struct invocation *invocation, struct start_request *request)
{
	for (int i = 0; i < invocation->n_options; i++) {
		const struct command_argument *option = &invocation->options[i];
		unsigned long long number;

		if (option->key >= FIRST_FLAG_KEY) {
			request->intent.flags |= (uint32_t)option->key;
		} else if (option->key == 'f') {
			if (!cli_number("-f", option->value, UINT32_MAX, &number))
				return EXIT_USAGE;
			request->intent.flags |= (uint32_t)number;
		} else if (option->key == OPTION_DISPLAY) {
			if (!cli_number("--display", option->value, INT32_MAX, &number))
				return EXIT_USAGE;
			request->display = (uint32_t)number;
		}
	}
	if (request->intent.flags & ~(uint32_t)HONOURED_FLAGS)
		cli_warn("the flags 0x%x have no effect here",
			 request->intent.flags & ~(uint32_t)HONOURED_FLAGS);
	return EXIT_OK;
}

static int find_launcher(struct session *session, const char *name,
			 char component[ANDROID_MAX_NAME + 1])
{
	struct package_dump dump;
	int error = am_dump_packages(&session->am, name, &dump);
	bool found = false;

	if (error)
		return cli_call_failed("start the package", error);
	for (size_t i = 0; dump.n_packages && i < dump.packages->n_components && !found; i++) {
		const struct component_info *each = &dump.packages->components[i];

		found = each->launcher && !each->disabled &&
			component_join(name, each->name, component);
	}
	package_dump_deinit(&dump);
	if (found)
		return EXIT_OK;
	cli_fail("%s has no enabled launcher activity; name one with -n %s/.Class", name, name);
	cli_hint("List them with: tessera dumpsys package %s", name);
	return EXIT_FAILED;
}

static int read_component(struct session *session, char component[ANDROID_MAX_NAME + 1])
{
	const char *named = invocation_value(session->invocation, 'n');
	const char *operand = session->invocation->operands[0];

	if (!named == !operand)
		return cli_misuse("name one activity, as in: tessera am start -n PKG/.Class");
	if (operand && package_name_is_valid(operand))
		return find_launcher(session, operand, component);
	if (!component_normalize(named ?: operand, component))
		return cli_misuse("\"%s\" is not a component, as com.example.mail/.Inbox is",
				  named ?: operand);
	return EXIT_OK;
}

static void suggest_component(struct session *session, const char *typed)
{
	char nearest[ANDROID_MAX_NAME + 1] = "", each[ANDROID_MAX_NAME + 1];
	struct package_dump dump;
	size_t least = 4;

	if (am_dump_packages(&session->am, NULL, &dump))
		return;
	for (const struct package_info *package = dump.packages;
	     package < dump.packages + dump.n_packages; package++) {
		for (size_t i = 0; i < package->n_components; i++) {
			if (!component_join(package->name, package->components[i].name, each) ||
			    text_distance(typed, each) >= least)
				continue;
			least = text_distance(typed, each);
			memcpy(nearest, each, sizeof(nearest));
		}
	}
	package_dump_deinit(&dump);
	if (!*nearest)
		cli_hint("List what is installed with: tessera dumpsys package");
	else if (strcmp(nearest, typed) != 0)
		cli_hint("Did you mean %s?", nearest);
}

static int await_launch(struct session *session, const struct start_result *result, uint64_t began)
{
	struct launch_report report;
	int error = am_wait_launched(&session->am, result->top, &report);
	uint64_t milliseconds = (tessera_now() - began) / NS_PER_MS;

	if (error)
		return cli_call_failed("wait for the activity", error);
	printf("Status: %s\nLaunchState: %s\n", report.end == LAUNCH_END_TIMEOUT ? "timeout" : "ok",
	       report.end == LAUNCH_END_DRAWN ? launch_states[result->launch_state] :
						"UNKNOWN (0)");
	if (*report.component)
		text_print(stdout, TEXT_PLAIN, "Activity: %s\n", report.component);
	if (report.end == LAUNCH_END_DRAWN)
		printf("TotalTime: %" PRIu64 "\n", milliseconds);
	printf("WaitTime: %" PRIu64 "\nComplete\n", milliseconds);

	if (report.end == LAUNCH_END_DRAWN)
		return EXIT_OK;
	cli_fail(report.end == LAUNCH_END_TIMEOUT ? "the activity did not come up in time" :
						    "the activity ended before it came up");
	cli_hint("What its process printed is in the log that this names: tessera status");
	return EXIT_FAILED;
}

static int stop_package(struct session *session, const char *package)
{
	int error = am_force_stop(&session->am, package) ?: session_await_kills(session);

	return error ? cli_call_failed("force-stop the package", error) : EXIT_OK;
}

static int stop_package_of(struct session *session, const char *component)
{
	char package[ANDROID_MAX_NAME + 1];

	snprintf(package, sizeof(package), "%.*s", (int)strcspn(component, "/"), component);
	text_print(stdout, TEXT_PLAIN, "Stopping: %s\n", package);
	return stop_package(session, package);
}

static int start(struct session *session)
{
	struct start_request request = { .request = ACTIVITY_NO_REQUEST,
					 .display = AM_ANY_DISPLAY };
	struct intent *intent = &request.intent;
	struct start_result result;
	uint64_t began;
	int status, error;

	status = read_options(session->invocation, &request);
	status = status ?: read_component(session, intent->component);
	if (!status && invocation_has(session->invocation, 'S'))
		status = stop_package_of(session, intent->component);
	if (status)
		return status;

	printf("Starting: Intent { ");
	if (intent->flags)
		printf("flg=0x%x ", intent->flags);
	text_print(stdout, TEXT_PLAIN, "cmp=%s }\n", intent->component);
	fflush(stdout);

	intent->flags |= INTENT_NEW_TASK;
	began = tessera_now();
	error = am_start_activity(&session->am, &request, &result);
	if (error) {
		status = cli_call_failed("start the activity", error);
		if (error == -ESRCH)
			suggest_component(session, intent->component);
		return status;
	}
	if (result.outcome == START_TASK_TO_FRONT)
		puts("Warning: Activity not started, its current task has been brought to the front");
	else if (result.outcome == START_DELIVERED_TO_TOP)
		puts("Warning: Activity not started, intent has been delivered to currently running top-most instance.");
	return invocation_has(session->invocation, 'W') ? await_launch(session, &result, began) :
							  EXIT_OK;
}

static int run_start(const struct invocation *invocation)
{
	return session_run(invocation, start);
}

static int force_stop(struct session *session)
{
	return stop_package(session, session->invocation->operands[0]);
}

static int run_force_stop(const struct invocation *invocation)
{
	return session_run(invocation, force_stop);
}

static const struct command_option start_options[] = {
	{ 'n', NULL, "PKG/.Class", "the activity or alias" },
	{ 'W', NULL, NULL, "wait until it is resumed and idle" },
	{ 'S', NULL, NULL, "force-stop its package first" },
	{ 'f', NULL, "FLAGS", "intent flags as a number, such as 0x04000000" },
	{ OPTION_DISPLAY, "display", "N", "start it on this display" },
	{ INTENT_CLEAR_TOP, "activity-clear-top", NULL, "finish all above its topmost instance" },
	{ INTENT_CLEAR_TASK, "activity-clear-task", NULL, "finish its whole task first" },
	{ INTENT_SINGLE_TOP, "activity-single-top", NULL, "if it is on top, deliver a new intent" },
	{ INTENT_MULTIPLE_TASK, "activity-multiple-task", NULL, "always make a new task" },
	{ INTENT_REORDER_TO_FRONT, "activity-reorder-to-front", NULL,
	  "passed on; Android 10 ignores it beside NEW_TASK" },
	{ INTENT_RESET_TASK_IF_NEEDED, "activity-reset-task-if-needed", NULL,
	  "if it has a task, only bring that to the front" },
	{ INTENT_NO_HISTORY, "activity-no-history", NULL, "finish it where it would be stopped" },
	{ INTENT_NO_ANIMATION, "activity-no-animation", NULL,
	  "accepted; nothing is ever animated" },
	{ 'a', NULL, "ACTION", "accepted; only the component counts" },
	{ 'c', NULL, "CATEGORY", "accepted; only the component counts" },
	{},
};

COMMAND(am_start, .name = "am start", .group = COMMAND_APPS, .rank = 3,
	.operands = "[PKG/.Class | PKG]", .max_operands = 1,
	.summary = "Start an activity, as adb shell am start does",
	.description =
		"NEW_TASK is always set. A package alone stands for its launcher activity.\n",
	.options = start_options, .run = run_start);

COMMAND(am_force_stop, .name = "am force-stop", .group = COMMAND_APPS, .rank = 4, .operands = "PKG",
	.min_operands = 1, .max_operands = 1,
	.summary = "Kill a package's processes and remove its activities",
	.description = "Returns when the processes are gone.\n", .run = run_force_stop);
