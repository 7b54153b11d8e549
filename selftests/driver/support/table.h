/* SPDX-License-Identifier: MIT */
/* The table's ioctls in few words. */
#ifndef SELFTESTS_TABLE_H
#define SELFTESTS_TABLE_H

#include <stdbool.h>

#include "peer.h"

/* A peer with its handle to the table. */
struct table {
	int peer;
	__u64 handle;
};

struct table claim_table(int peer);

int add_display(struct table table, __u32 display);
int try_entry(struct table table, __u32 display, __u64 handle, __u32 flags);
__u64 add_entry(struct table table, __u32 display, __u64 handle, __u32 flags, __u32 type);
int move_entry(struct table table, __u64 entry, __u32 display);
int remove_object(struct table table, enum tessera_object_type type, __u64 id, __u32 flags);

/* Fills in the table, and returns the arguments as they came back, refused or not. */
struct tessera_window_args ask_window(struct table table, struct tessera_window_args args);
#define ASK_WINDOW(table, ...) ask_window(table, (struct tessera_window_args){ __VA_ARGS__ })
#define REFUSAL(table, ...)    (ASK_WINDOW(table, __VA_ARGS__).refusal)

int find_object(struct table table, enum tessera_object_type type, __u64 id);
struct tessera_lookup_args get_object(struct table table, enum tessera_object_type type, __u64 id);
/* Steps @cursor, which starts with its type and perhaps a handle, through the objects. */
bool next_object(struct table table, struct tessera_lookup_args *cursor);
/* All objects of the type, or if @handle is not zero those of its token. */
unsigned int count_objects(struct table table, enum tessera_object_type type, __u64 handle);

#endif
