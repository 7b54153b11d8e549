// SPDX-License-Identifier: MIT
#include "cli/observe/record.h"

#include <inttypes.h>

#include "util/memory.h"
#include "util/text.h"

struct json_object *record_new_text(const char *text, size_t size)
{
	size_t room = size * strlen("\\xff") + 1;
	char *raw = allocated(strndup(text, size)), *safe = allocated(malloc(room));
	struct json_object *string = json_object_new_string(text_escape(safe, room, raw));

	free(raw);
	free(safe);
	return allocated(string);
}

void record_add(struct json_object *record, const char *key, struct json_object *value)
{
	unsigned int options = JSON_C_OBJECT_ADD_KEY_IS_NEW | JSON_C_OBJECT_KEY_IS_CONSTANT;

	need_memory(value && !json_object_object_add_ex(record, key, value, options));
}

void record_add_text(struct json_object *record, const char *key, const char *text)
{
	if (text)
		record_add(record, key, record_new_text(text, strlen(text)));
}

void record_add_id(struct json_object *record, const char *key, uint64_t id)
{
	char digits[sizeof("18446744073709551615")];

	if (!id)
		return;
	snprintf(digits, sizeof(digits), "%" PRIu64, id);
	record_add(record, key, json_object_new_string(digits));
}

void record_write(struct output *output, struct json_object *record)
{
	const char *text = json_object_to_json_string_ext(record,
							  JSON_C_TO_STRING_PLAIN |
								  JSON_C_TO_STRING_NOSLASHESCAPE);

	need_memory(text);
	fputs(output->n_records++ ? ",\n" : "\n", output->stream);
	for (const char *bracket; (bracket = strchr(text, '<')); text = bracket + 1)
		fprintf(output->stream, "%.*s\\u003c", (int)(bracket - text), text);
	fputs(text, output->stream);
	json_object_put(record);
}
