// SPDX-License-Identifier: MIT
#include "cli/scenario/encoding.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

#define CODE_PAGE  "Windows-1252"
#define MAX_GROWTH 3 /* bytes of UTF-8 for one of the file */

struct wide_encoding {
	const char *name;
	const char *mark;
	size_t unit;
	size_t low_byte; /* where in a unit an ASCII character has its value */
};

/* The mark of UTF-32LE starts with that of UTF-16LE, so it comes first. */
static const struct wide_encoding wide_encodings[] = {
	{ "UTF-32LE", "\xff\xfe\0\0", 4, 0 },
	{ "UTF-32BE", "\0\0\xfe\xff", 4, 3 },
	{ "UTF-16LE", "\xff\xfe", 2, 0 },
	{ "UTF-16BE", "\xfe\xff", 2, 1 },
};

/* Any scenario starts with an ASCII character, or a mark. */
static bool is_in(const struct wide_encoding *encoding, const char *bytes, size_t size)
{
	if (size < encoding->unit)
		return false;
	if (!memcmp(bytes, encoding->mark, encoding->unit))
		return true;
	for (size_t i = 0; i < encoding->unit; i++) {
		if (!bytes[i] == (i == encoding->low_byte))
			return false;
	}
	return true;
}

static size_t utf8_prefix(const char *bytes, size_t size)
{
	unsigned int code_point;
	size_t done = 0, n;

	while (done < size && (n = text_decode(bytes + done, size - done, &code_point)))
		done += n;
	return done;
}

/* A code page leaves a few bytes unassigned; in a comment they must not stop the file. */
static void convert(struct pool *pool, const char *from, const char *bytes, size_t size,
		    struct decoded *decoded)
{
	size_t room = MAX_GROWTH * size;
	char *text = pool_alloc(pool, room + 1), *out = text, *in = (char *)bytes;
	iconv_t converter = iconv_open("UTF-8", from);

	decoded->text = text;
	if ((intptr_t)converter == -1) {
		decoded->error = pool_print(pool, "cannot read %s here; save the file as UTF-8",
					    from);
		return;
	}
	while (iconv(converter, &in, &size, &out, &room) == (size_t)-1) {
		if (!decoded->guess || errno != EILSEQ) {
			decoded->error = pool_print(pool, "the file is not valid %s", from);
			break;
		}
		*out++ = '?';
		room--;
		in++;
		size--;
	}
	iconv_close(converter);
	decoded->size = out - text;
}

struct decoded encoding_decode(struct pool *pool, const char *bytes, size_t size)
{
	struct decoded decoded = {};
	size_t valid;

	for (size_t i = 0; i < ARRAY_SIZE(wide_encodings) && !decoded.text; i++) {
		if (is_in(&wide_encodings[i], bytes, size))
			convert(pool, wide_encodings[i].name, bytes, size, &decoded);
	}
	if (!decoded.text && size >= 3 && !memcmp(bytes, "\xef\xbb\xbf", 3)) {
		bytes += 3;
		size -= 3;
	}
	if (!decoded.text && (valid = utf8_prefix(bytes, size)) < size) {
		decoded.guess = CODE_PAGE;
		decoded.guess_offset = valid;
		convert(pool, CODE_PAGE, bytes, size, &decoded);
	}
	if (!decoded.text) {
		decoded.text = pool_copy(pool, bytes, size);
		decoded.size = size;
	}

	if (strlen(decoded.text) < decoded.size) {
		decoded.size = strlen(decoded.text);
		decoded.error = "this is not a text file: it has a zero byte";
	}
	/* DOS's end-of-file mark */
	if (decoded.size && decoded.text[decoded.size - 1] == '\x1a')
		decoded.size--;
	return decoded;
}
