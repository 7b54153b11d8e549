// SPDX-License-Identifier: MIT
/*
 * From a file's bytes to UTF-8. Editors and shells re-encode a file without touching its XML
 * declaration, so what the bytes show counts for more than what that says.
 */
#include <iconv.h>
#include <string.h>
#include <sys/param.h>

#include "cli/manifest/reader.h"
#include "util/encoding.h"

#define MAX_ENCODING	40
#define MAX_DECLARATION 256
#define SOURCE_ADVICE	"pass the AndroidManifest.xml of the app's source, or the one that "

static bool starts_with(const char *data, size_t size, const char *prefix, size_t prefix_size)
{
	return size >= prefix_size && !memcmp(data, prefix, prefix_size);
}

static bool is_source(struct reader *reader, const char *data, size_t size)
{
	static const char proto_root[] = "\x1a\x08manifest";

	if (starts_with(data, size, "PK\3\4", 4) || starts_with(data, size, "PK\5\6", 4))
		return reader_fail(
			reader,
			"this is an APK or another zip archive, not a manifest; " SOURCE_ADVICE
			"\"apktool decode\" takes out of an APK");
	if (starts_with(data, size, "\3\0\10\0", 4))
		return reader_fail(
			reader,
			"this is a compiled manifest (binary XML, as inside an APK); " SOURCE_ADVICE
			"\"apktool decode\" takes out of the APK");
	if (starts_with(data, size, "\n", 1) &&
	    memmem(data, MIN(size, 1024), proto_root, sizeof(proto_root) - 1))
		return reader_fail(
			reader,
			"this is a compiled manifest (protobuf, as inside an app bundle); " SOURCE_ADVICE
			"\"bundletool dump manifest\" prints");
	if (size > MANIFEST_MAX_SIZE)
		return reader_fail(reader, "it is larger than %d MiB, the limit for a manifest",
				   MANIFEST_MAX_SIZE >> 20);
	return size || reader_fail(reader, "the file is empty");
}

static const char *declared_encoding(const char *data, size_t size, char name[MAX_ENCODING + 1])
{
	char head[MAX_DECLARATION + 1] = {}, *declaration, *attribute;

	memcpy(head, data, MIN(size, MAX_DECLARATION));
	declaration = head + strspn(head, " \t\r\n");
	declaration[strcspn(declaration, ">")] = '\0';
	attribute = strncmp(declaration, "<?xml", 5) ? NULL : strstr(declaration, "encoding");
	if (!attribute || sscanf(attribute, "encoding = %*1[\"']%40[A-Za-z0-9._-]", name) != 1 ||
	    !strncasecmp(name, "UTF", 3) || !strcasecmp(name, "unicode"))
		return "UTF-8";
	return name;
}

static void fail_at(struct reader *reader, const char *text, size_t offset, const char *encoding)
{
	reader->line = 1;
	for (size_t i = 0; i < offset; i++)
		reader->line += text[i] == '\n';
	reader_fail(
		reader,
		"this is not %s text; save the file as UTF-8, or name its encoding as in <?xml version=\"1.0\" encoding=\"windows-1252\"?>",
		encoding);
}

static char *convert(struct reader *reader, const char *encoding, const char *data, size_t size,
		     size_t *text_size)
{
	iconv_t converter = iconv_open("UTF-8", encoding);
	size_t room = 4 * size + 1;
	char *in = (char *)data, *text, *out;

	if ((intptr_t)converter == -1) {
		reader_fail(reader, "the encoding \"%s\" is unknown; save the file as UTF-8",
			    encoding);
		return NULL;
	}
	text = malloc(room);
	out = text;
	if (!text) {
		reader_fail(reader, "out of memory");
	} else if (iconv(converter, &in, &size, &out, &room) == (size_t)-1) {
		fail_at(reader, text, (size_t)(out - text), encoding);
		free(text);
		text = NULL;
	} else {
		*text_size = (size_t)(out - text);
	}
	iconv_close(converter);
	return text;
}

char *decode_manifest(struct reader *reader, const char *data, size_t size, size_t *text_size)
{
	char name[MAX_ENCODING + 1];
	const char *encoding;
	size_t skipped;

	if (!is_source(reader, data, size))
		return NULL;
	encoding = encoding_detect(data, size, &skipped) ?: declared_encoding(data, size, name);
	return convert(reader, encoding, data + skipped, size - skipped, text_size);
}
