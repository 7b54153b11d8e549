/* SPDX-License-Identifier: MIT */
/*
 * A record is one JSON object of an output's list. Its strings read as they do on a terminal, so
 * they are valid UTF-8 without control codes, and it holds no '<' that could end an HTML element.
 */
#ifndef TESSERA_OBSERVE_RECORD_H
#define TESSERA_OBSERVE_RECORD_H

#include "cli/json.h"
#include "cli/observe/output.h"

struct json_object *record_new_text(const char *text, size_t size);

/* Each @key is a string constant. A @text of NULL and an @id of zero are left out. */
void record_add(struct json_object *record, const char *key, struct json_object *value);
void record_add_text(struct json_object *record, const char *key, const char *text);

/* An id is written as a string, since JavaScript's numbers have too few digits. */
void record_add_id(struct json_object *record, const char *key, uint64_t id);

/* Writes @record as the next element of the list, and frees it. */
void record_write(struct output *output, struct json_object *record);

#endif
