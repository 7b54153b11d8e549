/* SPDX-License-Identifier: GPL-2.0-only */
/* A note puts what only userspace knows into the trace, in order with the driver's events. */
#ifndef _TESSERA_NOTE_H
#define _TESSERA_NOTE_H

#include "request.h"

int tessera_ioctl_note(struct tessera_request *request, struct tessera_note_args *args);

#endif /* _TESSERA_NOTE_H */
