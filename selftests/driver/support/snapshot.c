// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "scene.h"

static void print_handles(FILE *out, int peer)
{
	struct tessera_describe_args handle = { .flags = TESSERA_GET_NEXT };

	while (!issue(peer, TESSERA_IOC_HANDLE_GET, &handle)) {
		struct tessera_record_args record = { .handle = handle.handle };

		if (handle.state & TESSERA_STATE_OWN)
			issue(peer, TESSERA_IOC_RECORD_RESOLVE, &record);
		fprintf(out,
			"handle %s: rights %x state %x outside %llu events %u record %llu %u\n",
			handle.name, handle.rights, handle.state, handle.n_outside, handle.n_events,
			record.cookie, record.data_size);
	}
}

static void print_peer(FILE *out, int peer)
{
	struct tessera_call_args call = { .flags = TESSERA_GET_NEXT };
	struct tessera_peer_args state = peer_state(peer);

	fprintf(out, "peer: records %llu handles %llu watches %llu pinned %llu poll %x\n",
		state.n_records, state.n_handles, state.n_watches, state.pinned_bytes,
		poll_events(peer));
	fprintf(out, "peer: queued %llu of %llu bytes, open %llu calls %llu received %llu\n",
		state.n_queued, state.queued_bytes, state.n_open, state.n_calls, state.n_received);
	while (!issue(peer, TESSERA_IOC_CALL_GET, &call))
		fprintf(out, "call: state %u depth %u\n", call.state, call.depth);
	print_handles(out, peer);
}

static void print_quotas(FILE *out, const struct scene *scene)
{
	for (enum tessera_resource resource = 0; resource <= TESSERA_RES_TABLE_OBJECTS;
	     resource++) {
		struct tessera_quota_args quota =
			get_quota(scene->server, resource,
				  resource < TESSERA_RES_HANDLES ? scene->service : 0);

		fprintf(out, "resource %d: %llu of %llu\n", resource, quota.used, quota.limit);
	}
}

static void print_table(FILE *out, struct table table, __u64 generation)
{
	if (find_object(table, TESSERA_OBJECT_DISPLAY, 1))
		return;
	for (__u32 type = TESSERA_OBJECT_DISPLAY; type <= TESSERA_OBJECT_WINDOW; type++) {
		struct tessera_lookup_args object = { .type = type };

		while (next_object(table, &object))
			fprintf(out, "object %u %s: display %u flags %x data %u changed %d\n", type,
				object.name, object.display, object.object_flags, object.data_size,
				object.generation != generation);
	}
}

char *snapshot(const struct scene *scene)
{
	size_t size;
	char *text;
	FILE *out = open_memstream(&text, &size);

	must(out);
	print_peer(out, scene->server);
	print_peer(out, scene->client);
	print_peer(out, scene->newcomer);
	print_quotas(out, scene);
	print_table(out, scene->table, scene->generation);
	must(!fclose(out));
	return text;
}

bool matches_snapshot(const struct scene *scene, const char *expected)
{
	char *seen = snapshot(scene);
	bool same = !strcmp(seen, expected);
	size_t line = 0;

	if (!same) {
		for (size_t i = 0; seen[i] == expected[i]; i++)
			if (seen[i] == '\n')
				line = i + 1;
		fprintf(stderr, "# expected: %.*s\n# but seen: %.*s\n",
			(int)strcspn(expected + line, "\n"), expected + line,
			(int)strcspn(seen + line, "\n"), seen + line);
	}
	free(seen);
	return same;
}
