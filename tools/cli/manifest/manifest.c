// SPDX-License-Identifier: MIT
#include <fcntl.h>
#include <search.h>
#include <string.h>
#include <unistd.h>

#include "cli/manifest/reader.h"

#define MAX_WARNINGS 100

struct manifest_block {
	struct manifest_block *next;
	max_align_t data[];
};

TEXT_FORMAT(3, 0)
static void locate(const struct reader *reader, char text[MANIFEST_MAX_MESSAGE], const char *format,
		   va_list args)
{
	int used = reader->line ? sprintf(text, "%.1024s:%lu: ", reader->path, reader->line) :
				  sprintf(text, "%.1024s: ", reader->path);

	vsnprintf(text + used, MANIFEST_MAX_MESSAGE - (size_t)used, format, args);
}

bool reader_fail(struct reader *reader, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!reader->failed)
		locate(reader, reader->manifest->error, format, args);
	va_end(args);
	reader->failed = true;
	return false;
}

void reader_warn(struct reader *reader, const char *format, ...)
{
	char text[MANIFEST_MAX_MESSAGE];
	va_list args;

	if (reader->failed || !reader->options->warn || reader->n_warnings++ > MAX_WARNINGS)
		return;
	va_start(args, format);
	if (reader->n_warnings > MAX_WARNINGS)
		snprintf(text, sizeof(text), "%s: further warnings are left out", reader->path);
	else
		locate(reader, text, format, args);
	va_end(args);
	reader->options->warn(reader->options->context, text);
}

void *reader_allocate(struct reader *reader, size_t size)
{
	struct manifest_block *block = calloc(1, sizeof(*block) + size);

	if (!block) {
		reader_fail(reader, "out of memory");
		return NULL;
	}
	block->next = reader->manifest->blocks;
	reader->manifest->blocks = block;
	return block->data;
}

const char *reader_string(struct reader *reader, const char *format, ...)
{
	va_list args;
	size_t size;
	char *text;

	va_start(args, format);
	size = (size_t)vsnprintf(NULL, 0, format, args) + 1;
	va_end(args);
	text = reader_allocate(reader, size);
	if (!text)
		return "";
	va_start(args, format);
	vsnprintf(text, size, format, args);
	va_end(args);
	return text;
}

static void start(struct reader *reader, struct manifest *manifest, const char *path,
		  const struct manifest_options *options)
{
	*manifest = (struct manifest){
		.package = { .uid = PACKAGE_ANY_UID, .target_sdk = PACKAGE_DEFAULT_SDK },
	};
	*reader = (struct reader){ .manifest = manifest, .options = options, .path = path };
	reader->last_declaration = &reader->declarations;
}

static void warn_of_guessed_themes(struct reader *reader)
{
	reader->line = reader->guessed_theme_line;
	reader_warn(
		reader,
		"the theme \"%s\" is defined outside the manifest; by its name it is taken as %s%s",
		reader->guessed_theme, reader->guessed_translucent ? "translucent" : "opaque",
		reader->n_guessed_themes > 1 ? ", and the app's other themes are judged likewise" :
					       "");
}

static void keep_node(void *declaration)
{
}

static bool parse(struct reader *reader, const char *data, size_t size)
{
	char *text = decode_manifest(reader, data, size, &size);

	if (!text)
		return false;
	read_document(reader, text, size);
	free(text);
	if (!reader->failed)
		collect_components(reader);
	tdestroy(reader->declarations_by_name, keep_node);
	if (reader->guessed_theme)
		warn_of_guessed_themes(reader);
	if (reader->options->target_sdk)
		reader->manifest->package.target_sdk = reader->options->target_sdk;
	return !reader->failed;
}

bool manifest_parse(struct manifest *manifest, const char *path, const void *data, size_t size,
		    const struct manifest_options *options)
{
	struct reader reader;

	start(&reader, manifest, path, options);
	return parse(&reader, data, size);
}

/* Reads one byte more than a manifest may have, so that a larger file can be told from it. */
static ssize_t read_file(const char *path, char *data)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY), error;
	ssize_t size = 0, n;

	if (fd < 0)
		return -errno;
	do {
		n = TEMP_FAILURE_RETRY(read(fd, data + size, MANIFEST_MAX_SIZE + 1 - (size_t)size));
		size += n;
	} while (n > 0 && size <= MANIFEST_MAX_SIZE);
	error = errno;
	close(fd);
	return n < 0 ? -error : size;
}

bool manifest_read(struct manifest *manifest, const char *path,
		   const struct manifest_options *options)
{
	char *data = malloc(MANIFEST_MAX_SIZE + 1);
	ssize_t size = data ? read_file(path, data) : -ENOMEM;
	struct reader reader;

	start(&reader, manifest, path, options);
	if (size == -EISDIR)
		reader_fail(&reader, "this is a directory; pass the AndroidManifest.xml itself, "
				     "which is usually in app/src/main");
	else if (size < 0)
		reader_fail(&reader, "cannot read it: %s", strerror((int)-size));
	else
		parse(&reader, data, (size_t)size);
	free(data);
	return !reader.failed;
}

void manifest_deinit(struct manifest *manifest)
{
	while (manifest->blocks) {
		struct manifest_block *block = manifest->blocks;

		manifest->blocks = block->next;
		free(block);
	}
}
