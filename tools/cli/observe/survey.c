// SPDX-License-Identifier: MIT
#include "cli/observe/survey.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "util/array.h"
#include "util/map.h"

/* A token is named by walking its caller's handles, which is too slow to do without end. */
#define MAX_HANDLES_SEARCHED 16384

/* Doubles an array of @count elements whenever that is a power of two. */
static void *make_room(void *array, size_t count, size_t size)
{
	return count & (count - 1) ? array : reallocarray(array, count ? 2 * count : 1, size);
}

static int add_peer(struct survey *survey, const struct tessera_peer_args *peer)
{
	struct tessera_peer_args *peers = make_room(survey->peers, survey->n_peers, sizeof(*peers));

	if (!peers)
		return -ENOMEM;
	survey->peers = peers;
	peers[survey->n_peers++] = *peer;
	return 0;
}

static int add_calls(struct survey *survey, struct tessera_conn *conn, uint64_t peer)
{
	struct tessera_call_args call = {};
	int result;

	while ((result = tessera_call_next(conn, peer, &call)) > 0) {
		struct survey_call *calls = make_room(survey->calls, survey->n_calls,
						      sizeof(*calls));

		if (!calls)
			return -ENOMEM;
		survey->calls = calls;
		calls[survey->n_calls++] = (struct survey_call){ .call = call };
	}
	return result;
}

/* @unnamed has a list of calls for each token's id. */
static void find_names(struct map *unnamed, struct tessera_conn *conn, uint64_t peer,
		       size_t *budget)
{
	struct tessera_describe_args handle = {};

	for (; unnamed->n_used && *budget && tessera_handle_next(conn, peer, &handle) > 0;
	     --*budget) {
		struct survey_call *call = map_remove(unnamed, 0, handle.token);

		for (; call; call = call->same_token)
			memcpy(call->token_name, handle.name, sizeof(call->token_name));
	}
}

static int name_tokens(struct survey *survey, struct tessera_conn *conn, size_t first_call,
		       size_t *budget)
{
	struct map unnamed = {};
	int error = 0;

	for (size_t i = first_call; !error && i < survey->n_calls; i++) {
		struct survey_call *call = &survey->calls[i];

		call->same_token = map_get(&unnamed, 0, call->call.token);
		error = map_put(&unnamed, 0, call->call.token, call);
	}
	if (unnamed.n_used)
		find_names(&unnamed, conn, survey->calls[first_call].call.peer, budget);
	map_deinit(&unnamed);
	return error;
}

static int read_limits(struct survey *survey, struct tessera_conn *conn)
{
	for (enum tessera_resource resource = 0; resource < ARRAY_SIZE(survey->limits);
	     resource++) {
		struct tessera_quota quota;
		int error = tessera_quota_get(conn, resource, 0, &quota);

		if (error)
			return error;
		survey->limits[resource] = quota.limit;
	}
	return 0;
}

int survey_take(struct survey *survey, struct tessera_conn *conn)
{
	struct tessera_peer_args peer = {};
	struct tessera_info_args self = {};
	size_t budget = MAX_HANDLES_SEARCHED;
	int result = tessera_info(conn, &self);

	*survey = (struct survey){ .time = tessera_now(), .domain = self.domain };
	while (result >= 0 && (result = tessera_peer_next(conn, &peer)) > 0) {
		size_t first_call = survey->n_calls;

		if (peer.peer == self.peer)
			continue;
		result = add_peer(survey, &peer);
		if (!result && peer.n_calls)
			result = add_calls(survey, conn, peer.peer);
		result = result ?: name_tokens(survey, conn, first_call, &budget);
	}
	return result ?: read_limits(survey, conn);
}

void survey_deinit(struct survey *survey)
{
	free(survey->peers);
	free(survey->calls);
	*survey = (struct survey){};
}

static int compare_ids(const void *key, const void *element)
{
	const struct tessera_peer_args *peer = element;
	const uint64_t *id = key;

	return (*id > peer->peer) - (*id < peer->peer);
}

const struct tessera_peer_args *survey_find(const struct survey *survey, uint64_t peer)
{
	if (!survey->n_peers)
		return NULL;
	return bsearch(&peer, survey->peers, survey->n_peers, sizeof(*survey->peers), compare_ids);
}
