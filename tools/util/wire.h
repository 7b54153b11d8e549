/* SPDX-License-Identifier: MIT */
/* What the protocols of the daemons and the scripted app share, on top of libtessera's parcels. */
#ifndef TESSERA_UTIL_WIRE_H
#define TESSERA_UTIL_WIRE_H

#include <tessera/parcel.h>

/* Frees a parcel at the end of its variable's scope. */
#define AUTO_PARCEL __attribute__((cleanup(tessera_parcel_freep)))

/* These fail the parcel if the value is above @last, or the text too long for @room. */
uint32_t wire_read_enum(struct tessera_parcel *parcel, uint32_t last);
void wire_read_text(struct tessera_parcel *parcel, char *text, size_t room);

/* Reads a list's length and returns zeroed room for it, to be freed; NULL if it is empty. */
void *wire_read_list(struct tessera_parcel *parcel, size_t element_size, size_t *length);

#endif
