/* SPDX-License-Identifier: MIT */
/*
 * Reads an AndroidManifest.xml, as it stands in an app's source tree, into a package for AMS. What
 * does not bear on activities or windows is skipped. A value that does, and that only a build could
 * resolve, gets a warning and its default. No other file is ever opened.
 *
 * Warnings and errors start with "FILE:LINE: " and quote the file, so print them as text.
 */
#ifndef TESSERA_CLI_MANIFEST_H
#define TESSERA_CLI_MANIFEST_H

#include "android/package.h"

#define MANIFEST_MAX_SIZE    (16 << 20)
#define MANIFEST_MAX_DEPTH   256
#define MANIFEST_MAX_MESSAGE 2048

struct manifest_options {
	const char *package; /* the application id, in place of the file's; or NULL */
	const char *package_option; /* how the user gives that: "--package PKG" or "package=PKG" */
	uint32_t target_sdk; /* in place of the file's; or zero */
	void (*warn)(void *context, const char *text); /* may be NULL */
	void *context;
};

struct manifest {
	struct package_info package; /* with any uid and no program */
	char error[MANIFEST_MAX_MESSAGE];
	struct manifest_block *blocks; /* all that the package points to */
};

/* False if the file is refused, and @manifest->error says why. Either way, deinitialise it. */
bool manifest_read(struct manifest *manifest, const char *path,
		   const struct manifest_options *options);

/* The same from memory; @path is only for the messages. */
bool manifest_parse(struct manifest *manifest, const char *path, const void *data, size_t size,
		    const struct manifest_options *options);

void manifest_deinit(struct manifest *manifest);

#endif
