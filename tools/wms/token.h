/* SPDX-License-Identifier: MIT */
/* Registering and removing window tokens, and the displays that hold them. */
#ifndef WMS_TOKEN_H
#define WMS_TOKEN_H

#include "wms/mirror.h"

/* Who last removed a token, for as long as WMS remembers. */
struct removal {
	uint64_t token;
	uint64_t time;
	uint32_t display;
	uid_t uid;
	pid_t pid;
	bool with_display;
};

/* Puts a persisting entry like @model into the table and the mirror. Returns the driver's errno. */
int token_register(struct wms *wms, struct entry *model, uint64_t handle);

/* Android's two calls, for a caller that has the permission. An unknown name only gets a warning. */
int window_token_add(struct wms *wms, const struct caller *caller, const struct tessera_ref *token,
		     int32_t type, uint32_t display);
void window_token_remove(struct wms *wms, const struct caller *caller,
			 const struct tessera_ref *token, uint32_t display);

/* The next mapped entry of a token after @previous, which is NULL at first. */
struct entry *token_next_entry(struct wms *wms, uint64_t handle, const struct entry *previous);

/* NULL if none is remembered. */
const struct removal *token_removal(const struct wms *wms, uint64_t token);

int display_add(struct wms *wms, const struct wms_display *data);
void display_remove(struct wms *wms, uint32_t id);

#endif /* WMS_TOKEN_H */
