// SPDX-License-Identifier: GPL-2.0-only
#include "record.h"
#include "registry.h"
#include "trace.h"

void tessera_registry_forget(struct tessera_token *token)
{
	struct tessera_domain *domain = token->domain;
	struct tessera_handle *handle = NULL;

	mutex_lock(&domain->lock);
	if (domain->registry && domain->registry->token == token)
		swap(handle, domain->registry);
	mutex_unlock(&domain->lock);
	tessera_handle_put(handle);
}

int tessera_ioctl_registry_claim(struct tessera_request *request, struct tessera_handle_args *args)
{
	struct tessera_domain *domain = request->peer->domain;
	struct tessera_handle *root;
	int err = 0;

	root = tessera_record_for_claim(request->peer, args);
	if (IS_ERR(root))
		return PTR_ERR(root);

	mutex_lock(&domain->lock);
	if (domain->registry) {
		err = -EBUSY;
	} else if (!tessera_token_enlist(root->token)) {
		err = -EOWNERDEAD;
	} else {
		domain->registry = tessera_handle_get(root);
		trace_tessera_registry_claim(root->token);
	}
	mutex_unlock(&domain->lock);

	tessera_handle_put(root);
	return err;
}

int tessera_ioctl_registry_get(struct tessera_request *request, struct tessera_handle_args *args)
{
	struct tessera_domain *domain = request->peer->domain;
	struct tessera_handle *root = NULL;
	int err;

	if (args->flags || args->reason)
		return -EINVAL;

	mutex_lock(&domain->lock);
	if (domain->registry)
		root = tessera_handle_get(domain->registry);
	mutex_unlock(&domain->lock);
	if (!root)
		return -ECONNREFUSED;

	err = tessera_handle_issue(request, root, TESSERA_RIGHT_CALL, TESSERA_ORIGIN_REGISTRY,
				   offsetof(struct tessera_handle_args, handle));
	tessera_handle_put(root);
	return err;
}
