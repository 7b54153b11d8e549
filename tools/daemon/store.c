// SPDX-License-Identifier: MIT
/*
 * The file is a header and then cells, each a power of two in size. A cell says in which commit its
 * value was born and in which it died, and the header says which commit is the last whole one. A
 * value is never changed in place, so the file always holds that commit. The index and the free
 * lists are in private memory, and are rebuilt by one pass over the cells.
 */
#include "daemon/store.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/log.h"
#include "util/map.h"

#define MIN_ORDER	6
#define MAX_ORDER	26
#define FIRST_FILE_SIZE (64 << 10)
#define MAX_FILE_SIZE	((size_t)1 << (sizeof(size_t) > 4 ? 32 : 28))

struct header {
	_Atomic uint64_t committed;
	_Atomic uint64_t cell_bytes;
};

struct cell {
	_Atomic uint64_t born; /* zero in a free cell */
	_Atomic uint64_t died; /* zero while it lives */
	uint64_t id;
	uint32_t kind;
	uint32_t size;
	uint32_t order;
	struct cell *next; /* on a list of this process */
	_Alignas(8) unsigned char data[];
};

struct store {
	int fd;
	size_t file_size;
	size_t mapped_size;
	struct header *header;
	uint64_t commit; /* the one being made */
	struct map index;
	struct cell *free[MAX_ORDER + 1];
	struct cell *dying; /* part of the last commit, but not of this one */
};

/* Only this process can stop half-way, so its writes need no order but the compiler's. */
static void write_in_order(_Atomic uint64_t *word, uint64_t value)
{
	atomic_signal_fence(memory_order_seq_cst);
	atomic_store_explicit(word, value, memory_order_relaxed);
	atomic_signal_fence(memory_order_seq_cst);
}

static struct cell *cell_at(const struct store *store, uint64_t offset)
{
	return (struct cell *)((unsigned char *)(store->header + 1) + offset);
}

static void reserve(struct store *store, uint64_t cell_bytes)
{
	uint64_t needed = sizeof(struct header) + cell_bytes;

	if (needed <= store->file_size)
		return;
	if (needed > store->mapped_size)
		log_fatal("the store is full at %zu KiB", store->mapped_size >> 10);
	store->file_size = (size_t)MIN(MAX(2 * needed, FIRST_FILE_SIZE), store->mapped_size);
	if (ftruncate(store->fd, (off_t)store->file_size))
		log_fatal("cannot grow the store: %m");
}

static void free_cell(struct store *store, struct cell *cell)
{
	write_in_order(&cell->born, 0);
	cell->next = store->free[cell->order];
	store->free[cell->order] = cell;
}

static struct cell *take_cell(struct store *store, size_t size)
{
	uint64_t end = store->header->cell_bytes;
	uint32_t order = MIN_ORDER;
	struct cell *cell;

	while (((size_t)1 << order) < sizeof(*cell) + size)
		order++;
	cell = store->free[order];
	if (cell) {
		store->free[order] = cell->next;
		return cell;
	}

	reserve(store, end + (1U << order));
	cell = cell_at(store, end);
	cell->order = order;
	write_in_order(&store->header->cell_bytes, end + (1U << order));
	return cell;
}

static void end_value(struct store *store, struct cell *cell)
{
	if (!cell)
		return;
	if (cell->born == store->commit) {
		free_cell(store, cell);
		return;
	}
	write_in_order(&cell->died, store->commit);
	cell->next = store->dying;
	store->dying = cell;
}

static void index_cell(struct store *store, struct cell *cell)
{
	if (map_put(&store->index, cell->kind, cell->id, cell))
		log_fatal("out of memory");
}

/* Undoes the commit that was being made. A crash in here leaves the same work to the next. */
static void recover(struct store *store)
{
	uint64_t committed = store->header->committed, end = store->header->cell_bytes;

	if (end > store->file_size - sizeof(struct header))
		log_fatal("the store is damaged");
	for (uint64_t offset = 0; offset < end;) {
		struct cell *cell = cell_at(store, offset);

		if (cell->order < MIN_ORDER || cell->order > MAX_ORDER ||
		    (1U << cell->order) > end - offset)
			log_fatal("the store is damaged");
		if (!cell->born || cell->born > committed ||
		    (cell->died && cell->died <= committed)) {
			free_cell(store, cell);
		} else {
			write_in_order(&cell->died, 0);
			index_cell(store, cell);
		}
		offset += 1U << cell->order;
	}
	store->commit = committed + 1;
}

/* Maps all that the file may grow to, so that values never move. That takes only addresses. */
static void map_file(struct store *store)
{
	struct rlimit addresses = { RLIM_INFINITY };

	getrlimit(RLIMIT_AS, &addresses);
	store->mapped_size = (size_t)MAX(MIN(MAX_FILE_SIZE, addresses.rlim_cur / 4),
					 store->file_size);
	store->header = mmap(NULL, store->mapped_size, PROT_READ | PROT_WRITE, MAP_SHARED,
			     store->fd, 0);
	if (store->header == MAP_FAILED)
		log_fatal("cannot map the store: %m");
}

struct store *store_open(int fd)
{
	struct store *store = calloc(1, sizeof(*store));
	struct stat status;

	if (!store)
		log_fatal("out of memory");
	store->fd = fd >= 0 ? fd : memfd_create("tessera-store", MFD_CLOEXEC);
	if (store->fd < 0 || fstat(store->fd, &status))
		log_fatal("cannot open the store: %m");
	store->file_size = (size_t)status.st_size;
	map_file(store);
	reserve(store, 0);
	recover(store);
	return store;
}

struct store *store_close(struct store *store)
{
	if (!store)
		return NULL;
	map_deinit(&store->index);
	munmap(store->header, store->mapped_size);
	close(store->fd);
	free(store);
	return NULL;
}

void store_put(struct store *store, uint32_t kind, uint64_t id, const void *data, size_t size)
{
	struct cell *old = map_get(&store->index, kind, id), *cell;

	if (size > STORE_MAX_VALUE)
		log_fatal("a value of %zu bytes is too large for the store", size);
	cell = take_cell(store, size);
	cell->kind = kind;
	cell->id = id;
	cell->size = (uint32_t)size;
	if (size)
		memcpy(cell->data, data, size);
	write_in_order(&cell->died, 0);
	write_in_order(&cell->born, store->commit);
	index_cell(store, cell);
	end_value(store, old);
}

void store_delete(struct store *store, uint32_t kind, uint64_t id)
{
	end_value(store, map_remove(&store->index, kind, id));
}

void store_commit(struct store *store)
{
	write_in_order(&store->header->committed, store->commit++);
	while (store->dying) {
		struct cell *cell = store->dying;

		store->dying = cell->next;
		free_cell(store, cell);
	}
}

const void *store_get(const struct store *store, uint32_t kind, uint64_t id, size_t *size)
{
	const struct cell *cell = map_get(&store->index, kind, id);

	if (size)
		*size = cell ? cell->size : 0;
	return cell ? cell->data : NULL;
}

static int compare_values(const void *left, const void *right)
{
	const struct store_value *a = left, *b = right;

	if (a->kind != b->kind)
		return a->kind < b->kind ? -1 : 1;
	return (a->id > b->id) - (a->id < b->id);
}

struct store_value *store_list(const struct store *store, uint32_t first, uint32_t last,
			       size_t *n_values)
{
	struct store_value *values = calloc(store->index.n_used + 1, sizeof(*values));
	const struct cell *cell;
	size_t cursor = 0, n = 0;

	if (!values)
		log_fatal("out of memory");
	while ((cell = map_next(&store->index, &cursor))) {
		if (cell->kind >= first && cell->kind <= last)
			values[n++] = (struct store_value){ cell->kind, cell->id, cell->data,
							    cell->size };
	}
	qsort(values, n, sizeof(*values), compare_values);
	*n_values = n;
	return values;
}
