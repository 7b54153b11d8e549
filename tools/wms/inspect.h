/* SPDX-License-Identifier: MIT */
/* The whole state, bottom to top, for those who ask and for a tracer that listens. */
#ifndef WMS_INSPECT_H
#define WMS_INSPECT_H

#include "wms/wms.h"

/* Writes what @viewer may see. */
void inspect_write_snapshot(struct wms *wms, uid_t viewer, struct tessera_parcel *reply);

void inspect_note_windows(struct wms *wms);

#endif /* WMS_INSPECT_H */
