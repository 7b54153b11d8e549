/* SPDX-License-Identifier: GPL-2.0-only */
/* Copying a message out to the thread that receives it. */
#ifndef _TESSERA_EXPORT_H
#define _TESSERA_EXPORT_H

#include "message.h"
#include "transfer.h"

int tessera_export_header(struct tessera_transfer *transfer, const struct tessera_header *header);
int tessera_export(struct tessera_transfer *transfer, struct tessera_message *message, u64 id);

#endif /* _TESSERA_EXPORT_H */
