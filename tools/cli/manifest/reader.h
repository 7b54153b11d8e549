/* SPDX-License-Identifier: MIT */
/*
 * What the parts of the manifest reader share. decode.c turns a file into UTF-8, document.c walks
 * its elements, elements.c gives them their meaning, and attributes.c reads their values.
 */
#ifndef TESSERA_CLI_MANIFEST_READER_H
#define TESSERA_CLI_MANIFEST_READER_H

#include <stdlib.h>

#include "cli/manifest/manifest.h"
#include "util/text.h"

/* In the name of an element or attribute, this stands between the namespace and the rest. */
#define NAMESPACE_END	  "\n"
#define ANDROID_NAMESPACE "http://schemas.android.com/apk/res/android"

/* A place in the document at which something is understood. All else is skipped. */
enum scope {
	SCOPE_SKIPPED,
	SCOPE_DOCUMENT,
	SCOPE_MANIFEST,
	SCOPE_APPLICATION,
	SCOPE_COMPONENT,
	SCOPE_FILTER,
};

struct declaration {
	struct component_info info;
	unsigned long line;
	struct declaration *next;
};

struct reader {
	struct manifest *manifest;
	const struct manifest_options *options;
	const char *path;
	unsigned long line; /* zero for what concerns the whole file */
	unsigned int n_warnings;
	unsigned int unmodelled_seen; /* a bit for each attribute that has had its warning */
	bool failed;

	const char *const *attributes; /* of the current element: name, value, ..., NULL */
	const char *class_prefix; /* the package that relative class names lie in */
	struct component_info inherited; /* from <application> */
	bool has_application;
	bool filter_has_main;
	bool filter_has_launcher;

	struct declaration *declarations, **last_declaration, *current;
	size_t n_declarations;
	void *declarations_by_name; /* for tsearch() */

	const char *guessed_theme; /* the first of the app's own */
	unsigned long guessed_theme_line;
	bool guessed_translucent;
	unsigned int n_guessed_themes;
};

/* Only the first failure is kept. Returns false. */
bool reader_fail(struct reader *reader, const char *format, ...) TEXT_FORMAT(2, 3);
void reader_warn(struct reader *reader, const char *format, ...) TEXT_FORMAT(2, 3);

/* Zeroed memory and a string that last as long as the manifest. They fail with NULL and "". */
void *reader_allocate(struct reader *reader, size_t size);
const char *reader_string(struct reader *reader, const char *format, ...) TEXT_FORMAT(2, 3);

/* Returns UTF-8 without a byte-order mark, to be freed, or fails with NULL. */
char *decode_manifest(struct reader *reader, const char *data, size_t size, size_t *text_size);

void read_document(struct reader *reader, const char *text, size_t size);

/* Reads an element that lies in @scope, and returns the scope of its children. */
enum scope read_element(struct reader *reader, enum scope scope, const char *name);

/* Puts the declarations into the package, each alias after its target. */
void collect_components(struct reader *reader);

/* The value as it is written, or NULL. @name includes the namespace, if there is one. */
const char *attribute_raw(const struct reader *reader, const char *name);

/*
 * These read android:@name. A value that cannot be resolved gets a warning that ends in @otherwise,
 * and counts as absent. The text lasts as long as the manifest; it is NULL if absent.
 */
const char *attribute_text(struct reader *reader, const char *name, const char *otherwise);
bool attribute_bool(struct reader *reader, const char *name, bool absent);
uint32_t attribute_sdk(struct reader *reader, const char *name); /* zero if absent */
enum launch_mode attribute_launch_mode(struct reader *reader);
bool attribute_handles_orientation(struct reader *reader);
bool attribute_translucent(struct reader *reader, bool absent);

/* Whether a style's name, without its "@style/", says that the activity below shows through. */
bool theme_is_translucent(const char *name);

/* Whether it is one of the support libraries', whose names can be relied on. */
bool theme_is_well_known(const char *name);

#endif
