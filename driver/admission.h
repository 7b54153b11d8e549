/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Admission decides whether a window may enter the table, and where. It changes
 * nothing, so a dry run and the real thing make exactly the same checks.
 */
#ifndef _TESSERA_ADMISSION_H
#define _TESSERA_ADMISSION_H

#include "handle.h"
#include "table.h"

struct tessera_admission {
	/* The question. */
	const struct tessera_window_args *args;
	struct tessera_hold client;
	struct tessera_hold token; /* without a handle if the window names no token */

	/* The answer, as far as the checks came. */
	struct tessera_display *display;
	struct tessera_window *parent;
	struct tessera_entry *entry; /* to join, or unfit */
	struct tessera_token *layout_token;
	struct tessera_token *implicit_key; /* if it needs a new entry */
	struct tessera_window *obstacle;
};

enum tessera_refusal tessera_admit(struct tessera_table *table,
				   struct tessera_admission *admission);

#endif /* _TESSERA_ADMISSION_H */
