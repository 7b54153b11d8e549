// SPDX-License-Identifier: MIT
/* tessera trace: its options, and the loop that reads the ring until a signal or the command ends. */
#include <inttypes.h>
#include <poll.h>
#include <tessera/connection.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/observe/capture.h"
#include "cli/observe/child.h"
#include "cli/observe/recording.h"
#include "cli/observe/signals.h"
#include "util/memory.h"

#define READ_INTERVAL_MS 100
#define DEFAULT_RING_KIB 16384
#define MAX_RING_KIB	 (1 << 20)

struct trace {
	struct capture_options options;
	struct capture *capture;
	struct recording recording;
	char *const *command; /* or NULL */
	struct child child;
	int signals;
};

static bool read_ring_size(uint32_t *size, const char *text)
{
	unsigned long long kib = DEFAULT_RING_KIB;

	if (text && !cli_number("--buffer", text, MAX_RING_KIB, &kib))
		return false;
	for (*size = (uint32_t)getpagesize(); *size < kib * 1024;)
		*size *= 2;
	return true;
}

static bool add_pid(struct filter *filter, const char *text)
{
	unsigned long long pid;

	if (!cli_number("--pid", text, INT_MAX, &pid))
		return false;
	if (!pid) {
		cli_misuse("--pid must not be 0");
		return false;
	}
	filter->pids[filter->n_pids++] = (pid_t)pid;
	return true;
}

static bool read_options(struct trace *trace, const struct invocation *invocation)
{
	size_t room = (size_t)invocation->n_options + 1;
	struct recording *recording = &trace->recording;
	struct filter *filter = &recording->filter;

	recording->outputs = allocated(calloc(room, sizeof(*recording->outputs)));
	filter->pids = allocated(calloc(room, sizeof(*filter->pids)));
	filter->tokens = allocated(calloc(room, sizeof(*filter->tokens)));
	for (int i = 0; i < invocation->n_options; i++) {
		const struct command_argument *option = &invocation->options[i];

		if (option->key == 'o')
			recording->outputs[recording->n_outputs++].path = option->value;
		else if (option->key == 't')
			filter->tokens[filter->n_tokens++] = option->value;
		else if (option->key == 'p' && !add_pid(filter, option->value))
			return false;
	}
	recording->n_outputs = recording->n_outputs ?: 1;
	for (size_t i = 0; i < recording->n_outputs; i++)
		recording->outputs[i].verbose = invocation_has(invocation, 'v');

	trace->command = invocation->n_operands ? invocation->operands : NULL;
	trace->options = (struct capture_options){
		.all_domains = invocation_has(invocation, 'a'),
		.follow_children = trace->command,
		.handler = recording_add,
		.context = recording,
	};
	return read_ring_size(&trace->options.ring_size, invocation_value(invocation, 'b'));
}

/* False when it is time to stop. */
static bool handle_signals(struct trace *trace)
{
	struct signalfd_siginfo signal;

	while (read(trace->signals, &signal, sizeof(signal)) > 0) {
		if (signal.ssi_signo == SIGPIPE)
			continue;
		if (trace->command)
			child_handle_signal(&trace->child, &signal);
		else if (signal.ssi_signo != SIGCHLD)
			return false;
	}
	return !trace->command || trace->child.pid;
}

static void follow(struct trace *trace)
{
	struct pollfd inputs[] = {
		{ .fd = trace->signals, .events = POLLIN },
		{ .fd = capture_fd(trace->capture), .events = POLLIN },
	};

	while (handle_signals(trace)) {
		uint64_t now = tessera_now();

		if (capture_read(trace->capture))
			continue;
		if (!recording_advance(&trace->recording, now) && !trace->command)
			return;
		poll(inputs, 2, READ_INTERVAL_MS);
	}
}

static int record(struct trace *trace, const sigset_t *child_mask)
{
	/* As with strace, a command keeps the standard output to itself. */
	int status = recording_open(&trace->recording,
				    trace->command ? STDERR_FILENO : STDOUT_FILENO);
	uint64_t n_lost = 0;

	if (status == EXIT_OK) {
		if (!trace->command)
			fputs("Tracing; press Ctrl-C to stop.\n", stderr);
		if (!trace->command || child_start(&trace->child, trace->command, child_mask))
			follow(trace);
		n_lost = capture_finish(trace->capture);
	}
	status = recording_close(&trace->recording, n_lost) ?: status;
	if (n_lost)
		cli_warn("%" PRIu64 " events were lost; a larger --buffer would hold more", n_lost);
	return trace->child.status ?: status;
}

static int start(struct trace *trace)
{
	sigset_t mask;
	int status;

	tracker_survey(&trace->recording.tracker);
	status = capture_start(&trace->capture, &trace->options);
	if (status != EXIT_OK)
		return status;
	trace->signals = signals_catch(SIGCHLD, &mask);
	if (trace->signals < 0)
		return cli_fail("cannot catch signals: %s", strerror(-trace->signals));
	status = record(trace, &mask);
	close(trace->signals);
	return status;
}

static int run_trace(const struct invocation *invocation)
{
	struct trace trace = {};
	int status = read_options(&trace, invocation) ? start(&trace) : EXIT_USAGE;

	capture_free(trace.capture);
	tracker_deinit(&trace.recording.tracker);
	free(trace.recording.outputs);
	free(trace.recording.filter.pids);
	free(trace.recording.filter.tokens);
	return status;
}

static const struct command_option options[] = {
	{ 'o', "output", "FILE", "write a page (.html), Perfetto's JSON (.json) or text" },
	{ 'p', "pid", "PID", "only what this process does, and what is sent to it" },
	{ 't', "token", "TOKEN", "only what concerns this id, name or pattern of names" },
	{ 'a', "all-domains", NULL, "trace every network namespace" },
	{ 'v', "verbose", NULL, "also list receipts, releases, tasks and window stacks" },
	{ 'b', "buffer", "KIB", "the size of the ring buffer (16384)" },
	{},
};

COMMAND(trace, .name = "trace", .group = COMMAND_INSPECT, .rank = 80,
	.operands = "[-- COMMAND [ARGUMENT...]]", .max_operands = COMMAND_ANY_NUMBER,
	.operands_are_command = true,
	.summary = "Show calls, tokens and windows as they happen, or record them",
	.description =
		"Traces this domain until Ctrl-C. With a COMMAND it traces until that ends, also\n"
		"in each domain that the command or its children use, prints to the standard\n"
		"error, and exits with the command's status. It takes root.\n"
		"\n"
		"A page is a sequence diagram in one file, with each token's life, each\n"
		"refusal's explanation, and the tasks and windows at any moment. The JSON opens\n"
		"in Perfetto. -o, -p and -t may be repeated. Events that found the buffer full\n"
		"are counted, and their places marked.\n",
	.options = options, .run = run_trace);
