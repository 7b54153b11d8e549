// SPDX-License-Identifier: MIT
#include "util/paths.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* From libexec/tessera/ or selftests/SUITE/ to the prefix. */
#define MAX_DEPTH 3

char *path_of_helper(const char *name)
{
	char *directory = realpath("/proc/self/exe", NULL), *path = NULL;

	if (!directory)
		return NULL;
	for (int depth = 0; depth < MAX_DEPTH && !path; depth++) {
		char *slash = strrchr(directory, '/');

		if (!slash)
			break;
		*slash = '\0';
		if (asprintf(&path, "%s/libexec/tessera/%s", directory, name) < 0) {
			path = NULL;
		} else if (access(path, F_OK)) {
			free(path);
			path = NULL;
		}
	}
	free(directory);
	if (!path)
		errno = ENOENT;
	return path;
}
