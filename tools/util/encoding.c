// SPDX-License-Identifier: MIT
#include "util/encoding.h"

#include <string.h>

struct mark {
	const char *bytes;
	size_t size;
	const char *encoding;
};

/* Longer ones first: UTF-32LE's mark starts with UTF-16LE's. */
static const struct mark marks[] = {
	{ "\xff\xfe\0\0", 4, "UTF-32LE" }, { "\0\0\xfe\xff", 4, "UTF-32BE" },
	{ "\xef\xbb\xbf", 3, "UTF-8" },	   { "\xff\xfe", 2, "UTF-16LE" },
	{ "\xfe\xff", 2, "UTF-16BE" },	   {},
};

const char *encoding_detect(const char *bytes, size_t size, size_t *mark_size)
{
	for (const struct mark *mark = marks; mark->bytes; mark++) {
		*mark_size = mark->size;
		if (size >= mark->size && !memcmp(bytes, mark->bytes, mark->size))
			return mark->encoding;
	}
	*mark_size = 0;
	if (size < 4 || (bytes[0] && bytes[1]))
		return NULL;
	if (bytes[0])
		return bytes[2] || bytes[3] ? "UTF-16LE" : "UTF-32LE";
	return bytes[1] ? "UTF-16BE" : "UTF-32BE";
}
