// SPDX-License-Identifier: MIT
/* The walk through the XML. expat opens nothing by itself, and bounds what entities expand to. */
#include <expat.h>
#include <string.h>

#include "cli/manifest/reader.h"

struct walk {
	struct reader *reader;
	XML_Parser parser;
	unsigned long lines_skipped;
	size_t depth;
	enum scope scopes[MANIFEST_MAX_DEPTH + 1];
};

static struct reader *reader_at_line(const struct walk *walk)
{
	walk->reader->line = walk->lines_skipped + XML_GetCurrentLineNumber(walk->parser);
	return walk->reader;
}

static void element_starts(void *data, const char *name, const char **attributes)
{
	struct walk *walk = data;
	struct reader *reader = reader_at_line(walk);
	enum scope scope = walk->scopes[walk->depth];

	reader->attributes = attributes;
	if (walk->depth == MANIFEST_MAX_DEPTH)
		reader_fail(reader, "elements are nested more than %d deep", MANIFEST_MAX_DEPTH);
	else
		walk->scopes[++walk->depth] = read_element(reader, scope, name);
	if (reader->failed)
		XML_StopParser(walk->parser, XML_FALSE);
}

static void element_ends(void *data, const char *name)
{
	struct walk *walk = data;

	walk->depth--;
}

static int entity_is_external(XML_Parser parser, const char *context, const char *base,
			      const char *system_id, const char *public_id)
{
	reader_warn(reader_at_line(XML_GetUserData(parser)),
		    "the external entity \"%.255s\" is not read; what it holds is left out",
		    system_id);
	return XML_STATUS_OK;
}

static int doctype_is_external(void *data)
{
	reader_warn(reader_at_line(data),
		    "the external part of the DOCTYPE is not read; its entities are left out");
	return XML_STATUS_OK;
}

static const char *advice_for(enum XML_Error error)
{
	switch (error) {
	case XML_ERROR_UNBOUND_PREFIX:
		return "; <manifest> must declare each prefix, as in xmlns:android=\"" ANDROID_NAMESPACE
		       "\"";
	case XML_ERROR_ATTRIBUTE_EXTERNAL_ENTITY_REF:
		return "; external entities are never read";
	case XML_ERROR_NO_ELEMENTS:
	case XML_ERROR_UNCLOSED_TOKEN:
		return "; the file ends too early";
	default:
		return "";
	}
}

void read_document(struct reader *reader, const char *text, size_t size)
{
	struct walk walk = { .reader = reader, .scopes = { SCOPE_DOCUMENT } };
	enum XML_Error error;

	/* XML allows nothing before its declaration, but pasting often leaves a blank line there. */
	for (; size && *text && strchr(" \t\r\n", *text); text++, size--)
		walk.lines_skipped += *text == '\n';
	if (!size || *text != '<') {
		reader_fail(reader, "this is not XML; pass an AndroidManifest.xml");
		return;
	}

	walk.parser = XML_ParserCreateNS("UTF-8", *NAMESPACE_END);
	if (!walk.parser) {
		reader_fail(reader, "out of memory");
		return;
	}
	XML_SetUserData(walk.parser, &walk);
	XML_SetElementHandler(walk.parser, element_starts, element_ends);
	XML_SetExternalEntityRefHandler(walk.parser, entity_is_external);
	XML_SetNotStandaloneHandler(walk.parser, doctype_is_external);
	if (XML_Parse(walk.parser, text, (int)size, XML_TRUE) != XML_STATUS_OK) {
		error = XML_GetErrorCode(walk.parser);
		reader_fail(reader_at_line(&walk), "bad XML at column %lu: %s%s",
			    XML_GetCurrentColumnNumber(walk.parser) + 1, XML_ErrorString(error),
			    advice_for(error));
	}
	XML_ParserFree(walk.parser);
}
