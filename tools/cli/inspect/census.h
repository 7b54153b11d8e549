/* SPDX-License-Identifier: MIT */
/*
 * The tokens of a domain and who holds them, as the driver lists them to the caller: all for an
 * administrator, and otherwise what the user's own processes hold. The system runs on meanwhile.
 */
#ifndef TESSERA_CLI_CENSUS_H
#define TESSERA_CLI_CENSUS_H

#include <tessera/tessera.h>

#include "cli/json.h"

struct token_holder {
	pid_t pid;
	uid_t uid;
	uint32_t rights;
	uint32_t state;
	char comm[TESSERA_COMM_SIZE + 1];
};

struct token_entry {
	struct tessera_describe_args info;
	struct token_holder *holders; /* one for each handle */
	size_t n_holders;
};

struct census {
	struct token_entry **tokens; /* by rising id */
	size_t n_tokens;
};

/* Returns 0 or a negative errno; either way, deinitialise @census. */
int census_take(struct census *census, struct tessera_conn *conn);
void census_deinit(struct census *census);

/* A line with its id, name and state, and indented lines with its history and holders. */
void token_print(const struct token_entry *token, const char *indent, bool with_gifts);
void token_add_json(struct json_object *object, const struct token_entry *token);

#endif
