/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A record is what the owner keeps behind a token. Nothing counts references to
 * it: it goes when the owner drops it or closes, and that is the token's death.
 * The owner finds its records through their root handles, which it cannot release
 * while they live.
 */
#ifndef _TESSERA_RECORD_H
#define _TESSERA_RECORD_H

#include <linux/list.h>

#include "request.h"

struct tessera_actor;
struct tessera_token;

struct tessera_record {
	struct tessera_handle *root;
	struct tessera_notice *unheld; /* if the owner asked for it */

	/* Under the owner's lock. */
	u64 cookie;
	struct tessera_blob *data;
	struct hlist_head calls; /* not yet received */
	struct list_head posts; /* not yet closed, in order; only the first can be received */
};

bool tessera_record_end(struct tessera_peer *owner, struct tessera_token *token,
			const struct tessera_actor *closed, u32 reason);
void tessera_record_unheld(struct tessera_token *token);
struct tessera_handle *tessera_record_for_claim(struct tessera_peer *peer,
						const struct tessera_handle_args *args);

int tessera_ioctl_record_create(struct tessera_request *request, struct tessera_create_args *args);
int tessera_ioctl_record_resolve(struct tessera_request *request, struct tessera_record_args *args);
int tessera_ioctl_record_update(struct tessera_request *request, struct tessera_record_args *args);
int tessera_ioctl_record_drop(struct tessera_request *request, struct tessera_handle_args *args);

#endif /* _TESSERA_RECORD_H */
