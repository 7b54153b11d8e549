// SPDX-License-Identifier: MIT
#include "buffer.h"

#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "conn.h"

/* Room for the largest request and its reply. */
#define MAX_IDLE_BYTES ((size_t)40 << 20)
/* An idle buffer serves a parcel that needs at least this fraction of it. */
#define MAX_WASTE 16

/* Whole pages, in eight steps for each power of two: little waste, and buffers that fit again. */
static size_t round_size(size_t size)
{
	size_t step = sysconf(_SC_PAGESIZE);

	while (step * 16 < size)
		step *= 2;
	return (size + step - 1) & ~(step - 1);
}

static struct tsr_buffer take_idle(struct tsr_buffer_cache *cache, unsigned int index)
{
	struct tsr_buffer buffer = cache->idle[index];

	cache->n_idle--;
	cache->size -= buffer.size;
	memmove(&cache->idle[index], &cache->idle[index + 1],
		(cache->n_idle - index) * sizeof(buffer));
	buffer.refused = false;
	return buffer;
}

static bool reuse(struct tessera_conn *conn, size_t size, struct tsr_buffer *buffer)
{
	struct tsr_buffer_cache *cache = &conn->buffers;
	size_t best_size = size * MAX_WASTE;
	int best = -1;

	pthread_mutex_lock(&conn->lock);
	for (unsigned int i = 0; i < cache->n_idle; i++) {
		if (cache->idle[i].size >= size && cache->idle[i].size <= best_size) {
			best_size = cache->idle[i].size;
			best = (int)i;
		}
	}
	if (best >= 0)
		*buffer = take_idle(cache, best);
	pthread_mutex_unlock(&conn->lock);
	return best >= 0;
}

bool tsr_buffer_get(struct tessera_conn *conn, size_t size, struct tsr_buffer *buffer)
{
	void *data;

	size = round_size(size);
	if (conn && reuse(conn, size, buffer))
		return true;
	data = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (data == MAP_FAILED)
		return false;
	*buffer = (struct tsr_buffer){ .data = data, .size = size };
	return true;
}

static void destroy(struct tessera_conn *conn, struct tsr_buffer buffer)
{
	if (buffer.id)
		tsr_ioctl(conn, TESSERA_IOC_BUFFER_UNREGISTER,
			  &(struct tessera_buffer_args){ .buffer = buffer.id });
	munmap(buffer.data, buffer.size);
}

void tsr_buffer_put(struct tessera_conn *conn, struct tsr_buffer *buffer)
{
	if (!buffer->data)
		return;
	if (conn && conn->fd >= 0) {
		struct tsr_buffer_cache *cache = &conn->buffers;

		pthread_mutex_lock(&conn->lock);
		while (cache->n_idle == TSR_IDLE_BUFFERS ||
		       (cache->n_idle && cache->size + buffer->size > MAX_IDLE_BYTES))
			destroy(conn, take_idle(cache, 0));
		cache->idle[cache->n_idle++] = *buffer;
		cache->size += buffer->size;
		pthread_mutex_unlock(&conn->lock);
	} else {
		destroy(conn, *buffer);
	}
	*buffer = (struct tsr_buffer){};
}

/* Returns whether that freed any locked memory. */
static bool evict(struct tessera_conn *conn, bool only_registered)
{
	struct tsr_buffer_cache *cache = &conn->buffers;
	bool unpinned = false;

	pthread_mutex_lock(&conn->lock);
	for (unsigned int i = cache->n_idle; i--;) {
		unpinned |= cache->idle[i].id != 0;
		if (cache->idle[i].id || !only_registered)
			destroy(conn, take_idle(cache, i));
	}
	pthread_mutex_unlock(&conn->lock);
	return unpinned;
}

void tsr_buffer_flush(struct tessera_conn *conn)
{
	evict(conn, false);
}

void tsr_buffer_register(struct tessera_conn *conn, struct tsr_buffer *buffer)
{
	struct tessera_buffer_args args = { .address = (uintptr_t)buffer->data,
					    .size = buffer->size };
	int error = tsr_ioctl(conn, TESSERA_IOC_BUFFER_REGISTER, &args);

	if (error && evict(conn, true))
		error = tsr_ioctl(conn, TESSERA_IOC_BUFFER_REGISTER, &args);
	if (error)
		buffer->refused = true;
	else
		buffer->id = args.buffer;
}
