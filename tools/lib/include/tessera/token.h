/* SPDX-License-Identifier: MIT */
/*
 * A token is made together with its record, and dies when its owner drops that. Others know it by
 * handles, which carry rights, can be revoked by whoever gave them, and keep nothing alive.
 */
#ifndef TESSERA_TOKEN_H
#define TESSERA_TOKEN_H

#include <tessera/types.h>

TESSERA_BEGIN_DECLS

struct tessera_token_spec {
	const char *name; /* for people; it proves nothing */
	const struct tessera_service *service; /* answers its calls; NULL if it takes none */
	void *context; /* for the service, and for tessera_token_context() */
	uint32_t flags; /* TESSERA_RECORD_* */
	uint64_t cookie; /* kept by the driver, like @data, and so outlives a crash */
	const void *data;
	size_t data_size;
};

struct tessera_record {
	uint64_t root; /* the handle that the record was made with */
	uint64_t cookie;
	size_t data_size;
};

/* Something that the driver tells a connection. It lasts until the callback returns. */
struct tessera_notice {
	struct tessera_conn *conn;
	void *context;
	enum tessera_message_kind kind;
	uint32_t reason; /* the number given to drop or revoke */
	uint64_t id; /* the watched handle, the unheld root handle, or an entry's or window's id */
	uint64_t token; /* the id of the token that it is about */
	uint64_t cookie; /* an unheld record's */
};

typedef void (*tessera_notice_fn)(const struct tessera_notice *notice);

/* Makes a record and its token. @token gets the root handle, which has all rights. */
int tessera_token_create(struct tessera_conn *conn, const struct tessera_token_spec *spec,
			 struct tessera_ref *token);

/* Gives a record of this connection a service and a context, in place of any that it had. */
int tessera_token_bind(struct tessera_conn *conn, uint64_t handle,
		       const struct tessera_service *service, void *context);

/* The context of this connection's living token with this @id, or NULL. No system call. */
void *tessera_token_context(struct tessera_conn *conn, uint64_t id);

/* Finds the record behind any handle or proof; -EPERM unless it is ours. @data may be NULL. */
int tessera_token_resolve(struct tessera_conn *conn, uint64_t handle, struct tessera_record *record,
			  void *data, size_t room);

/* Replaces a record's cookie and data in one step. */
int tessera_token_update(struct tessera_conn *conn, uint64_t handle, uint64_t cookie,
			 const void *data, size_t size);

/* Ends the record: the token is dead everywhere. @handle stays, to be described or sent. */
int tessera_token_drop(struct tessera_conn *conn, uint64_t handle, uint32_t reason);

/* Ends the record and releases @handle. */
int tessera_token_destroy(struct tessera_conn *conn, uint64_t handle, uint32_t reason);

/* A second handle with some of the @rights, or TESSERA_RIGHTS_SAME. It can be revoked apart. */
int tessera_derive(struct tessera_conn *conn, uint64_t handle, uint32_t rights, uint64_t *derived);

/* Revokes all that was derived or given from @handle, at any remove, but not @handle itself. */
int tessera_revoke(struct tessera_conn *conn, uint64_t handle, uint32_t reason);

/* Gives up a handle and its watch. Zero is no handle, and succeeds. */
int tessera_release(struct tessera_conn *conn, uint64_t handle);

/*
 * Has @callback run once, by a thread that serves @conn, when the token dies or the handle is
 * revoked, also if that has already happened. A handle has one watch; a second gets -EEXIST.
 */
int tessera_watch(struct tessera_conn *conn, uint64_t handle, tessera_notice_fn callback,
		  void *context);

/* Returns 0 if the callback will never run, and -ESRCH if it has begun or there is no watch. */
int tessera_unwatch(struct tessera_conn *conn, uint64_t handle);

/* Sets the callback for the table's notices, and for any that no watch or service claims. */
void tessera_on_notice(struct tessera_conn *conn, tessera_notice_fn callback, void *context);

TESSERA_END_DECLS

#endif /* TESSERA_TOKEN_H */
