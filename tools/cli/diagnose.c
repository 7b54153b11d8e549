// SPDX-License-Identifier: MIT
#include "cli/diagnose.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <tessera/tessera.h>
#include <unistd.h>

#include "cli/command.h"
#include "init/system.h"

static const char *sudo(void)
{
	return geteuid() ? "sudo " : "";
}

static int report_no_device(void)
{
	if (!access("/sys/module/tessera", F_OK)) {
		cli_fail("the module is loaded, but %s is missing or leads nowhere",
			 TESSERA_DEVICE);
		cli_hint("In a container, pass the device in. Otherwise make it with:");
		cli_hint("%smknod -m 666 %s c $(tr : ' ' </sys/class/misc/tessera/dev)", sudo(),
			 TESSERA_DEVICE);
		return EXIT_NO_MODULE;
	}
	cli_fail("the tessera module is not loaded, so there is no %s", TESSERA_DEVICE);
	cli_hint("Load it with: %smodprobe tessera", sudo());
	cli_hint("Or, in a checkout, try it in a virtual machine with: make vm");
	return EXIT_NO_MODULE;
}

static int report_no_permission(void)
{
	struct stat status;

	if (stat(TESSERA_DEVICE, &status) || (status.st_mode & 0666) == 0666) {
		cli_fail("no permission to open %s, although its mode does not forbid it",
			 TESSERA_DEVICE);
		cli_hint("A container's device rules or a security module refuse it.");
		cli_hint("With Docker, pass: --device %s", TESSERA_DEVICE);
		return EXIT_NO_PERMISSION;
	}
	cli_fail("no permission to open %s (mode %04o, owner %u, group %u)", TESSERA_DEVICE,
		 status.st_mode & 07777, status.st_uid, status.st_gid);
	cli_hint("Apps run under their own uids, so let all users open it: %schmod 666 %s", sudo(),
		 TESSERA_DEVICE);
	return EXIT_NO_PERMISSION;
}

static int report_no_system(void)
{
	cli_fail("the daemons are not running in this network namespace");
	cli_hint("Start them with: %stessera up", sudo());
	return EXIT_NOT_RUNNING;
}

int cli_need_device(void)
{
	int fd = open(TESSERA_DEVICE, O_RDWR | O_CLOEXEC);

	if (fd >= 0) {
		close(fd);
		return EXIT_OK;
	}
	if (errno == ENOENT || errno == ENODEV || errno == ENXIO)
		return report_no_device();
	if (errno == EACCES || errno == EPERM)
		return report_no_permission();
	return cli_fail("cannot open %s: %s", TESSERA_DEVICE, strerror(errno));
}

int cli_need_privilege(void)
{
	int status = cli_need_device();

	if (status || system_may_start())
		return status;
	cli_fail("no permission to start the daemons, which run each app under its own uid");
	cli_hint("That takes CAP_NET_ADMIN, CAP_SETUID, CAP_SETGID and CAP_KILL.");
	cli_hint("Run it as root: sudo tessera ...");
	return EXIT_NO_PERMISSION;
}

int cli_call_failed(const char *action, int error)
{
	switch (-error) {
	case ECONNREFUSED:
	case EOWNERDEAD:
		return report_no_system();
	case EPERM:
		/* Android answers so for a missing display too, and root has no remedy to try. */
		if (!geteuid())
			return cli_fail("cannot %s: %s", action, tessera_strerror(error));
		cli_fail("no permission to %s: %s", action, tessera_strerror(error));
		cli_hint("Run it as root: sudo tessera ...");
		return EXIT_NO_PERMISSION;
	case ETIMEDOUT:
	case ECONNRESET:
		cli_fail("cannot %s: a daemon does not answer", action);
		cli_hint("See whether it keeps crashing with: tessera status");
		return EXIT_FAILED;
	default:
		return cli_fail("cannot %s: %s", action, tessera_strerror(error));
	}
}
