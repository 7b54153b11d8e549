/* SPDX-License-Identifier: MIT */
#ifndef SELFTESTS_WMS_AUDIT_H
#define SELFTESTS_WMS_AUDIT_H

#include "wms/wms.h"

/* Aborts unless the mirror is the driver's table, and all that is derived from it is right. */
void audit(struct wms *wms);

#endif
