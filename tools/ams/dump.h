/* SPDX-License-Identifier: MIT */
/* The model as others see it: the snapshots of android/activity_dump.h, and the tracer's note. */
#ifndef TESSERA_AMS_DUMP_H
#define TESSERA_AMS_DUMP_H

#include "ams/model.h"

void dump_activities(const struct ams *ams, const struct caller *caller,
		     struct tessera_parcel *parcel);

/* The task of @activity, @whole or with that alone. NULL stands for one that is gone. */
void dump_task(const struct ams *ams, const struct activity *activity, bool whole,
	       struct tessera_parcel *parcel);

/* Only @only, or all for NULL. */
void dump_packages(const struct ams *ams, const struct package *only,
		   struct tessera_parcel *parcel);

/* Costs one ioctl on the peer @fd while nobody listens. */
void dump_note(const struct ams *ams, int fd);

#endif
