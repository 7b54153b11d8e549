// SPDX-License-Identifier: MIT
#include "cli/json.h"

#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "util/memory.h"

static struct json_object *made(struct json_object *value)
{
	need_memory(value);
	return value;
}

static struct json_object *add(struct json_object *object, const char *key,
			       struct json_object *value)
{
	need_memory(!json_object_object_add(object, key, value));
	return value;
}

static struct json_object *append(struct json_object *array, struct json_object *value)
{
	need_memory(!json_object_array_add(array, value));
	return value;
}

void json_add_text(struct json_object *object, const char *key, const char *text)
{
	add(object, key, text ? made(json_object_new_string(text)) : NULL);
}

void json_add_id(struct json_object *object, const char *key, uint64_t id)
{
	add(object, key, id ? made(json_object_new_uint64(id)) : NULL);
}

void json_add_number(struct json_object *object, const char *key, int64_t number)
{
	add(object, key, made(json_object_new_int64(number)));
}

void json_add_bool(struct json_object *object, const char *key, bool value)
{
	add(object, key, made(json_object_new_boolean(value)));
}

struct json_object *json_add_array(struct json_object *object, const char *key)
{
	return add(object, key, made(json_object_new_array()));
}

void json_append_text(struct json_object *array, const char *text)
{
	append(array, made(json_object_new_string(text)));
}

struct json_object *json_append_object(struct json_object *array)
{
	return append(array, json_new_document());
}

struct json_object *json_new_document(void)
{
	return made(json_object_new_object());
}

/* json-c escapes the C0 controls, and passes on all bytes above them as they are. */
void json_print(struct json_object *document)
{
	int flags = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
		    JSON_C_TO_STRING_NOSLASHESCAPE;
	size_t size;
	const char *text = json_object_to_json_string_length(document, flags, &size);

	need_memory(text);
	for (size_t done = 0; done < size;) {
		unsigned int code_point = 0xfffd;
		size_t length = text_decode(text + done, size - done, &code_point);

		if (length && (code_point == '\n' || text_is_printable(code_point)))
			fwrite(text + done, 1, length, stdout);
		else
			printf("\\u%04x", code_point);
		done += length ?: 1;
	}
	putchar('\n');
	json_object_put(document);
}
