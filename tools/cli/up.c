// SPDX-License-Identifier: MIT
/* tessera up and tessera down. */
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <tessera/tessera.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/diagnose.h"
#include "init/system.h"

enum {
	OPTION_FOREGROUND = 256,
	OPTION_LOG,
};

#define LOG_FLAGS (O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC | O_NOCTTY)

static int open_log_under(const char *runtime, uint64_t domain, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s/tessera", runtime);
	mkdir(path, 0755);
	snprintf(path, PATH_MAX, "%s/tessera/net-%" PRIu64 ".log", runtime, domain);
	return open(path, LOG_FLAGS | O_TRUNC | O_NOFOLLOW, 0600);
}

/* The root of a user namespace cannot write to /run. */
static int open_default_log(char path[PATH_MAX])
{
	const char *own_runtime = getenv("XDG_RUNTIME_DIR");
	struct tessera_info_args info = {};
	struct tessera_conn *conn = NULL;
	int fd;

	if (!tessera_open(&conn))
		tessera_info(conn, &info);
	tessera_close(conn);
	fd = open_log_under("/run", info.domain, path);
	return fd < 0 && own_runtime ? open_log_under(own_runtime, info.domain, path) : fd;
}

/* The readiness protocol of sd_notify(3), without libsystemd's cost to every other command. */
static void tell_service_manager(const char *state)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	const char *path = getenv("NOTIFY_SOCKET");
	size_t size = path ? strlen(path) : 0;
	int fd;

	if (!size || size > sizeof(address.sun_path) || (*path != '/' && *path != '@'))
		return;
	memcpy(address.sun_path, path, size);
	if (*path == '@')
		address.sun_path[0] = '\0';
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	sendto(fd, state, strlen(state), MSG_NOSIGNAL, (struct sockaddr *)&address,
	       (socklen_t)(offsetof(struct sockaddr_un, sun_path) + size));
	close(fd);
}

static int bring_down(struct system *system)
{
	int error = system_down(system);

	if (error)
		return cli_call_failed("stop the daemons", error);
	puts("Tessera is down.");
	return EXIT_OK;
}

static int stay_in_foreground(struct system *system, const sigset_t *signals)
{
	struct pollfd ends[] = {
		{ .fd = signalfd(-1, signals, SFD_CLOEXEC), .events = POLLIN },
		{ .fd = system_exit_fd(system), .events = POLLIN },
	};
	char how[INIT_EXIT_TEXT_SIZE];
	int wait_status = 0;

	puts("Tessera is up. Ctrl-C or \"tessera down\" stops it.");
	fflush(stdout);
	tell_service_manager("READY=1");
	if (ends[0].fd < 0 || TEMP_FAILURE_RETRY(poll(ends, 2, -1)) < 0) {
		cli_fail("cannot wait for signals: %s", strerror(errno));
		bring_down(system);
		return EXIT_FAILED;
	}
	tell_service_manager("STOPPING=1");
	if (!ends[1].revents)
		return bring_down(system);

	system_detach(system);
	wait(&wait_status);
	if (wait_status)
		return cli_fail("init %s", init_describe_exit(how, wait_status));
	puts("Tessera is down.");
	return EXIT_OK;
}

static int report_no_start(int error, const char *log)
{
	if (error == -EBUSY)
		return cli_fail(
			"another program holds the registry or the table of this network namespace");
	if (error == -ENOENT)
		return cli_fail("libexec/tessera/tessera-init is missing; install Tessera again");
	if (error == -EPERM) {
		cli_fail("no permission to administer this network namespace (CAP_NET_ADMIN)");
		cli_hint(
			"Run it as the real root, or in a namespace of your own: unshare --net tessera up");
		return EXIT_NO_PERMISSION;
	}
	cli_fail("the daemons did not start%s%s", error == -ECHILD ? "" : ": ",
		 error == -ECHILD ? "" : strerror(-error));
	if (*log)
		cli_hint("The log says why: %s", log);
	return EXIT_FAILED;
}

static int bring_up(const struct system_config *config, const char *log)
{
	struct system *system;
	sigset_t signals;
	int error;

	sigemptyset(&signals);
	sigaddset(&signals, SIGINT);
	sigaddset(&signals, SIGTERM);
	sigaddset(&signals, SIGHUP);
	if (!config->detached)
		sigprocmask(SIG_BLOCK, &signals, NULL);

	error = system_up(config, &system);
	if (error)
		return report_no_start(error, log);
	if (!config->detached)
		return stay_in_foreground(system, &signals);
	system_detach(system);
	text_print(stdout, TEXT_PLAIN, "Tessera is up. Its log is %s\n", log);
	return EXIT_OK;
}

static int run_up(const struct invocation *invocation)
{
	struct system_config config = { .detached = !invocation_has(invocation,
								    OPTION_FOREGROUND) };
	const char *chosen_log = invocation_value(invocation, OPTION_LOG);
	char default_log[PATH_MAX] = "";
	struct system *system;
	int status = cli_need_device();

	if (status)
		return status;
	if (!system_attach(&system)) {
		system_detach(system);
		if (!config.detached)
			return cli_fail(
				"the daemons are already running; first type: tessera down");
		puts("Tessera is already up.");
		return EXIT_OK;
	}
	status = cli_need_privilege();
	if (status)
		return status;

	if (chosen_log)
		config.log_fd = open(chosen_log, LOG_FLAGS, 0600);
	else if (config.detached)
		config.log_fd = open_default_log(default_log);
	if (config.log_fd < 0)
		return cli_fail("cannot open the log %s: %s; choose another with --log",
				chosen_log ?: default_log, strerror(errno));
	return bring_up(&config, chosen_log ?: default_log);
}

static int run_down(const struct invocation *invocation)
{
	struct system *system;
	int status = cli_need_device(), error;

	if (status)
		return status;
	error = system_attach(&system);
	return error ? cli_call_failed("reach init", error) : bring_down(system);
}

static const struct command_option up_options[] = {
	{ OPTION_FOREGROUND, "foreground", NULL,
	  "stay until Ctrl-C or SIGTERM, and log to stderr" },
	{ OPTION_LOG, "log", "FILE", "append the log and the apps' output to FILE" },
	{},
};

COMMAND(up, .name = "up", .group = COMMAND_SYSTEM, .rank = 1,
	.summary = "Start init, the activity manager and the window manager",
	.description = "Returns when they serve. Each network namespace has a system of its own.\n"
		       "It takes root. The log goes under /run/tessera unless told otherwise.\n",
	.options = up_options, .run = run_up);

COMMAND(down, .name = "down", .group = COMMAND_SYSTEM, .rank = 2,
	.summary = "Stop all apps and the daemons",
	.description = "Returns when they are gone. Installed packages are forgotten.\n",
	.run = run_down);
