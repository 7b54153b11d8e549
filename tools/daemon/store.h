/* SPDX-License-Identifier: MIT */
/*
 * The store is what a daemon remembers through a crash: a map from a kind and an id to some bytes,
 * in a memfd that init holds. Changes are visible to the daemon at once, and to its successor once
 * they are committed. SIGKILL at any instruction leaves exactly the last commit.
 *
 * A change copies its own bytes and a commit writes one word, so neither makes a system call or
 * costs more in a larger store. A store that cannot grow ends the daemon, which restarts from its
 * last commit; that is why no function here fails.
 */
#ifndef TESSERA_DAEMON_STORE_H
#define TESSERA_DAEMON_STORE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define STORE_MAX_VALUE (32 << 20)

/* A daemon numbers its own kinds from 0, below these. */
enum store_shared_kind {
	STORE_KIND_DAEMON = 0x10000,
	STORE_KIND_CLOCK,
	STORE_KIND_LAST_REQUEST,
	STORE_KIND_DOUBTFUL_REQUEST,
	STORE_KIND_TIMER = 0x20000, /* plus the timer's kind */
};

struct store;

/* @data is aligned to 8 bytes, and stays where it is until its key is put or deleted. */
struct store_value {
	uint32_t kind;
	uint64_t id;
	const void *data;
	size_t size;
};

/* Takes over @fd, which is empty or a predecessor's. With -1 the store is private, as for tests. */
struct store *store_open(int fd);

/* Leaves what was not committed behind, as a crash would. */
struct store *store_close(struct store *store);

void store_put(struct store *store, uint32_t kind, uint64_t id, const void *data, size_t size);
void store_delete(struct store *store, uint32_t kind, uint64_t id);
void store_commit(struct store *store);

/* NULL if there is no such key. @size may be NULL. */
const void *store_get(const struct store *store, uint32_t kind, uint64_t id, size_t *size);

/*
 * For rebuilding: the values of the kinds from @first to @last, by kind and then by rising id, in
 * an array to be freed. It looks at the whole store.
 */
struct store_value *store_list(const struct store *store, uint32_t first, uint32_t last,
			       size_t *n_values);

#endif
