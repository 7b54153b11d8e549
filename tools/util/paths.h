/* SPDX-License-Identifier: MIT */
/*
 * Tessera's programs find each other from where they run. The build directory is laid out like an
 * installed prefix, so the same search serves both.
 */
#ifndef TESSERA_UTIL_PATHS_H
#define TESSERA_UTIL_PATHS_H

/* The path of libexec/tessera/@name, to be freed; NULL with errno set if there is none. */
char *path_of_helper(const char *name);

#endif
