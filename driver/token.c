// SPDX-License-Identifier: GPL-2.0-only
#include "census.h"
#include "registry.h"
#include "trace.h"

/* The token counts as dead until it is given its record. */
struct tessera_token *tessera_token_new(struct tessera_peer *owner, u64 name, u32 name_size)
{
	struct tessera_token *token;
	int err;

	if (name_size > TESSERA_MAX_NAME)
		return ERR_PTR(-EMSGSIZE);

	token = tessera_zalloc(TESSERA_TOKENS,
			       offsetof(struct tessera_token, name) + name_size + 1);
	if (!token)
		return ERR_PTR(-ENOMEM);
	err = tessera_copy_text(token->name, name, name_size);
	if (err) {
		tessera_free(TESSERA_TOKENS, token);
		return ERR_PTR(err);
	}

	refcount_set(&token->ref, 1);
	token->domain = owner->domain;
	token->id = atomic64_inc_return(&owner->domain->last_token_id);
	token->owner_id = owner->id;
	mutex_init(&token->lock);
	tessera_history_init(&token->history);
	return token;
}

void tessera_token_put(struct tessera_token *token)
{
	if (!token || !refcount_dec_and_test(&token->ref))
		return;

	if (token->history.ended.kind)
		trace_tessera_token_free(token);
	tessera_history_destroy(&token->history);
	mutex_destroy(&token->lock);
	tessera_free(TESSERA_TOKENS, token);
}

/**
 * tessera_token_enlist() - prepare to put a token in the table or the registry
 * @token: the token
 *
 * The caller holds the table's or the domain's lock. Most tokens never come here,
 * and their deaths take neither lock.
 *
 * Return: false if the token is dead. Otherwise its death, even one under way,
 * will wait for the caller's lock and take the token out again.
 */
bool tessera_token_enlist(struct tessera_token *token)
{
	WRITE_ONCE(token->enlisted, true);
	/* Pairs with tessera_token_delist(): one side sees the other's store. */
	smp_mb();
	return tessera_token_alive(token);
}

/* Takes a token that has just died out of the table and the registry. */
void tessera_token_delist(struct tessera_token *token)
{
	/* Orders the clearing of token->owner; pairs with tessera_token_enlist(). */
	smp_mb();
	if (!READ_ONCE(token->enlisted))
		return;

	tessera_table_forget(token);
	tessera_registry_forget(token);
}
