// SPDX-License-Identifier: MIT
#include "daemon/requests.h"

#include <stdlib.h>
#include <string.h>

#include "util/log.h"

struct outcome {
	uint64_t serial;
	uint64_t uid;
	uint64_t rank; /* among the doubtful, by age */
	unsigned char result[];
};

union outcome_buffer {
	struct outcome outcome;
	unsigned char bytes[sizeof(struct outcome) + REQUESTS_MAX_RESULT];
};

/* Differs between users for one serial, so that one user's request cannot displace another's. */
static uint64_t key_of(uint64_t uid, uint64_t serial)
{
	return serial ^ uid << 32;
}

const void *request_recall(const struct store *store, struct request_id id, size_t *size)
{
	const struct outcome *outcome;
	size_t stored;

	outcome = store_get(store, STORE_KIND_DOUBTFUL_REQUEST, key_of(id.uid, id.serial), &stored);
	if (!outcome || outcome->uid != id.uid || outcome->serial != id.serial)
		return NULL;
	if (size)
		*size = stored - sizeof(*outcome);
	return outcome->result;
}

void request_remember(struct store *store, struct request_id id, const void *result, size_t size)
{
	union outcome_buffer buffer;

	if (size > REQUESTS_MAX_RESULT)
		log_fatal("a result of %zu bytes is too large to remember", size);
	buffer.outcome = (struct outcome){ .serial = id.serial, .uid = id.uid };
	if (size)
		memcpy(buffer.outcome.result, result, size);
	store_put(store, STORE_KIND_LAST_REQUEST, 0, &buffer, sizeof(struct outcome) + size);
}

/* Makes room for one more doubtful request, and returns its rank. */
static uint64_t make_room(struct store *store)
{
	uint64_t lowest = UINT64_MAX, highest = 0, oldest = 0;
	struct store_value *doubtful;
	size_t n;

	doubtful = store_list(store, STORE_KIND_DOUBTFUL_REQUEST, STORE_KIND_DOUBTFUL_REQUEST, &n);
	for (size_t i = 0; i < n; i++) {
		const struct outcome *outcome = doubtful[i].data;

		if (outcome->rank > highest)
			highest = outcome->rank;
		if (outcome->rank < lowest) {
			lowest = outcome->rank;
			oldest = doubtful[i].id;
		}
	}
	free(doubtful);
	if (n >= REQUESTS_MAX_DOUBTFUL)
		store_delete(store, STORE_KIND_DOUBTFUL_REQUEST, oldest);
	return highest + 1;
}

void requests_recover(struct store *store)
{
	union outcome_buffer buffer;
	size_t size;
	const struct outcome *last = store_get(store, STORE_KIND_LAST_REQUEST, 0, &size);

	if (!last)
		return;
	memcpy(&buffer, last, size);
	buffer.outcome.rank = make_room(store);
	store_put(store, STORE_KIND_DOUBTFUL_REQUEST, key_of(last->uid, last->serial), &buffer,
		  size);
	store_delete(store, STORE_KIND_LAST_REQUEST, 0);
	store_commit(store);
}
