// SPDX-License-Identifier: MIT
#include "conn.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "binding.h"
#include "failure.h"
#include "message.h"
#include "notice.h"

#define NS_PER_MILLISECOND UINT64_C(1000000)

/* Held from before a descriptor is opened until it is listed, so that no fork misses one. */
static pthread_mutex_t list_lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, tessera_conn) connections;

static void before_fork(void)
{
	pthread_mutex_lock(&list_lock);
	for (struct tessera_conn *conn = LIST_FIRST(&connections); conn;
	     conn = LIST_NEXT(conn, link))
		pthread_mutex_lock(&conn->lock);
}

static void after_fork(void)
{
	for (struct tessera_conn *conn = LIST_FIRST(&connections); conn;
	     conn = LIST_NEXT(conn, link))
		pthread_mutex_unlock(&conn->lock);
	pthread_mutex_unlock(&list_lock);
}

static void disconnect(struct tessera_conn *conn)
{
	if (conn->fd >= 0)
		close(conn->fd);
	conn->fd = -1;
}

/* A child that kept the descriptors would keep its parent's tokens alive after that has died. */
static void after_fork_in_child(void)
{
	for (struct tessera_conn *conn = LIST_FIRST(&connections); conn;
	     conn = LIST_NEXT(conn, link))
		disconnect(conn);
	after_fork();
}

static __attribute__((constructor)) void watch_forks(void)
{
	pthread_atfork(before_fork, after_fork, after_fork_in_child);
}

static int add_connection(int fd, struct tessera_conn **result)
{
	struct tessera_conn *conn = calloc(1, sizeof(*conn));

	if (!conn)
		return tsr_fail(-ENOMEM);
	conn->fd = fd;
	conn->refs = 1;
	conn->call_salt = tessera_now() | 1;
	pthread_mutex_init(&conn->lock, NULL);
	tsr_map_init(&conn->bindings);
	tsr_map_init(&conn->watches);
	LIST_INSERT_HEAD(&connections, conn, link);
	*result = conn;
	return 0;
}

static int fail_open(int number)
{
	const char *advice = "";

	if (number == ENOENT || number == ENODEV || number == ENXIO)
		advice = "; load the module with 'sudo modprobe tessera'";
	else if (number == EACCES || number == EPERM)
		advice = "; install the udev rule, or run 'sudo chmod 666 " TESSERA_DEVICE "'";
	return tsr_fail_because(-number, "cannot open " TESSERA_DEVICE ": %s%s",
				strerrordesc_np(number), advice);
}

int tessera_open(struct tessera_conn **conn)
{
	int fd, error;

	*conn = NULL;
	pthread_mutex_lock(&list_lock);
	fd = open(TESSERA_DEVICE, O_RDWR | O_CLOEXEC);
	error = fd < 0 ? fail_open(errno) : add_connection(fd, conn);
	if (error && fd >= 0)
		close(fd);
	pthread_mutex_unlock(&list_lock);
	return error;
}

int tessera_adopt(int fd, struct tessera_conn **conn)
{
	int error;

	*conn = NULL;
	if (ioctl(fd, TESSERA_IOC_PEER_RESET, &(struct tessera_reset_args){}) ||
	    fcntl(fd, F_SETFD, FD_CLOEXEC) || ioctl(fd, FIONBIO, &(int){ 0 }))
		return tsr_fail_because(-errno,
					"descriptor %d is no peer of " TESSERA_DEVICE ": %s", fd,
					strerrordesc_np(errno));
	pthread_mutex_lock(&list_lock);
	error = add_connection(fd, conn);
	pthread_mutex_unlock(&list_lock);
	return error;
}

struct tessera_conn *tsr_conn_get(struct tessera_conn *conn)
{
	if (conn)
		conn->refs++;
	return conn;
}

void tsr_conn_put(struct tessera_conn *conn)
{
	if (!conn || --conn->refs)
		return;
	pthread_mutex_lock(&list_lock);
	LIST_REMOVE(conn, link);
	pthread_mutex_unlock(&list_lock);
	pthread_mutex_destroy(&conn->lock);
	free(conn);
}

void tessera_close(struct tessera_conn *conn)
{
	if (!conn)
		return;
	tsr_message_put(atomic_exchange(&conn->spare, NULL));
	tsr_buffer_flush(conn);
	pthread_mutex_lock(&list_lock);
	disconnect(conn);
	pthread_mutex_unlock(&list_lock);
	tsr_watch_drain(conn);
	tsr_binding_drain(conn);
	tsr_conn_put(conn);
}

int tessera_fd(const struct tessera_conn *conn)
{
	return conn ? conn->fd : -1;
}

/* The resource whose limit is what EDQUOT means from @request. */
static bool limited_by(unsigned long request, enum tessera_resource *resource)
{
	switch (_IOC_NR(request)) {
	case _IOC_NR(TESSERA_IOC_RECORD_CREATE):
	case _IOC_NR(TESSERA_IOC_HANDLE_DERIVE):
	case _IOC_NR(TESSERA_IOC_REGISTRY_GET):
		*resource = TESSERA_RES_HANDLES;
		return true;
	case _IOC_NR(TESSERA_IOC_HANDLE_WATCH):
		*resource = TESSERA_RES_WATCHES;
		return true;
	case _IOC_NR(TESSERA_IOC_BUFFER_REGISTER):
		*resource = TESSERA_RES_BUFFERS;
		return true;
	case _IOC_NR(TESSERA_IOC_DISPLAY_ADD):
	case _IOC_NR(TESSERA_IOC_ENTRY_ADD):
	case _IOC_NR(TESSERA_IOC_WINDOW_ADD):
		*resource = TESSERA_RES_TABLE_OBJECTS;
		return true;
	default:
		return false;
	}
}

static tsr_cold int fail_ioctl(struct tessera_conn *conn, unsigned long request, int error)
{
	enum tessera_resource resource;

	if (error == -EDQUOT && limited_by(request, &resource)) {
		struct tessera_quota_args quota = { .resource = resource };

		if (!tsr_ioctl(conn, TESSERA_IOC_QUOTA_GET, &quota))
			return tsr_fail_quota(error, resource, quota.limit, quota.used);
	}
	return tsr_fail(error);
}

int tessera_ioctl(struct tessera_conn *conn, unsigned long request, void *args)
{
	const int result = tsr_ioctl(conn, request, args);

	return result >= 0 ? result : fail_ioctl(conn, request, result);
}

const char *tessera_version(void)
{
	return TESSERA_RELEASE;
}

uint64_t tessera_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * TSR_NS_PER_SECOND + now.tv_nsec;
}

uint64_t tessera_deadline_in(uint64_t milliseconds)
{
	const uint64_t now = tessera_now();

	if (milliseconds > (INT64_MAX - now) / NS_PER_MILLISECOND)
		return TESSERA_FOREVER;
	return now + milliseconds * NS_PER_MILLISECOND;
}
