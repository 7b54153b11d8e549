/* SPDX-License-Identifier: MIT */
/*
 * The starting window stands in for an activity until that has a main window. WMS adds it itself,
 * with a client of its own, and counts it against nobody's limit.
 */
#ifndef WMS_STARTING_H
#define WMS_STARTING_H

#include "wms/mirror.h"

/* @token is a handle to the entry's token. Nothing happens if the window cannot be added. */
void starting_window_add(struct wms *wms, struct entry *entry, uint64_t token);

/* Removes WMS's own, if there is one. That frees an unmapped entry which has no other window. */
void starting_window_remove(struct wms *wms, struct entry *entry);

/* Ends the client unless its window is there and still needed. */
void starting_window_recover(struct wms *wms, const struct tessera_describe_args *client);

#endif /* WMS_STARTING_H */
