/* SPDX-License-Identifier: MIT */
/*
 * A service answers the messages sent to a token. Its handler runs on a thread that serves the
 * connection, in the library's loop or in the program's own, or on one that waits for a call which
 * led to this one. One-way messages to one token are handled one at a time, in order.
 */
#ifndef TESSERA_SERVE_H
#define TESSERA_SERVE_H

#include <tessera/token.h>

TESSERA_BEGIN_DECLS

/* A call or one-way message. It lasts until its handler returns, unless it is deferred. */
struct tessera_message {
	struct tessera_conn *conn;
	void *context; /* the token's */
	struct tessera_parcel *request; /* its interface has been checked */
	struct tessera_parcel *reply; /* empty; discarded if the message is one-way */
	uint64_t token; /* the id of the token that was called */
	uint64_t cookie; /* its record's */
	uint64_t deadline; /* when the caller stops waiting */
	uint32_t method;
	pid_t pid; /* the sender, as this process's namespaces see it */
	uid_t uid;
	gid_t gid;
	bool one_way;
};

/* It must outlive the tokens that use it. */
struct tessera_service {
	const struct tessera_interface *interface;
	/* Returns 0 to send the reply, or a negative errno. A parcel's error overrides a 0. */
	int (*handler)(struct tessera_message *message);
	/* Optional: the last handle outside went. It implies TESSERA_RECORD_NOTIFY_UNHELD. */
	tessera_notice_fn unheld;
	/* Optional: the token is gone and its last handler has returned, so free the context. */
	void (*release)(void *context);
	uint32_t flags; /* zero */
};

/* For a handler to return: @error, with a sentence that the caller's tessera_strerror() gives. */
int tessera_refuse(struct tessera_message *message, int error, const char *format, ...)
	__attribute__((format(printf, 3, 4)));

/*
 * Keeps @message, with its parcels and proofs, until any thread passes it to tessera_reply(). What
 * the handler returns is then ignored. A deferred one-way message holds up the next to its token.
 */
void tessera_defer(struct tessera_message *message);

/*
 * Answers now with @status, 0 or a negative errno, and ends a deferred message whatever it returns.
 * A handler may call it too, to learn the outcome: -ETIMEDOUT or -ECANCELED if nobody waits any
 * longer. A reply that cannot be sent reaches the caller as an error.
 */
int tessera_reply(struct tessera_message *message, int status);

/*
 * Serves until tessera_stop(), on the calling thread and, whenever all are busy, on further ones
 * up to @max_threads in all. Those block every signal, and have ended when this returns.
 */
int tessera_serve(struct tessera_conn *conn, unsigned int max_threads);

/* Ends the present or next tessera_serve() once its handlers return. Safe in a signal handler. */
int tessera_stop(struct tessera_conn *conn);

/* Waits for one message or notice and handles it. Returns 0, -ETIMEDOUT or -EINTR. */
int tessera_serve_one(struct tessera_conn *conn, uint64_t deadline);

/*
 * For a foreign loop, when tessera_fd() is readable: handles up to @max_messages messages and
 * notices without waiting. Returns their number.
 */
int tessera_dispatch(struct tessera_conn *conn, unsigned int max_messages);

/*
 * Has @hook run after each handler of @conn, before its reply is sent: the place to make its work
 * durable. Set it before serving.
 */
void tessera_before_reply(struct tessera_conn *conn, void (*hook)(void *context), void *context);

/* Has calls served at their caller's nice value, if more urgent, as far as RLIMIT_NICE allows. */
void tessera_inherit_nice(struct tessera_conn *conn, bool inherit);

/*
 * Runs a handler on a message that the program made up, to fuzz or test it without the driver.
 * @header gives the kind, code, sender and sizes, and @data the values without the interface's
 * name. Nothing in @items is released or closed. @conn, and @reply, which gets the plain values,
 * may be NULL. Returns the handler's result, or -EINPROGRESS if it deferred.
 */
int tessera_feed(struct tessera_conn *conn, const struct tessera_service *service, void *context,
		 const struct tessera_header *header, const void *data,
		 const struct tessera_item *items, struct tessera_parcel *reply);

TESSERA_END_DECLS

#endif /* TESSERA_SERVE_H */
