// SPDX-License-Identifier: MIT
#include "util/wire.h"

#include <stdlib.h>
#include <string.h>

uint32_t wire_read_enum(struct tessera_parcel *parcel, uint32_t last)
{
	uint32_t value = tessera_read_u32(parcel);

	if (value <= last)
		return value;
	tessera_parcel_fail(parcel, -EBADMSG);
	return 0;
}

void wire_read_text(struct tessera_parcel *parcel, char *text, size_t room)
{
	const char *string = tessera_read_string(parcel);

	if (strlen(string) >= room) {
		tessera_parcel_fail(parcel, -ENAMETOOLONG);
		string = "";
	}
	/* It pads, so that what is stored holds no stale bytes. */
	stpncpy(text, string, room);
}

void *wire_read_list(struct tessera_parcel *parcel, size_t element_size, size_t *length)
{
	size_t count = tessera_read_count(parcel);
	void *elements = count ? calloc(count, element_size) : NULL;

	if (count && !elements)
		tessera_parcel_fail(parcel, -ENOMEM);
	*length = elements ? count : 0;
	return elements;
}
