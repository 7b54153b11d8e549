// SPDX-License-Identifier: MIT
/*
 * The serving loops. Each turn is one ioctl, which sends the last reply and receives the next
 * message, so between turns a loop holds a reply that it has yet to send.
 */
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "failure.h"
#include "handler.h"
#include "notice.h"

/* A small request may be deferred, and must not take a large one's buffer with it. */
#define MAX_KEPT_BYTES (16 << 10)

struct loop {
	struct tessera_conn *conn;
	struct tsr_message *message; /* NULL after a handler has kept it */
	struct tessera_transfer_args transfer; /* its op is TESSERA_OP_REPLY while one is held */
};

struct worker {
	pthread_t thread;
	struct worker *next;
};

struct pool {
	struct tessera_conn *conn;
	unsigned int max_threads;
	int nice; /* of the first thread, before it served anyone */
	atomic_uint n_idle; /* threads that wait for a message, or are about to */
	atomic_int error; /* the first that ended a thread */

	pthread_mutex_t lock; /* guards all that follows */
	unsigned int n_threads;
	struct worker *workers;
};

static void loop_begin(struct loop *loop, struct tessera_conn *conn, uint64_t deadline)
{
	*loop = (struct loop){ .conn = conn,
			       .message = atomic_exchange(&conn->spare, NULL),
			       .transfer.deadline = deadline };
}

static void hold_nothing(struct loop *loop)
{
	loop->transfer = (struct tessera_transfer_args){ .deadline = loop->transfer.deadline };
}

/* The driver refused the reply that was held. */
static tsr_cold void drop_reply(struct tsr_message *message, int error)
{
	tsr_message_reply_failed(message, error);
	tsr_parcel_empty(&message->reply);
	message->explained = false;
}

static void loop_end(struct loop *loop)
{
	struct tsr_message *message = loop->message;

	if (!message)
		return;
	if (loop->transfer.op == TESSERA_OP_REPLY) {
		struct tessera_transfer_args *held = &loop->transfer;
		struct tessera_transfer_args reply = { .op = TESSERA_OP_REPLY,
						       .target = held->target,
						       .code = held->code,
						       .data = held->data,
						       .data_size = held->data_size,
						       .items = held->items,
						       .n_items = held->n_items };
		const int error = tsr_ioctl(loop->conn, TESSERA_IOC_TRANSFER, &reply);

		if (error)
			drop_reply(message, error);
	}
	tsr_message_put(atomic_exchange(&loop->conn->spare, message));
}

/* Goes on from an ioctl that gave @result instead of a message. */
static tsr_cold int receive_slowly(struct loop *loop, uint32_t flags, int result)
{
	struct tessera_transfer_args *transfer = &loop->transfer;
	struct tsr_message *message = loop->message;

	while (result) {
		uint32_t truncate = 0;

		if (result < 0 && transfer->op == TESSERA_OP_REPLY) {
			drop_reply(message, result);
		} else if (abs(result) != ENOBUFS) {
			hold_nothing(loop);
			return -abs(result);
		} else if (tsr_parcel_reserve(&message->request, transfer->header.data_size,
					      transfer->header.n_items)) {
			truncate = TESSERA_XFER_TRUNCATE;
		}
		hold_nothing(loop);
		transfer->flags = flags | truncate;
		tsr_parcel_as_room(&message->request, transfer);
		result = tsr_ioctl(loop->conn, TESSERA_IOC_TRANSFER, transfer);
	}
	return 0;
}

static __always_inline int receive(struct loop *loop, struct tessera_conn *conn, uint32_t flags)
{
	int result;

	if (unlikely(!loop->message)) {
		loop->message = tsr_message_new(conn, TSR_FROM_DRIVER);
		if (!loop->message)
			return -ENOMEM;
	}
	flags |= TESSERA_XFER_RECEIVE | conn->receive_flags;
	loop->transfer.flags = flags;
	tsr_parcel_as_room(&loop->message->request, &loop->transfer);
	result = tsr_raw_ioctl(conn->fd, TESSERA_IOC_TRANSFER, &loop->transfer);
	return unlikely(result) ? receive_slowly(loop, flags, tsr_ioctl_result(conn, result)) : 0;
}

/*
 * A reply can wait for the next ioctl unless something has to be released after it: that ioctl may
 * sleep for ever.
 */
static bool can_hold_reply(const struct tsr_message *message)
{
	return !message->answered &&
	       !(message->reply.n_items && (message->reply.n_owned || message->request.n_owned));
}

/* Holds or sends the reply for any @status of a handler, and readies the loop for the next turn. */
static __attribute__((noinline)) void conclude(struct loop *loop, int status)
{
	struct tsr_message *message = loop->message;

	if (message->deferred) {
		hold_nothing(loop);
		tsr_message_put(message);
		loop->message = NULL;
		return;
	}
	if (can_hold_reply(message)) {
		tsr_message_as_reply(message, tsr_message_settle(message, status), &loop->transfer);
	} else {
		tsr_message_answer(message, status);
		hold_nothing(loop);
	}
	/* Emptying leaves the bytes in place, so what the reply borrowed needs no copy. */
	tsr_parcel_empty(&message->reply);
	tsr_parcel_empty(&message->request);
	message->answered = false;
	message->explained = false;
	message->unusual = false;
}

/* Whether the handler left a reply of plain bytes, and nothing to release or cancel. */
static __always_inline bool ended_plainly(const struct tsr_message *message, int status)
{
	const struct tessera_parcel *request = &message->request, *reply = &message->reply;

	return !message->unusual &&
	       !(((request->state | reply->state) & TSR_PARCEL_PENDING) | status | request->error |
		 request->n_owned | reply->error | reply->n_items);
}

static __attribute__((noinline)) int run_uncommon(struct tsr_message *message,
						  const struct tessera_conn *conn,
						  const struct tessera_header *header)
{
	tsr_parcel_received(&message->request, header);
	if (message->request.capacity > MAX_KEPT_BYTES)
		tsr_parcel_shrink(&message->request);
	if (header->flags & TESSERA_MSG_F_TRACED)
		return tsr_handler_run(message, header);
	return tsr_handler_run_again(message, conn, header);
}

static __always_inline void handle(struct loop *loop, struct tessera_conn *conn)
{
	struct tessera_transfer_args *transfer = &loop->transfer;
	const struct tessera_header *header = &transfer->header;
	struct tsr_message *message = loop->message;
	int status;

	if (unlikely(header->kind != TESSERA_MSG_CALL && header->kind != TESSERA_MSG_POST)) {
		tsr_notice_deliver(conn, header);
		hold_nothing(loop);
		return;
	}
	if (likely(!(header->flags & ~TESSERA_MSG_F_ACCEPT_FDS) && !header->n_items &&
		   message->request.capacity <= MAX_KEPT_BYTES)) {
		message->request.size = header->data_size;
		status = tsr_handler_run_again(message, conn, header);
	} else {
		status = run_uncommon(message, conn, header);
	}
	if (unlikely(!ended_plainly(message, status))) {
		conclude(loop, status);
		return;
	}
	tsr_message_as_reply(message, 0, transfer);
	if (header->kind == TESSERA_MSG_POST)
		transfer->data_size = 0;
	tsr_parcel_go_home(&message->reply);
	tsr_parcel_forget(&message->reply);
	tsr_parcel_forget(&message->request);
}

/* Handles up to @max_messages, and returns their number, or the error that ended the first wait. */
static int serve_some(struct tessera_conn *conn, unsigned int max_messages, uint32_t flags,
		      uint64_t deadline)
{
	struct loop loop;
	int n_messages = 0, error = 0;

	if (!conn)
		return -ENOTCONN;
	loop_begin(&loop, conn, deadline);
	for (; max_messages && n_messages < INT32_MAX; max_messages--, n_messages++) {
		error = receive(&loop, conn, flags);
		if (error)
			break;
		handle(&loop, conn);
	}
	loop_end(&loop);
	return n_messages ?: error;
}

int tessera_serve_one(struct tessera_conn *conn, uint64_t deadline)
{
	const int result = serve_some(conn, 1, 0, deadline);

	return result < 0 ? tsr_fail(result) : 0;
}

int tessera_dispatch(struct tessera_conn *conn, unsigned int max_messages)
{
	const int result = serve_some(conn, max_messages, TESSERA_XFER_RECEIVE_NOWAIT,
				      TESSERA_FOREVER);

	if (result == -EAGAIN)
		return 0;
	return result < 0 ? tsr_fail(result) : result;
}

static void *run_worker(void *argument);

/* If no thread can be had, the ones that there are go on alone. */
static tsr_cold void grow(struct pool *pool)
{
	struct worker *worker;
	pthread_attr_t attributes;
	sigset_t all;

	pthread_mutex_lock(&pool->lock);
	worker = pool->n_threads < pool->max_threads ? malloc(sizeof(*worker)) : NULL;
	if (worker) {
		sigfillset(&all);
		pthread_attr_init(&attributes);
		pool->n_idle++;
		pool->conn->n_serving++;
		if (pthread_attr_setsigmask_np(&attributes, &all) ||
		    pthread_create(&worker->thread, &attributes, run_worker, pool)) {
			pool->n_idle--;
			pool->conn->n_serving--;
			free(worker);
		} else {
			worker->next = pool->workers;
			pool->workers = worker;
			pool->n_threads++;
		}
		pthread_attr_destroy(&attributes);
	}
	pthread_mutex_unlock(&pool->lock);
}

static __always_inline void work(struct pool *pool, bool can_grow)
{
	struct tessera_conn *conn = pool->conn;
	struct loop loop;

	loop_begin(&loop, conn, TESSERA_FOREVER);
	while (likely(!conn->stopping)) {
		const int error = receive(&loop, conn, 0);

		if (unlikely(error)) {
			if (error != -EINTR) {
				atomic_compare_exchange_strong(&pool->error, &(int){ 0 }, error);
				conn->stopping = true;
			}
			continue;
		}
		if (can_grow && !--pool->n_idle && !conn->stopping)
			grow(pool);
		handle(&loop, conn);
		if (can_grow)
			pool->n_idle++;
	}
	loop_end(&loop);

	/* Each thread that leaves wakes the next, and the last one ends the stop. */
	if (--conn->n_serving)
		tsr_wake(conn);
	else
		conn->stopping = false;
}

static __attribute__((noinline)) void work_in_pool(struct pool *pool)
{
	work(pool, true);
}

static void *run_worker(void *argument)
{
	struct pool *pool = argument;

	/* The thread that started this one may have had its caller's nice value. */
	setpriority(PRIO_PROCESS, 0, pool->nice);
	work_in_pool(pool);
	return NULL;
}

static struct worker *take_worker(struct pool *pool)
{
	struct worker *worker;

	pthread_mutex_lock(&pool->lock);
	worker = pool->workers;
	if (worker)
		pool->workers = worker->next;
	pthread_mutex_unlock(&pool->lock);
	return worker;
}

int tessera_serve(struct tessera_conn *conn, unsigned int max_threads)
{
	struct pool pool = { .conn = conn,
			     .max_threads = max_threads,
			     .nice = getpriority(PRIO_PROCESS, 0),
			     .n_idle = 1,
			     .lock = PTHREAD_MUTEX_INITIALIZER,
			     .n_threads = 1 };

	if (!conn)
		return tsr_fail(-ENOTCONN);
	conn->n_serving++;
	if (max_threads > 1)
		work_in_pool(&pool);
	else
		work(&pool, false);
	/* A child that a handler forked has none of the other threads. */
	for (struct worker *worker; (worker = take_worker(&pool)); free(worker)) {
		if (conn->fd >= 0)
			pthread_join(worker->thread, NULL);
	}
	return pool.error ? tsr_fail(pool.error) : 0;
}

int tessera_stop(struct tessera_conn *conn)
{
	const int saved_errno = errno;
	int error;

	if (!conn)
		return -ENOTCONN;
	conn->stopping = true;
	error = conn->n_serving ? tsr_wake(conn) : 0;
	errno = saved_errno;
	return error;
}

void tessera_before_reply(struct tessera_conn *conn, void (*hook)(void *context), void *context)
{
	if (!conn)
		return;
	conn->before_reply = hook;
	conn->before_reply_context = context;
}

void tessera_inherit_nice(struct tessera_conn *conn, bool inherit)
{
	if (conn)
		conn->receive_flags = inherit ? TESSERA_XFER_INHERIT_NICE : 0;
}
