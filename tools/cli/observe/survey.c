// SPDX-License-Identifier: MIT
#include "cli/observe/survey.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <tessera/connection.h>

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

static int add_calls(struct survey *survey, int fd, uint64_t peer)
{
	struct tessera_call_args call = { .flags = TESSERA_GET_NEXT, .peer = peer };

	while (!ioctl(fd, TESSERA_IOC_CALL_GET, &call)) {
		struct survey_call *calls = make_room(survey->calls, survey->n_calls,
						      sizeof(*calls));

		if (!calls)
			return -ENOMEM;
		survey->calls = calls;
		calls[survey->n_calls++] = (struct survey_call){ .call = call };
	}
	return errno == ESRCH ? 0 : -errno;
}

static void name_tokens(struct survey *survey, int fd, size_t first_call, size_t *budget)
{
	struct tessera_describe_args handle = { .flags = TESSERA_GET_NEXT };
	size_t n_unnamed = survey->n_calls - first_call;

	for (; n_unnamed && *budget; --*budget) {
		handle.peer = survey->calls[first_call].call.peer;
		if (ioctl(fd, TESSERA_IOC_HANDLE_GET, &handle))
			return;
		for (size_t i = first_call; i < survey->n_calls; i++) {
			struct survey_call *call = &survey->calls[i];

			if (call->call.token != handle.token || *call->token_name || !*handle.name)
				continue;
			memcpy(call->token_name, handle.name, sizeof(call->token_name));
			n_unnamed--;
		}
	}
}

static int read_limits(struct survey *survey, int fd)
{
	for (uint32_t resource = 0; resource <= TESSERA_RES_TABLE_OBJECTS; resource++) {
		struct tessera_quota_args quota = { .resource = resource };

		if (ioctl(fd, TESSERA_IOC_QUOTA_GET, &quota))
			return -errno;
		survey->limits[resource] = quota.limit;
	}
	return 0;
}

int survey_take(struct survey *survey, int fd)
{
	struct tessera_peer_args peer = { .flags = TESSERA_GET_NEXT };
	struct tessera_info_args self = {};
	size_t budget = MAX_HANDLES_SEARCHED;

	*survey = (struct survey){ .time = tessera_now() };
	if (ioctl(fd, TESSERA_IOC_INFO, &self))
		return -errno;

	while (!ioctl(fd, TESSERA_IOC_PEER_GET, &peer)) {
		size_t first_call = survey->n_calls;
		int error;

		if (peer.peer == self.peer)
			continue;
		error = add_peer(survey, &peer);
		if (!error && peer.n_calls)
			error = add_calls(survey, fd, peer.peer);
		if (error)
			return error;
		name_tokens(survey, fd, first_call, &budget);
	}
	return errno == ESRCH ? read_limits(survey, fd) : -errno;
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
