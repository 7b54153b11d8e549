// SPDX-License-Identifier: GPL-2.0-only
/*
 * The files that a call runs through are compiled as one unit, so that a transfer
 * can be inlined into one function. Outside the scheduler, a quarter of a small
 * call would otherwise go on entering and leaving functions. What is rare is
 * marked noinline.
 */
#include "call.c"
#include "export.c"
#include "handle.c"
#include "ioctl.c"
#include "message.c"
#include "queue.c"
#include "receive.c"
#include "reply.c"
#include "send.c"
#include "share.c"
#include "transfer.c"
