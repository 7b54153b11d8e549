// SPDX-License-Identifier: MIT
/* tessera install and tessera uninstall. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli/manifest/manifest.h"
#include "cli/session.h"
#include "util/privilege.h"

enum {
	OPTION_PACKAGE = 256,
	OPTION_SDK,
	OPTION_UID,
	OPTION_ALERT_OP,
	OPTION_PROGRAM,
};

struct install_settings {
	uint32_t target_sdk;
	uid_t uid;
	enum alert_op alert_op;
	char program[PATH_MAX];
};

static void print_warning(void *context, const char *text)
{
	cli_warn("%s", text);
}

/* A home directory is often closed to others, and the app would only fail when it is started. */
static void warn_if_unreachable(const char *program)
{
	char path[PATH_MAX], *slash;
	struct stat status;

	snprintf(path, sizeof(path), "%s", program);
	while (*path && !stat(path, &status) && (slash = strrchr(path, '/'))) {
		if (!(status.st_mode & S_IXOTH))
			cli_warn(
				"the app runs under its own uid, which may have no access to %s (mode %04o)",
				path, status.st_mode & 07777);
		*slash = '\0';
	}
}

static int find_program(const char *typed, char program[PATH_MAX])
{
	struct stat status;

	if (!realpath(typed, program) || stat(program, &status))
		return cli_fail("cannot find the program %s: %s", typed, strerror(errno));
	if (!S_ISREG(status.st_mode) || !(status.st_mode & 0111))
		return cli_fail("%s is not an executable file", typed);
	warn_if_unreachable(program);
	return EXIT_OK;
}

static int read_settings(const struct invocation *invocation, struct install_settings *settings)
{
	const char *package = invocation_value(invocation, OPTION_PACKAGE);
	const char *sdk = invocation_value(invocation, OPTION_SDK);
	const char *uid = invocation_value(invocation, OPTION_UID);
	const char *alert_op = invocation_value(invocation, OPTION_ALERT_OP);
	const char *program = invocation_value(invocation, OPTION_PROGRAM);
	unsigned long long sdk_number = 0, uid_number = PACKAGE_ANY_UID;

	if (package && !package_name_is_valid(package))
		return cli_misuse("\"%s\" is not a package name, as com.example.mail is", package);
	if ((sdk && !cli_number("--sdk", sdk, INT32_MAX, &sdk_number)) ||
	    (uid && !cli_number("--uid", uid, PACKAGE_ANY_UID - 1, &uid_number)))
		return EXIT_USAGE;
	if (sdk && !sdk_number)
		return cli_misuse("--sdk must be an API level, such as 29");
	if (alert_op && !alert_op_parse(alert_op, &settings->alert_op))
		return cli_misuse(
			"--alert-op must be default, allowed, ignored or errored, not \"%s\"",
			alert_op);
	settings->target_sdk = (uint32_t)sdk_number;
	settings->uid = (uid_t)uid_number;
	return program ? find_program(program, settings->program) : EXIT_OK;
}

static void print_summary(const struct package_info *package, uid_t uid)
{
	size_t n_aliases = 0, n_activities;

	for (size_t i = 0; i < package->n_components; i++)
		n_aliases += !!package->components[i].target;
	n_activities = package->n_components - n_aliases;
	if (daemon_is_admin(uid))
		cli_warn("under uid %u the app counts as an administrator of the system", uid);
	text_print(stdout, TEXT_GREEN, "Success");
	text_print(stdout, TEXT_PLAIN, ": %s (uid %u, target SDK %u) has %zu %s and %zu %s\n",
		   package->name, uid, package->target_sdk, n_activities,
		   n_activities == 1 ? "activity" : "activities", n_aliases,
		   n_aliases == 1 ? "alias" : "aliases");
}

static int install(struct session *session)
{
	struct manifest_options options = {
		.package = invocation_value(session->invocation, OPTION_PACKAGE),
		.package_option = "--package PKG",
		.warn = print_warning,
	};
	struct install_settings settings = {};
	struct manifest manifest;
	int status = read_settings(session->invocation, &settings), error;
	uid_t uid;

	if (status)
		return status;
	options.target_sdk = settings.target_sdk;
	if (!manifest_read(&manifest, session->invocation->operands[0], &options)) {
		status = cli_fail("%s", manifest.error);
	} else {
		manifest.package.uid = settings.uid;
		manifest.package.alert_op = settings.alert_op;
		manifest.package.program = *settings.program ? settings.program : NULL;
		error = am_install_package(&session->am, &manifest.package, &uid);
		if (error)
			status = cli_call_failed("install the package", error);
		else
			print_summary(&manifest.package, uid);
	}
	manifest_deinit(&manifest);
	return status;
}

static int run_install(const struct invocation *invocation)
{
	return session_run(invocation, install);
}

static int uninstall(struct session *session)
{
	int error = am_uninstall_package(&session->am, session->invocation->operands[0]);

	error = error ?: session_await_kills(session);
	if (error)
		return cli_call_failed("uninstall the package", error);
	text_print(stdout, TEXT_GREEN, "Success\n");
	return EXIT_OK;
}

static int run_uninstall(const struct invocation *invocation)
{
	return session_run(invocation, uninstall);
}

static const struct command_option install_options[] = {
	{ OPTION_PACKAGE, "package", "PKG", "the package's name, if the file has none" },
	{ OPTION_SDK, "sdk", "N", "the target SDK, in place of the file's or 29" },
	{ OPTION_PROGRAM, "program", "FILE", "the app's executable; else the scripted app runs" },
	{ OPTION_UID, "uid", "N", "its uid; else the next free one from 10000" },
	{ OPTION_ALERT_OP, "alert-op", "MODE", "overlays: default, allowed, ignored or errored" },
	{},
};

COMMAND(install, .name = "install", .group = COMMAND_APPS, .rank = 1, .operands = "FILE",
	.min_operands = 1, .max_operands = 1,
	.summary = "Install a package from its AndroidManifest.xml",
	.description =
		"FILE is the manifest of an app's source, not an APK. A package of the same\n"
		"name is force-stopped and replaced.\n",
	.options = install_options, .run = run_install);

COMMAND(uninstall, .name = "uninstall", .group = COMMAND_APPS, .rank = 2, .operands = "PKG",
	.min_operands = 1, .max_operands = 1, .summary = "Force-stop a package and remove it",
	.run = run_uninstall);
