/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A serving thread takes on a more urgent caller's nice value until it replies. With
 * several calls open it runs at the most urgent of them.
 */
#ifndef _TESSERA_PRIORITY_H
#define _TESSERA_PRIORITY_H

#include <linux/rbtree_types.h>
#include <linux/types.h>

struct tessera_peer;

/* What one call lends to a thread. */
struct tessera_boost {
	struct task_struct *task; /* NULL if it lends nothing */
	struct rb_node node; /* in peer->boosts */
	s8 lent_nice;
	s8 own_nice; /* the thread's value before any boost */
};

void tessera_boost_begin(struct tessera_peer *peer, struct tessera_boost *boost, int caller_nice);
void tessera_boost_end(struct tessera_peer *peer, struct tessera_boost *boost);

#endif /* _TESSERA_PRIORITY_H */
