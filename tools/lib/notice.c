// SPDX-License-Identifier: MIT
#include "notice.h"

#include <stdlib.h>

#include "binding.h"
#include "failure.h"

#define WAKE_NAME   "libtessera.wake"
#define WAKE_COOKIE UINT64_MAX

struct watch {
	struct tsr_node node;
	tessera_notice_fn callback;
	void *context;
};

/* Whoever takes a watch out of the map decides whether its callback runs. */
static struct watch *take_watch(struct tessera_conn *conn, uint64_t handle)
{
	struct tsr_node *node;

	pthread_mutex_lock(&conn->lock);
	node = tsr_map_remove(&conn->watches, handle);
	pthread_mutex_unlock(&conn->lock);
	return node ? container_of(node, struct watch, node) : NULL;
}

static bool add_watch(struct tessera_conn *conn, struct watch *watch)
{
	bool is_first;

	pthread_mutex_lock(&conn->lock);
	is_first = !tsr_map_find(&conn->watches, watch->node.key);
	if (is_first)
		tsr_map_add(&conn->watches, &watch->node);
	pthread_mutex_unlock(&conn->lock);
	return is_first;
}

static void cancel(struct tessera_conn *conn, uint64_t handle)
{
	struct tessera_watch_args args = { .flags = TESSERA_WATCH_CANCEL, .handle = handle };

	tsr_ioctl(conn, TESSERA_IOC_HANDLE_WATCH, &args);
}

int tessera_watch(struct tessera_conn *conn, uint64_t handle, tessera_notice_fn callback,
		  void *context)
{
	struct tessera_watch_args args = { .handle = handle };
	struct watch *watch;
	int error;

	if (!conn)
		return tsr_fail(-ENOTCONN);
	watch = malloc(sizeof(*watch));
	if (!watch)
		return tsr_fail(-ENOMEM);
	*watch = (struct watch){ .node.key = handle, .callback = callback, .context = context };
	if (!add_watch(conn, watch)) {
		free(watch);
		return tsr_fail_because(-EEXIST, "the handle has a watch already");
	}
	error = tessera_ioctl(conn, TESSERA_IOC_HANDLE_WATCH, &args);
	if (error == -EEXIST) {
		/* A spent watch, or one of the peer's last process, whose notice may be lost. */
		cancel(conn, handle);
		error = tessera_ioctl(conn, TESSERA_IOC_HANDLE_WATCH, &args);
	}
	if (error)
		free(take_watch(conn, handle));
	return error;
}

int tessera_unwatch(struct tessera_conn *conn, uint64_t handle)
{
	struct watch *watch = conn ? take_watch(conn, handle) : NULL;

	cancel(conn, handle);
	if (!watch)
		return tsr_fail_because(-ESRCH, "the handle has no watch that is still to run");
	free(watch);
	return 0;
}

int tsr_release(struct tessera_conn *conn, uint64_t handle)
{
	struct tessera_handle_args args = { .handle = handle };
	const int error = tsr_ioctl(conn, TESSERA_IOC_HANDLE_RELEASE, &args);

	if (!error)
		free(take_watch(conn, handle));
	return error;
}

void tsr_watch_drain(struct tessera_conn *conn)
{
	for (struct tsr_node *node = tsr_map_drain(&conn->watches), *next; node; node = next) {
		next = node->next;
		free(container_of(node, struct watch, node));
	}
}

void tessera_on_notice(struct tessera_conn *conn, tessera_notice_fn callback, void *context)
{
	if (!conn)
		return;
	pthread_mutex_lock(&conn->lock);
	conn->on_notice = callback;
	conn->on_notice_context = context;
	pthread_mutex_unlock(&conn->lock);
}

/* The death of a token of our own is a notice, and no full queue can refuse one. */
int tsr_wake(struct tessera_conn *conn)
{
	struct tessera_create_args create = { .name = (uintptr_t)WAKE_NAME,
					      .name_size = sizeof(WAKE_NAME) - 1 };
	struct tessera_watch_args watch = { .cookie = WAKE_COOKIE };
	struct tessera_handle_args token = {};
	int error = tsr_ioctl(conn, TESSERA_IOC_RECORD_CREATE, &create);

	if (error)
		return error;
	token.handle = create.handle;
	watch.handle = create.handle;
	tsr_ioctl(conn, TESSERA_IOC_RECORD_DROP, &token);
	error = tsr_ioctl(conn, TESSERA_IOC_HANDLE_WATCH, &watch);
	if (error)
		tsr_ioctl(conn, TESSERA_IOC_HANDLE_RELEASE, &token);
	return error;
}

static bool deliver_to_watch(struct tessera_notice *notice)
{
	struct watch *watch;

	if (notice->cookie == WAKE_COOKIE)
		return !tsr_release(notice->conn, notice->id);
	watch = take_watch(notice->conn, notice->id);
	if (!watch)
		return false;
	notice->context = watch->context;
	watch->callback(notice);
	free(watch);
	return true;
}

static bool deliver_to_service(struct tessera_notice *notice)
{
	struct tsr_binding *binding = tsr_binding_enter(notice->conn, notice->token);
	const bool is_wanted = binding && binding->service && binding->service->unheld;
	struct tessera_describe_args info = { .handle = notice->id };

	/* If the token has been given out again since, another notice will follow. */
	if (is_wanted && !tsr_ioctl(notice->conn, TESSERA_IOC_HANDLE_GET, &info) &&
	    !info.n_outside) {
		notice->context = binding->context;
		binding->service->unheld(notice);
	}
	tsr_binding_leave(binding);
	return is_wanted;
}

void tsr_notice_deliver(struct tessera_conn *conn, const struct tessera_header *header)
{
	struct tessera_notice notice = { .conn = conn,
					 .kind = header->kind,
					 .reason = header->code,
					 .id = header->id,
					 .token = header->token,
					 .cookie = header->cookie };
	tessera_notice_fn callback;

	if ((notice.kind == TESSERA_MSG_DEAD || notice.kind == TESSERA_MSG_REVOKED) &&
	    deliver_to_watch(&notice))
		return;
	if (notice.kind == TESSERA_MSG_UNHELD && deliver_to_service(&notice))
		return;

	pthread_mutex_lock(&conn->lock);
	callback = conn->on_notice;
	notice.context = conn->on_notice_context;
	pthread_mutex_unlock(&conn->lock);
	if (callback)
		callback(&notice);
}
