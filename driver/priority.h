/* SPDX-License-Identifier: GPL-2.0-only */
/* A serving thread takes on a more urgent caller's nice value until it replies. */
#ifndef _TESSERA_PRIORITY_H
#define _TESSERA_PRIORITY_H

struct tessera_boost;

void tessera_boost_begin(struct tessera_boost *boost, int caller_nice);
void tessera_boost_end(struct tessera_boost *boost);

#endif /* _TESSERA_PRIORITY_H */
