/* SPDX-License-Identifier: MIT */
/* The latest refusals, kept in the store. One uid's flood pushes out only its own. */
#ifndef WMS_REFUSALS_H
#define WMS_REFUSALS_H

#include "android/explanation.h"
#include "wms/wms.h"

struct refusal {
	uint64_t id;
	uint64_t serial;
	struct user *user;
	TAILQ_ENTRY(refusal) in_wms;
	TAILQ_ENTRY(refusal) in_user;
};

/*
 * Lays out @explanation as @text, under the caller's true package and pid, then keeps and traces
 * it. @client is the id of the window's client, or zero.
 */
void refusal_record(struct wms *wms, const struct caller *caller, uint64_t client,
		    const struct explanation *explanation, char text[EXPLANATION_MAX_TEXT + 1]);

/* Writes those that @viewer may see. */
void refusals_write(struct wms *wms, uid_t viewer, struct tessera_parcel *reply);

void refusals_recover(struct wms *wms);

#endif /* WMS_REFUSALS_H */
