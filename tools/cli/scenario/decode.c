// SPDX-License-Identifier: MIT
#include "cli/scenario/decode.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <string.h>

#include "util/encoding.h"

#define CODE_PAGE  "Windows-1252"
#define MAX_GROWTH 3 /* bytes of UTF-8 for one of the file */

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

static void decode_narrow(struct pool *pool, const char *bytes, size_t size,
			  struct decoded *decoded)
{
	decoded->guess_offset = utf8_prefix(bytes, size);
	if (decoded->guess_offset < size) {
		decoded->guess = CODE_PAGE;
		convert(pool, CODE_PAGE, bytes, size, decoded);
	} else {
		decoded->text = pool_copy(pool, bytes, size);
		decoded->size = size;
	}
}

struct decoded decode_scenario(struct pool *pool, const char *bytes, size_t size)
{
	struct decoded decoded = {};
	size_t mark_size;
	const char *encoding = encoding_detect(bytes, size, &mark_size);

	if (encoding && strcmp(encoding, "UTF-8") != 0)
		convert(pool, encoding, bytes + mark_size, size - mark_size, &decoded);
	else
		decode_narrow(pool, bytes + mark_size, size - mark_size, &decoded);

	if (strlen(decoded.text) < decoded.size) {
		decoded.size = strlen(decoded.text);
		decoded.error = "this is not a text file: it has a zero byte";
	}
	/* DOS's end-of-file mark */
	if (decoded.size && decoded.text[decoded.size - 1] == '\x1a')
		decoded.size--;
	return decoded;
}
