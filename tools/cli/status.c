// SPDX-License-Identifier: MIT
#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/diagnose.h"
#include "cli/json.h"
#include "init/system.h"
#include "util/units.h"

struct report {
	struct system_status status;
	struct init_process *processes;
	size_t n_processes;
	char log[PATH_MAX]; /* empty unless it is a file that the user may know of */
};

static void find_log(struct report *report)
{
	char link[64];

	snprintf(link, sizeof(link), "/proc/%d/fd/%d", report->status.pid, STDERR_FILENO);
	if (readlink(link, report->log, sizeof(report->log) - 1) < 0 || *report->log != '/')
		*report->log = '\0';
}

static void print_daemon(enum daemon_id id, const struct daemon_status *daemon)
{
	char how[INIT_EXIT_TEXT_SIZE];

	printf("  %-5s ", daemon_name(id));
	text_print(stdout, daemon->state == DAEMON_RUNNING ? TEXT_GREEN : TEXT_RED, "%s",
		   daemon_state_name(daemon->state));
	if (daemon->pid)
		printf(", pid %d", daemon->pid);
	if (daemon->state == DAEMON_BACKING_OFF)
		printf(" for %" PRIu64 " ms after %u crashes in a row", daemon->delay / NS_PER_MS,
		       daemon->n_quick_crashes);
	if (daemon->n_restarts)
		printf(", %u restart%s; the last process %s", daemon->n_restarts,
		       daemon->n_restarts == 1 ? "" : "s",
		       init_describe_exit(how, daemon->last_exit));
	putchar('\n');
}

static void print_text(const struct report *report)
{
	const struct system_status *status = &report->status;

	printf("Tessera has been up for %" PRIu64 " s in network namespace %" PRIu64 "%s.\n",
	       status->uptime / NS_PER_S, status->domain,
	       status->manual_clock ? ", on a manual clock" : "");
	printf("  init  ");
	text_print(stdout, TEXT_GREEN, "running");
	printf(", pid %d\n", status->pid);
	for (enum daemon_id id = 0; id < N_DAEMONS; id++)
		print_daemon(id, &status->daemons[id]);
	if (*report->log)
		text_print(stdout, TEXT_PLAIN, "  log   %s\n", report->log);

	printf("%u app process%s%s\n", status->n_processes, status->n_processes == 1 ? "" : "es",
	       report->n_processes ? ":" : ".");
	for (size_t i = 0; i < report->n_processes; i++)
		text_print(stdout, TEXT_PLAIN, "  %s, pid %d, uid %u\n", report->processes[i].name,
			   report->processes[i].pid, report->processes[i].uid);
}

static void add_daemon(struct json_object *object, enum daemon_id id,
		       const struct daemon_status *daemon)
{
	char how[INIT_EXIT_TEXT_SIZE];

	json_add_text(object, "name", daemon_name(id));
	json_add_text(object, "state", daemon_state_name(daemon->state));
	json_add_id(object, "pid", (uint64_t)daemon->pid);
	json_add_number(object, "restarts", daemon->n_restarts);
	json_add_number(object, "crashes_in_a_row", daemon->n_quick_crashes);
	json_add_number(object, "back_off_ms", (int64_t)(daemon->delay / NS_PER_MS));
	json_add_text(object, "last_exit",
		      daemon->n_restarts ? init_describe_exit(how, daemon->last_exit) : NULL);
}

static void print_json(const struct report *report)
{
	struct json_object *document = json_new_document(), *list;

	json_add_id(document, "domain", report->status.domain);
	json_add_number(document, "pid", report->status.pid);
	json_add_number(document, "uptime_ms", (int64_t)(report->status.uptime / NS_PER_MS));
	json_add_bool(document, "manual_clock", report->status.manual_clock);
	json_add_text(document, "log", *report->log ? report->log : NULL);

	list = json_add_array(document, "daemons");
	for (enum daemon_id id = 0; id < N_DAEMONS; id++)
		add_daemon(json_append_object(list), id, &report->status.daemons[id]);

	list = json_add_array(document, "processes");
	for (size_t i = 0; i < report->n_processes; i++) {
		struct json_object *process = json_append_object(list);

		json_add_text(process, "name", report->processes[i].name);
		json_add_text(process, "package", report->processes[i].package);
		json_add_number(process, "pid", report->processes[i].pid);
		json_add_number(process, "uid", report->processes[i].uid);
	}
	json_print(document);
}

static int run_status(const struct invocation *invocation)
{
	struct system *system = NULL;
	struct report report = {};
	int status = cli_need_device(), error;

	if (status)
		return status;
	error = system_attach(&system) ?: system_status(system, &report.status);
	error = error ?: system_processes(system, &report.processes, &report.n_processes);
	system_detach(system);
	if (error)
		return cli_call_failed("ask init", error);

	find_log(&report);
	if (invocation_has(invocation, OPTION_JSON))
		print_json(&report);
	else
		print_text(&report);
	free(report.processes);

	for (enum daemon_id id = 0; id < N_DAEMONS; id++) {
		if (report.status.daemons[id].state != DAEMON_RUNNING)
			status = EXIT_FAILED;
	}
	return status;
}

static const struct command_option status_options[] = { JSON_OPTION, {} };

COMMAND(status, .name = "status", .group = COMMAND_SYSTEM, .rank = 3,
	.summary = "Show the daemons, their crashes and the app processes",
	.description = "The exit status is 0 only if both daemons serve.\n",
	.options = status_options, .run = run_status);
