/* SPDX-License-Identifier: MIT */
/*
 * A scene is a small domain with one of everything in it, and a request is an ioctl that succeeds
 * there. A test that must hold for every ioctl takes each request in turn, in a fresh scene,
 * spoils it in its own way and compares snapshots.
 */
#ifndef SELFTESTS_SCENE_H
#define SELFTESTS_SCENE_H

#include "buffer.h"
#include "message.h"
#include "table.h"

union any_args {
	struct tessera_info_args info;
	struct tessera_reset_args reset;
	struct tessera_peer_args peer;
	struct tessera_quota_args quota;
	struct tessera_create_args create;
	struct tessera_record_args record;
	struct tessera_handle_args handle;
	struct tessera_derive_args derive;
	struct tessera_watch_args watch;
	struct tessera_describe_args describe;
	struct tessera_buffer_args buffer;
	struct tessera_transfer_args transfer;
	struct tessera_call_args call;
	struct tessera_note_args note;
	struct tessera_object_args object;
	struct tessera_entry_args entry;
	struct tessera_window_args window;
	struct tessera_lookup_args lookup;
};

struct scene {
	int server, client, newcomer; /* the newcomer has not yet sent or received */
	int pipe[2];
	struct table table;
	__u64 service, activity, pane, spare; /* the server's tokens */
	__u64 callback; /* the client's token */
	__u64 to_server, to_client, to_newcomer; /* held by the client, the server and the server */
	__u64 entry, window;
	__u64 generation; /* of the table, once the scene was set */
	__u64 open_call; /* the client's call 1, which the server has received */
	__u64 proof;
	struct buffer buffer; /* the client's */
};

struct request {
	const char *name;
	int peer;
	unsigned long command;
	union any_args args;
	void (*prepare)(struct scene *scene);
};

/* Sets the scene for request number @index. False, with no scene, if there are no more. */
bool open_scene(struct scene *scene, struct request *request, unsigned int index);
void close_scene(struct scene *scene);
/* How many descriptors the request's receiver has been told of. */
unsigned int count_received_descriptors(void);
/* All that the scene's peers can see, but for ids and times, as text that the caller frees. */
char *snapshot(const struct scene *scene);
/* Compares the scene with an earlier snapshot, and prints the first line that differs. */
bool matches_snapshot(const struct scene *scene, const char *expected);

#endif
