/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The single copy: the callee's thread reads a request from, or writes a reply to,
 * a registered buffer of the caller. See call.h for the rule that makes it safe.
 */
#ifndef _TESSERA_DIRECT_H
#define _TESSERA_DIRECT_H

#include "message.h"

int tessera_direct_read(struct tessera_message *message, u64 address);
int tessera_direct_write(struct tessera_message *message, struct tessera_message *reply,
			 u64 address, u32 *serial);

#endif /* _TESSERA_DIRECT_H */
