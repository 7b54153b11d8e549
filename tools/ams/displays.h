/* SPDX-License-Identifier: MIT */
/* Displays that come, turn and go. */
#ifndef TESSERA_AMS_DISPLAYS_H
#define TESSERA_AMS_DISPLAYS_H

#include "ams/model.h"

/* display_find(), with words for the caller if it returns NULL. */
struct display *display_require(struct ams *ams, uint32_t id);

/* @owner is the package of a private display, or NULL. */
int display_add(struct ams *ams, uint32_t id, const struct package *owner);
int display_remove(struct ams *ams, struct display *display);
void display_rotate(struct ams *ams, struct display *display);

#endif
