/* SPDX-License-Identifier: MIT */
/* What an app is told about a window that was not added. */
#ifndef APP_REFUSAL_H
#define APP_REFUSAL_H

#include "app/view.h"

/* Makes the exception that Android has for @verdict the app's, word for word. */
enum tessera_exception refusal_throw(const struct tessera_view *view,
				     const struct wms_verdict *verdict);

/* Writes the @verdict for a request that failed with @error, and has WMS keep its explanation. */
void refusal_of_transport(const struct tessera_view *view, const struct wms_window *window,
			  int error, struct wms_verdict *verdict);

#endif /* APP_REFUSAL_H */
