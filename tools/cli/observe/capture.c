// SPDX-License-Identifier: MIT
#include "cli/observe/capture.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>
#include <tessera/connection.h>
#include <unistd.h>

#include <bpf/libbpf.h>

#include "cli/command.h"
#include "cli/diagnose.h"
#include "cli/observe/tracepoint.h"
#include "util/memory.h"

/* The analyzer assumes that no function of a system header frees its argument. */
#ifdef __clang_analyzer__
#define bpf_object__destroy_skeleton(skeleton) free(skeleton)
#endif

#include "probe.skel.h"

#define SYSTEM	   "tessera"
#define BATCH_SIZE 4096

struct capture {
	struct capture_options options;
	struct probe *probe;
	struct ring_buffer *ring;
	struct tracepoint tracepoints[PROBE_MAX_TRACEPOINTS];
	struct bpf_link *links[PROBE_MAX_TRACEPOINTS];
	size_t n_tracepoints;
	uint64_t n_lost;
	unsigned int batch_left;
};

static int report(const char *action, int error)
{
	cli_fail("cannot %s: %s", action, strerror(-error));
	if ((error == -EPERM || error == -EACCES) && geteuid()) {
		cli_hint(
			"Tracing takes root (CAP_BPF, CAP_PERFMON and access to tracefs): use sudo.");
		return EXIT_NO_PERMISSION;
	}
	if (error == -ENOSYS)
		cli_hint(
			"This kernel was built without BPF (CONFIG_BPF_SYSCALL, CONFIG_BPF_EVENTS).");
	else
		cli_hint("Set TESSERA_TRACE_DEBUG=1 to see what libbpf has to say.");
	return EXIT_FAILED;
}

static int report_no_tracepoints(void)
{
	int status = cli_need_device();

	if (status != EXIT_OK)
		return status;
	cli_fail("the driver's tracepoints are not in /sys/kernel/tracing/events");
	cli_hint("If tracefs is not mounted: sudo mount -t tracefs nodev /sys/kernel/tracing");
	return EXIT_FAILED;
}

static int read_tracepoints(struct capture *capture)
{
	int system = tracepoint_open_system(SYSTEM), error = 0;
	const struct dirent *entry;
	DIR *directory;

	if (system < 0)
		return system;
	directory = allocated(fdopendir(system));
	while (!error && (entry = readdir(directory))) {
		if (strncmp(entry->d_name, SYSTEM, strlen(SYSTEM)) != 0)
			continue;
		if (capture->n_tracepoints == PROBE_MAX_TRACEPOINTS)
			error = -E2BIG;
		else
			error = tracepoint_read(&capture->tracepoints[capture->n_tracepoints++],
						system, entry->d_name);
	}
	closedir(directory);
	return error;
}

static int configure_following(struct probe *probe)
{
	struct tracepoint fork;
	struct stat pidns;
	int system, error;

	if (stat("/proc/self/ns/pid", &pidns))
		return -errno;
	probe->rodata->tracer_pid = (uint32_t)getpid();
	probe->rodata->tracer_pidns_device = pidns.st_dev;
	probe->rodata->tracer_pidns_inode = pidns.st_ino;

	system = tracepoint_open_system("sched");
	if (system < 0)
		return system;
	error = tracepoint_read(&fork, system, "sched_process_fork");
	close(system);
	if (!error)
		probe->rodata->child_pid_offset = tracepoint_offset(&fork, "child_pid");
	return error;
}

static int load(struct capture *capture)
{
	const struct capture_options *options = &capture->options;
	bool follow = options->follow_children && !options->all_domains;
	struct probe *probe = probe__open();
	struct stat netns;

	capture->probe = probe;
	if (!probe || stat("/proc/self/ns/net", &netns))
		return -errno;
	probe->rodata->home_domain = netns.st_ino;
	probe->rodata->all_domains = options->all_domains;
	probe->rodata->wake_at_bytes = options->ring_size / 4;
	for (size_t i = 0; i < capture->n_tracepoints; i++)
		probe->rodata->layouts[i] = tracepoint_layout(&capture->tracepoints[i]);
	bpf_program__set_autoload(probe->progs.follow_fork, follow);

	return bpf_map__set_max_entries(probe->maps.ring, options->ring_size) ?:
		       (follow ? configure_following(probe) : 0)	      ?:
										probe__load(probe);
}

static int attach(struct capture *capture)
{
	int error = probe__attach(capture->probe);

	for (size_t i = 0; !error && i < capture->n_tracepoints; i++) {
		LIBBPF_OPTS(bpf_tracepoint_opts, options, .bpf_cookie = i);

		capture->links[i] =
			bpf_program__attach_tracepoint_opts(capture->probe->progs.copy_entry,
							    SYSTEM, capture->tracepoints[i].name,
							    &options);
		if (!capture->links[i])
			error = -errno;
	}
	return error;
}

static void report_gap(struct capture *capture, uint64_t n_lost, uint64_t time)
{
	struct event *gap;

	if (n_lost <= capture->n_lost)
		return;
	gap = allocated(calloc(1, sizeof(*gap)));
	gap->type = EVENT_LOST;
	gap->time = time;
	gap->size = n_lost - capture->n_lost;
	capture->n_lost = n_lost;
	capture->options.handler(capture->options.context, gap);
}

/* An error is libbpf's only way to leave a ring that never runs empty. */
static int handle_record(void *context, void *data, size_t size)
{
	const struct probe_record *record = data;
	struct capture *capture = context;

	report_gap(capture, record->lost, record->time);
	capture->options.handler(capture->options.context,
				 tracepoint_decode(&capture->tracepoints[record->tracepoint],
						   record, size - sizeof(*record)));
	return --capture->batch_left ? 0 : -EAGAIN;
}

int capture_start(struct capture **result, const struct capture_options *options)
{
	struct capture *capture = allocated(calloc(1, sizeof(*capture)));
	int error;

	*result = capture;
	capture->options = *options;
	if (!getenv("TESSERA_TRACE_DEBUG"))
		libbpf_set_print(NULL);

	error = read_tracepoints(capture);
	if (error)
		return error == -ENOENT ? report_no_tracepoints() : report("read tracefs", error);
	error = load(capture);
	if (error)
		return report("load the BPF program", error);
	capture->ring = ring_buffer__new(bpf_map__fd(capture->probe->maps.ring), handle_record,
					 capture, NULL);
	if (!capture->ring)
		return report("map the ring buffer", -errno);
	error = attach(capture);
	if (error)
		return report("attach to the tracepoints", error);
	capture->probe->bss->capturing = true;
	return EXIT_OK;
}

void capture_free(struct capture *capture)
{
	if (!capture)
		return;
	for (size_t i = 0; i < capture->n_tracepoints; i++)
		bpf_link__destroy(capture->links[i]);
	ring_buffer__free(capture->ring);
	probe__destroy(capture->probe);
	free(capture);
}

int capture_fd(const struct capture *capture)
{
	return ring_buffer__epoll_fd(capture->ring);
}

bool capture_read(struct capture *capture)
{
	uint64_t n_lost = capture->probe->bss->lost, now = tessera_now();

	capture->batch_left = BATCH_SIZE;
	if (ring_buffer__consume(capture->ring) == -EAGAIN)
		return true;
	report_gap(capture, n_lost, now);
	return false;
}

uint64_t capture_finish(struct capture *capture)
{
	capture->probe->bss->capturing = false;
	while (capture_read(capture))
		continue;
	return capture->n_lost;
}
