/* SPDX-License-Identifier: MIT */
#ifndef TESSERA_UTIL_ENCODING_H
#define TESSERA_UTIL_ENCODING_H

#include <stddef.h>

/*
 * The encoding that a text file shows by its byte-order mark, or by the zeros around a first
 * character that is ASCII; NULL if it shows none. The name is iconv's. @mark_size receives the
 * number of bytes to skip.
 */
const char *encoding_detect(const char *bytes, size_t size, size_t *mark_size);

#endif
