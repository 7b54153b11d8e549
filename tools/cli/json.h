/* SPDX-License-Identifier: MIT */
/* Building the output of --json. Each json_add_*() adds one member to an object. */
#ifndef TESSERA_CLI_JSON_H
#define TESSERA_CLI_JSON_H

#include <json-c/json_object.h>
#include <stdbool.h>
#include <stdint.h>

#define OPTION_JSON 0x1000
#define JSON_OPTION                                     \
	{                                               \
		OPTION_JSON, "json", NULL, "print JSON" \
	}

/* A NULL @text and an @id of zero are null. */
void json_add_text(struct json_object *object, const char *key, const char *text);
void json_add_id(struct json_object *object, const char *key, uint64_t id);
void json_add_number(struct json_object *object, const char *key, int64_t number);
void json_add_bool(struct json_object *object, const char *key, bool value);
struct json_object *json_add_array(struct json_object *object, const char *key);

void json_append_text(struct json_object *array, const char *text);
struct json_object *json_append_object(struct json_object *array);

struct json_object *json_new_document(void);

/* Prints and frees @document. It is valid UTF-8 and safe for a terminal, whatever it quotes. */
void json_print(struct json_object *document);

#endif
