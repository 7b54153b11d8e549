/* SPDX-License-Identifier: MIT */
/*
 * A survey is what the driver says of a domain's peers and their calls, gathered by process. It is
 * taken peer by peer while they run, and shows only what the caller may see.
 */
#ifndef TESSERA_OBSERVE_SURVEY_H
#define TESSERA_OBSERVE_SURVEY_H

#include <tessera/tessera.h>

struct survey_call {
	struct tessera_call_args call;
	char token_name[TESSERA_MAX_NAME + 1]; /* empty if it could not be found */
	struct survey_call *same_token; /* only while the names are being found */
};

struct survey {
	uint64_t time;
	uint64_t domain;
	struct tessera_peer_args *peers; /* by rising id, without the one that asked */
	size_t n_peers;
	struct survey_call *calls;
	size_t n_calls;
	uint64_t limits[TESSERA_RES_TABLE_OBJECTS + 1];
};

/* Returns 0 or a negative errno; deinit is due either way. */
int survey_take(struct survey *survey, struct tessera_conn *conn);
void survey_deinit(struct survey *survey);

const struct tessera_peer_args *survey_find(const struct survey *survey, uint64_t peer);

#endif
