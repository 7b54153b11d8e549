// SPDX-License-Identifier: MIT
#include <string.h>
#include <tessera/tessera.h>

#include "cli/command.h"

static void print_module(void)
{
	struct tessera_info_args info;
	struct tessera_conn *conn = NULL;
	int error = tessera_open(&conn) ?: tessera_info(conn, &info);

	tessera_close(conn);
	if (!error)
		printf("module ABI %u", info.version);
	else if (error == -ENOENT || error == -ENODEV || error == -ENXIO)
		printf("module not loaded");
	else
		printf("module ABI unknown: cannot open %s: %s", TESSERA_DEVICE, strerror(-error));
	if (error || info.version != TESSERA_ABI_VERSION)
		printf(" (the tool was built for ABI %d)", TESSERA_ABI_VERSION);
	putchar('\n');
}

static int run_version(const struct invocation *invocation)
{
	printf("tessera %s\nlibtessera %s\n", TESSERA_RELEASE, tessera_version());
	print_module();
	return EXIT_OK;
}

COMMAND(version, .name = "version", .group = COMMAND_SYSTEM, .rank = 4,
	.summary = "Show the versions of the tool, the library and the module's ABI",
	.description = "The same as tessera --version. It also works without the module.\n",
	.run = run_version);
