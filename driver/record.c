// SPDX-License-Identifier: GPL-2.0-only
#include "blob.h"
#include "census.h"
#include "notice.h"
#include "queue.h"
#include "record.h"
#include "trace.h"
#include "watch.h"

#define RECORD_FLAGS (TESSERA_RECORD_ACCEPT_FDS | TESSERA_RECORD_NOTIFY_UNHELD)

static void record_free(struct tessera_record *record)
{
	tessera_notice_destroy(record->unheld);
	tessera_blob_put(record->data);
	tessera_free(TESSERA_RECORDS, record);
}

static struct tessera_record *record_new(struct tessera_peer *owner,
					 const struct tessera_create_args *args)
{
	struct tessera_record *record;
	struct tessera_blob *data;

	data = tessera_blob_from_user(args->data, args->data_size, TESSERA_MAX_RECORD_DATA);
	if (IS_ERR(data))
		return ERR_CAST(data);

	record = tessera_zalloc(TESSERA_RECORDS, sizeof(*record));
	if (!record) {
		tessera_blob_put(data);
		return ERR_PTR(-ENOMEM);
	}
	record->cookie = args->cookie;
	record->data = data;
	INIT_LIST_HEAD(&record->posts);

	if (args->flags & TESSERA_RECORD_NOTIFY_UNHELD) {
		record->unheld = tessera_notice_new(owner);
		if (!record->unheld) {
			record_free(record);
			return ERR_PTR(-ENOMEM);
		}
	}
	return record;
}

static void set_record(struct tessera_peer *owner, struct tessera_token *token,
		       struct tessera_record *record)
{
	lockdep_assert_held(&token->lock);
	tessera_peer_assert_locked(owner);

	token->record = record;
	rcu_assign_pointer(token->owner, record ? owner : NULL);
	owner->n_records += record ? 1 : -1;
}

int tessera_ioctl_record_create(struct tessera_request *request, struct tessera_create_args *args)
{
	struct tessera_peer *peer = request->peer;
	struct tessera_record *record;
	struct tessera_handle *root;
	struct tessera_token *token;
	int err;

	if (args->flags & ~RECORD_FLAGS || args->pad)
		return -EINVAL;

	token = tessera_token_new(peer, args->name, args->name_size);
	if (IS_ERR(token))
		return PTR_ERR(token);
	token->accepts_fds = args->flags & TESSERA_RECORD_ACCEPT_FDS;
	root = tessera_handle_new_root(token);
	tessera_token_put(token);
	if (!root)
		return -ENOMEM;

	record = record_new(peer, args);
	if (IS_ERR(record)) {
		err = PTR_ERR(record);
		goto put_root;
	}
	record->root = root;

	err = tessera_handle_reserve(peer, root, true);
	if (err)
		goto free_record;
	args->handle = root->number;
	args->token = token->id;
	err = tessera_request_store(request, args, sizeof(*args));
	if (err)
		goto unreserve;

	mutex_lock(&token->lock);
	tessera_peer_lock(peer);
	set_record(peer, token, record);
	tessera_peer_unlock(peer);
	mutex_unlock(&token->lock);
	trace_tessera_token_make(token);
	tessera_handle_publish(peer, root);
	return 0;

unreserve:
	tessera_handle_unreserve(peer, root);
free_record:
	record_free(record);
put_root:
	tessera_handle_put(root);
	return err;
}

/**
 * tessera_record_end() - kill a token
 * @owner: the peer that made it
 * @token: the token
 * @closed: the owner's process if the peer is closing, or NULL for a drop
 * @reason: for the history
 *
 * The caller goes on to tessera_watches_fire(). By then the token is in no table,
 * so whoever hears of its death finds it gone everywhere.
 *
 * Return: false if it was already dead.
 */
bool tessera_record_end(struct tessera_peer *owner, struct tessera_token *token,
			const struct tessera_actor *closed, u32 reason)
{
	struct tessera_record *record;
	LIST_HEAD(undelivered);

	mutex_lock(&token->lock);
	record = token->record;
	if (record) {
		tessera_history_end(token, closed, reason);
		tessera_peer_lock(owner);
		set_record(owner, token, NULL);
		tessera_queue_purge(owner, record, &undelivered);
		tessera_peer_unlock(owner);
		trace_tessera_token_drop(token, reason, closed);
	}
	mutex_unlock(&token->lock);
	if (!record)
		return false;

	tessera_token_delist(token);
	tessera_queue_discard_all(&undelivered, -EOWNERDEAD);
	record_free(record);
	return true;
}

/* The token's last outside handle has gone. */
void tessera_record_unheld(struct tessera_token *token)
{
	struct tessera_record *record = token->record;
	struct tessera_peer *owner;

	lockdep_assert_held(&token->lock);

	/* A handle that was made for a send which then failed was never held. */
	if (!record || !record->unheld || !READ_ONCE(token->handed_out))
		return;
	WRITE_ONCE(token->handed_out, false);

	owner = record->unheld->peer;
	tessera_peer_lock(owner);
	tessera_notice_post_locked(record->unheld, &(struct tessera_news){
							   .kind = TESSERA_MSG_UNHELD,
							   .id = record->root->number,
							   .token = token->id,
							   .cookie = record->cookie,
						   });
	tessera_peer_unlock(owner);
}

/* Returns a reference to the root handle of one of the peer's living records. */
static struct tessera_handle *get_own_root(struct tessera_peer *peer, u64 number)
{
	struct tessera_handle *root;
	struct tessera_token *token;
	struct tessera_hold hold;
	int err;

	err = tessera_hold_get(&hold, peer, number, 0);
	if (err)
		return ERR_PTR(err);
	token = hold.handle->token;

	tessera_peer_lock(peer);
	if (tessera_token_owned_by(token, peer))
		root = tessera_handle_get(token->record->root);
	else
		root = ERR_PTR(tessera_token_alive(token) ? -EPERM : -EOWNERDEAD);
	tessera_peer_unlock(peer);

	tessera_hold_put(&hold);
	return root;
}

/* The checks that claiming the registry and claiming the table share. */
struct tessera_handle *tessera_record_for_claim(struct tessera_peer *peer,
						const struct tessera_handle_args *args)
{
	if (args->flags || args->reason)
		return ERR_PTR(-EINVAL);
	if (!tessera_domain_may_administer(peer->domain))
		return ERR_PTR(-EPERM);
	return get_own_root(peer, args->handle);
}

int tessera_ioctl_record_resolve(struct tessera_request *request, struct tessera_record_args *args)
{
	struct tessera_blob *data = NULL;
	struct tessera_record *record;
	struct tessera_handle *root;
	int err;

	if (args->flags)
		return -EINVAL;

	root = get_own_root(request->peer, args->handle);
	if (IS_ERR(root))
		return PTR_ERR(root);
	args->root = root->number;

	tessera_peer_lock(request->peer);
	record = root->token->record;
	if (record) {
		args->cookie = record->cookie;
		data = tessera_blob_get(record->data);
	}
	tessera_peer_unlock(request->peer);
	tessera_handle_put(root);
	if (!record)
		return -EOWNERDEAD;

	err = tessera_blob_to_user(data, args->data, &args->data_size);
	tessera_blob_put(data);
	return tessera_request_store(request, args, sizeof(*args)) ?: err;
}

/* @data becomes what the record had before. */
static int swap_contents(struct tessera_peer *peer, u64 number, u64 cookie,
			 struct tessera_blob **data)
{
	struct tessera_handle *root = get_own_root(peer, number);
	struct tessera_record *record;

	if (IS_ERR(root))
		return PTR_ERR(root);

	tessera_peer_lock(peer);
	record = root->token->record;
	if (record) {
		record->cookie = cookie;
		swap(record->data, *data);
		trace_tessera_token_update(root->token);
	}
	tessera_peer_unlock(peer);

	tessera_handle_put(root);
	return record ? 0 : -EOWNERDEAD;
}

int tessera_ioctl_record_update(struct tessera_request *request, struct tessera_record_args *args)
{
	struct tessera_blob *data;
	int err;

	if (args->flags)
		return -EINVAL;

	data = tessera_blob_from_user(args->data, args->data_size, TESSERA_MAX_RECORD_DATA);
	if (IS_ERR(data))
		return PTR_ERR(data);
	err = swap_contents(request->peer, args->handle, args->cookie, &data);
	tessera_blob_put(data);
	return err;
}

int tessera_ioctl_record_drop(struct tessera_request *request, struct tessera_handle_args *args)
{
	struct tessera_handle *root;
	int err = 0;

	if (args->flags)
		return -EINVAL;

	root = get_own_root(request->peer, args->handle);
	if (IS_ERR(root))
		return PTR_ERR(root);

	if (tessera_record_end(request->peer, root->token, NULL, args->reason))
		tessera_watches_fire(root->token);
	else
		err = -EOWNERDEAD;
	tessera_handle_put(root);
	return err;
}
